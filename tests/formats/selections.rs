//! Chains, ranges and models, chosen on reading or later.

use sequoia::Transform;

use crate::support::*;

fn complex() -> String {
    chain('A', -2, "MET ALA GLY SER THR") + &*chain('B', 10, "TRP TYR") + &*chain(' ', 20, "LYS")
}

#[test]
fn selections_pick_residues_in_file_order() {
    for (selection, expected) in [
        ("", "A-2 A-1 A0 A1 A2"),
        ("B", "B10 B11"),
        ("_", "20"),
        ("_,B", "B10 B11 20"),
        ("*", "A-2 A-1 A0 A1 A2 B10 B11 20"),
        ("A:-2--1,A:2", "A-2 A-1 A2"),
        ("B:11-500 model=1", "B11"),
        ("A:-1-0,2-", "A-1 A0 A2"),
        ("1-2", "A1 A2"),
        ("*:2-10", "A2 B10"),
    ] {
        assert_eq!(numbers(&structure(&complex(), selection)), expected, "{selection}");
        assert_eq!(
            numbers(&structure(&complex(), "").select(selection).unwrap()),
            expected,
            "{selection}"
        );
    }
}

#[test]
fn ranges_follow_insertion_codes_even_backwards() {
    let codes = ["1B", "1A", "1 ", "2 ", "2A", "2B", "3 "].into_iter().zip(1..);
    let text: String =
        codes.map(|(number, place)| residue("ATOM", &format!("GLY L{number:>5}"), place)).collect();
    assert_eq!(numbers(&structure(&text, "L:1A-2A")), "L1A L1 L2 L2A");
    assert_eq!(numbers(&structure(&text, "L:2")), "L2");
}

#[test]
fn a_wrong_selection_says_what_there_is() {
    for (selection, part) in [
        ("C", "are A, B, _"),
        ("B:1-5", "from 10 to 11"),
        ("A:x", "cannot read 'A:x'"),
        ("A:é-", "cannot read"),
        ("model=2", "no model 2"),
        ("chain=A", "selections look like"),
    ] {
        assert_has(&structure_error(&complex(), selection), part);
    }
}

#[test]
fn a_note_names_the_chains_left_out() {
    assert_has(
        &messages(|| structure(&complex(), "")),
        "using chain A and leaving out chains B, _",
    );
    assert_eq!(messages(|| structure(&complex(), "A")), "");
    assert_eq!(messages(|| structure(&chain('A', 1, "ALA"), "")), "");
}

#[test]
fn a_segment_is_selected_like_a_chain() {
    let segment =
        |name, residues| each_line(&chain(' ', 1, residues), |line| format!("{line}      {name}"));
    let text = segment("PROA", "ALA GLY") + &*segment("PROB", "SER THR");
    assert_has(&messages(|| assert_eq!(letters(&text), "AGST")), "PROA, PROB");
    assert_eq!(structure(&text, "PROB").alignment().rows()[0].text(), "ST");
}

#[test]
fn another_chain_lies_where_the_move_took_it() {
    let motion = Transform::from_axis_angle([1.0, 2.0, 3.0], 40.0, [5.0, 6.0, 7.0]);
    let other = structure(&complex(), "A").transformed(&motion).select("B").unwrap();
    assert_eq!(other, structure(&complex(), "B").transformed(&motion));
    assert_eq!(listing(other.alignment()), "1abc_B=WY");
    assert_eq!(other.chains(), ["A", "B", ""]);
}

#[test]
fn a_structure_file_gives_its_sequence() {
    assert_eq!(rows(complex()), "in=MAGST");
}

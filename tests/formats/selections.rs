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
fn a_counter_in_the_segments_columns_makes_no_segments() {
    let counted = |(place, number)| {
        let atoms = residue("ATOM", &format!("ALA A{number:4}"), place);
        each_line(&atoms, |line| format!("{line}      {place:04}"))
    };
    let text: String = (1..).zip([184, 1184, 185, 186]).map(counted).collect();
    assert_eq!(messages(|| assert_eq!(letters(&text), "AAAA")), "");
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

#[test]
fn pymol_words_choose_the_residues_that_hold_a_chosen_atom() {
    for (selection, expected) in [
        ("all", "A-2 A-1 A0 A1 A2 B10 B11 20"),
        ("chain B or chain ''", "B10 B11 20"),
        ("resi 1-10+20", "A1 A2 B10 20"),
        (r"resi \-2", "A-2"),
        ("resi -0", "A-2 A-1 A0"),
        ("resn ala+T* and not chain B", "A-1 A2"),
        ("chain B or chain A and resi 1", "A1 B10 B11"),
        ("(chain B|chain A)&resi 1", "A1"),
        ("B and name CA", "B10 B11"),
        ("A:0-2 AND NOT resn SER", "A0 A2"),
        ("model=1 and chain B", "B10 B11"),
        ("chain B,model=1", "B10 B11"),
    ] {
        assert_eq!(numbers(&structure(&complex(), selection)), expected, "{selection}");
    }
}

#[test]
fn a_chain_that_is_named_like_a_word_is_still_that_chain() {
    let segment = each_line(&chain('C', 7, "LYS"), |line| format!("{line}      all"));
    let text = chain('A', 1, "ALA") + &*chain('b', 3, "GLY") + &*chain('q', 5, "SER") + &*segment;
    for (selection, expected) in [("b", "b3"), ("b q", "b3 q5"), ("all", "C7"), ("A,all", "A1 C7")]
    {
        assert_eq!(numbers(&structure(&text, selection)), expected, "{selection}");
    }
    assert_eq!(numbers(&structure(&text, "(all)")), "A1 b3 q5 C7");
}

#[test]
fn an_error_points_at_the_word_or_at_the_term_that_left_nothing() {
    for (selection, part) in [
        (
            "chain A and nme CA",
            "column 13 of the selection: chain A and [nme] CA (did you mean name?)",
        ),
        ("chian A", "did you mean chain?"),
        ("chain A name CA", "chain A [name] CA"),
        ("(chain A", "never closed"),
        ("chain A)", "closes nothing"),
        ("resi 1-x", "resi [1-x]"),
        ("b > high", "a number is expected, not 'high'"),
        ("all within 4 chain A", "'of' is expected"),
        ("chain A and", "'and' needs a term after it"),
        ("chain A and resn HEM and name CA", "'resn HEM' matches no atom"),
        ("chain A and resi 10 and name CA", "'resi 10' leaves none of the"),
        ("byres (chain Z around 5)", "[chain Z]"),
        ("chain A or model=1", "cannot be joined on with 'or'"),
        (&"(".repeat(10_000), "nest more than"),
        (&format!("all{}", " around 1".repeat(10_000)), "nest more than"),
    ] {
        assert_has(&structure_error(&complex(), selection), part);
    }
}

#[test]
fn no_run_of_words_panics() {
    use rand::{RngExt, SeedableRng};
    let words: Vec<&str> =
        include_str!("../fuzz/seeds/selection/words").split_whitespace().collect();
    let (whole, mut random) =
        (structure(&complex(), "*"), rand_chacha::ChaCha8Rng::seed_from_u64(1));
    let mut accepted = 0;
    for _ in 0..5000 {
        let length = random.random_range(1..7);
        let mut piece = |_| {
            let (word, after) = (random.random_range(0..words.len()), random.random_range(0..8));
            words[word].to_owned() + ["", ","].get(after).copied().unwrap_or(" ")
        };
        let text: String = (0..length).map(&mut piece).collect();
        if let Ok(chosen) = whole.select(&text) {
            assert!(!chosen.members()[0].residues().is_empty(), "{text}");
            accepted += 1;
        }
    }
    assert!(accepted > 50, "{accepted}");
}

//! RNA and DNA: which groups are their residues, and what stays as it is where there is protein.

use crate::support::*;

/// The backbone of a nucleotide at a place along a line. Those at neighbouring places are bonded.
fn nucleotide(record: &str, residue: &str, place: i32) -> String {
    let x = 100.0 + 6.0 * f64::from(place);
    [(" P", -3.0), (" C4'", -1.0), (" C3'", 0.0), (" O3'", 1.4), (" C1'", -2.0)]
        .map(|(name, shift)| atom(record, name, residue, x + shift))
        .concat()
}

/// Bonded nucleotides, numbered from 1. A name that starts with `+` is written as HETATM.
fn strand(chain: char, names: &str) -> String {
    let one = |(name, number): (&str, i32)| {
        let record = if name.starts_with('+') { "HETATM" } else { "ATOM" };
        let name = name.trim_start_matches('+');
        nucleotide(record, &format!("{name:>3} {chain}{number:4}"), number)
    };
    names.split(' ').zip(1..).map(one).collect()
}

#[test]
fn a_file_with_no_protein_gives_its_first_nucleic_chain() {
    let duplex = strand('B', "DA DC DG DT") + "TER\n" + &*strand('C', "A C G U");
    assert_eq!(letters(&duplex), "ACGT");
    assert_eq!(structure(&duplex, "").chains(), ["B", "C"]);
    assert_eq!(numbers(&structure(&duplex, "*")), "B1 B2 B3 B4 C1 C2 C3 C4");
    assert_eq!(structure(&duplex, "").members()[0].residues()[0].position()[0], 106.0);
    assert_has(&messages(|| structure(&duplex, "")), "leaving out chain C");
}

#[test]
fn where_there_is_protein_nucleic_chains_must_be_asked_for() {
    let text = strand('B', "G C") + "TER\n" + &*chain('A', 1, "ALA GLY");
    assert_eq!(letters(&text), "AG");
    assert_eq!(structure(&text, "").chains(), ["A"]);
    for (selection, residues) in
        [("*", "A1 A2"), ("B", "B1 B2"), ("nucleic", "B1 B2"), ("polymer", "A1 A2 B1 B2")]
    {
        assert_eq!(numbers(&structure(&text, selection)), residues, "{selection}");
    }
    assert_eq!(structure(&text, "B").alignment().rows()[0].title(), "1abc_B");
}

#[test]
fn the_first_model_with_protein_is_still_the_default() {
    let text = model(1, &strand('B', "G C")) + &*model(2, &chain('A', 1, "ALA GLY"));
    assert_eq!(numbers(&structure(&text, "")), "A1 A2");
    assert_eq!(numbers(&structure(&text, "model=all")), "A1 A2");
    assert_eq!(numbers(&structure(&text, "model=1")), "B1 B2");
}

#[test]
fn saved_residues_count_the_protein_though_a_nucleic_chain_comes_first() {
    // As release 0.1 wrote a member with residues 2 and 3 of its protein.
    let notes = "REMARK 999 SEQUOIA   1 RESIDUES 2-3\nREMARK 999 SEQUOIA   1 ROW      GS\n";
    let text =
        [notes, &strand('B', "DA DG DC"), "TER\n", &chain('A', 1, "ALA GLY SER TRP")].concat();
    assert_eq!(messages(|| assert_eq!(numbers(&structure(&text, "")), "A2 A3")), "");
}

#[test]
fn chosen_nucleotides_are_read_back() {
    let text = strand('B', "G C A U") + "TER\n" + &*chain('A', 1, "ALA GLY");
    for (selection, format) in [("B:2-3", "pdb"), ("B", "mmcif"), ("polymer", "pdb")] {
        let chosen = structure(&text, selection);
        let again = structure(&written(&chosen, format).unwrap(), "");
        assert_eq!(again.members()[0].residues(), chosen.members()[0].residues());
    }
}

#[test]
fn modified_nucleotides_have_their_parents_letters() {
    assert_eq!(letters(&strand('A', "+GTP +PSU A +5MC +7MG +1MA")), "GUACGA");
    assert_eq!(letters(&strand('A', "G +QQQ C")), "GNC");
    let declared = "MODRES 1ABC QQQ A    2    U\n".to_owned() + &*strand('A', "G +QQQ C");
    assert_eq!(letters(&declared), "GUC");
    let base = ["N9", "O6", "N2"].map(|name| atom("HETATM", name, "QQQ A   2", 0.0)).concat();
    assert_eq!(letters(&(strand('A', "C +QQQ") + &*base)), "CG");
}

#[test]
fn old_and_force_field_names_and_traces_are_read() {
    assert_eq!(letters(&strand('A', "G C").replace('\'', "*")), "GC");
    assert_eq!(letters(&strand('A', "RG5 CYT THY DA3")), "GCTA");
    let whole = strand('A', "G +PSU C");
    let trace = whole.lines().filter(|line| line.contains("C3'"));
    assert_eq!(letters(&trace.collect::<Vec<_>>().join("\n")), "GUC");
}

#[test]
fn cofactors_and_free_nucleotides_are_no_residues() {
    let ligands = nucleotide("HETATM", "SAM A 101", 4) + &*nucleotide("HETATM", "  G A 102", 9);
    for between in ["", "TER\n"] {
        assert_eq!(letters(&(strand('A', "A C") + between + &*ligands)), "AC");
    }
    let enzyme = chain('A', 1, "ALA GLY") + &*nucleotide("HETATM", "ATP A 101", 1);
    assert_eq!(numbers(&structure(&enzyme, "polymer")), "A1 A2");
}

#[test]
fn strands_with_no_names_are_parted_at_ter() {
    let second = nucleotide("ATOM", " DG     3", 5) + &*nucleotide("ATOM", " DT     4", 6);
    let duplex = strand(' ', "DA DC") + "TER\n" + &*second;
    assert_eq!(numbers(&structure(&duplex, "*")), "1 2 B3 B4");
}

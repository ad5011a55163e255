//! What counts as a residue.

use crate::support::*;

fn free_acid(record: &str, name: &str, place: i32) -> String {
    residue(record, name, place) + &*atom(record, " OXT", name, 3.8 * f64::from(place) + 2.0)
}

#[test]
fn modified_residues_count_as_their_parent() {
    let text = residue("HETATM", "MSE A   1", 1)
        + &*chain('A', 2, "GLY")
        + &*residue("HETATM", "SEP A   3", 3);
    assert_eq!(letters(&text), "MGS");
    let rare = chain('A', 1, "GLY") + &*residue("HETATM", "Q9Q A   2", 2);
    assert_eq!(letters(&rare), "GX");
    assert_eq!(letters(&format!("MODRES 1ABC Q9Q A    2  TRP  MADE UP\n{rare}")), "GW");
}

#[test]
fn a_residue_between_two_breaks_is_kept() {
    for lone in [residue("HETATM", "MSE A  10", 10), format!("TER\n{}TER\n", chain('A', 10, "MET"))]
    {
        assert_eq!(
            letters(&(chain('A', 1, "ALA GLY") + &*lone + &*chain('A', 20, "SER THR"))),
            "AGMST"
        );
    }
    assert_eq!(letters(&(chain('A', 1, "ALA GLY") + &*free_acid("ATOM", "LYS A  10", 10))), "AGK");
}

#[test]
fn force_field_names_are_known() {
    assert_eq!(
        letters(&chain(' ', 1, "NALA HSD HIE CYX GLH LYSH HISB ASH SEC PYL CGLY")),
        "AHHCEKHDUOG"
    );
}

#[test]
fn calcium_and_ligands_are_not_residues() {
    let protein = chain('A', 1, "ALA GLY");
    for record in ["ATOM", "HETATM"] {
        let calcium = atom(record, "CA", " CA A   3", 11.4);
        let palmitate =
            atom(record, " C9", "PLM A   4", 13.7) + &*atom(record, " CA", "PLM A   4", 15.2);
        assert_eq!(letters(&format!("{protein}{calcium}{palmitate}")), "AG");
    }
}

#[test]
fn free_amino_acids_are_not_residues() {
    let protein = chain('A', 1, "ALA GLY");
    for ligand in [
        free_acid("HETATM", "TRP A 500", 50),
        free_acid("HETATM", "SAH A 500", 50),
        residue("HETATM", "TRP A 500", 50),
        residue("HETATM", "HIS A 500", 50) + &*residue("HETATM", "ALA A 501", 51),
        "TER\n".to_owned() + &*free_acid("ATOM", "TRP A 500", 50),
        "TER\n".to_owned() + &*residue("ATOM", "TRP A 500", 50),
        "TER\n".to_owned()
            + &*residue("HETATM", "DAL A 500", 50)
            + &*free_acid("HETATM", "DAL A 501", 51),
        atom("HETATM", " O", "HOH A 400", 90.0) + &*free_acid("ATOM", "TRP A 500", 50),
    ] {
        assert_eq!(letters(&format!("{protein}{ligand}")), "AG", "{ligand}");
    }
    let in_own_chain = free_acid("ATOM", "GLU L   1", 50) + &*protein;
    assert_eq!(structure(&in_own_chain, "").chains(), ["A"]);
}

#[test]
fn numbers_may_be_negative_inserted_or_repeated() {
    let names = [
        "MET A  -1",
        "ALA A   0",
        "GLY A  27",
        "GLY A  27A",
        "SER A  28",
        "SER A  28",
        "THR A  28",
        "VAL A   0",
    ];
    let text: String =
        names.iter().zip(1..).map(|(name, place)| residue("ATOM", name, place)).collect();
    assert_eq!(letters(&text), "MAGGSSTV");
    let read = structure(&text, "");
    assert_eq!(numbers(&read), "A-1 A0 A27 A27A A28 A28 A28 A0");
    assert_eq!(read.alignment().rows()[0].first(), -1);
}

#[test]
fn a_position_has_one_residue_the_first() {
    let at = |name, residue, x| atom("ATOM", name, residue, x);
    let two_types =
        at(" CA A", "PRO A   1", 3.8) + &*at(" CA B", "SER A   1", 3.9) + &*chain('A', 2, "GLY");
    assert_eq!(letters(&two_types), "PG");
    let stretch = |name, shift: f64| {
        at(name, "ALA A   1", 3.8 + shift) + &*at(name, "GLY A   2", 7.6 + shift)
    };
    let twice = stretch(" CA A", 0.0) + &*stretch(" CA B", 2.5);
    assert_eq!(letters(&twice), "AG");
    assert_eq!(structure(&twice, "").members()[0].residues()[1].position()[0], 7.6);
    let unlabelled = at(" CA", "ALA A   1", 3.8) + &*at(" CA", "ALA A   1", 4.0);
    assert_eq!(letters(&unlabelled), "A");
}

#[test]
fn a_trace_with_ter_after_every_residue_is_one_chain() {
    let names =
        ["ALA     1", "HIE     2", "Q9Q     3", "GLY     9"].into_iter().zip([0.0, 3.8, 7.6, 30.0]);
    assert_eq!(
        letters(&names.map(|(name, x)| atom("ATOM", " CA", name, x) + "TER\n").collect::<String>()),
        "AHXG"
    );
}

#[test]
fn nucleic_acid_is_passed_over_or_named() {
    let dna = atom("ATOM", " P", " DA B   1", 0.0) + &*atom("ATOM", " P", " DT B   2", 6.0);
    assert_has(&structure_error(&dna, ""), "only nucleic acid");
    let complex = dna + &*chain('A', 1, "ALA GLY");
    assert_eq!(letters(&complex), "AG");
    assert_has(&structure_error(&complex, "B"), "chain B holds no protein");
}

#[test]
fn a_segment_column_that_counts_residues_parts_nothing() {
    let text = chain('A', 1, "ALA GLY") + &*free_acid("ATOM", "ASN A   3", 3);
    let counted = each_line(&text, |line| format!("{line}      {:0>4}", line[22..26].trim()));
    assert_eq!(messages(|| assert_eq!(letters(&counted), "AGN")), "");
}

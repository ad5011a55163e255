//! What other programs need of the structure files that we write.

use sequoia::formats::{write_sequences, write_structure};

use crate::support::*;

fn records<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    text.lines().filter(|line| line.starts_with(name)).map(str::trim_end).collect()
}

/// The rows of a category's loop.
fn category<'a>(text: &'a str, name: &str) -> Vec<&'a str> {
    let lines = text.lines().skip_while(|line| !line.starts_with(&format!("_{name}.")));
    lines
        .filter(|line| !line.starts_with('_'))
        .take_while(|&line| line != "#")
        .map(str::trim_end)
        .collect()
}

#[test]
fn seqres_is_written_back_and_places_the_residues() {
    let seqres = "SEQRES   1 A    7  MET ALA GLY ALA GLY SER TRP";
    let text = format!("{seqres}\n{}{}", chain('A', 4, "ALA GLY"), chain('A', 7, "TRP"));
    let read = structure(&text, "");
    let mmcif = written(&read, "mmcif").unwrap();
    let scheme = category(&mmcif, "pdbx_poly_seq_scheme");
    assert_eq!(
        scheme[2..5],
        [
            "A 1 3 GLY 3 3 ? ? ? A . n",
            "A 1 4 ALA 4 4 4 ALA ALA A . n",
            "A 1 5 GLY 5 5 5 GLY GLY A . n"
        ]
    );
    assert_has(&mmcif, " CA . TRP A 1 7 ");
    for again in [read, structure(&mmcif, "")] {
        assert_eq!(records(&written(&again, "pdb").unwrap(), "SEQRES"), [seqres]);
    }
    let joined = format!("{text}END\n{text}END\n");
    assert!(!written(&structure(&joined, ""), "pdb").unwrap().contains("SEQRES"));
}

#[test]
fn each_member_of_an_overlay_has_its_own_residues_listed() {
    let text = model(1, &chain('A', 1, "ALA GLY")) + &*model(2, &chain('A', 2, "TRP"));
    let mmcif = written(&structure(&text, "model=all"), "mmcif").unwrap();
    let names: Vec<&str> =
        category(&mmcif, "pdbx_poly_seq_scheme").iter().map(|row| &row[..9]).collect();
    assert_eq!(names, ["A 1 1 ALA", "A 1 2 GLY", "B 2 1 TRP"]);
}

#[test]
fn a_cap_stays_in_its_chain() {
    for ter in ["", "TER\n"] {
        let text = chain('A', 1, "ALA GLY") + ter + &*atom("HETATM", " N", "NH2 A   3", 10.2);
        let read = structure(&text, "");
        assert_eq!(letters(&text), "AG");
        assert_eq!(records(&written(&read, "pdb").unwrap(), "TER"), ["TER       8      NH2 A   3"]);
        assert_has(&written(&read, "mmcif").unwrap(), "NH2 A 1 3 ");
    }
}

#[test]
fn segments_that_share_numbers_are_separate_chains_in_mmcif() {
    let segment = |name: &str, y: &str| {
        each_line(&chain('P', 1, "ALA GLY").replace("1.500", y), |line| {
            format!("{line}      {name}")
        })
    };
    let read = structure(&(segment("PROA", "1.500") + &*segment("PROB", "9.500")), "");
    let mmcif = written(&read, "mmcif").unwrap();
    assert_eq!(
        category(&mmcif, "entity_poly"),
        ["1 \"polypeptide(L)\" P", "2 \"polypeptide(L)\" PROB"]
    );
    assert_eq!(mmcif.matches(" GLY PROB ").count(), 4);
    assert_eq!(structure(&mmcif, "").members()[0].residues(), read.members()[0].residues());
    assert_eq!(numbers(&structure(&mmcif, "PROB")), "P1 P2");
}

#[test]
fn a_fourth_letter_reaches_column_21_only_from_a_force_fields_file() {
    let read = structure(&(chain('A', 1, "ALA") + &*atom("HETATM", " C1", "LIG1B   1", 30.0)), "");
    assert_has(&messages(|| assert_has(&written(&read, "pdb").unwrap(), "LIG1B")), "column 21");
    let from_mmcif = structure(&written(&read, "mmcif").unwrap(), "");
    assert_has(&written(&from_mmcif, "pdb").unwrap_err().to_string(), "residue name LIG1");
}

#[test]
fn a_block_of_restraints_costs_neither_cell_nor_tensors() {
    let text = "CRYST1   10.000   20.000   30.000  90.00  90.00  90.00 P 1\n".to_owned()
        + &*atom("ATOM", " CA", "ALA A   1", 0.0)
        + "ANISOU    1  CA  ALA A   1     1000   2000   3000    100    200    300\n";
    let read = structure(&text, "");
    let mmcif = written(&read, "mmcif").unwrap();
    assert_has(&mmcif, "_cell.entry_id sequoia\n");
    assert_has(&mmcif, "_symmetry.entry_id sequoia\n");
    let restraints = "data_comp_LIG\n_chem_comp.id LIG\n_symmetry.space_group_name_H-M 'C 2'\n";
    for both in [mmcif.clone() + restraints, restraints.to_owned() + &*mmcif] {
        assert_eq!(written(&structure(&both, ""), "pdb"), written(&read, "pdb"));
    }
}

#[test]
fn a_misleading_extension_and_pymols_limits_are_pointed_out() {
    let folder = tempfile::tempdir().unwrap();
    let (one, path) = (chain('A', 1, "ALA"), |name| folder.path().join(name));
    let protein = structure(&one, "");
    let of_rows = |name, format| {
        messages(|| write_sequences(protein.alignment(), path(name), format).unwrap())
    };
    assert_has(&of_rows("x.nwk", None), "suggests a tree");
    assert_has(&of_rows("x.JSON.gz", None), "what is written is a SEQUOIA sequence file");
    assert_eq!(of_rows("x.txt", None) + &*of_rows("x.json", Some("fasta")), "");
    for name in ["x.png", "x.gro", "x.bcif"] {
        assert_has(&messages(|| write_structure(&protein, path(name), None)), "is a PDB structure");
    }
    let both = structure(&(model(1, &one) + &*model(2, &chain('A', 1, "GLY"))), "model=all");
    assert_has(&messages(|| write_structure(&both, path("x.cif"), None)), "report x.pml");
}

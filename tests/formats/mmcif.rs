//! mmCIF files with few, shuffled, quoted or wrapped columns.

use crate::support::*;

fn table(items: &str, rows: &str) -> String {
    let tags: String = items.split(' ').map(|item| format!("_atom_site.{item}\n")).collect();
    format!("data_test\nloop_\n{tags}{rows}")
}

const FEW: &str = "label_atom_id label_comp_id label_asym_id label_seq_id Cartn_x Cartn_y Cartn_z";

#[test]
fn few_columns_in_any_order_and_spelling() {
    let plain = structure(&table(FEW, "CA ALA A 1 0 1.5 -2\nCA GLY A 2 3.8 1.5 -2\n"), "");
    assert_eq!(numbers(&plain), "A1 A2");
    assert_eq!(plain.members()[0].residues()[1].position(), [3.8, 1.5, -2.0]);
    for text in [
        table(
            "cartn_z CARTN_Y Cartn_x auth_seq_id auth_asym_id auth_comp_id auth_atom_id",
            "-2 1.5 0 1 A ALA CA -2 1.5 3.8 2 A GLY CA",
        ),
        table(
            FEW,
            "'CA' \"ALA\"\n;A\n;\n1 0.0(2)\n# a comment\n15e-1 -2.\n\tCA GLY 'A' 2 +3.8 1.5 -2\n\"O5'\" DA B 1 9 9 9\n'C1'' DA B 1 9 9 9",
        ),
    ] {
        assert_eq!(structure(&text, "").members()[0].residues(), plain.members()[0].residues());
    }
}

#[test]
fn one_atom_needs_no_loop() {
    let pairs = FEW.split(' ').zip("CA TRP A 1 1 2 3".split(' '));
    assert_eq!(
        letters(
            &pairs.map(|(item, value)| format!("_atom_site.{item} {value}\n")).collect::<String>()
        ),
        "W"
    );
}

#[test]
fn chains_and_numbers_are_the_authors() {
    let text = table(
        &format!("{FEW} auth_asym_id auth_seq_id pdbx_PDB_ins_code"),
        "CA ALA A 1 0 0 0 H 52 ?\nCA GLY A 2 3.8 0 0 H 52 A\nCA SER B 1 20 0 0 A 7 .\nCA CA C . 7.6 0 0 H 53 ?\n",
    );
    assert_eq!(numbers(&structure(&text, "")), "H52 H52A");
    assert_eq!(numbers(&structure(&text, "A")), "A7");
    assert_has(&structure_error(&text, "B"), "by the author's names, are H, A");
}

#[test]
fn models_are_told_apart_by_number() {
    let text = table(
        &format!("{FEW} pdbx_PDB_model_num"),
        "CA ALA A 1 0 0 0 5\nCA TRP A 1 0 0 0 7\nCA GLY A 2 3.8 0 0 5\n",
    );
    assert_eq!(listing(structure(&text, "model=all").alignment()), "1abc_model5=AG 1abc_model7=W-");
}

#[test]
fn a_faulty_header_never_blocks_the_coordinates() {
    for header in [
        "_struct.title 'unclosed\n",
        "_a.b\n_a.c two words\n",
        "loop_\n_cell.length_a\n_cell.length_b\n1\n",
        "_a.b\n;endless\n",
    ] {
        let text = table(FEW, "CA ALA A 1 0 0 0\n").replace("loop_", &format!("{header}loop_"));
        assert_eq!(letters(&text), "A", "{header}");
    }
}

#[test]
fn faults_among_the_atoms_are_named() {
    assert_has(
        &structure_error(&table(FEW, "C12345678 LIG A 1 0 0 0"), ""),
        "limit of 8 characters",
    );
    assert_has(
        &structure_error(&table(FEW, "CA ALA A 1 0 0 0\nCA GLY A"), ""),
        "line 11: the last row",
    );
    assert_has(
        &structure_error(&table(FEW, "CA ALA A 1 0 0\nCA GLY A 2 0 0 0"), ""),
        "line 10: cannot read '0 0 CA'",
    );
    assert_has(&structure_error(&table("id Cartn_x", "1 0"), ""), "no column _atom_site.Cartn_y");
    assert_has(&structure_error("data_r1abcsf\n_refln.index_h 1\n", ""), "no atoms");
}

#[test]
fn long_names_and_extra_digits_are_kept() {
    let text = table(FEW, "CA ALA 'a b' 1 1.23456 0 0\nC1 A1ABC L . 9 9 9\n");
    let read = structure(&text, "");
    let out = written(&read, "mmcif").unwrap();
    assert_eq!(structure(&out, "").members()[0].residues(), read.members()[0].residues());
    assert_has(&out, "A1ABC");
    let error = written(&structure(&text.replace("'a b'", "A"), ""), "pdb").unwrap_err();
    assert_has(error.cause(), "residue name A1ABC");
}

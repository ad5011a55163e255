//! Atoms, contacts, secondary structure and B-factors, as scripts see them.

use crate::support::*;

const TRYPSIN: &str = "let s = structure(\"trypsin.pdb\");\n";

/// Three atoms of an alanine and of a ligand, a water, and a zinc in another chain.
fn small(b_factors: [f64; 3]) -> String {
    let atoms = [
        ("ATOM", " N   ALA A   1", 0.0, b_factors[0], "N"),
        ("ATOM", " CA  ALA A   1", 1.5, b_factors[1], "C"),
        ("ATOM", " C   ALA A   1", 3.0, b_factors[2], "C"),
        ("HETATM", " C1  LIG A   9", 7.0, 0.0, ""),
        ("HETATM", " O   HOH A  20", 9.0, 0.0, "O"),
        ("HETATM", "ZN    ZN B   1", 20.0, 0.0, ""),
    ];
    let line = |(record, name, x, b, element): (&str, &str, f64, f64, &str)| {
        format!("{record:6}    1 {name}    {x:8.3}   0.000   0.000  0.50{b:6.2}{element:>12}\n")
    };
    atoms.map(line).concat()
}

fn in_small(b_factors: [f64; 3], code: &str) -> Outcome {
    Folder::new()
        .write("s.pdb", small(b_factors))
        .eval(&format!("let s = structure(\"s.pdb\");\n{code}"))
}

#[test]
fn each_word_chooses_its_atoms() {
    for (selection, expected) in [
        ("polymer", "N CA C"),
        ("organic", "C1"),
        ("solvent or inorganic", "O ZN"),
        ("hetatm and elem zn", "ZN"),
        ("b > 70.1", "C"),
        ("b = 70.1", "CA"),
        ("all within 4 of organic", "C C1 O"),
        ("organic around 4", "C O"),
        ("byres organic around 4", "N CA C O"),
        ("A", "N CA C"),
    ] {
        let code = format!("print(s.atoms({selection:?}).map(|a| a.name).join(\" \"));");
        assert_eq!(in_small([50.0, 70.1, 90.0], &code).ok().trim(), expected, "{selection}");
    }
}

#[test]
fn plddt_works_on_either_scale() {
    for b_factors in [[50.0, 70.0, 90.0], [0.5, 0.7, 0.9]] {
        let code =
            r#"print(["plddt > 70", "plddt > 0.7", "plddt >= 70"].map(|t| s.atoms(t).len));"#;
        assert_eq!(in_small(b_factors, code).ok().trim(), "[1, 1, 2]");
    }
    let crystal = in_small([50.0, 70.0, 190.0], r#"s.atoms("plddt > 70");"#);
    assert_holds(&crystal.err, &["do not look like a prediction's"]);
}

#[test]
fn an_empty_list_comes_with_its_reason() {
    let outcome = in_small([0.0; 3], r#"print(s.atoms("chain A and resn HEM").len);"#);
    assert_holds(&outcome.err, &["'resn HEM' matches no atom", "LIG, HOH, ZN"]);
    assert_eq!(outcome.ok().trim(), "0");
}

#[test]
fn an_atom_knows_its_residue_and_lies_where_it_was_moved() {
    let code = "let t = s.transformed(transform([0, 0, 1], 0, [1, 2, 3]));
        for a in [t.atoms[1], t.residues[0].atoms[1], t.atoms[-1]] {
            print([a.name, a.element, a.position, a.b, a.occupancy, a.chain, a.number, a.residue_name, a.letter]);
        }
        print(t.residues[0].b);";
    let alpha = r#"["CA", "C", [2.5, 2.0, 3.0], 70.1, 0.5, "A", 1, "ALA", "A"]"#;
    let zinc = r#"["ZN", "ZN", [21.0, 2.0, 3.0], 0.0, 0.5, "B", 1, "ZN", ""]"#;
    assert_eq!(
        in_small([50.0, 70.1, 90.0], code).ok(),
        format!("{alpha}\n{alpha}\n{zinc}\n70.1\n")
    );
}

#[test]
fn contacts_list_each_pair_once() {
    let code = r#"for c in s.contacts("all", "all", 2) + s.contacts("organic", "polymer", 4) {
        print(`${c.first.name} ${c.second.name} ${c.distance}`);
    }"#;
    assert_eq!(in_small([0.0; 3], code).ok(), "N CA 1.5\nCA C 1.5\nC1 O 2.0\nC1 C 4.0\n");
}

#[test]
fn with_b_reaches_the_written_file() {
    let code = r#"write(s.with_b([12.5]), "t.pdb"); print(structure("t.pdb").atoms.map(|a| a.b));
        print(s.with_b([1, 2, 3, 4, 5, ()]).atoms.map(|a| a.b)); print(s.residues[0].b);"#;
    let expected = "[12.5, 12.5, 12.5, 0.0, 0.0, 0.0]\n[1.0, 2.0, 3.0, 4.0, 5.0, 0.0]\n7.0\n";
    assert_eq!(in_small([7.0; 3], code).ok(), expected);
    assert_holds(
        &in_small([0.0; 3], "s.with_b([1, 2]);").failed(),
        &["1 residues", "6 atoms", "has 2"],
    );
}

#[test]
fn secondary_structure_is_that_of_mkdssp() {
    let letters =
        last_line("", r#"print(structure("zinc_fingers/zf_1zaa1.pdb").secondary_structure);"#);
    assert_eq!(letters, "--EE---TT---EESSHHHHHHHHHHHH---");
    let code = r#"let helix = s.residues.filter(|r| r.ss in "HGI").len;
        print(helix > 10 && helix == s.atoms("ss H and name CA").len);"#;
    assert_eq!(last_line(TRYPSIN, code), "true");
}

#[test]
fn secondary_structure_is_estimated_from_a_trace() {
    let folder = Folder::new();
    let whole = folder.read("trypsin.pdb");
    let trace = whole.lines().filter(|line| line.contains(" CA ")).collect::<Vec<_>>().join("\n");
    let code = r#"for file in ["trypsin.pdb", "trace.pdb"] { print(structure(file).secondary_structure); }"#;
    let out = folder.write("trace.pdb", trace).eval(code).ok();
    let (exact, estimated) = out.trim().split_once('\n').unwrap();
    let state = |letter: char| ["HGI", "EB"].iter().position(|state| state.contains(letter));
    let same = exact.chars().zip(estimated.chars()).filter(|&(a, b)| state(a) == state(b));
    assert!(same.count() * 10 > exact.len() * 8, "{out}");
}

#[test]
fn read_takes_the_rest_of_the_line() {
    let code = "let last = 30;\nread struct1 trypsin.pdb (resi 16-${last}) and not resn GLY # a remark\nprint(struct1.sequence);";
    assert_eq!(last_line("", code), "IVYECRKNSASYQ");
}

#[test]
fn unknown_words_and_absent_chains_are_named() {
    let run = |call: &str| Folder::new().eval(&format!("{TRYPSIN}s.{call};"));
    assert_holds(&run("select(\"pepseq IVGG\")").failed(), &["no word or chain 'pepseq'", "resn"]);
    assert_holds(&run("atoms(\"index 1-5\")").failed(), &["no word or chain 'index'"]);
    for call in ["select(\"chain A+Z\")", "atoms(\"chain A or chain Z\")"] {
        assert_holds(&run(call).err, &["warning", "there is no chain Z"]);
    }
}

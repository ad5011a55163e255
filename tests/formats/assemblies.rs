//! `assembly=N`, from the operators of PDB and mmCIF files.

use sequoia::Structure;

use crate::support::*;

/// Chain A, chain B and a water that goes with A.
fn atoms() -> String {
    let water = atom("HETATM", " O", "HOH A 100", 50.0);
    [&chain('A', 1, "ALA GLY"), "TER\n", &chain('B', 11, "SER TRP"), "TER\n", &water].concat()
}

/// A half turn about z if `sign` is -1, and then a shift along z.
fn biomt(number: usize, sign: f64, shift: f64) -> String {
    let rows = [[sign, 0.0, 0.0, 0.0], [0.0, sign, 0.0, 0.0], [0.0, 0.0, 1.0, shift]];
    let line = |([x, y, z, t], row): ([f64; 4], i32)| {
        format!("REMARK 350   BIOMT{row}{number:4}{x:10.6}{y:10.6}{z:10.6}{t:15.5}\n")
    };
    rows.into_iter().zip(1..).map(line).collect()
}

fn pdb() -> String {
    [
        "REMARK 350 BIOMOLECULE: 1\nREMARK 350 APPLY THE FOLLOWING TO CHAINS: A,\n",
        "REMARK 350                    AND CHAINS: B\n",
        &biomt(1, 1.0, 0.0),
        &biomt(2, -1.0, 10.0),
        "REMARK 350 BIOMOLECULE: 2\nREMARK 350 APPLY THE FOLLOWING TO CHAINS: B\n",
        &biomt(1, 1.0, 30.0),
        &atoms(),
    ]
    .concat()
}

/// The written file labels chain A, chain B and the water A, B and C.
fn mmcif(expression: &str, molecules: &str) -> String {
    let items = (1..=3).flat_map(|i| {
        (1..=3).map(move |j| format!("matrix[{i}][{j}]")).chain([format!("vector[{i}]")])
    });
    let header: String = items.map(|item| format!("_pdbx_struct_oper_list.{item}\n")).collect();
    let shifts: String = (1..=70).map(|n| format!("{n} 1 0 0 0 0 1 0 0 0 0 1 {n}0\n")).collect();
    format!(
        "{}_pdbx_struct_assembly_gen.assembly_id 1\n\
         _pdbx_struct_assembly_gen.oper_expression '{expression}'\n\
         _pdbx_struct_assembly_gen.asym_id_list {molecules}\n\
         loop_\n_pdbx_struct_oper_list.id\n{header}{shifts}\
         X0 1 0 0 0 0 -1 0 0 0 0 -1 0\nbad 2 0 0 0 0 1 0 0 0 0 1 0\n",
        written(&structure(&atoms(), ""), "mmcif").unwrap()
    )
}

/// Each chain's name, with x and z of its first residue.
fn starts(structure: &Structure) -> String {
    let chains = structure.members()[0].residues().chunk_by(|a, b| a.chain() == b.chain());
    let start = |chain: &[sequoia::Residue]| {
        let [x, _, z] = chain[0].position();
        format!("{}({x:.1} {z:.2})", chain[0].chain())
    };
    chains.map(start).collect::<Vec<_>>().join(" ")
}

#[test]
fn remarks_build_each_assembly() {
    let dimers = structure(&pdb(), "assembly=1");
    assert_eq!(starts(&dimers), "A(3.8 -2.25) B(41.8 -2.25) C(-3.8 7.75) D(-41.8 7.75)");
    assert_has(&messages(|| structure(&pdb(), "assembly=1")), "C (a copy of A)");
    assert_eq!(starts(&structure(&pdb(), "assembly=2")), "B(41.8 27.75)");
    assert_eq!(starts(&structure(&pdb(), "D,assembly=1")), "D(-41.8 7.75)");
    for format in ["pdb", "mmcif"] {
        let text = written(&dimers, format).unwrap();
        assert_eq!(starts(&structure(&text, "")), starts(&dimers));
        assert_eq!(text.lines().filter(|l| l.starts_with("HETATM")).count(), 2);
    }
}

#[test]
fn expressions_list_and_multiply_operators_on_labelled_molecules() {
    let built = |expression, molecules| structure(&mmcif(expression, molecules), "assembly=1");
    assert_eq!(starts(&built("1,3", "B")), "B(41.8 7.75) C(41.8 27.75)");
    assert_eq!(starts(&built("(X0)(1-2)", "A")), "A(3.8 -7.75) C(3.8 -17.75)");
    assert_eq!(starts(&built("(1)(X0)", "A")), "A(3.8 12.25)");
    let has_water = |molecules| written(&built("1", molecules), "pdb").unwrap().contains("HOH");
    assert!(has_water("A,C") && !has_water("A"));
    assert_eq!(built("(1-70)", "A").chains()[..3], ["A", "A2", "A3"]);
}

#[test]
fn a_faulty_assembly_is_refused_and_spoils_no_other_reading() {
    for (text, cause) in [
        (atoms(), "there is no assembly 1"),
        (mmcif("(1-4000000000)", "A"), "'71' is not in the file"),
        (mmcif("(1-70)(1-70)(1-70)", "A"), "limit of 100000 copies"),
        (mmcif("bad", "A"), "not a rigid motion"),
        (mmcif("()", "A"), "names no operator"),
        (mmcif("1", "Z"), "none of the file's polymer chains"),
        (pdb().replace("BIOMT3   2", "BIOMT9   2"), "lacks some of its twelve numbers"),
    ] {
        assert_has(&structure_error(&text, "assembly=1"), cause);
        assert_eq!(numbers(&structure(&text, "")), "A1 A2");
    }
    assert_has(&structure_error(&pdb(), "assembly=3"), "assemblies are 1, 2");
}

//! PDB files as programs really write them, and as we do.

use sequoia::Transform;

use crate::support::*;

fn peptide() -> String {
    chain('A', 1, "ALA GLY SER")
}

#[test]
fn odd_layouts_give_the_same_residues() {
    let expected = structure(&peptide(), "");
    let layouts: [fn(&str) -> String; 9] = [
        |line| format!("{}\0{}", &line[..16], &line[17..]),
        |line| format!("{}{:4}{}", &line[..12], line[12..16].trim(), &line[16..]),
        |line| line[..54].to_owned(),
        |line| format!("{line}      1ABC{:4}", line[31..37].replace(['.', ' '], "")),
        |line| format!("{line}    +0.{}  C", line[33..37].replace('.', "")),
        |line| format!("ATOM 100000{}", &line[11..]),
        |line| format!("ATOM  100000{}", &line[11..]),
        |line| line.split_whitespace().collect::<Vec<_>>().join("\t"),
        |line| format!("  {line}  "),
    ];
    for layout in layouts {
        let text = each_line(&peptide(), layout);
        assert_eq!(
            structure(&text, "").members()[0].residues(),
            expected.members()[0].residues(),
            "{text}"
        );
    }
}

#[test]
fn headers_never_block_the_coordinates() {
    let header = "HEADER\nSEQRES   1 A  999  TRP TRP\nCRYST1 rubbish\nATOM NAMES FOLLOW IUPAC\n> a note\nMODRES\nANISOU\n";
    assert_eq!(
        letters(&format!("{header}{}CONECT x\nMASTER 9 9 9\nEND\nscore 1.5\n", peptide())),
        "AGS"
    );
    assert_has(&structure_error("HEADER    HYDROLASE\nEND\n", ""), "no ATOM records");
}

#[test]
fn a_broken_coordinate_line_is_named() {
    let text = peptide();
    assert_has(
        &structure_error(&text[..67 * 4 + 51], ""),
        "in.pdb, line 5: cannot read the coordinates",
    );
    assert_has(&structure_error(&text.replace("   7.600", "     nan"), ""), "line 5");
}

#[test]
fn models_may_differ_and_be_parted_only_by_end() {
    let (first, second) = (peptide(), chain('A', 2, "GLY SER THR"));
    for text in [model(1, &first) + &*model(2, &second), format!("{first}END\n{second}END\n")] {
        assert_has(&messages(|| assert_eq!(letters(&text), "AGS")), "model 1 of 2");
        assert_eq!(listing(structure(&text, "model=2").alignment()), "1abc_model2=GST");
        assert_eq!(
            listing(structure(&text, "model=all").alignment()),
            "1abc_model1=AGS- 1abc_model2=-GST"
        );
    }
}

#[test]
fn large_numbers_are_read_in_every_spelling() {
    for (columns, number) in [
        ("9999 ", "9999"),
        ("A000 ", "10000"),
        ("ZZZZ ", "1223055"),
        ("a000 ", "1223056"),
        ("12345", "12345"),
        ("271a ", "10010"),
    ] {
        let text = residue("ATOM", &format!("ALA A{columns}"), 1);
        assert_eq!(letters(&text), "A");
        assert_eq!(numbers(&structure(&text, "")), format!("A{number}"));
    }
}

#[test]
fn column_21_holds_part_of_a_name_or_of_a_chain() {
    assert_eq!(structure(&residue("ATOM", "ALAAB   1", 1), "").chains(), ["AB"]);
    assert_eq!(structure(&residue("ATOM", "LYSHB   1", 1), "").chains(), ["B"]);
}

#[test]
fn the_hundred_thousandth_atom_is_written_in_hybrid_36() {
    let text = peptide() + &*atom("HETATM", " O", "HOH A   9", 50.0).repeat(99_990);
    let out = written(&structure(&text, ""), "pdb").unwrap();
    assert_has(&out, "HETATM99999  O   HOH");
    assert_has(&out, "HETATMA0000  O   HOH");
}

#[test]
fn what_does_not_fit_is_refused() {
    let far = Transform::from_axis_angle([0.0; 3], 0.0, [-2000.0, 0.0, 0.0]);
    let long_chain = structure(&residue("ATOM", "ALAAB   1", 1), "");
    for (read, what) in
        [(structure(&peptide(), "").transformed(&far), "coordinate"), (long_chain, "chain name AB")]
    {
        let error = written(&read, "pdb").unwrap_err().to_string();
        assert_has(&error, what);
        assert_has(&error, "mmCIF");
        assert_eq!(numbers(&structure(&written(&read, "mmcif").unwrap(), "")), numbers(&read));
    }
}

const CRYSTAL: &str = "\
HEADER
CRYST1   10.000   20.000   30.000  90.00  90.00  90.00 P 21 21 21
ATOM      1  CA AALA A   1       1.000   2.000   3.000  0.60 10.00           C  
ANISOU    1  CA AALA A   1     1000   2000   3000    100    200    300       C  
ATOM      2  CA BALA A   1       1.100   2.000   3.000  0.40 10.00           C  
TER       3      ALA A   1                                                      
HETATM    4 CA    CA A 101       5.000   6.000   7.000  1.00 30.00          CA2+
HETATM    5  O   HOH B 201       7.000   6.000   7.000  1.00 40.00           O  
CONECT    4    5
END
";

#[test]
fn an_unmoved_file_is_written_as_it_was() {
    let trimmed = |text: &str| each_line(text, |line| line.trim_end().to_owned());
    let read = structure(CRYSTAL, "");
    assert_eq!(trimmed(&written(&read, "pdb").unwrap()), trimmed(CRYSTAL));
    let via_mmcif = written(&structure(&written(&read, "mmcif").unwrap(), ""), "pdb").unwrap();
    assert_eq!(trimmed(&via_mmcif), trimmed(&CRYSTAL.replace("CONECT    4    5\n", "")));
}

#[test]
fn a_move_takes_every_atom_and_tensor_along_and_drops_the_lattice() {
    let quarter_turn = Transform::from_axis_angle([0.0, 0.0, 1.0], 90.0, [0.0, 0.0, 1.0]);
    let moved = structure(CRYSTAL, "").transformed(&quarter_turn);
    let mmcif = written(&moved, "mmcif").unwrap();
    assert!(!mmcif.contains("_cell") && !mmcif.contains("_symmetry"));
    for out in [written(&moved, "pdb").unwrap(), written(&structure(&mmcif, ""), "pdb").unwrap()] {
        assert!(!out.contains("CRYST1"));
        assert_has(&out, "BALA A   1      -2.000   1.100   4.000");
        assert_has(&out, " CA A 101      -6.000   5.000   8.000");
        assert_has(&out, "HOH B 201      -6.000   7.000   8.000");
        assert_has(&out, "   2000   1000   3000   -100   -300    200");
    }
}

#[test]
fn missing_elements_are_worked_out_from_names() {
    let ligands =
        [("CA", " CA A   5"), ("FE", "HEM A   6"), ("NA", "HEM A   6"), ("SOD", "SOD A   7")];
    let text = atom("ATOM", "CA", "ALA A   1", 0.0)
        + &*ligands.map(|(name, group)| atom("HETATM", name, group, 20.0)).concat();
    let out = written(&structure(&text, ""), "pdb").unwrap();
    let atoms = out.lines().filter(|line| line.contains("1.500"));
    let found: Vec<_> = atoms.map(|line| (&line[12..16], &line[76..78])).collect();
    assert_eq!(
        found,
        [(" CA ", " C"), ("CA  ", "CA"), ("FE  ", "FE"), (" NA ", " N"), ("SOD ", "NA")]
    );
}

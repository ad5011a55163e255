//! Fitting on some atoms and measuring on others, against changes whose size is known.

use crate::support::*;

/// A benzoate: its ring can flip, and so can its carboxylate.
const LIGAND: [(&str, f64, f64); 9] = [
    ("C1", 1.4, 0.0),
    ("C2", 0.7, 1.2),
    ("C3", -0.7, 1.2),
    ("C4", -1.4, 0.0),
    ("C5", -0.7, -1.2),
    ("C6", 0.7, -1.2),
    ("C7", 2.9, 0.0),
    ("O1", 3.5, 1.1),
    ("O2", 3.5, -1.1),
];

fn ligand(number: usize, z: f64) -> String {
    let line =
        |(name, x, y)| format!("HETATM    1  {name:3} BEZ A{number:4}    {x:8.3}{y:8.3}{z:8.3}\n");
    LIGAND.map(line).concat()
}

fn number(line: &str) -> i32 {
    line[22..26].trim().parse().unwrap()
}

/// Runs `code` with `a`, which is trypsin with two ligands, and `b`, which is the same with each
/// line changed, and then moved as a whole.
fn with_copy(change: impl Fn(&str) -> String, code: &str) -> Outcome {
    let folder = Folder::new();
    let text = folder.read("trypsin.pdb") + &*ligand(901, 0.0) + &*ligand(902, 30.0);
    let atoms = || text.lines().filter(|line| line.starts_with("ATOM") || line.contains("BEZ"));
    folder.write("a.pdb", atoms().collect::<Vec<_>>().join("\n"));
    folder.write("b.pdb", atoms().map(change).collect::<Vec<_>>().join("\n"));
    folder.eval(&format!(
        "let a = structure(\"a.pdb\");
         let b = structure(\"b.pdb\").transformed(transform([1, 2, 3], 70, [9, 8, 7]));
         fn put(values) {{ print(values.map(|x| fixed(x, 2)).join(\" \")); }}\n{code}"
    ))
}

fn with_moved_loop(code: &str) -> String {
    let change =
        |line: &str| shifted(line, if (140..=150).contains(&number(line)) { 5.0 } else { 0.0 });
    with_copy(change, code).ok().trim().to_owned()
}

#[test]
fn a_loop_is_measured_after_a_fit_on_the_rest() {
    for pair_by in [r#""sequence""#, r#""number""#, "merge(b, a).alignment"] {
        let code = format!(
            r#"let fit = superpose(a, b, #{{ on: "polymer and not resi 140-150", pair_by: {pair_by} }});
            put([fit.rmsd, fit.rmsd_of("backbone and resi 140-150"), fit.aligned - fit.equivalences]);"#
        );
        assert_eq!(with_moved_loop(&code), "0.00 5.00 11.00", "{pair_by}");
    }
}

#[test]
fn rejection_finds_the_part_that_did_not_move() {
    let code = r#"let fit = superpose(a, b, #{ reject: 2.0 });
        put([fit.rmsd, fit.aligned - fit.equivalences]); print(superpose(a, b).rmsd > 0.9);"#;
    assert_eq!(with_moved_loop(code), "0.00 11.00\ntrue");
}

#[test]
fn gdt_and_lddt_see_the_loop() {
    // 212 of the 223 residues meet every cutoff, and the others at least that of 8 Å.
    let code = r#"let fit = superpose(a, b);
        print(fit.gdt_ts >= (212.0 * 3.0 + 223.0) / 892.0 && fit.gdt_ts < 0.98);
        print(fit.gdt_ha >= 212.0 / 223.0 && fit.gdt_ha < fit.gdt_ts);
        let worst = fit.pairs.sorted_by(|pair| pair.lddt)[0];
        print(worst.number1 in 140..=150 && fit.pairs.some(|pair| pair.lddt == 1.0));"#;
    assert_eq!(with_moved_loop(code), "true\ntrue\ntrue");
}

#[test]
fn symmetric_names_count_whichever_way_is_closer() {
    let flips = [
        ("OD1 ASP", "OD2 ASP"),
        ("CD1 TYR", "CD2 TYR"),
        ("CE1 TYR", "CE2 TYR"),
        ("O1  BEZ", "O2  BEZ"),
        ("C2  BEZ", "C6  BEZ"),
        ("C3  BEZ", "C5  BEZ"),
        ("OD1 ASN", "ND2 ASN"),
    ];
    let change = |line: &str| {
        let mut both_ways = flips.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        both_ways
            .find(|(old, _)| line.contains(old))
            .map_or(line.to_owned(), |(old, new)| line.replace(old, new))
    };
    let code = r#"let fit = superpose(a, b, #{ on: "resi 57+102+195 and sidechain" });
        put([fit.rmsd_of("resn ASP+TYR"), fit.rmsd_of("resi 901"), fit.equivalences]);
        print(fit.rmsd_of("resn ASN") > 1.0);"#;
    assert_eq!(with_copy(change, code).ok(), "0.00 0.00 3.00\ntrue\n");
}

#[test]
fn ligands_pair_by_nearness_and_lone_atoms_are_counted() {
    let change = |line: &str| match number(line) {
        901 => shifted(line, 1.5).replace(" 901", " 999"),
        902 if line.contains("O2") => String::new(),
        902 => line.replace(" 902", " 901"),
        _ => line.to_owned(),
    };
    let code =
        r#"let fit = auto_overlay(a, b); put([fit.rmsd_of("resi 901"), fit.rmsd_of("resi 902")]);"#;
    let outcome = with_copy(change, code);
    assert_holds(&outcome.err, &["1 of the 9 atoms of 'resi 902' have no partner"]);
    assert_eq!(outcome.ok(), "1.50 0.00\n");
}

#[test]
fn what_cannot_be_fitted_or_measured_says_why() {
    for (code, part) in [
        (r#"superpose(a, b).rmsd_of("organic")"#, "the mobile structure has XYZ"),
        (r#"superpose(a, b).rmsd_of("resn HEM")"#, "'resn HEM' matches no atom"),
        (r#"superpose(a, b, #{ on: "resi 57+102 and name CA" })"#, "at least 3 pairs of atoms"),
        (r#"superpose(a, b, #{ pair_by: "name" })"#, "pair_by must be"),
        (r#"superpose(a, b, #{ pair_by: sequences("test1.seq") })"#, "has no row with the 223"),
        ("superpose(a, b, #{ reject: 0 })", "a multiple of the RMSD"),
        ("superpose(a, b, #{ one: 1 })", "did you mean on?"),
    ] {
        let change = |line: &str| line.replace("O2  BEZ", "N2  BEZ").replace("BEZ", "XYZ");
        assert_holds(&with_copy(change, code).failed(), &[part]);
    }
}

#[test]
fn numbers_that_do_not_correspond_are_warned_of() {
    let change = |line: &str| format!("{}{:4}{}", &line[..22], number(line) + 3, &line[26..]);
    let outcome = with_copy(change, r#"superpose(a, b, #{ pair_by: "number" });"#);
    assert_holds(&outcome.err, &["of the paired residues are identical"]);
}

#[test]
fn a_ligand_in_another_site_is_warned_of() {
    let change = |line: &str| shifted(line, if number(line) == 902 { 50.0 } else { 0.0 });
    let outcome = with_copy(change, r#"superpose(a, b).rmsd_of("organic");"#);
    assert_holds(&outcome.err, &["BEZ A902 lies 50 A from its partner"]);
}

#[test]
fn ligands_pair_by_their_bonds_where_names_fail() {
    let code = r#"put([superpose(a, b).rmsd_of("organic")]);"#;
    // The carbons numbered otherwise, numbered from 11, and not numbered.
    let namings: [fn(usize) -> String; 3] =
        [|it| format!("C{}", it * 3 % 7 + 1), |it| format!("C1{it}"), |_| "C".to_owned()];
    for (naming, residue) in namings.into_iter().zip(["BEZ", "UNL", "BEZ"]) {
        let change =
            |line: &str| match line[13..].strip_prefix('C').filter(|_| line.contains("BEZ")) {
                Some(rest) => {
                    let name = naming(rest[..1].parse().unwrap());
                    format!("{}{name:3} {residue}{}", &line[..13], &line[20..])
                }
                None => line.replace("BEZ", residue),
            };
        let outcome = with_copy(change, code);
        assert_holds(&outcome.err, &["by elements and bonds", &format!("BEZ A901 with {residue}")]);
        assert_eq!(outcome.ok(), "0.00\n");
    }
    assert_eq!(with_copy(str::to_owned, code).err, "");
}

#[test]
fn names_that_pair_other_atoms_are_warned_of_if_the_bonds_differ_too() {
    let change = |line: &str| match line.get(13..20) {
        Some("C1  BEZ") => line.replace("C1 ", "C4 "),
        Some("C4  BEZ") => line.replace("C4 ", "C1 "),
        Some("O2  BEZ") => String::new(),
        _ => line.to_owned(),
    };
    let outcome = with_copy(change, r#"superpose(a, b).rmsd_of("resi 901");"#);
    assert_holds(&outcome.err, &["warning: these ligands differ", "BEZ A901"]);
}

#[test]
fn a_fit_on_no_residue_says_that_it_has_no_rmsd() {
    let outcome = with_copy(str::to_owned, r#"print(superpose(a, b, #{ on: "organic" }));"#);
    assert_holds(&outcome.err, &["warning: no fitted atom belongs to a residue"]);
    assert_holds(&outcome.ok(), &["No equivalent pairs"]);
}

#[test]
fn a_chosen_location_is_the_one_compared() {
    let change = |line: &str| {
        let located = |letter: char| format!("{}{letter}{}", &line[..16], &line[17..]);
        match number(line) {
            140..=150 | 901 => format!("{}\n{}", shifted(&located('A'), 3.0), located('B')),
            _ => line.to_owned(),
        }
    };
    let code = r#"let rest = #{ on: "polymer and not resi 140-150" };
        let second = b.select("not alt A");
        write(second, "second.pdb");
        for fit in [superpose(a, b, rest), superpose(b, a, rest), superpose(b, b, rest)] {
            put(["resi 140-150+901", "resi 140-150+901 and not alt A"].map(|it| fit.rmsd_of(it)));
        }
        put([second, structure("second.pdb")].map(|it| superpose(a, it).rmsd));
        write(b, "both.pdb");
        put([superpose(a, structure("both.pdb", "not alt A")).rmsd]);
        put([superpose(b, second, rest).rmsd_of("resi 140-150+901")]);"#;
    assert_eq!(
        with_copy(change, code).ok(),
        "3.00 0.00\n3.00 0.00\n0.00 0.00\n0.00 0.00\n0.00\n3.00\n"
    );
}

#[test]
fn unrelated_chains_are_warned_of_however_many_letters_agree() {
    let warnings = |other: &str| {
        Folder::new()
            .eval(&format!("superpose(structure({other:?}), structure(\"trypsin.pdb\"));"))
            .err
    };
    assert_holds(&warnings("sdf1/model.pdb.gz"), &["warning", "no better than chance"]);
    assert_eq!(warnings("protease_sgt.pdb"), "");
}

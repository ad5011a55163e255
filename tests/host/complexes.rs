//! OVERLAY COMPLEX.

use rand::RngExt;
use rand::seq::SliceRandom;
use sequoia::formats::parse_structure;
use sequoia::superpose::{Criteria, Fit, overlay_complex};
use sequoia::{Monitor, Result, Transform};

use crate::made_up::{Trace, any_motion, chain_name, pdb, random};
use crate::support::{Folder, assert_holds};

fn compare(fixed: &str, mobile: &str, selection: Option<&str>) -> Result<Fit> {
    let read = |text: &str| parse_structure(text.as_bytes(), "in.pdb", selection);
    overlay_complex(&read(fixed)?, &read(mobile)?, &Criteria::default(), &Monitor::default())
}

fn fit_of(fixed: &[Trace], mobile: &[Trace]) -> Fit {
    compare(&pdb(fixed), &pdb(mobile), None).unwrap()
}

fn matches(fit: &Fit) -> Vec<String> {
    let mut names: Vec<_> =
        fit.chains().into_iter().map(|pair| pair.fixed + &*pair.mobile).collect();
    names.sort();
    names
}

/// Two proteins and an RNA, side by side.
fn trio() -> Vec<Trace> {
    let chains = [Trace::protein(1, 50), Trace::protein(2, 40), Trace::rna(3, 30)];
    chains.iter().zip([0.0, 25.0, 60.0]).map(|(chain, x)| chain.shifted([x, 0.0, 0.0])).collect()
}

/// `one.pdb` is the trio, and `two.pdb` the same, moved, in reverse and with a chain more.
fn folder() -> Folder {
    let motion = any_motion(&mut random(5), 20.0);
    let mut other: Vec<Trace> = trio().iter().rev().map(|chain| chain.moved(&motion)).collect();
    other.push(Trace::protein(4, 30).shifted([0.0, 90.0, 0.0]));
    let folder = Folder::new();
    folder.write("one.pdb", pdb(&trio())).write("two.pdb", pdb(&other));
    folder
}

const READ: &str = "read struct1 one.pdb\nread struct2 two.pdb\n";

#[test]
fn a_known_shuffle_of_chains_is_recovered() {
    for seed in 0..12 {
        let mut random = random(seed);
        // Few kinds, so that most chains have copies, which only their places tell apart.
        let kinds = [Trace::protein(seed, 45), Trace::protein(seed + 50, 30), Trace::rna(seed, 24)];
        let place = |_| kinds[random.random_range(0..3)].moved(&any_motion(&mut random, 45.0));
        let fixed: Vec<Trace> = (0..2 + seed as usize % 7).map(place).collect();
        let mut order: Vec<usize> = (0..fixed.len()).collect();
        order.shuffle(&mut random);
        let motion = any_motion(&mut random, 100.0);
        let mut mobile: Vec<Trace> = order.iter().map(|&k| fixed[k].moved(&motion)).collect();
        for chain in &mut mobile {
            chain.residues.truncate(chain.residues.len() - random.random_range(0..4));
            let coordinates = chain.residues.iter_mut().flat_map(|residue| &mut residue.1);
            coordinates.for_each(|x| *x += random.random_range(-0.2..0.2));
        }
        let fit = fit_of(&fixed, &mobile);
        let pair = |(place, &k)| format!("{}{}", chain_name(k), chain_name(place));
        let mut expected: Vec<String> = order.iter().enumerate().map(pair).collect();
        expected.sort();
        assert_eq!(matches(&fit), expected, "seed {seed}");
        assert!(fit.pairs().iter().all(|pair| pair.fixed == pair.mobile), "seed {seed}");
        assert!(fit.tm_score() > 0.98 && (fit.transform() * motion).angle() < 1.0, "seed {seed}");
    }
}

#[test]
fn sixty_chains_match_sixty() {
    let unit = Trace::protein(7, 20).shifted([60.0, 0.0, 0.0]);
    // A helix has near symmetries, of which only one matches every chain.
    let step = |k: usize| {
        Transform::from_axis_angle([0.0, 0.0, 1.0], 25.0 * k as f64, [0.0, 0.0, 2.0 * k as f64])
    };
    let fixed: Vec<Trace> = (0..60).map(|k| unit.moved(&step(k))).collect();
    let motion = any_motion(&mut random(8), 50.0);
    let mobile: Vec<Trace> = (0..60).map(|k| fixed[k * 7 % 60].moved(&motion)).collect();
    let fit = fit_of(&mobile, &fixed);
    let expected = (0..60).map(|k| format!("{}{}", chain_name(k), chain_name(k * 7 % 60)));
    let mut expected: Vec<String> = expected.collect();
    expected.sort();
    assert_eq!(matches(&fit), expected);
    assert!(fit.rmsd_all() < 0.01);
}

#[test]
fn protein_never_matches_nucleic_acid() {
    let (shared, twin) = (Trace::protein(1, 60), Trace::protein(2, 40).shifted([25.0, 0.0, 0.0]));
    let fit = fit_of(&[shared.clone(), twin.clone()], &[shared, twin.as_rna()]);
    assert_eq!(matches(&fit), ["AA"]);
    assert_eq!(fit.unmatched_chains(), (vec!["B".to_owned()], vec!["B".to_owned()]));
    let error = compare(&pdb(&[twin.as_rna()]), &pdb(&[twin]), None).unwrap_err();
    assert_holds(&error.to_string(), &["is protein", "is nucleic acid"]);
}

#[test]
fn chains_that_the_motion_leaves_far_apart_are_unmatched() {
    let (core, loose) = (Trace::protein(1, 80), Trace::protein(2, 30));
    let with_loose = |x| [core.clone(), loose.shifted([x, 0.0, 0.0])];
    assert_eq!(matches(&fit_of(&with_loose(60.0), &with_loose(-60.0))), ["AA"]);
}

#[test]
fn chosen_chains_are_the_only_ones_compared() {
    let text = pdb(&trio());
    for (selection, expected) in [("A", &["AA"][..]), ("*", &["AA", "BB"]), ("B,C", &["BB", "CC"])]
    {
        assert_eq!(matches(&compare(&text, &text, Some(selection)).unwrap()), expected);
    }
}

#[test]
fn segments_that_are_numbered_afresh_are_chains() {
    let charmm = |order: [usize; 2]| -> String {
        let segment = |(k, name): (usize, &str)| {
            let text = pdb(&trio()[k..=k]).replace(" A ", "   ");
            let atoms = text.lines().filter(|line| line.starts_with("ATOM"));
            atoms.map(|line| format!("{line:72}{name}\n")).collect::<String>()
        };
        order.into_iter().zip(["PROA", "PROB"]).map(segment).collect()
    };
    let fit = compare(&charmm([0, 1]), &charmm([1, 0]), None).unwrap();
    assert_eq!(matches(&fit), ["PROAPROB", "PROBPROA"]);
}

#[test]
fn tiny_and_degenerate_chains_are_matched_too() {
    let mut heap = Trace::protein(1, 30);
    heap.residues.iter_mut().for_each(|residue| residue.1 = [1.0; 3]);
    for chains in
        [vec![Trace::protein(1, 1)], vec![Trace::rna(1, 2), Trace::protein(1, 3)], vec![heap]]
    {
        assert_eq!(fit_of(&chains, &chains).chains().len(), chains.len());
    }
}

#[test]
fn past_the_limits_there_is_a_refusal() {
    let line = |chain| format!("ATOM CA GLY c{chain} 1 {chain} 0 0\n");
    let items = ["group_PDB", "label_atom_id", "label_comp_id", "label_asym_id", "label_seq_id"];
    let items = items.iter().chain(&["Cartn_x", "Cartn_y", "Cartn_z"]);
    let header: String = items.map(|item| format!("_atom_site.{item}\n")).collect();
    let many = format!("data_x\nloop_\n{header}{}", (0..501).map(line).collect::<String>());
    let long = pdb(&[Trace::protein(1, 7001)]);
    for (text, cause) in [(many, "501 chains"), (long, "7001 residues in one chain")] {
        assert_holds(&compare(&text, &text, None).unwrap_err().to_string(), &[cause, "limit"]);
    }
}

#[test]
fn the_command_prints_the_matches_and_the_rest() {
    let run = folder().eval(&format!("{READ}overlay complex"));
    assert_holds(&run.err, &["every polymer chain of 'one': A, B, C"]);
    let parts = [
        "Chain A (50) with C (50): RMSD 0.00",
        "Chain C (30) with A (30)",
        "Unmatched chains of the second structure: D",
        "TM-score 1.0000 by the first length (120)",
    ];
    assert_holds(&run.ok(), &parts);
}

#[test]
fn the_registers_hold_the_fit_and_files_bring_it_back() {
    let folder = folder();
    for file in ["both.pdb", "both.cif"] {
        let code = format!(
            "{READ}let found = overlay_complex();\n\
             write overlay {file}\nwrite align both.fa\n\
             let back = structure(\"{file}\");\n\
             print([fit().tm_score == found.tm_score, superpose().aligned, found.unmatched2]);\n\
             print(back.alignment[1].text == found.alignment[1].text);\n\
             print(sequences(\"both.fa\")[1].text == found.alignment[1].text);\n\
             print(found.pairs[0].chain2 + found.chains[2].chain2);"
        );
        assert_holds(&folder.eval(&code).ok(), &["[true, 120, [\"D\"]]\ntrue\ntrue\nCA\n"]);
        let later =
            format!("{READ}read overlay {file}\nread align both.fa\nprint(fit().chains[0]);");
        assert_holds(&folder.eval(&later).ok(), &["Chain A (50) with C (50): RMSD 0.00"]);
    }
}

#[test]
fn values_tables_and_the_command_line_take_every_chain() {
    let folder = folder();
    for code in [
        "overlay_complex(structure(\"one.pdb\"), structure(\"two.pdb\")).aligned",
        "all_vs_all([\"one.pdb\", \"two.pdb\"], #{ mode: \"complex\" })[0].aligned",
        "one_vs_all(structure(\"one.pdb\"), [\"two.pdb\"], #{ mode: \"complex\" })[0].aligned",
    ] {
        assert_eq!(folder.eval(&format!("print({code});")).ok().trim(), "120");
    }
    let run = folder.run(&["overlay", "--complex", "one.pdb", "two.pdb"]);
    assert!(!run.err.contains("leaving out"), "{}", run.err);
    assert_holds(&run.ok(), &["Chain A (50) with C (50)"]);
    assert_holds(&folder.eval(&format!("{READ}overlay auto")).err, &["OVERLAY COMPLEX"]);
}

/// `abc.pdb` has two copies of one protein and then another, and `cab.pdb` and `bac.pdb` the same
/// chains, moved, in those orders and named afresh.
fn shuffled_folder() -> Folder {
    let (twin, folder) = (Trace::protein(1, 50), Folder::new());
    let mut random = random(8);
    let turned = twin.moved(&any_motion(&mut random, 1.0)).shifted([30.0, 0.0, 0.0]);
    let chains = [twin, turned, Trace::protein(2, 60).shifted([0.0, 35.0, 0.0])];
    for (name, order) in [("abc", [0, 1, 2]), ("cab", [2, 0, 1]), ("bac", [1, 0, 2])] {
        let motion = any_motion(&mut random, 20.0);
        folder.write(&format!("{name}.pdb"), pdb(&order.map(|it| chains[it].moved(&motion))));
    }
    folder
}

#[test]
fn superpose_matches_the_chains() {
    let folder = shuffled_folder();
    let run = |mobile: &str, pair_by: &str| {
        folder.eval(&format!(
            r#"let fit = superpose(structure("abc.pdb", "*"), structure({mobile}), #{{ pair_by: "{pair_by}" }});
            print(`${{fixed(fit.rmsd, 2)}} ${{fit.aligned}}`);"#
        ))
    };
    for pair_by in ["sequence", "structure"] {
        for (file, chains) in
            [("cab", "A with B, B with C, C with A"), ("bac", "A with B, B with A")]
        {
            let outcome = run(&format!(r#""{file}.pdb", "*""#), pair_by);
            assert_holds(&outcome.err, &[chains]);
            assert_eq!(outcome.ok(), "0.00 160\n");
        }
    }
    assert_eq!(run(r#""abc.pdb", "*""#, "sequence").err, "");
    let fewer = run(r#""cab.pdb", "A,C""#, "sequence");
    assert_holds(&fewer.err, &["fixed structure that have no partner: A"]);
    assert_eq!(fewer.ok(), "0.00 110\n");
    let classic = folder.eval("read struct1 abc.pdb *\nread struct2 bac.pdb *\nsuperpose");
    assert_holds(&classic.err, &["order of their files; OVERLAY COMPLEX (--complex)"]);
}

#[test]
fn many_complexes_have_their_chains_matched() {
    let folder = shuffled_folder();
    let outcome = folder.run(&["overlay", "abc.pdb:*", "cab.pdb:*", "bac.pdb:*", "--json"]);
    assert_holds(&outcome.err, &["the chains of 'cab', 'bac' are taken in the order"]);
    let json: serde_json::Value = serde_json::from_str(&outcome.ok()).unwrap();
    assert!(json["core"] == 160 && json["mean_tm"].as_f64().unwrap() > 0.999, "{json}");

    let pair = folder.run(&["overlay", "abc.pdb", "cab.pdb", "--complex", "--json"]).ok();
    let pair: serde_json::Value = serde_json::from_str(&pair).unwrap();
    for axis in 0..3 {
        let [many, two] = [&json["transforms"][1], &pair["transform"]]
            .map(|motion| motion["translation"][axis].as_f64().unwrap());
        assert!((many - two).abs() < 0.01, "{many} is not {two}");
    }
}

#[test]
fn chains_that_were_chosen_draw_no_advice() {
    let folder = shuffled_folder();
    assert_holds(&folder.run(&["overlay", "abc.pdb", "bac.pdb"]).err, &["have other chains"]);
    assert_eq!(folder.run(&["overlay", "abc.pdb:A", "abc.pdb:B"]).err, "");
}

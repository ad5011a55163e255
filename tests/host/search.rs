//! SEARCH: what it finds, and what it says of each hit.

use std::fmt::Write;

use crate::made_up::Trace;
use crate::support::{Folder, assert_holds, project};

/// A residue's name, its C-alpha and its B-factor.
pub(crate) type Alpha = (String, [f64; 3], f64);

/// The C-alphas of an example file, moved along x.
pub(crate) fn alphas(file: &str, shift: f64, b_factor: f64) -> Vec<Alpha> {
    let read = sequoia::formats::read_structure(project("scripts/data").join(file), None).unwrap();
    let alpha = |residue: &sequoia::Residue| {
        let [x, y, z] = residue.position();
        (residue.name().to_owned(), [x + shift, y, z], b_factor)
    };
    read.members()[0].residues().iter().map(alpha).collect()
}

pub(crate) fn pdb(chain: char, alphas: &[Alpha]) -> String {
    let mut text = String::new();
    for (number, (name, [x, y, z], b)) in (1..).zip(alphas) {
        let place = format!("{x:8.3}{y:8.3}{z:8.3}");
        writeln!(text, "ATOM  {number:5}  CA  {name} {chain}{number:4}    {place}  1.00{b:6.2}")
            .unwrap();
    }
    text
}

pub(crate) fn coil(seed: u64, length: usize, shift: f64, b_factor: f64) -> Vec<Alpha> {
    let alpha =
        |&(name, [x, y, z]): &(&str, [f64; 3])| (name.to_owned(), [x + shift, y, z], b_factor);
    Trace::protein(seed, length).residues.iter().map(alpha).collect()
}

const INDEXED: &str = "build_index([\"zinc_fingers\", \"elastase.pdb\", \"protease_sgt.pdb\", \"trypsin.pdb\"], \"all.index\");\n";

#[test]
fn hits_come_query_by_query_and_agree_with_an_overlay() {
    let script = r#"
        let hits = search(["trypsin.pdb", structure("zinc_fingers/zf_1znf.pdb")], "all.index", #{ evalue: 0.01 });
        assert(hits.map(|hit| hit.query).join(" ").starts_with("trypsin trypsin trypsin zf_1znf zf_1znf"));
        assert(hits.all(|hit| hit.query.starts_with("zf") == hit.target.starts_with("zf")));
        let own = hits[0];
        assert(own.target == "trypsin" && own.tm1 > 0.9999 && own.lddt == 1.0 && own.identity == 1.0);
        assert(own.query_start == 1 && own.target_end == own.length2 && own.target_range == "A:16-245");
        assert(own.score > hits[1].score && hits[1].score > hits[2].score && hits[2].evalue < 1e-5);
        for hit in hits.extract(1, 2) {
            let best = auto_overlay(structure("trypsin.pdb"), hit.structure);
            assert(abs(hit.tm1 - best.tm1) < 0.02 && abs(hit.tm2 - best.tm2) < 0.02);
            let fit = hit.fit;
            assert(abs(hit.tm1 - fit.tm1) < 1e-3 && abs(hit.lddt - fit.lddt) < 1e-3);
            assert(hit.aligned == fit.aligned && abs(hit.identity - fit.identity) < 1e-9);
            assert(abs(hit.rmsd - fit.rmsd_all) < 1e-3);
        }
        assert(search("trypsin.pdb", "all.index", #{ top: 2 }) == hits.extract(0, 2));
        let among_more = search("trypsin.pdb", "all.index", #{ entries: 9000 })[1];
        assert(abs(among_more.evalue / hits[1].evalue - 1000.0) < 1e-6);
    "#;
    Folder::new().rhai(&format!("{INDEXED}{script}")).ok();
}

#[test]
fn the_line_and_the_command_print_tables() {
    let folder = Folder::new();
    let shown = folder
        .eval("index a.index zinc_fingers elastase.pdb\nread struct1 trypsin.pdb\nsearch a.index");
    assert_holds(&shown.ok(), &["Indexed 7 chains in a.index", "E-value", "\nelastase "]);
    assert_holds(&folder.eval("search a.index").failed(), &["STRUCT1"]);

    let table = folder.run(&["search", "trypsin.pdb:A:16-120", "a.index", "--top", "1"]).ok();
    assert!(
        table.starts_with("query\ttarget\tevalue\tscore\ttm1\ttm2\tlddt\tidentity\t"),
        "{table}"
    );
    assert_holds(&table, &["\ntrypsin\telastase\t"]);
    let blast = folder.run(&["search", "--blast", "--top=1", "elastase.pdb", "a.index"]).ok();
    assert!(blast.starts_with("elastase\telastase\t100.0\t240\t0\t0\t1\t240\t1\t240\t"), "{blast}");
    assert_eq!(blast.split('\t').count(), 12);

    let in_folder = folder.run(&["search", "zinc_fingers/zf_1ard.pdb", "zinc_fingers"]).ok();
    assert_eq!(in_folder.lines().count(), 1 + 6);
    assert_holds(
        &folder.eval("search(\"trypsin.pdb\", \"a.index\", #{ tops: 1 })").failed(),
        &["mean top?"],
    );
    assert_holds(&folder.run(&["search", "none.pdb", "a.index"]).failed(), &["none.pdb"]);
    let one_of_two = folder.run(&["search", "none.pdb", "trypsin.pdb", "a.index"]);
    assert_holds(&one_of_two.err, &["skipped none.pdb"]);
    assert_holds(&one_of_two.ok(), &["trypsin\telastase"]);
}

#[test]
fn scripts_keep_their_own_index_and_search() {
    let script = "let index = 1;\nindex += 1;\nindex = index * 2;\nfn search(a) { a + 1 }\n\
                  for index in [1] { index; }\nprint(search(index));";
    assert_eq!(Folder::new().eval(script).ok(), "5\n");
}

#[test]
fn a_domain_is_found_inside_a_long_chain_and_the_other_way_round() {
    let folder = Folder::new();
    let long =
        [coil(1, 400, -90.0, 0.0), alphas("elastase.pdb", 0.0, 0.0), coil(2, 300, 110.0, 0.0)];
    folder.write("set/long.pdb", pdb('A', &long.concat()));
    let script = r#"
        let inside = search("trypsin.pdb", "set")[0];
        assert(inside.evalue < 1e-6 && inside.tm1 > 0.85 && inside.tm2 < 0.25);
        assert(inside.target_start in 395..=405 && inside.target_end in 635..=645, inside.target_range);
        let around = search("set/long.pdb", "all.index", #{ evalue: 1e-3 });
        assert(around.len == 3 && around.all(|hit| hit.query_start >= 395 && hit.query_end <= 645));
    "#;
    folder.rhai(&format!("{INDEXED}{script}")).ok();
}

#[test]
fn tails_of_low_confidence_make_no_hits() {
    let folder = Folder::new();
    let best = |domain: f64, tail: f64, start: &str| {
        for (file, own) in [("set/a.pdb", "trypsin.pdb"), ("b.pdb", "zinc_fingers/zf_1znf.pdb")] {
            let chain = [alphas(own, 0.0, domain), coil(3, 120, 90.0, tail)].concat();
            folder.write(file, format!("{start}{}", pdb('A', &chain)));
        }
        folder.eval("print(search(\"b.pdb\", \"set\", #{ evalue: 1e-3 }).len)")
    };
    for scale in [1.0, 0.01] {
        let predicted = best(92.0 * scale, 35.0 * scale, "");
        assert_holds(&predicted.err, &["pLDDT", "120 of 145 residues"]);
        assert_eq!(predicted.ok(), "0\n");
    }
    // The same tails count where the numbers are B-factors.
    let cell = "CRYST1   50.000   50.000   50.000  90.00  90.00  90.00 P 1\n";
    for (domain, tail, start) in [(92.0, 35.0, cell), (20.0, 35.0, ""), (0.0, 0.0, "")] {
        assert_eq!(best(domain, tail, start).ok(), "1\n");
    }
}

#[test]
fn the_hits_do_not_depend_on_the_threads() {
    let folder = Folder::new();
    for seed in 0..330 {
        folder.write(
            &format!("set/{seed}.pdb"),
            pdb('A', &coil(seed % 300, 12 + seed as usize % 10, 0.0, 0.0)),
        );
    }
    let with = |threads: &str| {
        folder.run(&["index", "--threads", threads, "a.index", "set"]).ok();
        let hits =
            folder.run(&["search", "--threads", threads, "--evalue=1e9", "set/7.pdb", "a.index"]);
        (hits.ok(), std::fs::read(folder.path("a.index")).unwrap())
    };
    let alone = with("1");
    assert!(alone == with("3"));
    let targets: Vec<&str> = alone.0.lines().filter_map(|line| line.split('\t').nth(1)).collect();
    assert_eq!((targets.len(), &targets[1..3]), (1 + 100, &["307", "7"][..]));
}

#[test]
fn one_chain_shows_that_its_file_is_a_prediction() {
    // Doubtful at its surface, which is too well packed to prove anything.
    let mut doubtful = alphas("trypsin.pdb", 0.0, 75.0);
    doubtful[125..135].iter_mut().for_each(|alpha| alpha.2 = 40.0);
    doubtful[40..70].iter_mut().for_each(|alpha| alpha.2 = 40.0);
    let is_masked = |own: &[Alpha], partner: f64| {
        let (folder, other) = (Folder::new(), alphas("elastase.pdb", 90.0, partner));
        folder.write("pair.pdb", pdb('A', own) + &*pdb('B', &other));
        folder.run(&["search", "pair.pdb:A", "zinc_fingers"]).err.contains("pLDDT")
    };
    assert!(is_masked(&doubtful, 92.0));
    assert!(!is_masked(&doubtful, 20.0));
    // A crystal's chain that was docked to a prediction.
    assert!(!is_masked(&alphas("trypsin.pdb", 0.0, 25.0), 92.0));
}

//! INDEX: its sources, and its file.

use std::io::Write;

use flate2::write::GzEncoder;
use rand::RngExt;

use crate::made_up::random;
use crate::search::{alphas, coil, pdb};
use crate::support::{Folder, assert_holds, project};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn finger(seed: u64) -> String {
    pdb('A', &coil(seed, 30, 0.0, 0.0))
}

fn archive(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, bytes.as_slice()).unwrap();
    }
    builder.into_inner().unwrap()
}

#[test]
fn every_kind_of_source_is_read() {
    let folder = Folder::new();
    let packed = |first: u64| {
        let (one, two) = (gzip(finger(first).as_bytes()), finger(first + 1).into_bytes());
        archive(&[
            ("af/one.pdb.gz", one),
            ("two.pdb", two.clone()),
            ("two.ent", two),
            ("._two.pdb", vec![0, 5]),
        ])
    };
    let chains = [('A', 1, 30), ('B', 2, 30), ('C', 3, 4)];
    let dimer = chains
        .map(|(name, seed, length)| pdb(name, &coil(seed, length, 50.0 * seed as f64, 0.0)))
        .concat();
    folder
        .write("set/deep/er/dimer.pdb", dimer)
        .write("set/notes.txt", "no structure")
        .write("set/.hidden", "");
    folder.write("set/a.tar", packed(10)).write("b.tgz", gzip(&packed(20)));
    folder.write("listed.pdb", finger(30)).write("list", "listed.pdb\r\n\nmissing.pdb\n");

    let built = folder.run(&["index", "set/all.index", "set", "b.tgz", "@list"]);
    assert_holds(
        &built.err,
        &["notes.txt", "missing.pdb", "1 chain with fewer", "2 chains that the index has"],
    );
    assert_holds(&built.ok(), &["Indexed 7 chains in set/all.index; skipped 2 files"]);
    let again = folder
        .eval("print(build_index([\"set\", \"b.tgz\", \"@list\"], \"set/all.index\").skipped)");
    assert_eq!(again.ok(), "2\n");
    let script = r#"print(search(structure("set/deep/er/dimer.pdb", "B"), "set/all.index")[0])"#;
    assert_holds(&folder.eval(script).ok(), &["dimer_B finds dimer_B"]);
    let each = folder.run(&["search", "--top=1", "set/deep/er/dimer.pdb:*", "set/all.index"]).ok();
    assert_holds(&each, &["\ndimer_A\tdimer_A\t", "\ndimer_B\tdimer_B\t"]);

    for end in [packed(10).len() - 1024, 1800] {
        let cut = folder.write("cut.tar", &packed(10)[..end]).run(&[
            "index",
            "cut.index",
            "cut.tar",
            "listed.pdb",
        ]);
        assert_holds(&cut.err, &["cut.tar", "cut off"]);
        assert_holds(&cut.ok(), &["skipped 1 file"]);
    }
}

#[test]
fn an_index_stands_alone() {
    let folder = Folder::new();
    let script = r#"
        let given = structure("elastase.pdb");
        build_index("elastase.pdb", "a.index");
        write_text("elastase.pdb", "");
        write(search("trypsin.pdb", "a.index")[0].structure, "found.pdb");
        write(given, "given.pdb");
    "#;
    folder.rhai(script).ok();
    let residues = |file| {
        let read = sequoia::formats::read_structure(folder.path(file), None).unwrap();
        let facts = |it: &sequoia::Residue| {
            (it.chain().to_owned(), it.number(), it.letter(), it.position())
        };
        read.members()[0].residues().iter().map(facts).collect::<Vec<_>>()
    };
    assert!(residues("given.pdb").iter().any(|residue| residue.1.insertion.is_some()));
    assert_eq!(residues("found.pdb"), residues("given.pdb"));
}

#[test]
fn adding_gives_the_hits_of_one_index_and_a_failure_changes_nothing() {
    let folder = Folder::new();
    folder.run(&["index", "whole.index", "zinc_fingers", "elastase.pdb"]).ok();
    folder.run(&["index", "parts.index", "zinc_fingers"]).ok();
    let added = folder.run(&["index", "--add", "parts.index", "elastase.pdb", "zinc_fingers"]).ok();
    assert_holds(&added, &["Indexed 1 chain in parts.index, which now holds 7"]);
    let hits =
        |index| folder.run(&["search", "trypsin.pdb", "zinc_fingers/zf_1ard.pdb", index]).ok();
    assert_eq!(hits("parts.index"), hits("whole.index"));

    let files = folder.path("").read_dir().unwrap().count();
    assert_holds(
        &folder.run(&["index", "parts.index", "test1.seq"]).failed(),
        &["no protein chain"],
    );
    assert_holds(
        &folder.run(&["index", "trypsin.pdb", "elastase.pdb"]).failed(),
        &["trypsin.pdb", "not replaced"],
    );
    assert_eq!(hits("parts.index"), hits("whole.index"));
    assert_eq!(folder.path("").read_dir().unwrap().count(), files);
}

/// An index of one small chain, as the first version of the format has it.
fn first_version() -> Vec<u8> {
    std::fs::read(project("tests/fuzz/seeds/index/version1")).unwrap()
}

#[test]
fn the_first_version_keeps_its_meaning() {
    let folder = Folder::new();
    folder
        .write("old.index", first_version())
        .run(&["index", "new.index", "zinc_fingers/zf_1znf.pdb"])
        .ok();
    let script = r#"
        let scores = ["old.index", "new.index"].map(|file| search("zinc_fingers/zf_1ard.pdb", file)[0].score);
        assert(scores[0] > 8.0 && abs(scores[0] - scores[1]) < 0.05);
    "#;
    folder.rhai(script).ok();
}

#[test]
fn a_faulty_index_is_refused_by_name() {
    let (folder, whole) = (Folder::new(), first_version());
    let changed = |place: usize| {
        let mut bytes = whole.clone();
        bytes[place] ^= 2;
        bytes
    };
    let mut faults =
        vec![(changed(16), "newer"), (changed(0), "not an index"), (Vec::new(), "empty")];
    faults.extend([10, 30, 500, whole.len() - 1].map(|end| (whole[..end].to_vec(), "cut off")));
    faults.extend(
        [30, 45, 300, whole.len() - 100, whole.len() - 9].map(|place| (changed(place), "damaged")),
    );
    for (bytes, cause) in faults {
        folder.write("bad.index", &bytes);
        assert_holds(
            &folder.run(&["search", "trypsin.pdb", "bad.index"]).failed(),
            &["bad.index", cause],
        );
        assert_holds(
            &folder.run(&["index", "--add", "bad.index", "trypsin.pdb"]).failed(),
            &["bad.index"],
        );
        assert_eq!(std::fs::read(folder.path("bad.index")).unwrap(), bytes);
    }
}

#[test]
fn no_bytes_with_right_checksums_cause_a_panic() {
    let (folder, whole, mut random) = (Folder::new(), first_version(), random(1));
    folder.write("query.pdb", pdb('A', &alphas("zinc_fingers/zf_1ard.pdb", 0.0, 0.0)[..20]));
    let directory = whole.len() - 16;
    let records = 40 + u32::from_le_bytes(*whole[directory + 4..].first_chunk().unwrap()) as usize;
    let parts = [0..40, 40..records, records..directory, directory..whole.len()];
    for case in 0..200 {
        let mut bytes = whole.clone();
        let (contents, sum) = bytes[parts[case % 4].clone()].split_last_chunk_mut().unwrap();
        let reach = if case % 4 == 1 { 8 } else { contents.len() };
        for _ in 0..random.random_range(1..4) {
            contents[random.random_range(0..reach)] = random.random();
        }
        let mut crc = flate2::Crc::new();
        crc.update(contents);
        *sum = crc.sum().to_le_bytes();
        folder.write(&format!("cases/{case}"), bytes);
    }
    let script = r#"
        let found = 0;
        for file in glob("cases/*") {
            try { found += search("query.pdb", file).map(|hit| hit.fit.tm1).len; }
            catch (error) { assert(file in `${error}`); }
        }
        assert(found in 10..100);
    "#;
    folder.rhai(script).ok();
}

#[test]
fn a_source_takes_a_selection() {
    let folder = Folder::new();
    folder.run(&["index", "part.index", "trypsin.pdb:A:16-120"]).ok();
    for searched in ["part.index", "trypsin.pdb:A:16-120"] {
        let script = format!("print(search(`trypsin.pdb`, `{searched}`)[0].target_range)");
        assert_eq!(folder.eval(&script).ok(), "A:16-120\n");
    }
    let refused = folder.eval("structure(`trypsin.pdb:A:16-120`)").failed();
    assert_holds(&refused, &[r#"structure("trypsin.pdb", "A:16-120")"#]);
}

#[test]
fn files_of_one_name_are_told_apart_by_their_folders() {
    let folder = Folder::new();
    folder.write("a/model.pdb", finger(1)).write("b/model.pdb", finger(2));
    let run = |line: &str| folder.run(&line.split(' ').collect::<Vec<_>>());
    assert_eq!(run("index s.index a").err, "");
    assert_holds(&run("index s.index b --add").err, &["chains are named 'model'", "--paths"]);
    assert_holds(&run("search a b s.index").err, &["queries are named 'model'"]);
    assert_eq!(run("index s.index a b --paths").err, "");
    let hits = run("search a b/model.pdb:A s.index --paths --top 1").ok().replace('\\', "/");
    assert_holds(&hits, &["\na/model\ta/model\t", "\nb/model\tb/model\t"]);
}

#[test]
fn a_list_that_the_default_cuts_is_told_of() {
    let folder = Folder::new();
    for copy in 0..101 {
        folder.write(&format!("set/{copy}.pdb"), finger(1));
    }
    let cut = folder.run(&["search", "set/0.pdb", "set"]);
    assert_holds(&cut.err, &["stopped at 100", "--top"]);
    let whole = folder.run(&["search", "set/0.pdb", "set", "--top", "200"]);
    assert_eq!((whole.err.as_str(), whole.out.lines().count()), ("", 102));
}

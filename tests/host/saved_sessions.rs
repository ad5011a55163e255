//! SAVE and LOAD.

use std::io::{Read, Write};

use flate2::{Compression, Crc, read::DeflateDecoder, write::DeflateEncoder};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sequoia::Host;

use crate::support::{Folder, assert_holds, project};

const HEADING: &[u8] = b"SEQUOIA session, version 1\n";

/// Shows all that can be seen of the workspace, and then goes on working with it.
const PROBE: &str = "print(`PROBE`);
    print([seq1, seq2, align, struct1, struct2, overlay, fit(), trace()].to_json());
    set
    print matrix
    print align
    write align - pir
    write struct1
    write overlay - mmcif
    print([rand(), random(6).delta_sigma, salign().score]);";

#[track_caller]
fn assert_comes_back(folder: &Folder, work: &str, probe: &str) {
    let probed = |text: String| {
        let printed = folder.eval(&text).ok();
        printed.split_once("PROBE").unwrap().1.to_owned()
    };
    let before = probed(format!("{work}\nsave work.session\n{probe}"));
    assert_eq!(probed(format!("read seq1 test3.seq\nload work.session\n{probe}")), before);
    let same =
        "let before = snapshot();\nsave b.session\nload b.session\nprint(snapshot() == before);";
    assert!(folder.eval(&format!("{work}\n{same}")).ok().ends_with("true\n"));
}

#[test]
fn every_register_comes_back_with_the_placement_and_the_random_stream() {
    let folder = Folder::new();
    folder
        .write("crystal.pdb", std::fs::read(project("tests/release/inputs/crystal.pdb")).unwrap());
    let work = "read matrix pam250\nset random_seed 9\nset suboptimal 30\nset useangle off
        read struct1 crystal.pdb *\nread struct2 zinc_fingers/zf_1ard.pdb 103-120
        set runlength 1\noverlay auto\nanneal_overlay(3, 1, 2);\nweight align 2 0.3
        seq1 = merge(seq1, seq2).alignment.columns(2..9);\nrandom 6\nset gpen 1.1";
    assert_comes_back(&folder, work, PROBE);
}

#[test]
fn each_kind_of_fit_comes_back() {
    let folder = Folder::new();
    let rotated = |text: String| {
        let lines: Vec<&str> = text.lines().filter(|line| line.starts_with("ATOM")).collect();
        let cut = lines.iter().position(|line| &line[22..26] == " 116").unwrap();
        [&lines[cut..], &lines[..cut]].concat().join("\n")
    };
    folder.write("permuted.pdb", rotated(folder.read("zinc_fingers/zf_1ard.pdb")));
    for mode in ["permuted", "flexible", "complex"] {
        let work = format!(
            "read struct1 zinc_fingers/zf_1ard.pdb\nread struct2 permuted.pdb\noverlay {mode}"
        );
        assert_comes_back(
            &folder,
            &work,
            "print(`PROBE`);\nprint(fit());\nprint(fit().to_json());",
        );
    }
}

#[test]
fn functions_and_let_variables_come_back() {
    let folder = Folder::new();
    folder.write("tools/t.rhai", "fn beside() { is_file(`${SCRIPT_DIR}/t.rhai`) }\nprint(`ran`);");
    let work = "run tools/t.rhai\nconst FACTOR = 3;\nfn scaled(x) { 0 }
        /// Scales.\nfn scaled(x) {\n set gpen ${x}\n [x].map(|y| y * global::FACTOR)\n}
        let data = 1;\nlet data = #{ rows: [sequence(`a`, `MK`), 0.1, (), 'c', `text`] };
        let best = auto_overlay(structure(`zinc_fingers/zf_1ard.pdb`), structure(`zinc_fingers/zf_1znf.pdb`));";
    let probe =
        "print(`PROBE`);\nprint([scaled(2), gpen, beside(), data, best].to_json());\nhelp scaled";
    assert_comes_back(&folder, work, probe);
    assert!(!folder.eval("load work.session").ok().contains("ran"));
    let run = folder.eval("let f = || 1;\nimport \"tools/t\" as t;\nsave c.session");
    assert_holds(&run.err, &["cannot keep f, the import t"]);
}

fn body_of(file: &[u8]) -> Vec<u8> {
    let mut body = Vec::new();
    DeflateDecoder::new(&file[HEADING.len()..]).read_to_end(&mut body).unwrap();
    body
}

/// A file with a good checksum, as only another program would make.
fn file_of(body: &[u8]) -> Vec<u8> {
    let mut encoder = DeflateEncoder::new(HEADING.to_vec(), Compression::none());
    encoder.write_all(body).unwrap();
    let (file, mut crc) = (encoder.finish().unwrap(), Crc::new());
    crc.update(&file);
    [&file[..], &crc.sum().to_le_bytes()].concat()
}

#[test]
fn a_bad_file_is_refused_and_changes_nothing() {
    let folder = Folder::new();
    folder.eval("set gpen 2\nread struct1 zinc_fingers/zf_1znf.pdb\nfn f() { 2 }\nfn g() { 1234567 }\nsave good").ok();
    let good = std::fs::read(folder.path("good")).unwrap();
    let changed = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let mut with_statement = body_of(&good);
    let at = with_statement.windows(7).position(|it| it == b"1234567").unwrap();
    with_statement[at - 2..at + 9].copy_from_slice(b"{};print(7)");
    let mut misspelt = body_of(&good);
    let at = misspelt.windows(5).rposition(|it| it == b"YKCGL").unwrap();
    misspelt[at] = b'W';
    for (file, cause) in [
        (file_of(&misspelt), "not those of its members"),
        (good[..good.len() - 1].to_vec(), "damaged"),
        (good[..HEADING.len()].to_vec(), "damaged"),
        (changed(good.len() / 2, !good[good.len() / 2]), "damaged"),
        (changed(HEADING.len() - 2, b'2'), "newer"),
        (file_of(&with_statement), "should be a function"),
        (b"print(7)\n".to_vec(), "not a session"),
        (Vec::new(), "not a session"),
    ] {
        let run =
            folder.write("bad", file).piped(&[], "fn f() { 1 }\nload bad\nprint([gpen, f()])\n");
        assert_eq!(run.out, "[10.0, 1]\n");
        assert_holds(&run.failed(), &["bad", cause]);
    }
}

#[test]
fn a_session_is_not_mistaken_for_data() {
    let folder = Folder::new();
    let before = folder.read("trypsin.pdb");
    assert_holds(&folder.eval("save trypsin.pdb").failed(), &["WRITE"]);
    assert_eq!(folder.read("trypsin.pdb"), before);
    assert_holds(&folder.eval("save work\nread seq1 work").failed(), &["LOAD reads it"]);
}

/// `SESSION_FUZZ_CASES` asks for a longer run.
#[test]
fn no_change_to_a_session_causes_a_panic() {
    let folder = Folder::new();
    folder
        .write("crystal.pdb", std::fs::read(project("tests/release/inputs/crystal.pdb")).unwrap());
    let work =
        "read struct1 crystal.pdb\nread struct2 crystal.pdb A:0-5\nrandom 3\noverlay permuted
        let kept = #{ a: [fit(), 1.5] };\nfn f(x) { x }\nsave good";
    folder.eval(work).ok();
    let good = body_of(&std::fs::read(folder.path("good")).unwrap());
    let mut host = Host::new();
    host.set_output(std::io::sink());
    host.set_args([folder.path("changed").to_str().unwrap()]);
    let uses = [
        "status",
        "print align",
        "write align - pir",
        "write struct1",
        "write overlay - mmcif",
        "print(kept.to_json());",
        "print(struct1.atoms);",
        "report - html",
        "print(fit());",
        "print(struct2.select(\"*\"));",
        "align",
        "superpose",
        "overlay auto",
    ];
    let cases = std::env::var("SESSION_FUZZ_CASES").map_or(40, |cases| cases.parse().unwrap());
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    // Most bytes are zeros that pad a number, or parts of coordinates; small ones are counts and indices.
    let small: Vec<usize> = (0..good.len()).filter(|&at| (1..60).contains(&good[at])).collect();
    let mut loaded = 0;
    for case in 0..cases {
        let mut pick = |count: usize| random.next_u32() as usize % count;
        let at = if case % 2 == 0 { small[pick(small.len())] } else { pick(good.len()) };
        let mut body = good.clone();
        body[at] =
            [0, 255, 127, good[at].wrapping_add(1), good[at].wrapping_sub(1), pick(256) as u8]
                [pick(6)];
        folder.write("changed", file_of(&body));
        let mut runs = |line: &str| {
            let error = host.run(line).err().map(|error| error.to_string());
            let panicked = error.as_ref().is_some_and(|it| it.contains("fault in SEQUOIA"));
            assert!(!panicked, "{line} with byte {at} as {}", body[at]);
            error.is_none()
        };
        if runs("load ${ARGS[0]}") {
            loaded += 1;
            uses.into_iter().for_each(|line| _ = runs(line));
        }
    }
    assert!(0 < loaded && loaded < cases, "{loaded}");
}

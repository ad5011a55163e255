//! Seeded properties of the commands, through the host.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sequoia::superpose::Fit;
use sequoia::{Host, formats};

use crate::support::{Folder, project};

/// Each classic line with its Rhai call. `#` stands for a small number.
const SPELLINGS: [(&str, &str); 22] = [
    ("align", "align();"),
    ("ALIGN ALL", "align_all();"),
    ("merge", "merge();"),
    ("optimize", "optimize();"),
    ("tabulate", "tabulate();"),
    ("consensus #", "consensus(#);"),
    ("split #", "split(#);"),
    ("weight", "weight();"),
    ("weight seq1 1 #", "seq1[0].weight = #;"),
    ("random 1#", "random(1#);"),
    ("set gpen #", "gpen = #;"),
    ("set suboptimal #", "suboptimal = #;"),
    ("set dcutoff #.5", "dcutoff = #.5;"),
    ("let random_seed #", "random_seed = #;"),
    ("set seq1 align", "seq1 = align;"),
    ("set struct1 overlay", "struct1 = overlay;"),
    ("read matrix pam250", "read(\"matrix\", \"pam250\");"),
    ("superpose", "superpose();"),
    ("equivalence", "equivalence();"),
    ("salign", "salign();"),
    ("overlay", "overlay();"),
    ("overlay auto", "auto_overlay();"),
];

const STATE: &str = "to_json([seq1, seq2, align, struct1, struct2, overlay, matrix, set(), align(seq1[0], seq2[0])])";

fn host_with_fingers() -> Host {
    let mut host = Host::new();
    host.set_output(std::io::sink());
    host.set_args(
        ["zf_1ard.pdb", "zf_1znf.pdb"].map(|name| {
            project("scripts/data/zinc_fingers").join(name).to_str().unwrap().to_owned()
        }),
    );
    host.run("read struct1 ${ARGS[0]}\nread struct2 ${ARGS[1]}\noverlay auto").unwrap();
    host
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), cases: 24, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_classic_line_and_its_call_leave_the_same_state(steps in prop::collection::vec((0..SPELLINGS.len(), 1..6_u8), 12)) {
        let (mut classic, mut rhai) = (host_with_fingers(), host_with_fingers());
        for (index, number) in steps {
            let [line, call] = <[&str; 2]>::from(SPELLINGS[index]).map(|text| text.replace('#', &number.to_string()));
            let message = |error: sequoia::ScriptError| error.message().to_owned();
            prop_assert_eq!(classic.run(&line).map_err(message), rhai.eval::<sequoia::rhai::Dynamic>(&call).map(drop).map_err(message));
            prop_assert_eq!(classic.eval::<String>(STATE).unwrap(), rhai.eval::<String>(STATE).unwrap(), "{}", line);
        }
    }

    #[test]
    fn the_written_file_has_the_rmsd_that_was_reported(
        axis in prop::array::uniform3(-1.0..1.0_f64), angle in 0.0..180.0_f64, command in prop::sample::select(vec!["superpose", "overlay", "auto_overlay"]),
        name in prop::sample::select(vec!["both.pdb", "both.cif"]),
    ) {
        let (mut host, folder) = (host_with_fingers(), Folder::new());
        let fit: Fit = host.eval(&format!("struct2 = struct2.transformed(transform({axis:?}, {angle:?}, [9, -40, 3])); {command}()")).unwrap();
        host.set_args([folder.path(name).to_str().unwrap()]);
        host.run("write overlay ${ARGS[0]}").unwrap();

        let written = formats::read_structure(folder.path(name), None).unwrap();
        let [fixed, mobile] = [0, 1].map(|member| {
            let mut residues = written.members()[member].residues().iter();
            let place = |letter: char| (letter != '-').then(|| residues.next().unwrap().position()).filter(|_| letter.is_uppercase());
            written.alignment().rows()[member].text().chars().map(place).collect::<Vec<_>>()
        });
        let pairs = fixed.into_iter().zip(mobile).filter_map(|(a, b)| a.zip(b));
        let squares: Vec<f64> = pairs.map(|(a, b)| (0..3).map(|k| (a[k] - b[k]).powi(2)).sum()).collect();
        prop_assert_eq!(squares.len(), fit.equivalences());
        prop_assert!(((squares.iter().sum::<f64>() / squares.len() as f64).sqrt() - fit.rmsd()).abs() < 1e-3);
    }
}

//! Whatever is written reads back unchanged.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::string::string_regex;
use proptest::test_runner::RngSeed;
use sequoia::{Alignment, Sequence, Transform};

use crate::support::*;

/// Rows with distinct names, and an E in each so that none passes for DNA.
fn alignments() -> impl Strategy<Value = Alignment> {
    let row = |width: usize| {
        let text = string_regex(&format!("[A-Za-z-]{{{width}}}")).unwrap();
        ("[!-\"$-.0-9;-~é]{0,14}", "( [!-~Å]{1,9}){0,3}", text, any::<i32>(), 1e-6..1e6, 0..=width)
    };
    (0..130_usize).prop_flat_map(move |width| vec(row(width), 1..5)).prop_map(|rows| {
        let rows = rows.into_iter().enumerate().map(
            |(index, (name, rest, mut text, first, weight, place))| {
                text.insert(place, 'E');
                let mut row = Sequence::new(&format!("{name}{index}{rest}"), &text).unwrap();
                row.set_first(first);
                row.set_weight(weight).unwrap();
                row
            },
        );
        Alignment::new(rows.collect())
    })
}

/// Models of one or two chains with odd numbers, modified residues, a ligand and water.
fn entries() -> impl Strategy<Value = String> {
    let name = prop::sample::select(vec!["ALA", "GLY", "TRP", "MSE", "HSD", "LYSH", "SEC"]);
    let protein = |label: char| {
        (vec((name.clone(), 0..3, "[ A-C]"), 2..12), -99..9900).prop_map(
            move |(residues, mut number)| {
                let residues = residues.into_iter().zip(0..).map(|((name, step, code), place)| {
                    number += step;
                    residue(
                        if name == "MSE" { "HETATM" } else { "ATOM" },
                        &format!("{name:4}{label}{number:4}{code}"),
                        place,
                    )
                });
                residues.collect::<String>() + "TER\n"
            },
        )
    };
    let others =
        atom("HETATM", "CA", " CA A 900", 70.0) + &*atom("HETATM", " O", "HOH W   1", 80.0);
    vec((protein('A'), protein(' ')), 1..4).prop_map(move |models| {
        models
            .into_iter()
            .zip(1..)
            .map(|((a, b), number)| model(number, &(a + &*b + &*others)))
            .collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn alignments_read_back(original in alignments()) {
        let back = |format| alignment(written_rows(&original, format).unwrap());
        prop_assert_eq!(&back("sequoia"), &original);
        for format in ["fasta", "pir", "stockholm", "clustal", "msf", "phylip", "nexus"] {
            let again = back(format);
            prop_assert_eq!(listing(&again), listing(&original), "{}", format);
            let titles = again.rows().iter().zip(original.rows()).all(|(a, b)| a.title() == b.title());
            prop_assert!(titles || ["clustal", "msf", "phylip", "nexus"].contains(&format), "{}", format);
        }
    }

    #[test]
    fn case_marks_insertions_in_a2m_and_a3m(original in alignments()) {
        let back = |format| alignment(written_rows(&original, format).unwrap());
        let capitals = |rows: &Alignment| listing(rows).to_uppercase();
        prop_assert_eq!(capitals(&back("a2m")), capitals(&original));
        // A3M keeps how each row pairs with the first.
        let pair = |rows: &Alignment, row: usize| -> Vec<(char, char)> {
            let [query, own] = [0, row].map(|row| rows.rows()[row].text().to_uppercase());
            query.chars().zip(own.chars()).filter(|&pair| pair != ('-', '-')).collect()
        };
        for row in 0..original.len() {
            prop_assert_eq!(pair(&back("a3m"), row), pair(&original, row));
        }
    }

    #[test]
    fn unaligned_sets_read_back(original in alignments()) {
        let set = Alignment::new(original.rows().iter().map(Sequence::ungapped).collect());
        prop_assert_eq!(&alignment(written_rows(&set, "sequoia").unwrap()), &set);
        prop_assert_eq!(rows(written_rows(&set, "pir").unwrap()), listing(&set));
    }

    #[test]
    fn moved_structures_read_back(
        text in entries(),
        chains in prop::sample::select(vec!["", "_", "*"]),
        axis in prop::array::uniform3(-1.0..1.0),
        angle in 0.0..180.0,
        shift in prop::array::uniform3(-500.0..500.0),
    ) {
        let motion = Transform::from_axis_angle(axis, angle, shift);
        let original = structure(&text, &format!("model=all {chains}")).transformed(&motion);
        for format in ["pdb", "mmcif"] {
            let first = written(&original, format).unwrap();
            let again = structure(&first, "");
            prop_assert_eq!(again.len(), original.len());
            if original.len() > 1 {
                prop_assert_eq!(again.alignment(), original.alignment());
            }
            for (a, b) in again.members().iter().zip(original.members()) {
                prop_assert_eq!(a.residues().len(), b.residues().len());
                for (a, b) in a.residues().iter().zip(b.residues()) {
                    prop_assert_eq!((a.chain(), a.number(), a.name()), (b.chain(), b.number(), b.name()));
                    prop_assert!((0..3).all(|axis| (a.position()[axis] - b.position()[axis]).abs() <= 5.1e-4));
                }
            }
            prop_assert_eq!(written(&again, format).unwrap(), first);
        }
    }
}

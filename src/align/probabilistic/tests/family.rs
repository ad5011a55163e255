use std::sync::{Arc, Mutex};

use super::super::align_all;
use super::super::tree::GuideTree;
use super::{Evolution, accuracy, confidence, mean, rows, texts};
use crate::{Alignment, Monitor, Sequence};

fn aligned(sequences: &Alignment) -> Alignment {
    let found = align_all(sequences, &Monitor::default()).unwrap();
    confidence(&found);
    found
}

fn ungapped(alignment: &Alignment) -> Alignment {
    Alignment::new(alignment.rows().iter().map(Sequence::ungapped).collect())
}

#[test]
fn rows_keep_all_but_their_gaps() {
    let mut source = Evolution::new(1);
    for _ in 0..100 {
        let input = Alignment::new([source.oddity().rows(), source.oddity().rows()].concat());
        let found = aligned(&input);
        assert_eq!(ungapped(&found), ungapped(&input));
        assert_eq!(found, aligned(&ungapped(&input)));
        assert_eq!(found.without_empty_columns().width(), found.width());
    }
}

#[test]
fn one_sequence_and_its_copies_get_no_gap() {
    assert_eq!(texts(&aligned(&rows(&["a-C-x"]))), ["aCx"]);
    let found = aligned(&rows(&["GGGGSGGGGS", "", "ggggsggggs", "-GGGGSGGGGS"]));
    assert_eq!(texts(&found), ["GGGGSGGGGS", "----------", "ggggsggggs", "GGGGSGGGGS"]);
    assert_eq!(confidence(&found), [1.0; 10]);
}

#[test]
fn fragments_and_a_far_longer_sequence_find_their_places() {
    let mut source = Evolution::new(2);
    let family = source.family(12, 120, 0.2);
    let padded = |(number, text): (usize, &str)| match number {
        0 => [source.protein(700), text.into(), source.protein(500)].concat(),
        1..6 => format!(
            "{}{}{}",
            "-".repeat(700 + 15 * number),
            &text[15 * number..][..30],
            "-".repeat(590 - 15 * number)
        ),
        _ => format!("{}{text}{}", "-".repeat(700), "-".repeat(500)),
    };
    let truth = rows(&texts(&family).into_iter().enumerate().map(padded).collect::<Vec<_>>());
    assert!(accuracy(&aligned(&truth), &truth) > 0.95);
}

#[test]
fn confidence_falls_with_divergence() {
    let of = |rate| mean(confidence(&aligned(&Evolution::new(3).family(8, 100, rate))));
    assert!(of(0.1) > 0.95 && of(1.0) < 0.6);
}

#[test]
fn a_large_family_is_aligned_alike_on_any_number_of_threads() {
    let truth = Evolution::new(4).family(450, 32, 0.25);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| aligned(&truth))
    });
    assert_eq!(one, three);
    assert!(accuracy(&one, &truth) > 0.9);
    assert!(one.width() < 64, "{}", one.width());
}

#[test]
fn the_tree_of_many_equal_sequences_is_shallow_and_whole() {
    let tree = GuideTree::new(&[&[0_u8, 1, 2][..]; 3000], &Monitor::default()).unwrap();
    let (mut leaves, mut open) = (Vec::new(), vec![(&tree, 0)]);
    while let Some((tree, depth)) = open.pop() {
        assert!(depth < 600);
        match tree {
            GuideTree::Leaf(leaf) => leaves.push(*leaf),
            GuideTree::Fork(branches) => {
                open.extend(branches.iter().map(|branch| (branch, depth + 1)))
            }
        }
    }
    leaves.sort_unstable();
    assert!(leaves.into_iter().eq(0..3000));
}

#[test]
fn progress_is_reported_and_work_can_be_stopped() {
    let family = Evolution::new(5).family(10, 40, 0.3);
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = Arc::clone(&reports);
    let monitor = Monitor::default().on_progress(move |task, done, total| {
        heard.lock().unwrap().push(format!("{task} {done}/{total}"));
    });
    align_all(&family, &monitor).unwrap();
    for wanted in ["comparing sequences 10/10", "aligning 1/9", "aligning 9/9"] {
        assert!(reports.lock().unwrap().iter().any(|report| report == wanted));
    }
    monitor.interrupt();
    assert!(align_all(&family, &monitor).unwrap_err().is_interrupted());
}

#[test]
fn nothing_and_too_much_are_refused() {
    let cause = |input: &Alignment| align_all(input, &Monitor::default()).unwrap_err().to_string();
    assert!(cause(&Alignment::default()).contains("no residues"));
    assert!(cause(&rows(&["", "--"])).contains("no residues"));
    let mut many = vec![Sequence::from_letters("short", *b"A"); 100_000];
    many.push(Sequence::from_letters("long", vec![b'A'; 45_000]));
    assert!(cause(&Alignment::new(many)).contains("4 GB"));
}

//! RANDOM, and how long commands report and stop.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use super::plain::PlainTable;
use super::{Cases, assert_near, penalties, rows};
use crate::align::profile::{CountProfile, OrientedMatrix, ScoredProfile};
use crate::align::shuffle::test_table;
use crate::align::table::ScoreTable;
use crate::align::{Draws, Penalties, Significance, align, optimize, shuffle_test, weighted};
use crate::model::AMINO_ACIDS;
use crate::{Alignment, Matrix, Monitor, Result, Sequence, simd};

fn tutorial(penalties: &Penalties, seed: u64, shuffles: usize) -> Result<Significance> {
    let first = rows(&["MQFKHFKLATLAAALAFSANSFADIT"]);
    let second = rows(&["MKTSIRYALLAAALTAATPALADITV"]);
    shuffle_test(
        &first,
        &second,
        &Matrix::default(),
        penalties,
        seed,
        shuffles,
        &Monitor::default(),
    )
}

fn shuffled(alignment: &Alignment, seed: u64, shuffle: usize) -> Alignment {
    let columns: Vec<usize> = (0..alignment.width()).collect();
    let mut order = columns.clone();
    Draws::for_shuffle(seed, shuffle).permute(&columns, &mut order);
    alignment.keep_columns(&order)
}

#[test]
fn every_instruction_set_scores_each_shuffle_as_the_plain_version_does() {
    let mut cases = Cases::new(6);
    for seed in 0..80 {
        let (first, second) = (cases.alignment(2, 60), cases.alignment(2, 60));
        let (matrix, penalties, monitor) = (cases.matrix(), cases.penalties(), Monitor::default());
        let found = shuffle_test(&first, &second, &matrix, &penalties, seed, 19, &monitor).unwrap();
        let plain = PlainTable::new(&first, &second, &matrix);
        let tolerance = 1e-3 * plain.sigma + 1e-9;
        assert_near(found.score, plain.best_score(&penalties), tolerance);

        for (index, &score) in found.scores.iter().enumerate() {
            let plain = PlainTable::new(&first, &shuffled(&second, seed, index), &matrix);
            assert_near(score, plain.best_score(&penalties), tolerance);
        }

        let down = CountProfile::new(&second);
        let across =
            ScoredProfile::new(CountProfile::new(&first), &OrientedMatrix::against_first(&matrix));
        let table = ScoreTable::new(&down, &across).unwrap();
        for level in simd::levels() {
            assert_eq!(test_table(level, &table, &penalties, seed, 19, &monitor).unwrap(), found);
        }
    }
}

#[test]
fn rounding_stays_within_its_bound_on_long_sequences() {
    let mut cases = Cases::new(10);
    let mut sequence = || -> Alignment {
        let letters: Vec<u8> = (0..1500).map(|_| cases.pick(AMINO_ACIDS)).collect();
        Sequence::from_letters("long", letters).into()
    };
    let (first, second) = (sequence(), sequence());
    let (matrix, penalties) = (Matrix::default(), penalties(2.0, 0.1, 0.0));
    let found =
        shuffle_test(&first, &second, &matrix, &penalties, 1, 2, &Monitor::default()).unwrap();
    let best = |second| PlainTable::new(&first, second, &matrix).best_score(&penalties);
    assert_near(found.score, best(&second), 1e-6);
    // Half a unit for each of 1,500 steps, in a range of 1,500 x 15 held in 30 bits.
    let bound = 0.5 * 1500.0 * (1500.0 * 15.0 / 1e9);
    assert_near(found.scores[1], best(&shuffled(&second, 1, 1)), bound);
}

#[test]
fn a_shuffle_depends_only_on_the_seed_and_its_number() {
    let on_threads = |threads, seed, shuffles| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| tutorial(&Penalties::default(), seed, shuffles).unwrap())
    };
    let many = on_threads(1, 1, 200);
    assert_eq!(on_threads(3, 1, 200), many);
    assert_eq!(on_threads(2, 1, 11).scores, many.scores[..11]);
    assert_ne!(on_threads(1, 2, 11).scores, many.scores[..11]);
}

#[test]
fn all_orders_are_about_equally_likely() {
    let mut counts = HashMap::new();
    for shuffle in 0..24_000 {
        let mut order = [0; 4];
        Draws::for_shuffle(1, shuffle).permute(&[1, 2, 3, 4], &mut order);
        *counts.entry(order).or_insert(0) += 1;
    }
    assert_eq!(counts.len(), 24);
    assert!(counts.values().all(|count| (880..1120).contains(count)), "{counts:?}");
}

#[test]
fn the_statistics_follow_their_formulas() {
    let found = Significance::new(10.0, vec![1.0, 2.0, 3.0, 6.0], 0.0);
    assert_near(found.mean, 3.0, 1e-12);
    assert_near(found.variance, 14.0 / 3.0, 1e-12);
    assert_near(found.z, 3.240370, 1e-6);
    assert_near(found.skewness, 0.446378, 1e-6);
    assert_near(found.kurtosis, -1.875, 1e-12);
    assert_near(found.lambda, 0.593705, 1e-6);
    assert_near(found.mu, 2.027800, 1e-5);
    assert_near(found.p_value, 0.008760, 1e-6);

    let far = |score| Significance::new(score, found.scores.clone(), 0.0).p_value;
    assert_near(far(200.0).ln(), -found.lambda * (200.0 - found.mu), 1e-9);
    assert!(far(1e6) > 0.0);
    assert_eq!(far(-1e6), 1.0);
}

#[test]
fn delta_sigma_compares_the_same_shuffles() {
    let earlier = Significance::new(10.0, vec![1.0, 2.0, 3.0], 0.0);
    let later = Significance::new(15.0, vec![2.0, 4.0, 6.0], 0.0);
    assert_eq!(later.delta_sigma(&earlier), Some(3.0));
    assert_eq!(later.delta_sigma(&Significance::new(1.0, vec![1.0, 2.0], 0.0)), None);
    // No gap pays under either, so the scores differ only by rounding.
    let gapless = |epen| tutorial(&penalties(1e3, epen, 0.0), 1, 50).unwrap();
    assert_eq!(gapless(0.01).delta_sigma(&gapless(2.0)), None);
}

#[test]
fn shuffles_that_all_score_alike_show_nothing() {
    let (matrix, penalties, monitor) =
        (Matrix::default(), Penalties::default(), Monitor::default());
    for (first, second) in [("A", "A"), ("ACDWAA", "AAAA")] {
        let found =
            shuffle_test(&rows(&[first]), &rows(&[second]), &matrix, &penalties, 1, 10, &monitor)
                .unwrap();
        assert_eq!((found.sd, found.z, found.p_value), (0.0, 0.0, 1.0));
        assert_near(found.mean, found.score, 1e-4);
    }
}

#[test]
fn too_few_or_too_many_shuffles_are_refused() {
    for shuffles in [0, 1, usize::MAX] {
        let error = tutorial(&Penalties::default(), 1, shuffles).unwrap_err();
        assert!(error.cause().starts_with("RANDOM takes from 2 to"));
    }
}

#[test]
fn long_commands_report_progress_and_stop_when_told() {
    let (matrix, penalties) = (Matrix::default(), Penalties::default());
    let text = "MKWVTFISLLHHCAQ".repeat(20);
    let (one, two) = (rows(&[&text]), rows(&[&text, &text]));
    let run = |task, monitor: &Monitor| match task {
        "aligning" => align(&one, &one, &matrix, &penalties, &mut Draws::new(1), monitor).err(),
        "optimizing" => optimize(&two, &matrix, &penalties, &mut Draws::new(1), monitor).err(),
        "shuffling" => shuffle_test(&one, &one, &matrix, &penalties, 1, 1000, monitor).err(),
        _ => weighted(&two, monitor).err(),
    };
    for task in ["aligning", "optimizing", "shuffling", "weighting"] {
        let reports = Arc::new(Mutex::new(Vec::new()));
        let (heard, flag) = (Arc::clone(&reports), Monitor::default());
        let monitor = flag.clone().on_progress(move |task, done, total| {
            heard.lock().unwrap().push((task.to_owned(), done <= total));
            flag.interrupt();
        });
        assert!(run(task, &monitor).unwrap().is_interrupted());
        assert_eq!(reports.lock().unwrap()[0], (task.to_owned(), true));
    }
}

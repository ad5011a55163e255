//! TABULATE, ALIGN and SUBOPTIMAL.

use std::collections::BTreeSet;

use rand::RngExt;

use super::plain::{PlainTable, parted};
use super::{Cases, assert_near, penalties, reweighted, rows, texts};
use crate::align::pairwise::draw_path;
use crate::align::profile::{CountProfile, OrientedMatrix, ScoredProfile};
use crate::align::table::ScoreTable;
use crate::align::{Aligned, Draws, Penalties, align, tabulate, trace_table};
use crate::{Alignment, Matrix, Monitor, Result, simd};

fn try_align(
    first: &Alignment,
    second: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
) -> Result<Aligned> {
    align(first, second, matrix, penalties, &mut Draws::new(1), &Monitor::default())
}

fn by_default(first: &Alignment, second: &Alignment) -> Result<Aligned> {
    try_align(first, second, &Matrix::default(), &Penalties::default())
}

#[test]
fn the_tutorial_gives_the_published_figures() {
    let figures = [
        ("sequoia62", ["2.08357 44.6169", "3.54753 30.4856"]),
        ("blosum62", ["2.08207 45.0976", "3.56044 32.0658"]),
    ];
    for (name, figures) in figures {
        let (matrix, mut draws) = (Matrix::builtin(name).unwrap(), Draws::new(1));
        let mut grown = rows(&["MQFKHFKLATLAAALAFSANSFADIT"]);
        let later = ["MKTSIRYALLAAALTAATPALADITV", "MKLRISSLGPVALLASSMMLAFGAQAA"];
        for (text, figures) in later.into_iter().zip(figures) {
            let (penalties, monitor) = (Penalties::default(), Monitor::default());
            let found =
                align(&grown, &rows(&[text]), &matrix, &penalties, &mut draws, &monitor).unwrap();
            assert_eq!(format!("{:.5} {:.4}", found.sigma, found.score), figures);
            assert_eq!(found.gaps, 0);
            grown = found.alignment;
        }
        let wanted = [
            "---MQFKHFKLATLAAALAFSANSFADIT-",
            "----MKTSIRYALLAAALTAATPALADITV",
            "MKLRISSLGPVALLASSMMLAFGAQAA---",
        ];
        assert_eq!(texts(&grown), wanted);
    }
}

#[test]
fn the_summary_is_that_of_the_whole_table() {
    let mut cases = Cases::new(1);
    for _ in 0..200 {
        let (first, second, matrix) =
            (cases.alignment(4, 30), cases.alignment(4, 30), cases.matrix());
        let plain = PlainTable::new(&first, &second, &matrix);
        let summary = tabulate(&first, &second, &matrix).unwrap();
        assert_eq!((summary.rows, summary.columns), (first.width(), second.width()));
        assert_near(summary.mean, plain.mean, 1e-9);
        assert_near(summary.sigma, plain.sigma, 1e-9);
    }
}

#[test]
fn tiny_inputs_match_an_exhaustive_search() {
    let mut cases = Cases::new(2);
    for _ in 0..1000 {
        let (first, second) = (cases.alignment(3, 6), cases.alignment(3, 6));
        let (matrix, penalties) = (cases.matrix(), cases.penalties());
        let plain = PlainTable::new(&first, &second, &matrix);
        let paths = plain.every_path();
        let best = paths.iter().map(|path| plain.score(path, &penalties)).fold(f64::MIN, f64::max);
        assert_near(plain.best_score(&penalties), best, 1e-9);
        let found = try_align(&first, &second, &matrix, &penalties).unwrap();
        assert_near(found.score, best, 1e-5 * plain.sigma + 1e-9);
    }
}

#[test]
fn a_drawn_path_keeps_the_inputs_and_earns_its_score() {
    let mut cases = Cases::new(3);
    let mut short_of_the_best = 0;
    for _ in 0..600 {
        let (first, second) = (cases.alignment(3, 70), cases.alignment(3, 70));
        let (matrix, mut penalties) = (cases.matrix(), cases.penalties());
        penalties.suboptimal = cases.pick(&[0.0, 0.1, 1.0, 5.0, 1e6]);
        let plain = PlainTable::new(&first, &second, &matrix);
        let found = try_align(&first, &second, &matrix, &penalties).unwrap();

        let (sides, matches) = parted(&found.alignment, first.len());
        assert_eq!(sides, [first, second]);
        assert_eq!(found.alignment, found.alignment.without_empty_columns());
        assert!(found.alignment.is_aligned() && plain.allows(&matches));
        assert_near(found.score, plain.score(&matches, &penalties), 1e-7);
        let jumps = matches.windows(2).filter(|pair| pair[1] != (pair[0].0 + 1, pair[0].1 + 1));
        assert_eq!(found.gaps, jumps.count());

        let shortfall = plain.best_score(&penalties) - found.score;
        assert!(shortfall < plain.sigma * penalties.suboptimal.max(1e-4) + 1e-9);
        short_of_the_best += usize::from(shortfall > 0.01);
    }
    assert!(short_of_the_best > 100);
}

#[test]
fn exactly_the_paths_within_suboptimal_are_drawn() {
    let (first, second) = (rows(&["WACDKW"]), rows(&["WCAEWH"]));
    let (matrix, penalties) = (Matrix::default(), penalties(0.5, 0.1, 2.0));
    let plain = PlainTable::new(&first, &second, &matrix);
    let floor = plain.best_score(&penalties) - penalties.suboptimal * plain.sigma;
    let near = |path: &Vec<_>| plain.score(path, &penalties) > floor;
    let wanted: BTreeSet<_> = plain.every_path().into_iter().filter(near).collect();
    assert!(wanted.len() >= 5);

    let (mut draws, monitor) = (Draws::new(1), Monitor::default());
    let mut draw = || align(&first, &second, &matrix, &penalties, &mut draws, &monitor).unwrap();
    let drawn: BTreeSet<_> = (0..5000).map(|_| parted(&draw().alignment, 1).1).collect();
    assert_eq!(drawn, wanted);
}

#[test]
fn every_instruction_set_draws_the_same_path() {
    let mut cases = Cases::new(4);
    for _ in 0..150 {
        let (first, second) = (cases.alignment(2, 150), cases.alignment(2, 150));
        let (matrix, mut penalties) = (cases.matrix(), cases.penalties());
        penalties.suboptimal = cases.pick(&[0.0, 0.0, 2.0]);
        let plain = PlainTable::new(&first, &second, &matrix);
        let down = CountProfile::new(&first);
        let across = ScoredProfile::new(
            CountProfile::new(&second),
            &OrientedMatrix::against_second(&matrix),
        );
        let table = ScoreTable::new(&down, &across).unwrap();
        let draw =
            |level| draw_path(level, &table, &penalties, &mut Draws::new(7), &Monitor::default());
        let path = draw(simd::level()).unwrap();
        let allowed = plain.sigma * penalties.suboptimal.max(1e-3) + 1e-9;
        assert_near(path.score, plain.best_score(&penalties), allowed);
        for level in simd::levels() {
            assert_eq!(draw(level).unwrap(), path, "{level:?}");
        }
    }
}

#[test]
fn any_table_can_be_traced() {
    let mut cases = Cases::new(5);
    for _ in 0..200 {
        let (rows, columns) = (cases.0.random_range(1..60), cases.0.random_range(1..60));
        let size = cases.pick(&[1e-12_f32, 1.0, 1e12]);
        let mut cell = |_| f64::from(size * cases.0.random_range(-0.5_f32..2.0).powi(5));
        let cells: Vec<Vec<f64>> =
            (0..rows).map(|_| (0..columns).map(&mut cell).collect()).collect();
        let plain = PlainTable { cells, mean: 0.0, sigma: size.into() };
        let penalties = cases.penalties();
        let fill = |row: usize, out: &mut [f32]| {
            out.iter_mut().zip(&plain.cells[row]).for_each(|(out, &cell)| *out = cell as f32);
        };
        let (mut draws, monitor) = (Draws::new(1), Monitor::default());
        let path = trace_table(rows, columns, fill, plain.sigma, &penalties, &mut draws, &monitor)
            .unwrap();
        assert!(plain.allows(&path.matches));
        assert_near(path.score, plain.score(&path.matches, &penalties), 1e-9 * plain.sigma);
        assert_near(path.score, plain.best_score(&penalties), 1e-3 * plain.sigma);
    }
}

#[test]
fn a_bad_table_is_refused() {
    let cause = |rows, columns, value| {
        let (penalties, monitor) = (Penalties::default(), Monitor::default());
        let fill = |_, out: &mut [f32]| out.fill(value);
        let result =
            trace_table(rows, columns, fill, 1.0, &penalties, &mut Draws::new(1), &monitor);
        result.unwrap_err().cause().to_owned()
    };
    assert!(cause(0, 3, 1.0).contains("nothing to align"));
    assert!(cause(3, 3, f32::NAN).contains("not finite"));
    assert!(cause(3, 3, f32::NEG_INFINITY).contains("not finite"));
    assert!(cause(1 << 30, 1 << 30, 1.0).contains("GB of memory"));
}

#[test]
fn a_flat_table_gives_a_gapless_alignment_that_scores_nothing() {
    for (first, second, wanted) in [
        ("A", "W", ["A", "W"]),
        ("AAAA", "aaaa", ["AAAA", "aaaa"]),
        ("UUU", "ACDEF", ["--UUU", "ACDEF"]),
    ] {
        let found = by_default(&reweighted(&rows(&[first]), &[0.1]), &rows(&[second])).unwrap();
        assert_eq!((found.sigma, found.score, found.gaps), (0.0, 0.0, 0));
        assert_eq!(texts(&found.alignment), wanted);
    }
}

#[test]
fn an_inputs_empty_columns_are_kept() {
    let found = by_default(&rows(&["WCH--KWY"]), &rows(&["WCHAAKWY"])).unwrap();
    assert_eq!(texts(&found.alignment), ["WCH--KWY", "WCHAAKWY"]);
    assert_eq!(found.gaps, 0);
}

#[test]
fn extreme_weights_only_scale_the_score() {
    let (first, second) = (rows(&["MKWVTFISLLHHC", "MRWVS-ISLLYHC"]), rows(&["WVTFLSLL"]));
    let plain = by_default(&first, &second).unwrap();
    for weight in [1e-6, 1e6] {
        let found =
            by_default(&reweighted(&first, &[weight; 2]), &reweighted(&second, &[weight])).unwrap();
        assert_eq!(texts(&found.alignment), texts(&plain.alignment));
        assert_near(found.score / (weight * weight), plain.score, 1e-9);
    }
}

#[test]
fn bad_input_is_named() {
    let (good, matrix) = (rows(&["ACD"]), Matrix::default());
    let cause = |result: Result<Aligned>| result.unwrap_err().cause().to_owned();
    assert_eq!(cause(by_default(&rows(&[]), &good)), "the first alignment is empty");
    assert_eq!(cause(by_default(&good, &rows(&["--"]))), "the second alignment is empty");
    assert!(cause(by_default(&good, &rows(&["AC", "ACD"]))).contains("not aligned"));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        for (name, penalties) in [
            ("GPEN", penalties(bad, 0.0, 0.0)),
            ("EPEN", penalties(0.0, bad, 0.0)),
            ("SUBOPTIMAL", penalties(0.0, 0.0, bad)),
        ] {
            assert!(cause(try_align(&good, &good, &matrix, &penalties)).starts_with(name));
        }
    }
    let huge = Matrix::from_fn("huge", b"ACD", |i, _| 1e300 * i as f64);
    assert!(cause(try_align(&good, &good, &huge, &Penalties::default())).contains("too large"));
}

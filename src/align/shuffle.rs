//! RANDOM: the scores that the first alignment gets against shuffles of the second.
//!
//! Shuffling columns changes neither the table's cells nor its mean and deviation. With the second
//! alignment down the side, a shuffle is the same lines read in another order.

use std::cell::Cell;

use fearless_simd::Level;
use rayon::prelude::*;

use super::dp::best_scores;
use super::draws::Draws;
use super::pairwise::draw_path;
use super::penalties::Penalties;
use super::profile::{OrientedMatrix, ScoredProfile};
use super::significance::Significance;
use super::table::{ScoreTable, profiles};
use super::table_lines::TableLines;
use crate::model::limits::require_memory;
use crate::{Alignment, Error, Matrix, Monitor, Result, simd};

const MOST_SHUFFLES: usize = 100_000_000;

const CELLS_BETWEEN_REPORTS: usize = 1 << 23;

/// Compares the best score of two alignments with the best scores after shuffling the columns of
/// the second. Shuffle `k` depends only on `seed` and `k`. SUBOPTIMAL plays no part.
pub fn shuffle_test(
    first: &Alignment,
    second: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
    seed: u64,
    shuffles: usize,
    monitor: &Monitor,
) -> Result<Significance> {
    if !(2..=MOST_SHUFFLES).contains(&shuffles) {
        let cause = format!("RANDOM takes from 2 to {MOST_SHUFFLES} shuffles, not {shuffles}");
        return Err(Error::new(cause));
    }
    penalties.check()?;
    let [own, other] = profiles(first, second)?;
    let across = ScoredProfile::new(own, &OrientedMatrix::against_first(matrix));
    let table = ScoreTable::new(&other, &across)?;
    test_table(simd::level(), &table, penalties, seed, shuffles, monitor)
}

pub(super) fn test_table(
    level: Level,
    table: &ScoreTable,
    penalties: &Penalties,
    seed: u64,
    shuffles: usize,
    monitor: &Monitor,
) -> Result<Significance> {
    let strict = Penalties { suboptimal: 0.0, ..*penalties };
    let best = draw_path(level, table, &strict, &mut Draws::new(seed), &monitor.silent())?;

    let grid = table.grid(level, penalties)?;
    let lines = TableLines::by_kind(table, &grid);
    require_memory(shuffles * size_of::<f64>())?;
    let mut scores = vec![0.0; shuffles];
    let counter = monitor.counter("shuffling", shuffles);
    let cells = grid.rows * grid.columns * grid.lanes;
    let groups_to_a_report = CELLS_BETWEEN_REPORTS.div_ceil(cells);
    let groups = scores.par_chunks_mut(grid.lanes).enumerate();
    groups.try_for_each(|(group, scores)| {
        // The first of a run of quick groups reports for all, and a slow group as its rows go by.
        let first = group * grid.lanes;
        let reported = if group % groups_to_a_report == 0 {
            (groups_to_a_report * grid.lanes).min(shuffles - first)
        } else {
            0
        };
        let rows_done = Cell::new(0);
        let report = |rows: usize| {
            let share = |rows: usize| reported * rows / grid.rows;
            let before = rows_done.replace(rows_done.get() + rows);
            match share(before + rows) - share(before) {
                0 => monitor.check(),
                steps => counter.advance(steps),
            }
        };
        let mut orders = vec![0; grid.lanes * grid.rows];
        let mut order = vec![0; grid.rows];
        for lane in 0..scores.len() {
            Draws::for_shuffle(seed, first + lane).permute(&table.down.kinds, &mut order);
            for (row, &kind) in order.iter().enumerate() {
                orders[row * grid.lanes + lane] = kind;
            }
        }
        best_scores(&grid, &lines, &orders, &table.across.kinds, scores, &report)
    })?;
    let rounding = grid.score(4 * (grid.rows + grid.columns).isqrt() as i64);
    Ok(Significance::new(best.score, scores, rounding))
}

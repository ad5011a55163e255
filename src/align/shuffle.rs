//! RANDOM: the scores that the first alignment gets against shuffles of the second.
//!
//! Shuffling columns changes neither the table's cells nor its mean and deviation. With the second
//! alignment down the side, a shuffle is the same lines read in another order.

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use super::dp::{Grid, advance, start};
use super::pairwise::draw_path;
use super::table::{Table, profiles, transposed};
use super::table_lines::TableLines;
use super::{Draws, Penalties, Significance};
use crate::simd::{self, AlignedBuffer};
use crate::{Alignment, Error, Matrix, Monitor, Result};

const MOST_SHUFFLES: usize = 100_000_000;

/// A table of up to this many cells is stored; the lines of a larger one are made as needed.
const TABLE_ROOM: usize = 1 << 24;

/// Shuffles that take turns row by row, so that one works while the other waits for its scan.
const TOGETHER: usize = 2;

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
    let scores = transposed(matrix.table());
    let table = Table::new(&other, &own, &scores)?;
    test_table(simd::level(), &table, penalties, seed, shuffles, monitor)
}

pub(super) fn test_table(
    level: Level,
    table: &Table,
    penalties: &Penalties,
    seed: u64,
    shuffles: usize,
    monitor: &Monitor,
) -> Result<Significance> {
    let strict = Penalties {
        suboptimal: 0.0,
        ..*penalties
    };
    let best = draw_path(
        level,
        table,
        &strict,
        &mut Draws::new(seed),
        &monitor.silent(),
    )?;

    let grid = table.grid(level, penalties)?;
    let lines = TableLines::new(table, &grid, TABLE_ROOM);
    let report_every = CELLS_BETWEEN_REPORTS.div_ceil(grid.rows.saturating_mul(grid.columns));
    let groups_done = AtomicUsize::new(0);
    let mut scores = vec![0.0; shuffles];
    scores
        .par_chunks_mut(TOGETHER)
        .enumerate()
        .try_for_each_init(
            || Worker::new(&grid, &lines),
            |worker, (group, scores)| {
                for (index, run) in worker.runs.iter_mut().enumerate() {
                    Draws::for_shuffle(seed, group * TOGETHER + index).permute(&mut run.order);
                }
                dispatch!(level, simd => worker.score(simd, scores, monitor))?;
                let done = groups_done.fetch_add(1, Ordering::Relaxed) + 1;
                if done.is_multiple_of(report_every) {
                    monitor.progress("shuffling", shuffles.min(done * TOGETHER), shuffles)?;
                }
                Ok(())
            },
        )?;
    let rounding = grid.score(4 * (grid.rows + grid.columns).isqrt() as i64);
    Ok(Significance::new(best.score, scores, rounding))
}

/// One shuffle under way.
struct Run {
    order: Vec<usize>,
    above: AlignedBuffer<i32>,
    below: AlignedBuffer<i32>,
}

/// What one thread keeps from one group of shuffles to the next.
struct Worker<'a> {
    grid: &'a Grid,
    lines: &'a TableLines<'a>,
    first_state: Vec<i32>,
    scratch: AlignedBuffer<i32>,
    runs: [Run; TOGETHER],
}

impl<'a> Worker<'a> {
    fn new(grid: &'a Grid, lines: &'a TableLines<'a>) -> Self {
        let mut first_state = vec![0; grid.state_len()];
        start(grid, &mut first_state);
        Self {
            grid,
            lines,
            first_state,
            scratch: AlignedBuffer::zeroed(grid.line_len()),
            runs: std::array::from_fn(|_| Run {
                order: vec![0; grid.rows],
                above: AlignedBuffer::zeroed(grid.state_len()),
                below: AlignedBuffer::zeroed(grid.state_len()),
            }),
        }
    }

    #[inline(always)]
    fn score<S: Simd>(&mut self, simd: S, scores: &mut [f64], monitor: &Monitor) -> Result<()> {
        let grid = self.grid;
        let last_column = grid.state_place(grid.columns - 1);
        let scratch = &mut *self.scratch;
        let mut runs = self.runs.each_mut().map(|run| {
            run.above.copy_from_slice(&self.first_state);
            (&run.order[..], &mut *run.above, &mut *run.below, i64::MIN)
        });
        for row in 0..grid.rows {
            monitor.check()?;
            for (order, above, below, best) in &mut runs {
                advance(
                    simd,
                    grid,
                    row,
                    self.lines.get(order[row], scratch),
                    above,
                    below,
                );
                *best = grid
                    .ending(below[last_column], row, grid.columns - 1)
                    .max(*best);
                std::mem::swap(above, below);
            }
        }
        for (score, (_, state, _, best)) in scores.iter_mut().zip(runs) {
            *score = grid.score(grid.last_row_endings(state).fold(best, i64::max));
        }
        Ok(())
    }
}

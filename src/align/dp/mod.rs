//! The dynamic programming behind ALIGN, SALIGN, OPTIMIZE and RANDOM.
//!
//! `M(i, j)` is the best score of a path that ends by matching row `i` with column `j`:
//!
//! ```text
//! M(i, j) = T(i, j) + H(i - 1, j - 1)          H = 0 outside the table
//! V(i, j) = max(M(i, j), V(i - 1, j) - extend)
//! Z(i, j) = max(M(i, j), Z(i, j - 1) - extend)
//! H(i, j) = max(M(i, j), V(i, j) - open, Z(i, j) - open)
//! ```
//!
//! A gap of `k` costs `open + k extend` and follows a match, never another gap. The path ends at
//! the best `M` of the last row or column. These are Gotoh's recurrences (J. Mol. Biol. 162:705,
//! 1982) with free end gaps. Time is rows x columns; memory is columns x the root of rows.

mod checkpoints;
mod grid;
mod inter_sequence;
mod line_source;
mod sweep;
mod traceback;

use fearless_simd::{Level, dispatch, prelude::*};

pub(super) use grid::{Grid, TableExtent};
pub(super) use inter_sequence::{SharedLines, best_scores};
pub(super) use line_source::LineSource;
pub(super) use traceback::trace;

use super::draws::Draws;
use super::penalties::Penalties;
use crate::{Error, Monitor, Result, simd};

/// A way through a table.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ScoredPath {
    /// Rising pairs of row and column.
    pub matches: Vec<(usize, usize)>,
    pub score: f64,
    /// The number of gaps between the first match and the last.
    pub gaps: usize,
}

impl ScoredPath {
    /// Adds the score up afresh in double precision, so that it owes nothing to the grid.
    pub(super) fn scored(
        matches: Vec<(usize, usize)>,
        sigma: f64,
        penalties: &Penalties,
        mut cell: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let gaps = gap_lengths(matches.iter().copied()).count();
        let skipped: usize = gap_lengths(matches.iter().copied()).sum();
        let sum: f64 = matches.iter().map(|&(row, column)| cell(row, column)).sum();
        Self { score: sum - penalties.cost(sigma, gaps as f64, skipped as f64), matches, gaps }
    }
}

/// The length of each gap between rising matches, on either side.
pub(crate) fn gap_lengths(
    matches: impl Iterator<Item = (usize, usize)> + Clone,
) -> impl Iterator<Item = usize> {
    let steps = matches.clone().zip(matches.skip(1));
    steps.flat_map(|(a, b)| [b.0 - a.0 - 1, b.1 - a.1 - 1]).filter(|&length| length > 0)
}

/// ALIGN on any table. No mean is taken off. `fill_row` is called three or four times for each row.
pub(crate) fn trace_table(
    rows: usize,
    columns: usize,
    mut fill_row: impl FnMut(usize, &mut [f32]),
    sigma: f64,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<ScoredPath> {
    let mut source =
        FilledLines::new(simd::level(), (rows, columns), &mut fill_row, sigma, penalties, monitor)?;
    let matches = trace(&source.grid.clone(), &mut source, draws, monitor)?;
    let path = ScoredPath::scored(matches, sigma, penalties, |row, column| {
        if monitor.progress("scoring", row, rows).is_ok() {
            (source.fill_row)(row, &mut source.values);
        }
        source.values[column].into()
    });
    monitor.check().map(|()| path)
}

/// The rows that a caller's function writes.
struct FilledLines<'a> {
    grid: Grid,
    fill_row: &'a mut dyn FnMut(usize, &mut [f32]),
    values: Vec<f32>,
    striped: Vec<f32>,
}

impl<'a> FilledLines<'a> {
    /// Reads the whole table once, since the grid's unit depends on the largest cell.
    fn new(
        level: Level,
        (rows, columns): (usize, usize),
        fill_row: &'a mut dyn FnMut(usize, &mut [f32]),
        sigma: f64,
        penalties: &Penalties,
        monitor: &Monitor,
    ) -> Result<Self> {
        Grid::require_size(rows, columns)?;
        let mut values = vec![0.0; columns];
        // Magnitudes order as their bits do, with NaN above all, and integers vectorise.
        let mut largest = 0;
        for row in 0..rows {
            monitor.progress("tabulating", row, rows)?;
            fill_row(row, &mut values);
            let bits = values.iter().map(|value| value.abs().to_bits());
            largest = dispatch!(level, _ => bits.fold(largest, u32::max));
        }
        let high = f64::from(f32::from_bits(largest));
        if !(high.is_finite() && sigma.is_finite() && sigma >= 0.0) {
            return Err(Error::new("the score table holds a number that is not finite"));
        }
        let extent = TableExtent { rows, columns, low: -high, high, mean: 0.0, sigma };
        let grid = Grid::new(level, &extent, penalties)?;
        Ok(Self { striped: vec![0.0; grid.line_len()], grid, fill_row, values })
    }

    #[inline(always)]
    fn round_into<S: Simd>(&self, simd: S, line: &mut [i32]) {
        let lanes = S::f32s::LEN;
        let parts = self.striped.chunks_exact(lanes);
        for (part, out) in parts.zip(line.chunks_exact_mut(lanes)) {
            let scaled = S::f32s::from_slice(simd, part) * self.grid.scale as f32;
            self.grid.rounded::<S>(scaled).store_slice(out);
        }
    }
}

impl LineSource for FilledLines<'_> {
    fn line<'s>(&'s mut self, row: usize, scratch: &'s mut [i32]) -> &'s [i32] {
        (self.fill_row)(row, &mut self.values);
        self.grid.stripe(&self.values, &mut self.striped);
        dispatch!(self.grid.level, simd => self.round_into(simd, scratch));
        scratch
    }
}

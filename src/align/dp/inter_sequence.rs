//! Best scores alone, for as many orders of the table's rows as a vector has lanes.
//!
//! Each lane runs the plain recurrences on its own order (Rognes, BMC Bioinformatics 12:221, 2011).
//! Several rows are swept together in registers, so a cell costs six operations and one load.

use fearless_simd::{dispatch, prelude::*};

use super::grid::{Grid, NONE, capped, carried};
use crate::Result;
use crate::simd::{AlignedBuffer, transpose_four};

/// Rows swept together. Each takes two registers, and x86 before AVX-512 has sixteen.
const BAND: usize = 5;

const CELLS_BETWEEN_REPORTS: usize = 1 << 18;

/// A table with one line for each kind of row, and in it one cell for each kind of column.
pub(in crate::align) trait SharedLines {
    /// A whole number of vectors.
    fn line_len(&self) -> usize;

    /// All the lines, one after another, if they are kept.
    fn stored(&self) -> Option<&[i32]>;

    fn fill(&self, kind: usize, line: &mut [i32]);
}

/// `orders` holds the kind of each row in each lane, row by row, and `columns` the kinds of the
/// columns. `report` hears of rows as they are finished, and may stop the work.
pub(in crate::align) fn best_scores(
    grid: &Grid,
    lines: &impl SharedLines,
    orders: &[u32],
    columns: &[u32],
    scores: &mut [f64],
    report: &dyn Fn(usize) -> Result<()>,
) -> Result<()> {
    dispatch!(grid.level, simd => {
        let mut kernel = InterSequence::new(simd, grid, lines, orders, columns);
        let batch = CELLS_BETWEEN_REPORTS.div_ceil(grid.columns).next_multiple_of(BAND);
        for first in (0..grid.rows - 1).step_by(batch) {
            let end = (first + batch).min(grid.rows - 1);
            if grid.extend == 0 {
                kernel.sweep::<false>(first, end);
            } else {
                kernel.sweep::<true>(first, end);
            }
            report(end - first)?;
        }
        for (score, &units) in scores.iter_mut().zip(kernel.finish().as_slice()) {
            *score = grid.score(units.into());
        }
        report(1)
    })
}

struct InterSequence<'a, S: Simd, L> {
    simd: S,
    grid: &'a Grid,
    lines: &'a L,
    orders: &'a [u32],
    columns: &'a [u32],
    /// `H` and `V` in the last row swept. Nothing depends on the last column's, so it has none.
    state: Vec<(S::i32s, S::i32s)>,
    /// For each kind of column, its cells in the rows of one band.
    band: AlignedBuffer<i32>,
    /// Room for four lines, when they are not stored.
    scratch: Vec<i32>,
    /// The best of the paths that have ended.
    best: S::i32s,
}

impl<'a, S: Simd, L: SharedLines> InterSequence<'a, S, L> {
    #[inline(always)]
    fn new(simd: S, grid: &'a Grid, lines: &'a L, orders: &'a [u32], columns: &'a [u32]) -> Self {
        let none = S::i32s::splat(simd, NONE);
        let kinds = columns.iter().fold(0, |most, &kind| kind.max(most)) as usize + 1;
        let mut state = vec![(none, none); grid.columns - 1];
        for (column, (h, _)) in state.iter_mut().enumerate() {
            *h = S::i32s::splat(simd, grid.gap_offset * (column as i32 + 1));
        }
        Self {
            simd,
            grid,
            lines,
            orders,
            columns,
            state,
            band: AlignedBuffer::zeroed(kinds.next_multiple_of(4) * BAND * S::i32s::LEN),
            scratch: vec![0; 4 * lines.line_len()],
            best: none,
        }
    }

    /// Gathers each lane's lines for `ROWS` rows from `first` on into the band.
    #[inline(always)]
    fn load<const ROWS: usize>(&mut self, first: usize) {
        let (lanes, len) = (S::i32s::LEN, self.lines.line_len());
        let (band, stored) = (&mut *self.band, self.lines.stored());
        let kinds = &self.orders[first * lanes..][..ROWS * lanes];
        for (index, kinds) in kinds.as_chunks::<4>().0.iter().enumerate() {
            let mut starts = [0, len, 2 * len, 3 * len];
            for (start, &kind) in starts.iter_mut().zip(kinds) {
                match stored {
                    Some(_) => *start = kind as usize * len,
                    None => self.lines.fill(kind as usize, &mut self.scratch[*start..][..len]),
                }
            }
            let source = stored.unwrap_or(&self.scratch);
            transpose_four(self.simd, source, starts, band, BAND * lanes, 4 * index);
        }
    }

    /// The cells of a column in the first `ROWS` rows of a band.
    #[inline(always)]
    fn cells<const ROWS: usize>(simd: S, band: &[i32], kind: u32) -> [S::i32s; ROWS] {
        let lanes = S::i32s::LEN;
        let at = kind as usize * BAND * lanes;
        let mut cells = [S::i32s::splat(simd, 0); ROWS];
        for (cell, part) in cells.iter_mut().zip(band[at..at + ROWS * lanes].chunks_exact(lanes)) {
            *cell = S::i32s::from_slice(simd, part);
        }
        cells
    }

    #[inline(always)]
    fn sweep<const DECAY: bool>(&mut self, mut row: usize, end: usize) {
        while row + BAND <= end {
            self.sweep_band::<BAND, DECAY>(row);
            row += BAND;
        }
        for row in row..end {
            self.sweep_band::<1, DECAY>(row);
        }
    }

    #[inline(always)]
    fn sweep_band<const ROWS: usize, const DECAY: bool>(&mut self, first: usize) {
        let (simd, grid) = (self.simd, self.grid);
        self.load::<ROWS>(first);
        let (open, extend) = (capped(grid.open), capped(grid.extend));
        let mut z = [S::i32s::splat(simd, NONE); ROWS];
        let mut diagonal = z;
        for (depth, h) in diagonal.iter_mut().enumerate() {
            *h = S::i32s::splat(simd, grid.gap_offset * (first + depth) as i32);
        }
        let band = &self.band[..];
        for (state, &kind) in self.state.iter_mut().zip(self.columns) {
            let cells = Self::cells::<ROWS>(simd, band, kind);
            let (mut h, mut v) = *state;
            for depth in 0..ROWS {
                let m = diagonal[depth] + cells[depth];
                diagonal[depth] = h;
                v = carried::<S, DECAY>(v, extend).max(m);
                z[depth] = carried::<S, DECAY>(z[depth], extend).max(m);
                h = m.max(v.max(z[depth]) - open);
            }
            *state = (h, v);
        }
        let last = grid.columns - 1;
        let cells = Self::cells::<ROWS>(simd, band, self.columns[last]);
        for (depth, &h) in diagonal.iter().enumerate() {
            let m = h + cells[depth];
            self.best = self.best.max(m - grid.offset_at(first + depth, last));
        }
    }

    /// Ends the paths in the last row, once all the others are swept.
    #[inline(always)]
    fn finish(mut self) -> S::i32s {
        let (grid, row) = (self.grid, self.grid.rows - 1);
        self.load::<1>(row);
        let mut diagonal = S::i32s::splat(self.simd, grid.gap_offset * row as i32);
        for (column, &kind) in self.columns.iter().enumerate() {
            let m = diagonal + Self::cells::<1>(self.simd, &self.band, kind)[0];
            self.best = self.best.max(m - grid.offset_at(row, column));
            if let Some(&(h, _)) = self.state.get(column) {
                diagonal = h;
            }
        }
        self.best
    }
}

//! The rows of a [`ScoreTable`] in the form that the dynamic programming reads.

use fearless_simd::{dispatch, prelude::*};

use super::dp::{Grid, LineSource, SharedLines};
use super::profile::{LETTERS, SLOTS, Share};
use super::table::ScoreTable;
use crate::simd::{AlignedBuffer, transpose_four};

/// Lines that are read many times are stored if they have no more cells than this.
#[cfg(not(test))]
const ROOM: usize = 1 << 24;
#[cfg(test)]
const ROOM: usize = 1 << 10;

/// One line for each kind of column that goes down the table.
pub(super) struct TableLines<'a> {
    table: &'a ScoreTable<'a>,
    grid: &'a Grid,
    len: usize,
    /// Whether `cells` holds the lines themselves.
    finished: bool,
    /// If not, it holds single-precision bits: for each letter, the line of a column with only that
    /// letter, at weight 1. Any other line is a weighted sum of these.
    cells: AlignedBuffer<i32>,
}

impl<'a> TableLines<'a> {
    /// Lines with a cell for each column, in the grid's order.
    pub(super) fn striped(table: &'a ScoreTable<'a>, grid: &'a Grid) -> Self {
        let mut kinds = vec![table.across.kinds[0]; grid.line_len()];
        grid.stripe(&table.across.kinds, &mut kinds);
        Self::new(table, grid, &kinds)
    }

    /// Lines with a cell for each kind of column, to be read many times.
    pub(super) fn by_kind(table: &'a ScoreTable<'a>, grid: &'a Grid) -> Self {
        let count = table.across.scores.len();
        let mut kinds: Vec<u32> = (0..count as u32).collect();
        kinds.resize(count.next_multiple_of(grid.lanes), 0);
        let mut lines = Self::new(table, grid, &kinds);
        let size = table.down.uses.len().saturating_mul(kinds.len());
        if !lines.finished && size <= ROOM {
            let mut cells = AlignedBuffer::zeroed(size);
            for (kind, line) in cells.chunks_exact_mut(kinds.len()).enumerate() {
                lines.mix(table.down.kind(kind), line);
            }
            (lines.cells, lines.finished) = (cells, true);
        }
        lines
    }

    /// `kinds` says which kind of column each cell of a line is for, and fills whole vectors.
    fn new(table: &'a ScoreTable<'a>, grid: &'a Grid, kinds: &[u32]) -> Self {
        Self {
            table,
            grid,
            len: kinds.len(),
            finished: table.down.single.is_some(),
            cells: dispatch!(grid.level, simd => letter_lines(simd, table, grid, kinds)),
        }
    }

    #[inline(never)]
    fn mix(&self, column: &[Share], line: &mut [i32]) {
        dispatch!(self.grid.level, simd => {
            let done = self.mix_from::<_, 8>(simd, column, line, 0);
            self.mix_from::<_, 1>(simd, column, line, done);
        });
    }

    /// Fills `line` from `at` on, `N` vectors at a time, and says how far that reached. Nothing is
    /// fused, so that every instruction set rounds alike.
    #[inline(always)]
    fn mix_from<S: Simd, const N: usize>(
        &self,
        simd: S,
        column: &[Share],
        line: &mut [i32],
        mut at: usize,
    ) -> usize {
        let (lanes, basis) = (S::f32s::LEN, &*self.cells);
        for group in line[at..].chunks_exact_mut(N * lanes) {
            let mut sums = [S::f32s::splat(simd, 0.0); N];
            for share in column {
                let source = &basis[share.letter * self.len + at..][..N * lanes];
                for (sum, part) in sums.iter_mut().zip(source.chunks_exact(lanes)) {
                    *sum +=
                        S::i32s::from_slice(simd, part).bitcast::<S::f32s>() * share.weight as f32;
                }
            }
            for (&sum, part) in sums.iter().zip(group.chunks_exact_mut(lanes)) {
                self.grid.rounded::<S>(sum).store_slice(part);
            }
            at += N * lanes;
        }
        at
    }
}

/// The line of each letter and of the gap: finished for a single row, else as bits to be mixed.
#[inline(always)]
fn letter_lines<S: Simd>(
    simd: S,
    table: &ScoreTable,
    grid: &Grid,
    kinds: &[u32],
) -> AlignedBuffer<i32> {
    let (lanes, single) = (S::f32s::LEN, table.down.single);
    let factor = grid.scale * single.unwrap_or(1.0);
    let mut by_kind = vec![[0; SLOTS]; table.across.scores.len()];
    for (cells, scores) in by_kind.iter_mut().zip(&table.across.scores) {
        let mut scaled = [0.0; SLOTS];
        for (scaled, score) in scaled.iter_mut().zip(scores) {
            *scaled = (score * factor) as f32;
        }
        for (cells, scaled) in cells.chunks_exact_mut(lanes).zip(scaled.chunks_exact(lanes)) {
            let scaled = S::f32s::from_slice(simd, scaled);
            match single {
                Some(_) => grid.rounded::<S>(scaled).store_slice(cells),
                None => scaled.bitcast::<S::i32s>().store_slice(cells),
            }
        }
    }
    let mut lines = AlignedBuffer::zeroed((LETTERS + 1).next_multiple_of(4) * kinds.len());
    for (index, four) in kinds.as_chunks::<4>().0.iter().enumerate() {
        let starts = four.map(|kind| kind as usize * SLOTS);
        transpose_four(simd, by_kind.as_flattened(), starts, &mut lines, kinds.len(), 4 * index);
    }
    lines
}

impl SharedLines for TableLines<'_> {
    fn line_len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    fn stored(&self) -> Option<&[i32]> {
        self.finished.then_some(&self.cells)
    }

    fn fill(&self, kind: usize, line: &mut [i32]) {
        self.mix(self.table.down.kind(kind), line);
    }
}

impl LineSource for TableLines<'_> {
    fn line<'s>(&'s mut self, row: usize, scratch: &'s mut [i32]) -> &'s [i32] {
        let kind = self.table.down.kinds[row] as usize;
        if let Some(lines) = self.stored() {
            return &lines[kind * self.len..][..self.len];
        }
        self.fill(kind, scratch);
        scratch
    }
}

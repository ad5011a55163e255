//! The rows of a [`Table`] in the form that the dynamic programming reads.

use fearless_simd::{dispatch, prelude::*};

use super::dp::{Grid, Lines};
use super::profile::{LETTERS, Share};
use super::table::Table;
use crate::simd::AlignedBuffer;

/// [`LETTERS`], rounded up to whole vectors.
const PADDED_LETTERS: usize = 32;

pub(super) struct TableLines<'a> {
    table: &'a Table<'a>,
    grid: &'a Grid,
    /// For each letter, the line of a column that holds only it, at weight 1. Any other line is
    /// a weighted sum of these.
    basis: AlignedBuffer<f32>,
    /// The distinct lines, when they are worth keeping.
    kept: AlignedBuffer<i32>,
    /// For each row, where its line starts in `kept`. Empty when none is kept.
    starts: Vec<usize>,
}

impl<'a> TableLines<'a> {
    /// The few distinct lines of a single sequence are always kept; others, if they fit in `room`
    /// cells.
    pub fn new(table: &'a Table<'a>, grid: &'a Grid, room: usize) -> Self {
        let len = grid.line_len();
        let mut lines = Self {
            table,
            grid,
            basis: dispatch!(grid.level, _ => basis(table, grid)),
            kept: AlignedBuffer::default(),
            starts: Vec::new(),
        };
        let (distinct, starts) = distinct_columns(table, len);
        if distinct.len() <= (room / len).max(LETTERS + 1) {
            let mut kept = AlignedBuffer::zeroed(distinct.len() * len);
            for (column, line) in distinct.iter().zip(kept.chunks_exact_mut(len)) {
                lines.mix(column, line);
            }
            (lines.kept, lines.starts) = (kept, starts);
        }
        lines
    }

    #[inline(always)]
    pub fn get<'s>(&'s self, row: usize, scratch: &'s mut [i32]) -> &'s [i32] {
        if let Some(&start) = self.starts.get(row) {
            return &self.kept[start..][..scratch.len()];
        }
        self.mix(self.table.down.column(row), scratch);
        scratch
    }

    #[inline(never)]
    fn mix(&self, column: &[Share], line: &mut [i32]) {
        dispatch!(self.grid.level, simd => {
            let done = self.mix_from::<_, 4>(simd, column, line, 0);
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
        let (lanes, len, basis) = (S::f32s::LEN, line.len(), &*self.basis);
        for group in line[at..].chunks_exact_mut(N * lanes) {
            let mut sums = [S::f32s::splat(simd, 0.0); N];
            for share in column {
                let source = &basis[share.letter * len + at..][..N * lanes];
                for (sum, part) in sums.iter_mut().zip(source.chunks_exact(lanes)) {
                    *sum += S::f32s::from_slice(simd, part) * share.weight as f32;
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

impl Lines for &TableLines<'_> {
    fn line<'s>(&'s mut self, row: usize, scratch: &'s mut [i32]) -> &'s [i32] {
        self.get(row, scratch)
    }
}

#[inline(always)]
fn basis(table: &Table, grid: &Grid) -> AlignedBuffer<f32> {
    let mut scaled = [[0.0_f32; PADDED_LETTERS]; LETTERS];
    for &own in &table.down_letters {
        for (scores, score) in scaled.iter_mut().zip(&table.scores[own]) {
            scores[own] = (score * grid.scale) as f32;
        }
    }
    let len = grid.line_len();
    let mut buffer = AlignedBuffer::zeroed(LETTERS * len);
    let basis = &mut *buffer;
    for (column, place) in table.across.columns().zip(grid.places()) {
        let mut sums = [0.0; PADDED_LETTERS];
        for share in column {
            for (sum, score) in sums.iter_mut().zip(&scaled[share.letter]) {
                *sum += share.weight as f32 * score;
            }
        }
        for &own in &table.down_letters {
            basis[own * len + place] = sums[own];
        }
    }
    buffer
}

/// The columns of `down` without the repeats of those that hold one letter or none, and for each
/// column its place in that list, times `len`.
fn distinct_columns<'a>(table: &Table<'a>, len: usize) -> (Vec<&'a [Share]>, Vec<usize>) {
    let mut distinct: Vec<&[Share]> = Vec::with_capacity(LETTERS + 1);
    let mut latest = [usize::MAX; LETTERS + 1];
    let mut starts = Vec::with_capacity(table.down.width());
    for column in table.down.columns() {
        let known = &mut latest[column.first().map_or(LETTERS, |share| share.letter)];
        if distinct.get(*known) != Some(&column) {
            *known = distinct.len();
            distinct.push(column);
        }
        starts.push(*known * len);
    }
    (distinct, starts)
}

//! Alignment of whole chains under one motion, within a band of the table.
//!
//! Each break in the run of matches costs g, however long it is, and end gaps are free. With M the
//! best score of a path that ends by matching i with j,
//!
//! ```text
//! M(i, j) = s(i, j) + max(M(i-1, j-1), H(i-1, j-1) - g)
//! H(i, j) = max(M(i, j), H(i-1, j), H(i, j-1))
//! ```
//!
//! A row of M needs only the row above, and H is a running maximum, so eight columns go at a time.
//! Time and memory are in proportion to the area of the band.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch, f32x4, f32x8, prelude::*};

use super::path::MatchPath;
use crate::superpose::geometry::lanes::{
    BLOCK, Motion, PointBlock, Position, blocks, squared_distances,
};

pub(super) type BandCells = [f32; BLOCK];

/// The part of one row that lies in the band.
#[derive(Clone)]
pub(super) struct Span {
    /// Blocks of columns. Neither end ever falls from one row to the next.
    pub(super) blocks: Range<usize>,
    /// Where the row's cells are kept.
    pub(super) cells: Range<usize>,
}

/// The table of two chains, in room that is used again.
pub(super) struct BandedTable<'a> {
    pub(super) level: Level,
    pub(super) rows: &'a [Position],
    pub(super) columns: &'a [Position],
    pub(super) column_blocks: Vec<PointBlock>,
    pub(super) band: Vec<Span>,
    /// s, until `best_path` turns it into M.
    pub(super) scores: Vec<BandCells>,
    /// M - s: the score of the path that leads to each cell.
    leads: Vec<BandCells>,
    /// For the row above: H, and what a match in the next row and column builds on.
    above: Vec<[BandCells; 2]>,
}

impl<'a> BandedTable<'a> {
    pub(super) fn new(level: Level, rows: &'a [Position], columns: &'a [Position]) -> Self {
        /// Blocks to a row that few bands exceed.
        const USUAL_SPAN: usize = 8;

        let column_blocks = blocks(columns);
        Self {
            level,
            rows,
            columns,
            above: vec![Default::default(); column_blocks.len()],
            column_blocks,
            band: Vec::new(),
            scores: Vec::with_capacity(rows.len() * USUAL_SPAN),
            leads: Vec::with_capacity(rows.len() * USUAL_SPAN),
        }
    }

    /// Sets the band to the cells within `margin` rows and columns of the path or of its gaps.
    pub(super) fn surround(&mut self, path: &[(usize, usize)], margin: usize) {
        let (n, m) = (self.rows.len(), self.columns.len());
        self.band.clear();
        self.band.resize(n, Span { blocks: 0..m.div_ceil(BLOCK), cells: 0..0 });
        for &(row, column) in path {
            if let Some(span) = self.band.get_mut(row + margin) {
                span.blocks.start = column.saturating_sub(margin) / BLOCK;
            }
            if let Some(span) = self.band.get_mut(row.wrapping_sub(margin)) {
                span.blocks.end = (column + margin).min(m - 1) / BLOCK + 1;
            }
        }
        let mut end = usize::MAX;
        for span in self.band.iter_mut().rev() {
            end = end.min(span.blocks.end);
            span.blocks.end = end;
        }
        let (mut start, mut size) = (0, 0);
        for span in &mut self.band {
            start = start.max(span.blocks.start);
            span.blocks.start = start;
            span.cells = size..size + span.blocks.len();
            size = span.cells.end;
        }
        if self.scores.len() < size {
            self.scores.resize(size, BandCells::default());
            self.leads.resize(size, BandCells::default());
        }
    }

    /// Sets s to the TM-score's term, 1 / (1 + (d / d0)²), throughout the band.
    pub(super) fn score(&mut self, motion: &Motion, d0: f32) {
        dispatch!(self.level, simd => self.score_with(simd, motion, d0 * d0));
    }

    #[inline(always)]
    fn score_with<S: Simd>(&mut self, simd: S, motion: &Motion, d0_squared: f32) {
        let d0_squared = f32x8::splat(simd, d0_squared);
        for (span, position) in self.band.iter().zip(self.rows) {
            let moved = motion.apply(position);
            let columns = &self.column_blocks[span.blocks.clone()];
            for (cells, block) in self.scores[span.cells.clone()].iter_mut().zip(columns) {
                *cells = (d0_squared
                    / (squared_distances(simd, moved.as_ref(), block) + d0_squared))
                    .into();
            }
        }
    }

    /// Replaces `path` by the best one through the scores, which are used up.
    pub(super) fn best_path(&mut self, break_cost: f32, path: &mut MatchPath) {
        dispatch!(self.level, simd => {
            self.fill(simd, break_cost);
            self.trace_back(simd, break_cost, path);
        });
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, break_cost: f32) {
        let zero = f32x8::splat(simd, 0.0);
        let (mut reached, mut highest) = (0, zero);
        for span in &self.band {
            let Range { start, end } = span.blocks;
            // Columns that enter the band have only been passed by.
            for above in &mut self.above[reached..end] {
                *above = [highest.into(), (highest - break_cost).max(zero).into()];
            }
            reached = end;
            let mut left = zero;
            if let Some([best, base]) = self.above[..start].last_mut() {
                left = (*base).simd_into(simd);
                *base = (f32x8::simd_from(simd, *best) - break_cost).max(zero).into();
            }
            highest = zero;
            let cells =
                self.scores[span.cells.clone()].iter_mut().zip(&mut self.leads[span.cells.clone()]);
            for ((score, lead), [best, base]) in cells.zip(&mut self.above[start..end]) {
                let base_above = f32x8::simd_from(simd, *base);
                let led = left.slide::<{ BLOCK - 1 }>(base_above);
                let matched = led + f32x8::simd_from(simd, *score);
                let here =
                    running_max(simd, matched).max(f32x8::simd_from(simd, *best)).max(highest);
                (*lead, *score) = (led.into(), matched.into());
                (*best, *base) = (here.into(), matched.max(here - break_cost).into());
                (left, highest) = (base_above, f32x8::splat(simd, here[BLOCK - 1]));
            }
        }
    }

    #[inline(always)]
    fn trace_back<S: Simd>(&self, simd: S, break_cost: f32, path: &mut MatchPath) {
        let (scores, leads) = (self.scores.as_flattened(), self.leads.as_flattened());
        let (mut row, mut column) = (self.rows.len(), self.columns.len());
        let last = (column - 1).min(self.band[row - 1].blocks.end * BLOCK - 1);
        // The path so far goes on at a cell above and to the left whose M, less `cost`, is `wanted`.
        let (mut wanted, mut cost) = (self.above[last / BLOCK][0][last % BLOCK], 0.0);
        path.clear();
        for span in self.band.iter().rev() {
            row -= 1;
            if wanted <= 0.0 {
                break;
            }
            let first = span.blocks.start * BLOCK;
            let cells = span.cells.start * BLOCK..span.cells.end * BLOCK;
            let scores = &scores[cells.clone()];
            let diagonal = column.wrapping_sub(first + 1);
            let adjacent = path.last().is_none_or(|&(next, _)| next == row + 1);
            let found = if adjacent && scores.get(diagonal) == Some(&wanted) {
                diagonal
            } else {
                let Some(found) = first_equal(simd, &self.scores[span.cells.clone()], cost, wanted)
                    .filter(|k| first + k < column)
                else {
                    continue;
                };
                found
            };
            column = first + found;
            path.push((row, column));
            (wanted, cost) = (leads[cells.start + found], break_cost);
        }
        path.reverse();
    }
}

/// The first cell whose value less `cost` is `wanted`.
#[inline(always)]
fn first_equal<S: Simd>(simd: S, cells: &[BandCells], cost: f32, wanted: f32) -> Option<usize> {
    for (block, &values) in cells.iter().enumerate() {
        let hits = (f32x8::simd_from(simd, values) - cost).simd_eq(wanted).to_bitmask();
        if hits != 0 {
            return Some(block * BLOCK + hits.trailing_zeros() as usize);
        }
    }
    None
}

/// Each lane's maximum with all lanes before it. No value may be negative.
#[inline(always)]
fn running_max<S: Simd>(simd: S, values: f32x8<S>) -> f32x8<S> {
    let zero = f32x8::splat(simd, 0.0);
    let pairs = values.max(zero.slide_within_blocks::<3>(values));
    let fours = pairs.max(zero.slide_within_blocks::<2>(pairs));
    fours.max(f32x4::splat(simd, 0.0).combine(f32x4::splat(simd, fours[3])))
}

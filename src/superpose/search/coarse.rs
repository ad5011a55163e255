//! Alignment of coarsened chains under many motions at once, one motion in each byte of a vector.
//!
//! With no gap cost, H(i, j) = max(H(i-1, j-1) + s(i, j), H(i-1, j), H(i, j-1)). Only the
//! differences down = H(i, j) - H(i-1, j) and across = H(i, j) - H(i, j-1) are kept (Suzuki and
//! Kasahara 2018, BMC Bioinformatics 19:45). Neither exceeds the greatest s, so a byte serves for
//! chains of any length:
//!
//! ```text
//! z = max(s(i, j), across(i-1, j), down(i, j-1))
//! down(i, j) = z - across(i-1, j)        across(i, j) = z - down(i, j-1)
//! ```
//!
//! Positions are rounded to a grid that wraps round after 256 steps, and s is the square of a
//! proximity that is looked up from the three offsets. The cost is 16 vector instructions a cell.

use fearless_simd::{Level, Simd, dispatch, f32x8, i32x8, prelude::*, u8x32, u32x8};

use super::path::MatchPath;
use crate::model::{Monitor, Result};
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position, mean};
use crate::superpose::scores::scale::Scale;

/// Motions in one batch.
pub(super) const LANES: usize = 32;

/// The grain grows as needed to keep a table near this size.
const MOST_CELLS: usize = 2_000_000;

/// The score falls to nothing at 8 steps of the grid. A step is this share of d0.
const STEP_PER_D0: f32 = 0.25;

/// The proximity of two points on one spot: the greatest whose square fits in a byte.
const FULL_PROXIMITY: u8 = 15;

/// What an offset along one axis takes from the full proximity: about 15 (offset / 8)². The first
/// entry is for -7 steps, and the last for 8 steps and for every offset outside that range.
pub(super) const LOSS: [u8; 16] = [12, 9, 6, 4, 2, 1, 0, 0, 0, 1, 2, 4, 6, 9, 12, 15];
/// The entries of `LOSS` for no offset, and for any that is too large.
const NO_OFFSET: u8 = 7;
const OUT_OF_RANGE: u8 = LOSS.len() as u8 - 1;

/// Added before rounding down: a half, and enough whole turns of the grid to make it positive.
pub(super) const ROUNDING: f32 = 4096.5;

/// Two chains with each run of a few residues replaced by its centroid.
pub(super) struct CoarseChains {
    level: Level,
    pub(super) rows: Vec<Position>,
    pub(super) columns: Vec<Position>,
    strides: (usize, usize),
    lengths: (usize, usize),
    pub(super) steps_per_angstrom: f32,
    exits: Vec<Exits>,
}

/// For one cell, a bit for each lane whose path leaves it upwards, and above those a bit for each
/// whose path leaves it leftwards. A match does both.
type Exits = u64;

impl CoarseChains {
    /// The strides are the residues to a row and to a column. Very long chains get longer ones.
    pub(super) fn new(
        level: Level,
        short: &[Position],
        long: &[Position],
        strides: (usize, usize),
        scale: &Scale,
    ) -> Self {
        let step = scale.d0(short.len()) as f32 * STEP_PER_D0;
        let least = (short.len() * long.len() / MOST_CELLS).isqrt() + 1;
        let strides = (strides.0.max(least), strides.1.max(least));
        Self {
            level,
            rows: short.chunks(strides.0).map(mean).collect(),
            columns: long.chunks(strides.1).map(mean).collect(),
            strides,
            lengths: (short.len(), long.len()),
            steps_per_angstrom: step.max(scale.search.least_grid_step).recip(),
            exits: Vec::new(),
        }
    }

    /// Replaces each coarse point of a path by the residue in its middle.
    pub(super) fn spread_to_residues(&self, path: &mut MatchPath) {
        let middle = |point: usize, stride: usize, length: usize| {
            (point * stride + stride / 2).min(length - 1)
        };
        for (row, column) in path {
            *row = middle(*row, self.strides.0, self.lengths.0);
            *column = middle(*column, self.strides.1, self.lengths.1);
        }
    }

    /// The score of the best path under each motion.
    pub(super) fn scores(&self, motions: &[Motion], monitor: &Monitor) -> Result<Vec<u32>> {
        dispatch!(self.level, simd => self.scores_with(simd, motions, monitor))
    }

    /// The best path under each motion.
    pub(super) fn paths(
        &mut self,
        motions: &[Motion],
        monitor: &Monitor,
    ) -> Result<Vec<MatchPath>> {
        let mut exits = std::mem::take(&mut self.exits);
        exits.resize((self.rows.len() + 1) * (self.columns.len() + 1), Exits::default());
        let paths =
            dispatch!(self.level, simd => self.paths_with(simd, motions, &mut exits, monitor));
        self.exits = exits;
        paths
    }

    #[inline(always)]
    fn scores_with<S: Simd>(
        &self,
        simd: S,
        motions: &[Motion],
        monitor: &Monitor,
    ) -> Result<Vec<u32>> {
        let mut sweep = Sweep::new(simd, self);
        let mut scores = vec![0; motions.len()];
        let tried = monitor.counter("searching", motions.len());
        for (batch, scores) in motions.chunks(LANES).zip(scores.chunks_mut(LANES)) {
            tried.advance(batch.len())?;
            sweep.begin(batch);
            for row in 0..self.rows.len() {
                let gains = sweep.row(
                    row,
                    #[inline(always)]
                    |_, _, _| {},
                );
                for (score, &gain) in scores.iter_mut().zip(gains.as_slice()) {
                    *score += u32::from(gain);
                }
            }
        }
        Ok(scores)
    }

    #[inline(always)]
    fn paths_with<S: Simd>(
        &self,
        simd: S,
        motions: &[Motion],
        exits: &mut [Exits],
        monitor: &Monitor,
    ) -> Result<Vec<MatchPath>> {
        let mut sweep = Sweep::new(simd, self);
        let width = self.columns.len() + 1;
        let mut paths = Vec::with_capacity(motions.len());
        for batch in motions.chunks(LANES) {
            monitor.check()?;
            sweep.begin(batch);
            for (row, exits) in exits.chunks_exact_mut(width).skip(1).enumerate() {
                let exits = &mut exits[1..=sweep.across.len()];
                sweep.row(
                    row,
                    #[inline(always)]
                    |column, down, across| {
                        let skips_row = down.simd_eq(0).to_bitmask() as u32;
                        let skips_column = across.simd_eq(0).to_bitmask() as u32;
                        exits[column] =
                            u64::from(!skips_row) << LANES | u64::from(skips_row | !skips_column);
                    },
                );
            }
            trace_back(exits, width, batch.len(), &mut paths);
        }
        Ok(paths)
    }
}

/// One batch of motions on its way down the table.
struct Sweep<'a, S: Simd> {
    simd: S,
    chains: &'a CoarseChains,
    /// Each column's grid point, in every lane.
    columns: Vec<[u8x32<S>; 3]>,
    /// Each row's grid point under each lane's motion.
    rows: Vec<[u8x32<S>; 3]>,
    across: Vec<u8x32<S>>,
    loss: u8x32<S>,
    proximity: u8x32<S>,
    squares: u8x32<S>,
}

impl<'a, S: Simd> Sweep<'a, S> {
    #[inline(always)]
    fn new(simd: S, chains: &'a CoarseChains) -> Self {
        let zero = u8x32::splat(simd, 0);
        let mut columns = vec![[zero; 3]; chains.columns.len()];
        for (lanes, position) in columns.iter_mut().zip(&chains.columns) {
            for axis in 0..3 {
                let step = (position[axis] * chains.steps_per_angstrom + ROUNDING) as i32 as u8;
                lanes[axis] = u8x32::splat(simd, step.wrapping_sub(NO_OFFSET));
            }
        }
        let squares: [u8; FULL_PROXIMITY as usize + 1] = std::array::from_fn(|c| (c * c) as u8);
        Self {
            simd,
            chains,
            rows: vec![[zero; 3]; chains.rows.len()],
            across: vec![zero; columns.len()],
            columns,
            loss: u8x32::block_splat(LOSS.simd_into(simd)),
            proximity: u8x32::block_splat(LOSS.map(|loss| FULL_PROXIMITY - loss).simd_into(simd)),
            squares: u8x32::block_splat(squares.simd_into(simd)),
        }
    }

    /// Moves the rows by each motion of the batch, and goes back to the top of the table.
    #[inline(always)]
    fn begin(&mut self, batch: &[Motion]) {
        let (simd, scale) = (self.simd, self.chains.steps_per_angstrom);
        self.across.fill(u8x32::splat(simd, 0));
        for axis in 0..3 {
            // A vector of bytes is made from four vectors of floats.
            let mut terms = [[f32x8::splat(simd, 0.0); 4]; LANES / BLOCK];
            for (terms, motions) in terms.iter_mut().zip(batch.chunks(BLOCK)) {
                for (lane, motion) in motions.iter().enumerate() {
                    for (k, term) in terms[..3].iter_mut().enumerate() {
                        term[lane] = motion.rotation[(axis, k)] * scale;
                    }
                    terms[3][lane] = motion.shift[axis] * scale + ROUNDING;
                }
            }
            for (row, position) in self.rows.iter_mut().zip(&self.chains.rows) {
                let mut steps = [u32x8::splat(simd, 0); LANES / BLOCK];
                for (step, &[x, y, z, shift]) in steps.iter_mut().zip(&terms) {
                    let moved = x * position.x + y * position.y + (z * position.z + shift);
                    *step = moved.to_int::<i32x8<S>>().bitcast::<u32x8<S>>() & u32::from(u8::MAX);
                }
                let [a, b, c, d] = steps;
                row[axis] = a.relaxed_narrow(b).relaxed_narrow(c.relaxed_narrow(d));
            }
        }
    }

    /// Fills one row, shows `visit` each cell's column, down and across, and returns the last down.
    #[inline(always)]
    fn row(&mut self, row: usize, mut visit: impl FnMut(usize, u8x32<S>, u8x32<S>)) -> u8x32<S> {
        let [x, y, z] = self.rows[row];
        let (loss, proximity, squares) = (self.loss, self.proximity, self.squares);
        let mut down = u8x32::splat(self.simd, 0);
        for (j, (across, column)) in self.across.iter_mut().zip(&self.columns).enumerate() {
            let near = (proximity.swizzle_dyn_within_blocks((x - column[0]).min(OUT_OF_RANGE)))
                .saturating_sub(loss.swizzle_dyn_within_blocks((y - column[1]).min(OUT_OF_RANGE)))
                .saturating_sub(loss.swizzle_dyn_within_blocks((z - column[2]).min(OUT_OF_RANGE)));
            let best = squares.swizzle_dyn_within_blocks(near).max(*across).max(down);
            (down, *across) = (best - *across, best - down);
            visit(j, down, *across);
        }
        down
    }
}

/// Walks each lane's path back from the last cell to a border, which has no exits. A few lanes
/// walk together, without branches, since one alone would spend its time waiting for memory.
fn trace_back(exits: &[Exits], width: usize, lanes: usize, paths: &mut Vec<MatchPath>) {
    const TOGETHER: usize = 4;
    const BOTH: Exits = 1 << LANES | 1;

    let rows = exits.len() / width - 1;
    // Multiplying by this adds `width` times the low half to the high half.
    let weights = (width as u64) << LANES | 1;
    let mut trails = vec![[0; TOGETHER]; rows + 1];
    for first in (0..lanes).step_by(TOGETHER) {
        let mut cells = [exits.len() - 1; TOGETHER];
        let mut counts = [0; TOGETHER];
        while cells.iter().any(|&cell| exits[cell] != 0) {
            for k in 0..TOGETHER {
                let exit = exits[cells[k]] >> (first + k) & BOTH;
                trails[counts[k]][k] = cells[k] as u32;
                counts[k] += usize::from(exit == BOTH);
                cells[k] -= (exit.wrapping_mul(weights) >> LANES) as usize;
            }
        }
        for k in 0..TOGETHER.min(lanes - first) {
            let place = |cells: &[u32; TOGETHER]| {
                ((cells[k] / width as u32) as usize - 1, (cells[k] % width as u32) as usize - 1)
            };
            paths.push(trails[..counts[k]].iter().rev().map(place).collect());
        }
    }
}

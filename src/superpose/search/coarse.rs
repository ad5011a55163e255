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
//! Positions are rounded to a grid that wraps round after 256 steps, and s is looked up from the
//! three offsets. The cost is 16 vector instructions a cell.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use super::geometry::{Motion, Path, Position, mean};
use crate::model::{Monitor, Result};

/// The offset along an axis, in grid steps, at which the score has fallen to nothing.
const HORIZON: u8 = 8;

/// What an offset of -7 to 8 steps takes from a closeness of 15.
pub(super) const LOSS: [u8; 16] = [12, 9, 6, 4, 2, 1, 0, 0, 0, 1, 2, 4, 6, 9, 12, 15];

/// Added before rounding down: a half, and enough whole turns of the grid to make it positive.
const ROUNDING: f32 = 4096.5;

/// Two chains with each run of a few residues replaced by its centroid.
pub(super) struct Coarse {
    level: Level,
    pub(super) rows: Vec<Position>,
    pub(super) columns: Vec<Position>,
    pub(super) strides: (usize, usize),
    steps_per_angstrom: f32,
}

/// For one cell, the lanes whose path leaves it upwards, and leftwards. A match does both.
#[derive(Clone, Copy, Default)]
struct Exits {
    up: u64,
    left: u64,
}

impl Coarse {
    /// Points further apart than `radius` score nothing.
    pub(super) fn new(
        level: Level,
        short: &[Position],
        long: &[Position],
        strides: (usize, usize),
        radius: f32,
    ) -> Self {
        Self {
            level,
            rows: short.chunks(strides.0).map(mean).collect(),
            columns: long.chunks(strides.1).map(mean).collect(),
            strides,
            steps_per_angstrom: f32::from(HORIZON) / radius,
        }
    }

    /// The score of the best path under each motion.
    pub(super) fn scores(&self, motions: &[Motion], monitor: &Monitor) -> Result<Vec<u32>> {
        dispatch!(self.level, simd => self.scores_with(simd, motions, monitor))
    }

    /// The best path under each motion.
    pub(super) fn paths(&self, motions: &[Motion], monitor: &Monitor) -> Result<Vec<Path>> {
        dispatch!(self.level, simd => self.paths_with(simd, motions, monitor))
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
        for (batch, scores) in motions
            .chunks(S::u8s::LEN)
            .zip(scores.chunks_mut(S::u8s::LEN))
        {
            monitor.check()?;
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
        monitor: &Monitor,
    ) -> Result<Vec<Path>> {
        let mut sweep = Sweep::new(simd, self);
        let width = self.columns.len() + 1;
        let mut exits = vec![Exits::default(); (self.rows.len() + 1) * width];
        let mut paths = Vec::with_capacity(motions.len());
        for batch in motions.chunks(S::u8s::LEN) {
            monitor.check()?;
            sweep.begin(batch);
            for (row, exits) in exits.chunks_exact_mut(width).skip(1).enumerate() {
                let exits = &mut exits[1..=sweep.across.len()];
                sweep.row(
                    row,
                    #[inline(always)]
                    |column, down, across| {
                        let skips_row = down.simd_eq(0).to_bitmask();
                        let skips_column = across.simd_eq(0).to_bitmask();
                        exits[column] = Exits {
                            up: skips_row | !skips_column,
                            left: !skips_row,
                        };
                    },
                );
            }
            trace_back(&exits, width, batch.len(), &mut paths);
        }
        Ok(paths)
    }
}

/// One batch of motions on its way down the table.
struct Sweep<'a, S: Simd> {
    simd: S,
    chains: &'a Coarse,
    /// Each column's grid point, in every lane.
    columns: Vec<[S::u8s; 3]>,
    /// Each row's grid point under each lane's motion.
    rows: Vec<[S::u8s; 3]>,
    across: Vec<S::u8s>,
    loss: S::u8s,
    closeness: S::u8s,
    shape: S::u8s,
}

impl<'a, S: Simd> Sweep<'a, S> {
    #[inline(always)]
    fn new(simd: S, chains: &'a Coarse) -> Self {
        let zero = S::u8s::splat(simd, 0);
        let mut columns = vec![[zero; 3]; chains.columns.len()];
        for (lanes, position) in columns.iter_mut().zip(&chains.columns) {
            for axis in 0..3 {
                let step = (position[axis] * chains.steps_per_angstrom + ROUNDING) as i32 as u8;
                lanes[axis] = S::u8s::splat(simd, step.wrapping_sub(HORIZON - 1));
            }
        }
        let shape: [u8; 16] =
            std::array::from_fn(|c| (100.0 * (c as f32 / 15.0).powf(2.0_f32)).round() as u8);
        Self {
            simd,
            chains,
            rows: vec![[zero; 3]; chains.rows.len()],
            across: vec![zero; columns.len()],
            columns,
            loss: S::u8s::block_splat(LOSS.simd_into(simd)),
            closeness: S::u8s::block_splat(LOSS.map(|loss| 15 - loss).simd_into(simd)),
            shape: S::u8s::block_splat(shape.simd_into(simd)),
        }
    }

    /// Moves the rows by each motion of the batch, and goes back to the top of the table.
    #[inline(always)]
    fn begin(&mut self, batch: &[Motion]) {
        let (simd, scale) = (self.simd, self.chains.steps_per_angstrom);
        self.across.fill(S::u8s::splat(simd, 0));
        for axis in 0..3 {
            // A vector of bytes is made from four vectors of floats.
            let mut terms = [[S::f32s::splat(simd, 0.0); 4]; 4];
            for (terms, motions) in terms.iter_mut().zip(batch.chunks(S::f32s::LEN)) {
                for (lane, motion) in motions.iter().enumerate() {
                    for k in 0..3 {
                        terms[k][lane] = motion.rotation[(axis, k)] * scale;
                    }
                    terms[3][lane] = motion.shift[axis] * scale + ROUNDING;
                }
            }
            for (row, position) in self.rows.iter_mut().zip(&self.chains.rows) {
                let mut steps = [S::u32s::splat(simd, 0); 4];
                for (step, &[x, y, z, shift]) in steps.iter_mut().zip(&terms) {
                    let moved = x * position.x + y * position.y + (z * position.z + shift);
                    *step = moved.to_int::<S::i32s>().bitcast::<S::u32s>() & 0xff;
                }
                let [a, b, c, d] = steps;
                row[axis] = a.relaxed_narrow(b).relaxed_narrow(c.relaxed_narrow(d));
            }
        }
    }

    /// Fills one row, shows `visit` each cell's column, down and across, and returns the last down.
    #[inline(always)]
    fn row(&mut self, row: usize, mut visit: impl FnMut(usize, S::u8s, S::u8s)) -> S::u8s {
        let [x, y, z] = self.rows[row];
        let (loss, closeness, shape) = (self.loss, self.closeness, self.shape);
        let mut down = S::u8s::splat(self.simd, 0);
        for (j, (across, column)) in self.across.iter_mut().zip(&self.columns).enumerate() {
            let near = (closeness.swizzle_dyn_within_blocks((x - column[0]).min(15)))
                .saturating_sub(loss.swizzle_dyn_within_blocks((y - column[1]).min(15)))
                .saturating_sub(loss.swizzle_dyn_within_blocks((z - column[2]).min(15)));
            let best = shape.swizzle_dyn_within_blocks(near).max(*across).max(down);
            (down, *across) = (best - *across, best - down);
            visit(j, down, *across);
        }
        down
    }
}

/// Walks each lane's path back from the last cell to a border, which has no exits. A few lanes
/// walk together, without branches, since one alone would spend its time waiting for memory.
fn trace_back(exits: &[Exits], width: usize, lanes: usize, paths: &mut Vec<Path>) {
    const TOGETHER: usize = 4;

    let rows = exits.len() / width - 1;
    // The cell of each row at which a lane made a match, or 0.
    let mut matched = vec![[0; TOGETHER]; rows + 1];
    for first in (0..lanes).step_by(TOGETHER) {
        let mut cells = [exits.len() - 1; TOGETHER];
        let mut at_rows = [rows; TOGETHER];
        matched.fill([0; TOGETHER]);
        loop {
            let mut moved = 0;
            for k in 0..TOGETHER {
                let Exits { up, left } = exits[cells[k]];
                let (up, left) = (
                    (up >> (first + k)) as usize & 1,
                    (left >> (first + k)) as usize & 1,
                );
                matched[at_rows[k]][k] = cells[k] * (up & left);
                cells[k] -= up * width + left;
                at_rows[k] -= up;
                moved |= up | left;
            }
            if moved == 0 {
                break;
            }
        }
        for k in 0..TOGETHER.min(lanes - first) {
            let mut path = vec![(0, 0); rows];
            let mut count = 0;
            for (row, cells) in matched[1..].iter().enumerate() {
                path[count] = (row, cells[k].wrapping_sub((row + 1) * width + 1));
                count += usize::from(cells[k] != 0);
            }
            path.truncate(count);
            paths.push(path);
        }
    }
}

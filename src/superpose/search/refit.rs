//! Moves a motion towards the highest TM-score of a path, by reweighted least squares.
//!
//! The step is the one that finds a reported TM-score. The search takes it some hundreds of times
//! on ever new paths, so here it allocates nothing; and a last digit can change which path wins,
//! so it does without fused arithmetic, which not every machine has.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};
use nalgebra::Matrix4;

use super::geometry::{BLOCK, Block, Motion, Position, put};
use crate::superpose::least_squares::Moments;

/// The matched positions of one path after another, in room that is used again.
pub(super) struct Refit {
    level: Level,
    blocks: Vec<[Block; 2]>,
    count: usize,
}

impl Refit {
    pub(super) fn new(level: Level) -> Self {
        Self { level, blocks: Vec::new(), count: 0 }
    }

    pub(super) fn load(
        &mut self,
        rows: &[Position],
        columns: &[Position],
        path: &[(usize, usize)],
    ) {
        self.count = path.len();
        self.blocks.resize(path.len().div_ceil(BLOCK), Default::default());
        for ([from, to], matches) in self.blocks.iter_mut().zip(path.chunks(BLOCK)) {
            for (lane, &(row, column)) in matches.iter().enumerate() {
                put(from, lane, rows[row].as_ref());
                put(to, lane, columns[column].as_ref());
            }
        }
    }

    /// Takes some steps, and returns the sum of 1 / (1 + (d / d0)²) from before the last.
    pub(super) fn climb(&self, motion: &mut Motion, d0: f32, steps: usize) -> f32 {
        let mut sum = 0.0;
        for _ in 0..steps {
            let moments;
            (sum, moments) = dispatch!(self.level, simd => self.weigh(simd, motion, d0 * d0));
            *motion = moments.solve().map_or(*motion, Motion::from);
        }
        sum
    }

    #[inline(always)]
    fn weigh<S: Simd>(&self, simd: S, motion: &Motion, d0_squared: f32) -> (f32, Moments) {
        let zero = f32x8::splat(simd, 0.0);
        let mut index = f32x8::from_fn(simd, |lane| lane as f32);
        // The weighted sums of (to, 1) times (from, 1) transposed.
        let (mut sum, mut sums) = (zero, [[zero; 4]; 4]);
        for [from, to] in &self.blocks {
            let from = [0, 1, 2].map(
                #[inline(always)]
                |axis| f32x8::simd_from(simd, from[axis]),
            );
            let to = [0, 1, 2].map(
                #[inline(always)]
                |axis| f32x8::simd_from(simd, to[axis]),
            );
            let mut divisor = zero + d0_squared;
            for i in 0..3 {
                let r = &motion.rotation;
                let offset = from[0] * r[(i, 0)]
                    + from[1] * r[(i, 1)]
                    + (from[2] * r[(i, 2)] + (-to[i] + motion.shift[i]));
                divisor += offset * offset;
            }
            let term = index.simd_lt(self.count as f32).select(zero + d0_squared, zero) / divisor;
            index += BLOCK as f32;
            sum += term;
            let weight = term * term;
            for i in 0..4 {
                let weighted = if i < 3 { to[i] * weight } else { weight };
                for j in 0..3 {
                    sums[i][j] += weighted * from[j];
                }
                sums[i][3] += weighted;
            }
        }
        let mut totals = Matrix4::zeros();
        for (i, row) in sums.iter().enumerate() {
            for (j, lanes) in row.iter().enumerate() {
                totals[(i, j)] = lanes.reduce_sum().into();
            }
        }
        let moments = Moments {
            weight: totals.m44,
            fixed: totals.column(3).xyz(),
            mobile: totals.row(3).transpose().xyz(),
            products: totals.fixed_view::<3, 3>(0, 0).into(),
        };
        (sum.reduce_sum(), moments)
    }
}

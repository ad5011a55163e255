//! The TM-score of a set of pairs as a function of the motion, and the step that raises it: least
//! squares with each pair weighted by the square of its term. A term is convex in d², so its
//! tangent bounds it from below and no step can lose score.
//!
//! The search takes the step some hundreds of times on ever new paths, so it allocates nothing; and
//! a last digit can change which path wins, so it does without fused arithmetic, which not every
//! machine has.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};
use nalgebra::Matrix4;

use crate::model::{Point, Transform, squared_distance};
use crate::superpose::geometry::lanes::{BLOCK, Motion, PointBlock, Position, put};
use crate::superpose::geometry::least_squares::{Moments, fit_points};

/// A TM-score and the motion of the mobile points that gives it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TmFit {
    pub(crate) score: f64,
    pub(crate) transform: Transform,
}

/// What two points score, from 1 when they coincide down to 0: 1 / (1 + (d / d0)²).
#[inline]
pub(crate) fn tm_term(fixed: Point, moved: Point, d0: f64) -> f64 {
    (1.0 + squared_distance(fixed, moved) * d0.powi(-2)).recip()
}

/// One step from `near` in double precision, so that the rotation is exact and a structure scores
/// exactly 1 with itself. The pairs are `(fixed, mobile)`.
pub(crate) fn polish(pairs: &[(Point, Point)], d0: f64, near: &Transform) -> Transform {
    let weighted = (pairs.iter())
        .map(|&(fixed, mobile)| (fixed, mobile, tm_term(fixed, near.apply(mobile), d0).powi(2)));
    fit_points(weighted).unwrap_or(*near)
}

/// One set of pairs after another, in room that is used again. The positions should lie round the
/// origin, since single precision has no digits to spare.
pub(crate) struct TmObjective {
    level: Level,
    /// The mobile positions and the fixed ones.
    blocks: Vec<[PointBlock; 2]>,
    count: usize,
}

impl TmObjective {
    pub(crate) fn new(level: Level) -> Self {
        Self { level, blocks: Vec::new(), count: 0 }
    }

    /// Takes the pairs that `path` names, as (index in `mobile`, index in `fixed`).
    pub(crate) fn load(
        &mut self,
        mobile: &[Position],
        fixed: &[Position],
        path: &[(usize, usize)],
    ) {
        self.load_with(path, |&(i, j)| (fixed[j], mobile[i]));
    }

    /// Takes the `(fixed, mobile)` positions of each of `pairs`.
    #[inline]
    pub(crate) fn load_with<T>(
        &mut self,
        pairs: &[T],
        positions: impl Fn(&T) -> (Position, Position),
    ) {
        self.count = pairs.len();
        self.blocks.resize(pairs.len().div_ceil(BLOCK), Default::default());
        for ([from, to], pairs) in self.blocks.iter_mut().zip(pairs.chunks(BLOCK)) {
            for (lane, (fixed, mobile)) in pairs.iter().map(&positions).enumerate() {
                put(from, lane, mobile.as_ref());
                put(to, lane, fixed.as_ref());
            }
        }
    }

    /// Takes some steps, and returns the sum of the terms from before the last.
    pub(crate) fn climb(&self, motion: &mut Motion, d0: f32, steps: usize) -> f32 {
        let mut sum = 0.0;
        for _ in 0..steps {
            let moments;
            (sum, moments) = self.weigh(motion, d0);
            *motion = moments.solve().map_or(*motion, Motion::from);
        }
        sum
    }

    /// The sum of the terms under `motion`, and the moments whose solution is the next step.
    pub(crate) fn weigh(&self, motion: &Motion, d0: f32) -> (f32, Moments) {
        dispatch!(self.level, simd => self.weigh_with(simd, motion, d0 * d0))
    }

    #[inline(always)]
    fn weigh_with<S: Simd>(&self, simd: S, motion: &Motion, d0_squared: f32) -> (f32, Moments) {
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

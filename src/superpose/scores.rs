//! The TM-score (Zhang and Skolnick 2004, Proteins 57:702), and the search for the superposition
//! that gives its highest value.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use nalgebra::{Matrix3, Vector3};

use super::least_squares::{Moments, between_origins, fit_points, squared_distance};
use crate::model::{Point, Transform};
use crate::simd;

const LANES: usize = 8;

/// The distance at which a pair scores one half, for a chain of this length.
pub(crate) fn d0(length: usize) -> f64 {
    (1.24 * (length as f64 - 15.0).cbrt() - 1.8).max(0.5)
}

/// The TM-score, by the shorter chain, that unrelated chains of these lengths seldom pass.
pub(super) fn chance_level(shorter: usize, longer: usize) -> f64 {
    let room = (longer as f64 / shorter as f64).ln();
    (0.35 + 3.0 / shorter as f64 + 0.07 * room).min(0.9)
}

/// A TM-score and the motion of the mobile points that gives it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TmFit {
    pub(crate) score: f64,
    pub(crate) transform: Transform,
}

/// The highest TM-score of `(fixed, mobile)` pairs over all superpositions: the sum of
/// 1 / (1 + (d / d0)²) over the pairs, divided by `length`. It is at least the score at `start`.
///
/// The score has many local maxima. Besides `start`, the search climbs from the fits of all the
/// pairs, of their halves, their quarters and so on, until the pieces are too small to lead to
/// anything better than what it has. A good alignment therefore costs far less than a poor one.
pub(crate) fn best_tm_score(pairs: &[(Point, Point)], length: usize, start: &Transform) -> TmFit {
    /// Steps that each piece's fit is given before the most promising ones climb to the top.
    const TRIAL_STEPS: usize = 3;
    const FINALISTS: usize = 3;
    const MOST_PIECES: usize = 256;
    const SMALLEST_PIECE: usize = 3;

    let landscape = Landscape::new(simd::level(), pairs, d0(length));
    let mut best = landscape.climb(landscape.centred(start), MOST_STEPS);
    let mut size = pairs.len();
    while size > 0 {
        let stride = (size / 2).max(pairs.len() / MOST_PIECES).max(1);
        let mut trials: Vec<Height> = (pairs.windows(size).step_by(stride))
            .filter_map(|piece| fit_points(piece.iter().map(|&(a, b)| (a, b, 1.0))))
            .map(|motion| landscape.climb(landscape.centred(&motion), TRIAL_STEPS))
            .collect();
        trials.sort_by(|a, b| b.sum.total_cmp(&a.sum));
        for trial in trials.iter().take(FINALISTS) {
            let top = landscape.climb(trial.motion, MOST_STEPS);
            if top.sum > best.sum {
                best = top;
            }
        }
        // A better superposition must score on pairs that this one misses.
        let missed = pairs.len() as f32 - best.sum;
        if size <= SMALLEST_PIECE || (size as f32) < best.sum * best.sum / (8.0 * missed.max(0.0)) {
            break;
        }
        size = (size / 2).max(SMALLEST_PIECE);
    }
    polish(pairs, length, landscape.uncentred(&best.motion))
}

/// The motion at the local maximum of the TM-score that `start` leads to.
pub(super) fn climb_tm_score(
    pairs: &[(Point, Point)],
    length: usize,
    start: &Transform,
) -> Transform {
    let landscape = Landscape::new(simd::level(), pairs, d0(length));
    landscape.uncentred(&landscape.climb(landscape.centred(start), MOST_STEPS).motion)
}

/// One more step in double precision, so that a structure scores exactly 1 with itself.
fn polish(pairs: &[(Point, Point)], length: usize, near: Transform) -> TmFit {
    let scale = d0(length).powi(-2);
    let term = |motion: &Transform, &(fixed, mobile): &(Point, Point)| {
        (1.0 + squared_distance(fixed, motion.apply(mobile)) * scale).recip()
    };
    let weighted = (pairs.iter()).map(|pair| (pair.0, pair.1, term(&near, pair).powi(2)));
    let transform = fit_points(weighted).unwrap_or(near);
    let sum = (pairs.iter()).fold(0.0, |sum, pair| sum + term(&transform, pair));
    TmFit {
        score: sum / length.max(1) as f64,
        transform,
    }
}

const MOST_STEPS: usize = 100;

/// The sum of the terms under a motion between the centred points.
#[derive(Clone, Copy)]
struct Height {
    sum: f32,
    motion: Transform,
}

/// Eight pairs, coordinate by coordinate. `present` is 1 for a pair and 0 for padding.
#[derive(Clone, Copy, Default)]
struct Block {
    fixed: [[f32; LANES]; 3],
    mobile: [[f32; LANES]; 3],
    present: [f32; LANES],
}

/// The score of a set of pairs as a function of the motion. The points are centred, since single
/// precision has no digits to spare.
pub(super) struct Landscape {
    level: Level,
    blocks: Vec<Block>,
    fixed_centre: Vector3<f64>,
    mobile_centre: Vector3<f64>,
    d0_squared: f32,
}

impl Landscape {
    pub(super) fn new(level: Level, pairs: &[(Point, Point)], d0: f64) -> Self {
        let centre = |side: fn(&(Point, Point)) -> Point| {
            let sum: Vector3<f64> = pairs.iter().map(|pair| Vector3::from(side(pair))).sum();
            sum / pairs.len().max(1) as f64
        };
        let (fixed_centre, mobile_centre) = (centre(|pair| pair.0), centre(|pair| pair.1));
        let pack = |pairs: &[(Point, Point)]| {
            let mut block = Block::default();
            for (lane, (fixed, mobile)) in pairs.iter().enumerate() {
                for axis in 0..3 {
                    block.fixed[axis][lane] = (fixed[axis] - fixed_centre[axis]) as f32;
                    block.mobile[axis][lane] = (mobile[axis] - mobile_centre[axis]) as f32;
                }
                block.present[lane] = 1.0;
            }
            block
        };
        Self {
            level,
            blocks: pairs.chunks(LANES).map(pack).collect(),
            fixed_centre,
            mobile_centre,
            d0_squared: (d0 * d0) as f32,
        }
    }

    pub(super) fn centred(&self, motion: &Transform) -> Transform {
        between_origins(motion, &-self.fixed_centre, &-self.mobile_centre)
    }

    pub(super) fn uncentred(&self, motion: &Transform) -> Transform {
        between_origins(motion, &self.fixed_centre, &self.mobile_centre)
    }

    /// Least squares, again and again, with each pair weighted by the square of its term. A term
    /// is convex in d², so its tangent bounds it from below and no step can lose score.
    fn climb(&self, motion: Transform, steps: usize) -> Height {
        let mut height = Height { sum: 0.0, motion };
        for _ in 0..steps {
            let (sum, moments) = self.weigh(&height.motion);
            let gain = sum - height.sum;
            height.sum = sum;
            match moments.solve() {
                Some(next) if gain > 2e-5 * sum => height.motion = next,
                _ => break,
            }
        }
        height
    }

    /// The sum of the terms under `motion`, and the moments for the next step.
    pub(super) fn weigh(&self, motion: &Transform) -> (f32, Moments) {
        dispatch!(self.level, simd => self.weigh_with(simd, motion))
    }

    #[inline(always)]
    fn weigh_with<S: Simd>(&self, simd: S, motion: &Transform) -> (f32, Moments) {
        let (rotation, shift) = (
            motion.rotation.cast::<f32>(),
            motion.translation.cast::<f32>(),
        );
        let zero = f32x8::splat(simd, 0.0);
        let (mut sum, mut weights) = (zero, zero);
        let (mut fixed_sums, mut mobile_sums) = ([zero; 3], [zero; 3]);
        let mut products = [[zero; 3]; 3];
        for block in &self.blocks {
            let (mut fixed, mut mobile) = ([zero; 3], [zero; 3]);
            for axis in 0..3 {
                fixed[axis] = block.fixed[axis].simd_into(simd);
                mobile[axis] = block.mobile[axis].simd_into(simd);
            }
            let mut divisor = f32x8::splat(simd, self.d0_squared);
            for i in 0..3 {
                let mut offset = f32x8::splat(simd, shift[i]) - fixed[i];
                for j in 0..3 {
                    offset = mobile[j].mul_add(rotation[(i, j)], offset);
                }
                divisor = offset.mul_add(offset, divisor);
            }
            let term = f32x8::simd_from(simd, block.present) * self.d0_squared / divisor;
            let weight = term * term;
            sum += term;
            weights += weight;
            for i in 0..3 {
                let weighted = fixed[i] * weight;
                fixed_sums[i] += weighted;
                mobile_sums[i] = mobile[i].mul_add(weight, mobile_sums[i]);
                for j in 0..3 {
                    products[i][j] = weighted.mul_add(mobile[j], products[i][j]);
                }
            }
        }
        let mut moments = Moments {
            weight: weights.reduce_sum().into(),
            fixed: Vector3::zeros(),
            mobile: Vector3::zeros(),
            products: Matrix3::zeros(),
        };
        for i in 0..3 {
            moments.fixed[i] = fixed_sums[i].reduce_sum().into();
            moments.mobile[i] = mobile_sums[i].reduce_sum().into();
            for (j, product) in products[i].iter().enumerate() {
                moments.products[(i, j)] = product.reduce_sum().into();
            }
        }
        (sum.reduce_sum(), moments)
    }
}

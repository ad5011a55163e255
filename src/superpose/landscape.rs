//! The TM-score of a set of pairs as a function of the motion, on vector code.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};
use nalgebra::Vector3;

use super::least_squares::{Moments, between_origins};
use crate::model::{Point, Transform};

const LANES: usize = 8;

/// Eight pairs, coordinate by coordinate. `present` is 1 for a pair and 0 for padding.
#[derive(Clone, Copy, Default)]
struct Block {
    fixed: [[f32; LANES]; 3],
    mobile: [[f32; LANES]; 3],
    present: [f32; LANES],
}

/// The pairs and the scale d0. The points are centred, since single precision has no digits to
/// spare, and every motion here is one between the centred points.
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

    /// The sum of the terms under `motion`, and the moments with each pair weighted by the square
    /// of its term.
    pub(super) fn weigh(&self, motion: &Transform) -> (f32, Moments) {
        let motion = rows_of(motion);
        dispatch!(self.level, simd => {
            let (mut sum, mut sums) = (f32x8::splat(simd, 0.0), Sums::new(simd));
            for block in &self.blocks {
                let term = self.terms(block, block.squared_distances(simd, &motion));
                sum += term;
                sums.add(block, term * term);
            }
            (sum.reduce_sum(), sums.total())
        })
    }

    #[inline(always)]
    fn terms<S: Simd>(&self, block: &Block, squares: f32x8<S>) -> f32x8<S> {
        f32x8::simd_from(squares.simd, block.present) * self.d0_squared
            / (squares + self.d0_squared)
    }
}

/// Each row of the rotation, followed by that part of the translation.
fn rows_of(motion: &Transform) -> [[f32; 4]; 3] {
    let (turn, shift) = (&motion.rotation, &motion.translation);
    [0, 1, 2].map(|i| [turn[(i, 0)], turn[(i, 1)], turn[(i, 2)], shift[i]].map(|x| x as f32))
}

impl Block {
    #[inline(always)]
    fn squared_distances<S: Simd>(&self, simd: S, motion: &[[f32; 4]; 3]) -> f32x8<S> {
        let mut squares = f32x8::splat(simd, 0.0);
        for (row, fixed) in motion.iter().zip(self.fixed) {
            let mut offset = f32x8::splat(simd, row[3]) - f32x8::simd_from(simd, fixed);
            for (mobile, &factor) in self.mobile.into_iter().zip(row) {
                offset = f32x8::simd_from(simd, mobile).mul_add(factor, offset);
            }
            squares = offset.mul_add(offset, squares);
        }
        squares
    }
}

/// [`Moments`], lane by lane.
struct Sums<S: Simd> {
    weight: f32x8<S>,
    fixed: [f32x8<S>; 3],
    mobile: [f32x8<S>; 3],
    products: [[f32x8<S>; 3]; 3],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let zero = f32x8::splat(simd, 0.0);
        Self { weight: zero, fixed: [zero; 3], mobile: [zero; 3], products: [[zero; 3]; 3] }
    }

    #[inline(always)]
    fn add(&mut self, block: &Block, weight: f32x8<S>) {
        self.weight += weight;
        for i in 0..3 {
            let weighted = weight * f32x8::simd_from(weight.simd, block.fixed[i]);
            self.fixed[i] += weighted;
            self.mobile[i] = weight.mul_add(block.mobile[i], self.mobile[i]);
            for (product, mobile) in self.products[i].iter_mut().zip(block.mobile) {
                *product = weighted.mul_add(mobile, *product);
            }
        }
    }

    #[inline(always)]
    fn total(&self) -> Moments {
        let mut moments = Moments { weight: self.weight.reduce_sum().into(), ..Moments::default() };
        for i in 0..3 {
            moments.fixed[i] = self.fixed[i].reduce_sum().into();
            moments.mobile[i] = self.mobile[i].reduce_sum().into();
            for (j, product) in self.products[i].iter().enumerate() {
                moments.products[(i, j)] = product.reduce_sum().into();
            }
        }
        moments
    }
}

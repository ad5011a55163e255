//! STABULATE's score for two residues, on vector code.
//!
//! At distance d, with frames a turn of t radians apart, the score is ln(1 + 10 Pd Pt), where
//!
//! ```text
//! Pd = erfc(d / (D √2)) / F((d + D) / 100)    F(x) = x³ - 9 x⁴ / 16 + x⁶ / 32, and 1 from x = 2
//! Pt = erfc(t / (A √2)) / (G(t) + G(A))       G(t) = (t - sin t) / π
//! ```
//!
//! for D = DCUTOFF and A = ACUTOFF. The polynomials below are minimax fits, each within 1e-6 of its
//! function in relative terms. That matters, since F and G magnify erfc's tail a millionfold.

use std::f32::consts::{LN_2, LOG2_E};
use std::f64::consts::{PI, SQRT_2};

use fearless_simd::prelude::*;

use crate::superpose::criteria::Criteria;

/// The poses in a block: a whole number of vectors at every native width.
pub(crate) const POSES: usize = 16;

/// A C-alpha position and then the four parts of its frame's quaternion.
pub(crate) type Pose = [f32; 7];

/// The poses of neighbouring columns, part by part. A gap lies at infinity.
pub(crate) type PoseBlock = [[f32; POSES]; 7];

/// erfc(x) exp(x²) / u in u = 1 / (1 + 0.4 x), for x from 0 to 10.
const SCALED_ERFC: [f32; 8] = [
    0.225_459_95,
    0.229_670_27,
    0.176_963_12,
    0.298_319_04,
    -0.184_013_65,
    0.494_424_07,
    -0.292_039_04,
    0.051_215_827,
];
/// t / c in c², for the chord c = 2 sin(t / 4) between two unit quaternions and t up to π.
const TURN_PER_CHORD: [f32; 6] =
    [1.999_998_5, 0.083_383_754, 0.009_102_534, 0.001_921_415_1, -1.999_195_7e-4, 1.903_453_5e-4];
/// G(t) / t³ in t², for t up to π.
const TURN_SHARE: [f32; 5] =
    [0.053_051_636, -0.002_652_533_8, 6.311_927e-5, -8.668_304e-7, 6.780_218e-9];
/// 2^x, for x from -1/2 to 1/2.
const POWER_OF_TWO: [f32; 6] =
    [1.000_000_1, 0.693_146_94, 0.240_221_2, 0.055_507_135, 0.009_675_542, 0.001_327_646_8];
/// ln((1 + z) / (1 - z)) / z in z², for z up to 1/3.
const LOGARITHM: [f32; 4] = [1.999_999_6, 0.666_76, 0.395_894_65, 0.342_260_42];

/// The score's constants under one set of criteria.
#[derive(Clone, Copy)]
pub(crate) struct PairScore {
    dcutoff: f32,
    /// 1 / (D √2).
    per_distance: f32,
    /// 1 / (A √2) and G(A), if angles count.
    angle: Option<(f32, f32)>,
    /// The sum of the squares of erfc's arguments from which the score is taken as 0.
    reach: f32,
}

impl PairScore {
    pub(crate) fn new(criteria: &Criteria) -> Self {
        const NEGLIGIBLE: f64 = 1e-12;
        /// exp(-80) is near the smallest number that single precision holds.
        const LONGEST_REACH: f64 = 80.0;

        let acutoff = criteria.acutoff.to_radians();
        let share = (acutoff - acutoff.sin()) / PI;
        // F(x) is at least x³ / 8 up to x = 2.
        let least_f = ((criteria.dcutoff / 100.0).powi(3) / 8.0).min(1.0);
        let peak = 10.0 / least_f / if criteria.useangle { share } else { 1.0 };
        Self {
            dcutoff: criteria.dcutoff as f32,
            per_distance: (criteria.dcutoff * SQRT_2).recip() as f32,
            angle: (criteria.useangle).then_some(((acutoff * SQRT_2).recip() as f32, share as f32)),
            reach: (peak / NEGLIGIBLE).ln().min(LONGEST_REACH) as f32,
        }
    }

    /// Adds the scores of `pose` with each of `others` to `scores`.
    #[inline(always)]
    pub(crate) fn add_scores<S: Simd>(
        &self,
        simd: S,
        pose: &Pose,
        others: &[PoseBlock],
        scores: &mut [[f32; POSES]],
    ) {
        let width = S::f32s::LEN;
        for (block, scores) in others.iter().zip(scores) {
            for start in (0..POSES).step_by(width) {
                let mut other = [S::f32s::splat(simd, 0.0); 7];
                for (part, lanes) in other.iter_mut().zip(block) {
                    *part = S::f32s::from_slice(simd, &lanes[start..start + width]);
                }
                if let Some(score) = self.score(simd, pose, &other) {
                    let sums = &mut scores[start..start + width];
                    (S::f32s::from_slice(simd, sums) + score).store_slice(sums);
                }
            }
        }
    }

    /// None if every lane is out of reach, as most are in a large protein.
    #[inline(always)]
    fn score<S: Simd>(&self, simd: S, pose: &Pose, other: &[S::f32s; 7]) -> Option<S::f32s> {
        let zero = S::f32s::splat(simd, 0.0);
        let mut squared = zero;
        for axis in 0..3 {
            let offset = other[axis] - pose[axis];
            squared = offset.mul_add(offset, squared);
        }
        let mut exponent = squared * (self.per_distance * self.per_distance);
        if exponent.simd_lt(self.reach).all_false() {
            return None;
        }
        let distance = squared.sqrt();
        let mut odds = scaled_erfc(simd, distance * self.per_distance) * 10.0;
        let x = ((distance + self.dcutoff) * 0.01).min(2.0);
        let cube = x * x * x;
        let mut chance = cube * (cube * (1.0 / 32.0) - x * (9.0 / 16.0) + 1.0);

        if let Some((per_turn, cutoff_share)) = self.angle {
            // A quaternion and its negative are the same frame. The chord to the nearer of them
            // keeps its digits for a small turn, where a dot product would not.
            let (mut minus, mut plus) = (zero, zero);
            for part in 3..7 {
                let (difference, sum) = (other[part] - pose[part], other[part] + pose[part]);
                minus = difference.mul_add(difference, minus);
                plus = sum.mul_add(sum, plus);
            }
            let chord_squared = minus.min(plus);
            let turn = chord_squared.sqrt() * polynomial(simd, chord_squared, &TURN_PER_CHORD);
            let (argument, square) = (turn * per_turn, turn * turn);
            exponent = argument.mul_add(argument, exponent);
            odds *= scaled_erfc(simd, argument);
            chance *= (square * turn).mul_add(polynomial(simd, square, &TURN_SHARE), cutoff_share);
        }
        let score = ln_1p(simd, odds / chance * exp(simd, -exponent.min(self.reach)));
        Some(exponent.simd_lt(self.reach).select(score, zero))
    }
}

/// The coefficients start with the constant.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, coefficients: &[f32; N]) -> S::f32s {
    let mut value = S::f32s::splat(simd, coefficients[N - 1]);
    for &coefficient in coefficients[..N - 1].iter().rev() {
        value = value.mul_add(x, coefficient);
    }
    value
}

/// erfc(x) exp(x²), so that both erfc factors can share one exponential.
#[inline(always)]
fn scaled_erfc<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let u = S::f32s::splat(simd, 1.0) / x.mul_add(0.4, 1.0);
    u * polynomial(simd, u, &SCALED_ERFC)
}

const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// For x from -87 to 87.
#[inline(always)]
fn exp<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    /// Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias.
    const ROUNDER: f32 = ((3 << (MANTISSA_BITS - 1)) + 127) as f32;

    let power = x * LOG2_E;
    let rounded = power + ROUNDER;
    let fraction = power - (rounded - ROUNDER);
    S::f32s::from_bits(rounded.to_bits() << MANTISSA_BITS)
        * polynomial(simd, fraction, &POWER_OF_TWO)
}

/// ln(1 + x), for x from 0 up.
#[inline(always)]
fn ln_1p<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    let bits = (x + 1.0).to_bits();
    let exponent = (bits >> MANTISSA_BITS).to_float::<S::f32s>() - 127.0;
    let mantissa = S::f32s::from_bits((bits & ((1 << MANTISSA_BITS) - 1)) | 1.0_f32.to_bits());
    let excess = exponent.simd_eq(0.0).select(x, mantissa - 1.0);
    let z = excess / (excess + 2.0);
    exponent.mul_add(LN_2, z * polynomial(simd, z * z, &LOGARITHM))
}

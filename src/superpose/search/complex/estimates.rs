//! What each pair of chains would score under a motion, judged on coarse chains, eight motions at once.
//!
//! With no gap cost, H(i, j) = max(H(i-1, j-1) + s(i, j), H(i-1, j), H(i, j-1)), where s is the
//! TM-score's term. Unlike the search between two chains, this keeps the term's long tail: a chain
//! that is merely near its partner still has to choose between two.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};

use super::assignment::best_assignment;
use super::chains::Complex;
use crate::model::Polymer;
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position, mean};

/// A chain with each run of a few residues replaced by its centroid.
pub(super) struct CoarseChain {
    polymer: Polymer,
    residues: usize,
    pub(super) points: Vec<Position>,
}

impl CoarseChain {
    /// The chains of a complex, with at most `stride` residues to a point.
    pub(super) fn all_of(complex: &Complex, stride: usize) -> Vec<Self> {
        let coarsen = |(chain, polymer): (&Vec<Position>, Polymer)| {
            let count = chain.len().div_ceil(stride);
            let edge = |point: usize| point * chain.len() / count;
            let points = (0..count).map(|point| mean(&chain[edge(point)..edge(point + 1)]));
            Self { polymer, residues: chain.len(), points: points.collect() }
        };
        complex.chains.iter().zip(complex.traces.iter().map(|t| t.polymer)).map(coarsen).collect()
    }

    /// The residue in the middle of a point's run.
    pub(super) fn residue_at(&self, point: usize) -> usize {
        (2 * point + 1) * self.residues / (2 * self.points.len())
    }

    fn residues_per_point(&self) -> f32 {
        self.residues as f32 / self.points.len() as f32
    }
}

/// A motion, the `(mobile, fixed)` chains that it matches, and about what they would score.
#[derive(Clone)]
pub(super) struct Estimate {
    pub(super) motion: Motion,
    pub(super) chains: Vec<(usize, usize)>,
    pub(super) score: f32,
}

/// The best assignment under each of up to eight motions.
pub(super) fn estimate(
    level: Level,
    fixed: &[CoarseChain],
    mobile: &[CoarseChain],
    motions: &[Motion],
    d0: f32,
) -> Vec<Estimate> {
    let table = dispatch!(level, simd => score_chains(simd, fixed, mobile, motions, d0 * d0));
    let assign = |(lane, &motion): (usize, &Motion)| {
        let gain = |b: usize, a: usize| table[b * fixed.len() + a][lane];
        let chains = best_assignment(mobile.len(), fixed.len(), gain);
        Estimate { motion, score: chains.iter().map(|&(b, a)| gain(b, a)).sum(), chains }
    };
    motions.iter().enumerate().map(assign).collect()
}

/// A row for each mobile chain and a column for each fixed one, with a lane for each motion.
#[inline(always)]
fn score_chains<S: Simd>(
    simd: S,
    fixed: &[CoarseChain],
    mobile: &[CoarseChain],
    motions: &[Motion],
    d0_squared: f32,
) -> Vec<[f32; BLOCK]> {
    let zero = f32x8::splat(simd, 0.0);
    let mut terms = [[zero; 4]; 3];
    for (lane, motion) in motions.iter().enumerate() {
        for (axis, terms) in terms.iter_mut().enumerate() {
            for (k, term) in terms[..3].iter_mut().enumerate() {
                term[lane] = motion.rotation[(axis, k)];
            }
            terms[3][lane] = motion.shift[axis];
        }
    }
    let mut table = Vec::with_capacity(fixed.len() * mobile.len());
    let (mut moved, mut above) = (Vec::new(), Vec::new());
    for rows in mobile {
        moved.clear();
        for point in &rows.points {
            let mut lanes = [zero; 3];
            for (lanes, &[x, y, z, shift]) in lanes.iter_mut().zip(&terms) {
                *lanes = x * point.x + y * point.y + (z * point.z + shift);
            }
            moved.push(lanes);
        }
        for columns in fixed {
            if columns.polymer != rows.polymer {
                table.push([0.0; BLOCK]);
                continue;
            }
            above.clear();
            above.resize(moved.len(), zero);
            for point in &columns.points {
                let (mut diagonal, mut left) = (zero, zero);
                for (above, &[x, y, z]) in above.iter_mut().zip(&moved) {
                    let (x, y, z) = (x - point.x, y - point.y, z - point.z);
                    let term = (zero + d0_squared) / (x * x + y * y + (z * z + d0_squared));
                    left = left.max((diagonal + term).max(*above));
                    diagonal = std::mem::replace(above, left);
                }
            }
            let weight = rows.residues_per_point().min(columns.residues_per_point());
            table.push((above[moved.len() - 1] * weight).into());
        }
    }
    table
}

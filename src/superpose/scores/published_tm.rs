//! The TM-score by the search that Zhang and Skolnick published (2004, Proteins 57:702), with
//! TM-align's cutoffs for a short chain, and one fit in each vector lane.

use std::iter::successors;

use fearless_simd::{Level, dispatch, f64x8, prelude::*, u64x8};
use nalgebra::{Matrix3, Vector3};

use super::scale::Scale;
use super::tm_objective::TmFit;
use crate::model::{Point, Transform, squared_distance};
use crate::superpose::geometry::least_squares::between_origins;
use crate::superpose::geometry::rotation::{LEAST_DIVISOR, by_eigenvector, closed_form, dot};

const LANES: usize = 8;
/// Fewer pairs do not fix a rotation.
const FEWEST_FITTED: usize = 3;
const WORD: usize = u64::BITS as usize;

/// Some of the pairs, one bit for each.
type Subset = u128;

/// All that a fit needs: the sum of (fixed, 1) x (mobile, 1) transposed, row by row.
type MomentSums = [f64; SUMS];
const SUMS: usize = 16;

/// Every stretch of n, n / 2, ... 4 pairs is fitted; then the pairs that lie close are, until they
/// stay the same. Most starts soon reach a set that was met before, and are dropped there.
/// There must be fewer than 128 pairs. It costs O(n² log n).
pub(crate) fn published_tm_score(
    level: Level,
    pairs: &[(Point, Point)],
    length: usize,
    scale: &Scale,
) -> TmFit {
    const FIRST_CUTOFF: f64 = 3.5;
    const LATER_CUTOFF: f64 = 5.5;

    debug_assert!(pairs.len() < Subset::BITS as usize);
    let Some(&(fixed_origin, mobile_origin)) = pairs.first() else {
        return TmFit::default();
    };
    let origins = [fixed_origin, mobile_origin].map(Vector3::from);
    let near_origin = |&(a, b): &(Point, Point)| {
        ((Vector3::from(a) - origins[0]).into(), (Vector3::from(b) - origins[1]).into())
    };
    let pairs: Vec<(Point, Point)> = pairs.iter().map(near_origin).collect();
    let count = pairs.len();
    let mut search = PublishedSearch {
        totals: running_totals(&pairs),
        pairs,
        d0_squared: scale.d0(length).powi(2),
        cutoff: FIRST_CUTOFF,
        best_sum: 0.0,
        best_motion: Transform::default(),
    };

    let stretches = |size: usize| (0..=count - size).map(move |first| ((1 << size) - 1) << first);
    let mut wave: Vec<Subset> = stretch_lengths(count).flat_map(stretches).collect();
    let mut met: Vec<Subset> = Vec::new();
    while !wave.is_empty() {
        for batch in wave.chunks_mut(LANES) {
            dispatch!(level, simd => search.advance(simd, batch));
        }
        search.cutoff = LATER_CUTOFF;
        wave.sort_unstable();
        wave.dedup();
        wave.retain(|subset| met.binary_search(subset).is_err());
        met.extend(&wave);
        met.sort_unstable();
    }
    TmFit {
        score: search.best_sum / length as f64,
        transform: between_origins(&search.best_motion, &origins[0], &origins[1]),
    }
}

/// n, n / 2, ... 4: the lengths of the stretches of n pairs from which a search starts.
pub(super) fn stretch_lengths(count: usize) -> impl Iterator<Item = usize> {
    const SHORTEST: usize = 4;
    successors(Some(count), |&size| (size > SHORTEST).then(|| (size / 2).max(SHORTEST)))
}

fn running_totals(pairs: &[(Point, Point)]) -> Vec<MomentSums> {
    let mut totals = Vec::with_capacity(pairs.len() + 1);
    let mut total = [0.0; SUMS];
    totals.push(total);
    for &([a, b, c], [x, y, z]) in pairs {
        for (k, sum) in total.iter_mut().enumerate() {
            *sum += [a, b, c, 1.0][k / 4] * [x, y, z, 1.0][k % 4];
        }
        totals.push(total);
    }
    totals
}

struct PublishedSearch {
    pairs: Vec<(Point, Point)>,
    /// Entry k covers the first k pairs.
    totals: Vec<MomentSums>,
    d0_squared: f64,
    cutoff: f64,
    best_sum: f64,
    best_motion: Transform,
}

/// One motion in each lane, with the rotation row by row.
struct LaneMotions<S: Simd> {
    rotation: [[f64x8<S>; 3]; 3],
    translation: [f64x8<S>; 3],
}

impl<S: Simd> LaneMotions<S> {
    #[inline(always)]
    fn lane(&self, lane: usize) -> Transform {
        Transform {
            rotation: Matrix3::from_fn(|i, j| self.rotation[i][j][lane]),
            translation: Vector3::from_fn(|i, _| self.translation[i][lane]),
        }
    }
}

impl PublishedSearch {
    /// Fits and scores each subset, and replaces it with the pairs that then lie close.
    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, batch: &mut [Subset]) {
        let motions = self.fit(simd, batch);
        let mut sums = f64x8::splat(simd, 0.0);
        let none = u64x8::splat(simd, 0);
        let mut close = [none; 2];
        for (word, pairs) in close.iter_mut().zip(self.pairs.chunks(WORD)) {
            for (bit, (fixed, mobile)) in pairs.iter().enumerate() {
                let mut squares = f64x8::splat(simd, 0.0);
                for (i, row) in motions.rotation.iter().enumerate() {
                    let mut offset = motions.translation[i] - fixed[i];
                    for (entry, &coordinate) in row.iter().zip(mobile) {
                        offset = entry.mul_add(coordinate, offset);
                    }
                    squares = offset.mul_add(offset, squares);
                }
                sums += f64x8::splat(simd, self.d0_squared) / (squares + self.d0_squared);
                let is_close = squares.simd_lt(self.cutoff * self.cutoff);
                *word |= is_close.select(u64x8::splat(simd, 1 << bit), none);
            }
        }
        for (lane, subset) in batch.iter_mut().enumerate() {
            if sums[lane] > self.best_sum {
                (self.best_sum, self.best_motion) = (sums[lane], motions.lane(lane));
            }
            *subset = Subset::from(close[1][lane]) << WORD | Subset::from(close[0][lane]);
            if subset.count_ones() < FEWEST_FITTED as u32 {
                *subset = self.widened(&motions.lane(lane));
            }
        }
    }

    #[inline(always)]
    fn fit<S: Simd>(&self, simd: S, batch: &[Subset]) -> LaneMotions<S> {
        // Spare lanes repeat the last subset.
        let mut sums = [[0.0; LANES]; SUMS];
        for lane in 0..LANES {
            let total = self.sums_of(batch[lane.min(batch.len() - 1)]);
            for (lanes, value) in sums.iter_mut().zip(total) {
                lanes[lane] = value;
            }
        }
        let sum = |i: usize, j: usize| f64x8::simd_from(simd, sums[4 * i + j]);
        let share = f64x8::splat(simd, 1.0) / sum(3, 3);
        let (fixed_sum, mobile_sum) =
            ([sum(0, 3), sum(1, 3), sum(2, 3)], [sum(3, 0), sum(3, 1), sum(3, 2)]);
        let mut covariance = [[share; 3]; 3];
        for (i, row) in covariance.iter_mut().enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = sum(i, j) - fixed_sum[i] * share * mobile_sum[j];
            }
        }

        let (mut rotation, divisors) = closed_form(covariance);
        let is_trusted = divisors.simd_ge(LEAST_DIVISOR).to_bitmask();
        for lane in (0..batch.len()).filter(|lane| is_trusted >> lane & 1 == 0) {
            let sound = by_eigenvector(&Matrix3::from_fn(|i, j| covariance[i][j][lane]));
            let by_rows = sound.unwrap_or_else(Matrix3::identity).transpose();
            for (entry, &value) in rotation.as_flattened_mut().iter_mut().zip(&by_rows) {
                entry[lane] = value;
            }
        }
        let mut translation = fixed_sum;
        for (part, &row) in translation.iter_mut().zip(&rotation) {
            *part = (*part - dot(row, mobile_sum)) * share;
        }
        LaneMotions { rotation, translation }
    }

    /// A subset is a few runs, and a run's sums are the difference of two running totals.
    #[inline(always)]
    fn sums_of(&self, subset: Subset) -> MomentSums {
        let mut edges = subset ^ subset << 1;
        let mut total = [0.0; SUMS];
        while edges != 0 {
            // Each edge flips the sign of all that came before it, so ends add and starts subtract.
            for (total, before) in
                total.iter_mut().zip(&self.totals[edges.trailing_zeros() as usize])
            {
                *total = before - *total;
            }
            edges &= edges - 1;
        }
        total
    }

    /// The close pairs once the cutoff has grown, half an ångström at a time, to take in three.
    #[cold]
    fn widened(&self, motion: &Transform) -> Subset {
        let distance = |&(a, b): &(Point, Point)| squared_distance(a, motion.apply(b)).sqrt();
        let mut distances: Vec<f64> = self.pairs.iter().map(distance).collect();
        let (_, third, _) = distances
            .select_nth_unstable_by((FEWEST_FITTED - 1).min(self.pairs.len() - 1), f64::total_cmp);
        let cutoff = self.cutoff.max((*third * 2.0).floor() / 2.0 + 0.5);
        let is_close = self.pairs.iter().rev().map(|pair| distance(pair) < cutoff);
        is_close.fold(0, |subset, is_close| subset << 1 | Subset::from(is_close))
    }
}

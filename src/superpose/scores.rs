//! The TM-score (Zhang and Skolnick 2004, Proteins 57:702), and the search for the superposition
//! that gives its highest value.

use super::landscape::Landscape;
use super::least_squares::{fit_points, squared_distance};
use super::short_chains::published_tm_score;
use crate::model::{Point, Transform};
use crate::simd;

/// Below this length d0 is so small that the published search stops short of the true maximum by
/// more than 0.005, and by as much as 0.1 for a peptide.
const SHORT_CHAIN: usize = 100;

/// The distance at which a pair scores one half, for a chain of this length.
pub(crate) fn d0(length: usize) -> f64 {
    (1.24 * (length as f64 - 15.0).cbrt() - 1.8).max(0.5)
}

/// The TM-score, by the shorter chain, that the search passes for about one in twenty pairs of
/// unrelated chains. Short peptides often look alike, and a longer partner offers more places to
/// try. The curve was fitted to pieces of 4 to 200 residues from 68 domains unlike each other.
pub(super) fn chance_level(shorter: usize, longer: usize) -> f64 {
    let spare = 1.0 - shorter as f64 / longer as f64;
    (0.36 + 2.7 / shorter as f64 + 0.16 * spare).min(0.98)
}

/// A TM-score and the motion of the mobile points that gives it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TmFit {
    pub(crate) score: f64,
    pub(crate) transform: Transform,
}

/// The TM-score that is reported: the figure that other programs give for the same pairs. For all
/// but short chains that is the true maximum, which is also the cheaper to find.
pub(super) fn reported_tm_score(
    pairs: &[(Point, Point)],
    length: usize,
    start: &Transform,
) -> TmFit {
    if pairs.len().max(length) < SHORT_CHAIN {
        published_tm_score(simd::level(), pairs, length)
    } else {
        best_tm_score(pairs, length, start)
    }
}

/// The highest TM-score of `(fixed, mobile)` pairs over all superpositions: the sum of
/// 1 / (1 + (d / d0)²) over the pairs, divided by `length`. It is at least the score at `start`.
///
/// The score has many local maxima. Besides `start`, the search climbs from the fits of all the
/// pairs, of their halves, their quarters and so on, until the pieces are too small to lead to
/// anything better than what it has. A good alignment therefore costs far less than a poor one.
pub(crate) fn best_tm_score(pairs: &[(Point, Point)], length: usize, start: &Transform) -> TmFit {
    /// Steps that each piece's fit is given before the most promising ones climb to the top.
    const TRIAL_STEPS: usize = 2;
    const FINALISTS: usize = 2;
    const MOST_PIECES: usize = 256;
    const SMALLEST_PIECE: usize = 3;

    let landscape = Landscape::new(simd::level(), pairs, d0(length));
    let mut best = climb(&landscape, landscape.centred(start), MOST_STEPS);
    let mut size = pairs.len();
    while size > 0 {
        let stride = (size / 2).max(pairs.len() / MOST_PIECES).max(1);
        let mut trials: Vec<Height> = (pairs.windows(size).step_by(stride))
            .filter_map(|piece| fit_points(piece.iter().map(|&(a, b)| (a, b, 1.0))))
            .map(|motion| climb(&landscape, landscape.centred(&motion), TRIAL_STEPS))
            .collect();
        trials.sort_by(|a, b| b.sum.total_cmp(&a.sum));
        for trial in trials.iter().take(FINALISTS) {
            let top = climb(&landscape, trial.motion, MOST_STEPS);
            if top.sum > best.sum {
                best = top;
            }
        }
        // A better superposition must score on pairs that this one misses.
        let missed = pairs.len() as f32 - best.sum;
        if size <= SMALLEST_PIECE || (size as f32) < best.sum * best.sum / (3.0 * missed.max(0.0)) {
            break;
        }
        size = (size / 2).max(SMALLEST_PIECE);
    }
    polish(pairs, length, landscape.uncentred(&best.motion))
}

/// The local maximum that `start` leads to: the sum of the terms there, and the motion.
pub(super) fn climb_tm_score(
    pairs: &[(Point, Point)],
    d0: f64,
    start: &Transform,
) -> (f64, Transform) {
    let landscape = Landscape::new(simd::level(), pairs, d0);
    let top = climb(&landscape, landscape.centred(start), MOST_STEPS);
    (top.sum.into(), landscape.uncentred(&top.motion))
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
    TmFit { score: sum / length.max(1) as f64, transform }
}

/// The sum of the terms under a motion between the centred points.
#[derive(Clone, Copy)]
struct Height {
    sum: f32,
    motion: Transform,
}

/// Enough for any climb to reach its top.
const MOST_STEPS: usize = 100;

/// Least squares, again and again, with each pair weighted by the square of its term. A term is
/// convex in d², so its tangent bounds it from below and no step can lose score.
fn climb(landscape: &Landscape, motion: Transform, steps: usize) -> Height {
    let mut height = Height { sum: 0.0, motion };
    for _ in 0..steps {
        let (sum, moments) = landscape.weigh(&height.motion);
        let gain = sum - std::mem::replace(&mut height.sum, sum);
        match (gain > 5e-5 * sum).then(|| moments.solve()).flatten() {
            Some(next) => height.motion = next,
            None => break,
        }
    }
    height
}

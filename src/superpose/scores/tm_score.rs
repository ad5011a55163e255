//! The TM-score (Zhang and Skolnick 2004, Proteins 57:702), and the search for the superposition
//! that gives its highest value. Pairs of points are `(fixed, mobile)`.

use nalgebra::Vector3;

use super::published_tm::published_tm_score;
use super::scale::Scale;
use super::tm_objective::{TmFit, TmObjective, polish, tm_term};
use crate::model::{Point, Transform};
use crate::simd;
use crate::superpose::geometry::least_squares::{between_origins, fit_pairs};

/// Below this length d0 is so small that the published search stops short of the true maximum by
/// more than 0.005, and by as much as 0.1 for a peptide.
const SHORT_CHAIN: usize = 100;

/// Enough for any climb to reach its top.
const MOST_STEPS: usize = 100;
/// A step that gains less than this share of the score ends a climb.
const LEAST_GAIN: f32 = 5e-5;

/// The TM-score that is reported: the figure that other programs give for the same pairs. For all
/// but short chains that is the true maximum, which is also the cheaper to find.
pub(crate) fn reported_tm_score(
    pairs: &[(Point, Point)],
    length: usize,
    scale: &Scale,
    start: &Transform,
) -> TmFit {
    if pairs.len().max(length) < SHORT_CHAIN {
        published_tm_score(simd::level(), pairs, length, scale)
    } else {
        best_tm_score(pairs, length, scale, start)
    }
}

/// The highest TM-score of the pairs over all superpositions: the sum of 1 / (1 + (d / d0)²) over
/// them, divided by `length`. It is at least the score at `start`.
///
/// The score has many local maxima. Besides `start`, the search climbs from the fits of all the
/// pairs, of their halves, their quarters and so on, until the pieces are too small to lead to
/// anything better than what it has. A good alignment therefore costs far less than a poor one.
pub(crate) fn best_tm_score(
    pairs: &[(Point, Point)],
    length: usize,
    scale: &Scale,
    start: &Transform,
) -> TmFit {
    /// Steps that each piece's fit is given before the most promising ones climb to the top.
    const TRIAL_STEPS: usize = 2;
    const FINALISTS: usize = 2;
    const MOST_PIECES: usize = 256;
    const SMALLEST_PIECE: usize = 3;
    /// Pieces go on down to 1 / this of the size that should be enough to find a better fit.
    const SAFETY_FACTOR: f32 = 3.0;

    let d0 = scale.d0(length);
    let centred = CentredPairs::new(pairs, d0);
    let mut best = centred.climb(centred.centre(start), MOST_STEPS);
    let mut size = pairs.len();
    while size > 0 {
        let stride = (size / 2).max(pairs.len() / MOST_PIECES).max(1);
        let mut trials: Vec<Iterate> = (pairs.windows(size).step_by(stride))
            .filter_map(fit_pairs)
            .map(|motion| centred.climb(centred.centre(&motion), TRIAL_STEPS))
            .collect();
        trials.sort_by(|a, b| b.sum.total_cmp(&a.sum));
        for trial in trials.iter().take(FINALISTS) {
            let top = centred.climb(trial.motion, MOST_STEPS);
            if top.sum > best.sum {
                best = top;
            }
        }
        // A better superposition must score on pairs that this one misses.
        let missed = (pairs.len() as f32 - best.sum).max(0.0);
        if size <= SMALLEST_PIECE || (size as f32) < best.sum * best.sum / (SAFETY_FACTOR * missed)
        {
            break;
        }
        size = (size / 2).max(SMALLEST_PIECE);
    }
    let transform = polish(pairs, d0, &centred.uncentre(&best.motion));
    let sum = (pairs.iter())
        .fold(0.0, |sum, &(fixed, mobile)| sum + tm_term(fixed, transform.apply(mobile), d0));
    TmFit { score: sum / length.max(1) as f64, transform }
}

/// The local maximum that `start` leads to: the sum of the terms there, and the motion.
pub(crate) fn climb_tm_score(
    pairs: &[(Point, Point)],
    d0: f64,
    start: &Transform,
) -> (f64, Transform) {
    let centred = CentredPairs::new(pairs, d0);
    let top = centred.climb(centred.centre(start), MOST_STEPS);
    (top.sum.into(), centred.uncentre(&top.motion))
}

/// The objective for pairs that may lie anywhere, with each side measured from its centre.
struct CentredPairs {
    objective: TmObjective,
    fixed_centre: Vector3<f64>,
    mobile_centre: Vector3<f64>,
    d0: f32,
}

/// A motion between the centred points, and the sum of the terms that it has reached.
#[derive(Clone, Copy)]
struct Iterate {
    sum: f32,
    motion: Transform,
}

impl CentredPairs {
    fn new(pairs: &[(Point, Point)], d0: f64) -> Self {
        let centre = |side: fn(&(Point, Point)) -> Point| {
            let sum: Vector3<f64> = pairs.iter().map(|pair| Vector3::from(side(pair))).sum();
            sum / pairs.len().max(1) as f64
        };
        let (fixed_centre, mobile_centre) = (centre(|pair| pair.0), centre(|pair| pair.1));
        let from = |centre: Vector3<f64>, point: Point| {
            (Vector3::from(point) - centre).map(|x: f64| x as f32)
        };
        let mut objective = TmObjective::new(simd::level());
        objective
            .load_with(pairs, |pair| (from(fixed_centre, pair.0), from(mobile_centre, pair.1)));
        Self { objective, fixed_centre, mobile_centre, d0: d0 as f32 }
    }

    fn centre(&self, motion: &Transform) -> Transform {
        between_origins(motion, &-self.fixed_centre, &-self.mobile_centre)
    }

    fn uncentre(&self, motion: &Transform) -> Transform {
        between_origins(motion, &self.fixed_centre, &self.mobile_centre)
    }

    /// Takes steps until one gains next to nothing, or `steps` are taken.
    fn climb(&self, motion: Transform, steps: usize) -> Iterate {
        let mut reached = Iterate { sum: 0.0, motion };
        for _ in 0..steps {
            let (sum, moments) = self.objective.weigh(&reached.motion.into(), self.d0);
            let gain = sum - std::mem::replace(&mut reached.sum, sum);
            match (gain > LEAST_GAIN * sum).then(|| moments.solve()).flatten() {
                Some(next) => reached.motion = next,
                None => break,
            }
        }
        reached
    }
}

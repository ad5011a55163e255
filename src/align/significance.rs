//! What a set of shuffled scores says about the real one.

use std::f64::consts::PI;

/// Euler's constant, to the four places that the fit is defined with.
const EULER: f64 = 0.5772;

/// What [`shuffle_test`](super::shuffle_test) found.
///
/// When all shuffles score alike nothing can be inferred: `p_value` is 1, `mu` is the mean, and
/// `sd`, `z`, `lambda` and the higher moments are 0.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Significance {
    /// The best score with nothing shuffled.
    pub score: f64,
    /// The mean of the shuffled scores.
    pub mean: f64,
    /// Their standard deviation, the root of `variance`.
    pub sd: f64,
    /// Their sample variance, which divides by one less than their number.
    pub variance: f64,
    /// The mean cube of their z-scores.
    pub skewness: f64,
    /// The mean fourth power of their z-scores, less 3, so that a normal distribution gives 0.
    pub kurtosis: f64,
    /// How many standard deviations `score` lies above the mean.
    pub z: f64,
    /// The decay constant of the extreme-value distribution with this mean and deviation.
    pub lambda: f64,
    /// That distribution's mode.
    pub mu: f64,
    /// The chance under it of reaching `score`. It is never 0: the least is about 2e-308.
    pub p_value: f64,
    /// The score of each shuffle, in order.
    pub scores: Vec<f64>,
    /// A spread no larger than this may be rounding alone.
    pub(crate) rounding: f64,
}

impl Significance {
    /// `scores` holds two or more.
    pub(crate) fn new(score: f64, scores: Vec<f64>, rounding: f64) -> Self {
        let (mean, sd) = mean_and_deviation(&scores);
        let mut result = Self {
            score,
            mean,
            sd: 0.0,
            variance: 0.0,
            skewness: 0.0,
            kurtosis: 0.0,
            z: 0.0,
            lambda: 0.0,
            mu: mean,
            p_value: 1.0,
            scores,
            rounding,
        };
        if sd > rounding {
            result.fit(sd);
        }
        result
    }

    fn fit(&mut self, sd: f64) {
        let (mut cubes, mut fourths) = (0.0, 0.0);
        for score in &self.scores {
            let z = (score - self.mean) / sd;
            cubes += z * z * z;
            fourths += z * z * z * z;
        }
        let count = self.scores.len() as f64;
        self.sd = sd;
        self.variance = sd * sd;
        self.skewness = cubes / count;
        self.kurtosis = fourths / count - 3.0;
        self.z = (self.score - self.mean) / sd;
        self.lambda = PI / (sd * 6.0_f64.sqrt());
        self.mu = self.mean - EULER / self.lambda;
        // 1 - exp(-x) would round to 0 from x = 1e-16 down.
        let expected = libm::exp(-self.lambda * (self.score - self.mu));
        self.p_value = (-libm::expm1(-expected)).max(f64::MIN_POSITIVE);
    }

    /// How much more the real score has changed since `earlier` than the same shuffles have, in
    /// standard deviations of their changes. `None` if the runs differ in size, or if all shuffles
    /// changed alike.
    pub(crate) fn delta_sigma(&self, earlier: &Self) -> Option<f64> {
        if self.scores.len() != earlier.scores.len() {
            return None;
        }
        let pairs = self.scores.iter().zip(&earlier.scores);
        let changes: Vec<f64> = pairs.map(|(now, before)| now - before).collect();
        let (mean, sd) = mean_and_deviation(&changes);
        (sd > self.rounding + earlier.rounding).then(|| (self.score - earlier.score - mean) / sd)
    }
}

fn mean_and_deviation(sample: &[f64]) -> (f64, f64) {
    let count = sample.len() as f64;
    let mean = sample.iter().sum::<f64>() / count;
    let squares: f64 = sample.iter().map(|value| (value - mean) * (value - mean)).sum();
    (mean, (squares / (count - 1.0)).sqrt())
}

//! From the evidence of a comparison to its score, and from the score to an E-value.

use fearless_simd::Level;

use super::evidence::Evidence;
use super::network::{Layer, tables};

/// The network adds at most this to the baseline, so that it cannot run wild on a pair unlike any
/// that it has seen.
const MOST_LEARNT: f32 = 15.0;

pub(super) struct Ranking {
    /// The first output is the log-odds of one fold, less the baseline.
    layers: [Layer; 2],
    /// Rising log-odds, and minus the binary logarithm of the share of pairs from different folds
    /// that reach each.
    tail: Vec<[f64; 2]>,
}

impl Ranking {
    pub(super) fn parse(text: &str) -> Self {
        let tables = tables(text);
        Self {
            layers: std::array::from_fn(|k| Layer::new(&tables[k])),
            tail: tables[2].iter().map(|row| [row[0].into(), row[1].into()]).collect(),
        }
    }

    /// In bits: one pair of unrelated domains in 2^score scores as well.
    pub(super) fn score(&self, level: Level, evidence: &Evidence) -> f64 {
        let hidden = self.layers[0].rectified(level, &evidence.features);
        let learnt = self.layers[1].linear(level, &hidden)[0];
        self.bits((evidence.baseline + MOST_LEARNT * libm::tanhf(learnt / MOST_LEARNT)).into())
    }

    /// Straight between the table's rows and above them. Below them it fades to zero.
    fn bits(&self, log_odds: f64) -> f64 {
        let after =
            self.tail.partition_point(|row| row[0] < log_odds).clamp(1, self.tail.len() - 1);
        let ([from, low], [to, high]) = (self.tail[after - 1], self.tail[after]);
        let rise = (log_odds - from) * (high - low) / (to - from);
        if rise >= 0.0 { low + rise } else { low * libm::exp(rise / low) }
    }
}

/// How many of so many unrelated entries are expected to score as well.
pub(super) fn evalue(score: f64, entries: usize) -> f64 {
    entries as f64 * libm::exp2(-score)
}

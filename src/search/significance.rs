//! From the features of a comparison to its score, and from the score to an E-value.

use super::evidence::FEATURES;
use super::network::tables;

pub(super) struct Ranking {
    /// The weighted sum of the features is the log-odds of one fold, but for a constant.
    weights: Vec<f32>,
    /// Rising log-odds, and minus the binary logarithm of the share of pairs from different folds
    /// that reach each.
    tail: Vec<[f64; 2]>,
}

impl Ranking {
    pub(super) fn parse(text: &str) -> Self {
        let tables = tables(text);
        debug_assert_eq!(tables[0][0].len(), FEATURES, "a weight for each feature");
        Self {
            weights: tables[0][0].clone(),
            tail: tables[1].iter().map(|row| [row[0].into(), row[1].into()]).collect(),
        }
    }

    /// In bits: one pair of unrelated domains in 2^score scores as well.
    pub(super) fn score(&self, features: &[f32; FEATURES]) -> f64 {
        self.bits(features.iter().zip(&self.weights).map(|(x, w)| f64::from(x * w)).sum())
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

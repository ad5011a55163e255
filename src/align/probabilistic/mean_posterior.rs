//! Match probabilities of several pairs of rows, averaged in their groups' own columns.

use super::expected_accuracy::{Match, summed};
use super::row::Row;

/// One pair of rows, a row from each group.
pub(super) struct RowPair<'a> {
    pub rows: [&'a Row; 2],
    /// Between the rows' residues.
    pub matches: Vec<Match>,
    pub weight: f32,
}

/// Scales the pairs' weights so that they sum to `total`.
pub(super) fn normalise(pairs: &mut [RowPair], total: f32) {
    let sum: f32 = pairs.iter().map(|pair| pair.weight).sum();
    for pair in pairs {
        pair.weight = total * (pair.weight / sum);
    }
}

pub(super) struct MeanPosterior {
    /// Rising by the first group's column.
    pub links: Vec<Match>,
    /// How much each pair counts. They sum to 1.
    weights: Vec<f32>,
    /// For each side and column, a bit for each pair that has a residue there.
    coverage: [Vec<u32>; 2],
}

impl MeanPosterior {
    /// The mean of up to 32 pairs, in groups of these widths.
    pub(super) fn new(pairs: &[RowPair], widths: [usize; 2]) -> Self {
        let mut coverage = widths.map(|width| vec![0; width]);
        let mut links = Vec::with_capacity(pairs.iter().map(|pair| pair.matches.len()).sum());
        for (bit, RowPair { rows, matches, weight }) in pairs.iter().enumerate() {
            links.extend(matches.iter().map(|link| Match {
                first: rows[0].columns[link.first as usize],
                second: rows[1].columns[link.second as usize],
                weight: link.weight * weight,
            }));
            for (coverage, row) in coverage.iter_mut().zip(rows) {
                row.columns.iter().for_each(|&column| coverage[column as usize] |= 1 << bit);
            }
        }
        let weights = pairs.iter().map(|pair| pair.weight).collect();
        Self { links: summed(&links, widths), weights, coverage }
    }

    /// The mean probability of a match among the pairs of rows that have both its columns.
    pub(super) fn probability(&self, link: &Match) -> f32 {
        let both = self.coverage[0][link.first as usize] & self.coverage[1][link.second as usize];
        let weights = self.weights.iter().enumerate();
        let possible: f32 =
            weights.filter(|(pair, _)| both >> pair & 1 == 1).map(|pair| pair.1).sum();
        if possible > 0.0 { (link.weight / possible).min(1.0) } else { 0.0 }
    }
}

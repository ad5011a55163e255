//! How probable it is that two groups' columns belong together, from a sample of pairs of rows.

use std::sync::{Mutex, PoisonError};

use super::expected_accuracy::{Match, summed};
use super::pair_hmm::{HmmBuffers, LANES, PairHmm, Position, Posterior};
use super::parameters::{NEARNESS, SHARPNESS};
use super::profile::GroupProfile;
use super::query_profile::query_profile;
use super::scoring::{Gaps, Scoring};
use crate::{Monitor, Result};

/// The largest table that is kept whole: 64 MB.
const MOST_CELLS: usize = 1 << 20;

/// Log odds, in nats, within which one pair of rows is hardly better than another.
const NOISE: f32 = 10.0;

/// The pairs' match probabilities, averaged in the groups' own columns.
pub(super) struct MeanPosterior {
    /// Rising by the first group's column.
    pub links: Vec<Match>,
    /// How much each pair counts. They sum to 1.
    weights: Vec<f32>,
    /// For each side and column, a bit for each pair that has a residue there.
    coverage: [Vec<u8>; 2],
}

impl MeanPosterior {
    /// The mean probability of a match among the pairs of rows that have both its columns.
    pub(super) fn probability(&self, link: &Match) -> f32 {
        let both = self.coverage[0][link.first as usize] & self.coverage[1][link.second as usize];
        let weights = self.weights.iter().enumerate();
        let possible: f32 =
            weights.filter(|(pair, _)| both >> pair & 1 == 1).map(|pair| pair.1).sum();
        if possible > 0.0 { (link.weight / possible).min(1.0) } else { 0.0 }
    }
}

/// Computes mean posteriors, on any number of threads at once.
pub(super) struct PosteriorEstimator {
    scoring: Scoring,
    monitor: Monitor,
    spare: Mutex<Vec<HmmBuffers>>,
}

impl PosteriorEstimator {
    pub(super) fn new(monitor: Monitor) -> Self {
        Self { scoring: Scoring::new(), monitor, spare: Mutex::default() }
    }

    pub(super) fn estimate(&self, profiles: &[GroupProfile; 2]) -> Result<MeanPosterior> {
        let pairs = sample_pairs(profiles);
        let sharpness = SHARPNESS * (profiles[0].diversity + profiles[1].diversity);
        let queries = pairs.iter().map(|(rows, _)| {
            [0, 1].map(|side| query_profile(&profiles[side], rows[side], &self.scoring))
        });
        let found = self.posteriors(queries.collect(), sharpness)?;

        // A pair that aligns well counts for more.
        let strength = |posterior: &Posterior| posterior.log_odds.max(0.0) + NOISE;
        let best = found.iter().map(strength).fold(NOISE, f32::max);
        let weights = pairs.iter().zip(&found);
        let mut weights: Vec<f32> = weights
            .map(|((_, weight), posterior)| weight * (strength(posterior) / best).powf(NEARNESS))
            .collect();
        let total: f32 = weights.iter().sum();

        let widths = profiles.each_ref().map(|profile| profile.columns.len());
        let mut coverage = widths.map(|width| vec![0; width]);
        let mut links = Vec::new();
        for (pair, (posterior, weight)) in found.iter().zip(&mut weights).enumerate() {
            *weight /= total;
            links.extend(
                posterior.links.iter().map(|link| Match { weight: link.weight * *weight, ..*link }),
            );
            for side in 0..2 {
                for &column in &profiles[side].rows[pairs[pair].0[side]].columns {
                    coverage[side][column as usize] |= 1 << pair;
                }
            }
        }
        Ok(MeanPosterior { links: summed(&links, widths), weights, coverage })
    }

    fn posteriors(
        &self,
        mut queries: Vec<[Vec<Position>; 2]>,
        sharpness: f32,
    ) -> Result<Vec<Posterior>> {
        let longest = queries.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let (gaps, reward) = Gaps::for_length(longest);
        // With the shorter profile down the rows, all the places where it might begin compete at
        // once.
        let [height, width] = [0, 1].map(|side| queries.iter().map(|pair| pair[side].len()).max());
        let turned = height > width;
        for pair in &mut queries {
            if turned {
                pair.reverse();
            }
            for position in &mut pair[0] {
                position.vector = self
                    .scoring
                    .odds_against(&position.vector, sharpness)
                    .map(|odds| odds * reward);
            }
        }
        let hmm = PairHmm { gaps, level: crate::simd::level(), most_cells: MOST_CELLS };
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut buffers = spare().pop().unwrap_or_default();
        let mut found = hmm.posteriors(&queries, &mut buffers, &self.monitor)?;
        spare().push(buffers);
        if turned {
            for link in found.iter_mut().flat_map(|posterior| &mut posterior.links) {
                (link.first, link.second) = (link.second, link.first);
            }
        }
        Ok(found)
    }
}

/// A row from each side, and the pair's weight: all pairs if they fit one vector, or else a sample.
fn sample_pairs([first, second]: &[GroupProfile; 2]) -> Vec<([usize; 2], f32)> {
    if first.rows.len().saturating_mul(second.rows.len()) <= LANES {
        let pairs = (0..first.rows.len()).flat_map(|a| (0..second.rows.len()).map(move |b| [a, b]));
        return pairs.map(|[a, b]| ([a, b], first.weights[a] * second.weights[b])).collect();
    }
    let (a, b) = (first.sample::<LANES>(), second.sample::<LANES>());
    // A stride prime to the count pairs each part of one group with several parts of the other.
    (0..LANES).map(|n| ([a[n], b[n * 5 % LANES]], 1.0)).collect()
}

//! How probable it is that two groups' columns belong together, from a sample of pairs of rows.

use std::sync::{Mutex, PoisonError};

use super::chain::{Link, summed};
use super::pair_hmm::{LANES, PairHmm, Posterior, Site, Workspace};
use super::parameters::{NEARNESS, SHARPNESS};
use super::profile::Profile;
use super::scoring::{Gaps, Scoring};
use super::track::track;
use crate::{Monitor, Result};

/// The largest table that is kept whole: 64 MB.
const MOST_CELLS: usize = 1 << 20;

/// Log odds, in nats, within which one pair of rows is hardly better than another.
const NOISE: f32 = 10.0;

/// The pairs' match probabilities, averaged in the groups' own columns.
pub(super) struct Evidence {
    /// Rising by the first group's column.
    pub links: Vec<Link>,
    /// How much each pair counts. They sum to 1.
    weights: Vec<f32>,
    /// For each side and column, a bit for each pair that has a residue there.
    witnesses: [Vec<u8>; 2],
}

impl Evidence {
    /// The mean probability of a link among the pairs of rows that have both its columns.
    pub(super) fn probability(&self, link: &Link) -> f32 {
        let both = self.witnesses[0][link.first as usize] & self.witnesses[1][link.second as usize];
        let weights = self.weights.iter().enumerate();
        let possible: f32 =
            weights.filter(|(pair, _)| both >> pair & 1 == 1).map(|pair| pair.1).sum();
        if possible > 0.0 { (link.weight / possible).min(1.0) } else { 0.0 }
    }
}

/// Gathers evidence, on any number of threads at once.
pub(super) struct Assessor {
    scoring: Scoring,
    monitor: Monitor,
    spare: Mutex<Vec<Workspace>>,
}

impl Assessor {
    pub(super) fn new(monitor: Monitor) -> Self {
        Self { scoring: Scoring::new(), monitor, spare: Mutex::default() }
    }

    pub(super) fn evidence(&self, profiles: &[Profile; 2]) -> Result<Evidence> {
        let pairs = sample_pairs(profiles);
        let sharpness = SHARPNESS * (profiles[0].diversity + profiles[1].diversity);
        let tracks = pairs
            .iter()
            .map(|(rows, _)| [0, 1].map(|side| track(&profiles[side], rows[side], &self.scoring)));
        let found = self.posteriors(tracks.collect(), sharpness)?;

        // A pair that aligns well is the better witness.
        let strength = |posterior: &Posterior| posterior.log_odds.max(0.0) + NOISE;
        let best = found.iter().map(strength).fold(NOISE, f32::max);
        let weights = pairs.iter().zip(&found);
        let mut weights: Vec<f32> = weights
            .map(|((_, weight), posterior)| weight * (strength(posterior) / best).powf(NEARNESS))
            .collect();
        let total: f32 = weights.iter().sum();

        let widths = profiles.each_ref().map(|profile| profile.columns.len());
        let mut witnesses = widths.map(|width| vec![0; width]);
        let mut links = Vec::new();
        for (pair, (posterior, weight)) in found.iter().zip(&mut weights).enumerate() {
            *weight /= total;
            links.extend(
                posterior.links.iter().map(|link| Link { weight: link.weight * *weight, ..*link }),
            );
            for side in 0..2 {
                for &column in &profiles[side].rows[pairs[pair].0[side]].columns {
                    witnesses[side][column as usize] |= 1 << pair;
                }
            }
        }
        Ok(Evidence { links: summed(&links, widths), weights, witnesses })
    }

    fn posteriors(
        &self,
        mut tracks: Vec<[Vec<Site>; 2]>,
        sharpness: f32,
    ) -> Result<Vec<Posterior>> {
        let longest = tracks.iter().flatten().map(Vec::len).max().unwrap_or(0);
        let (gaps, reward) = Gaps::for_length(longest);
        // With the shorter track down the rows, all the places where it might begin compete at
        // once.
        let [height, width] = [0, 1].map(|side| tracks.iter().map(|pair| pair[side].len()).max());
        let turned = height > width;
        for pair in &mut tracks {
            if turned {
                pair.reverse();
            }
            for site in &mut pair[0] {
                site.vector =
                    self.scoring.odds_against(&site.vector, sharpness).map(|odds| odds * reward);
            }
        }
        let hmm = PairHmm { gaps, level: crate::simd::level(), most_cells: MOST_CELLS };
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut workspace = spare().pop().unwrap_or_default();
        let mut found = hmm.posteriors(&tracks, &mut workspace, &self.monitor)?;
        spare().push(workspace);
        if turned {
            for link in found.iter_mut().flat_map(|posterior| &mut posterior.links) {
                (link.first, link.second) = (link.second, link.first);
            }
        }
        Ok(found)
    }
}

/// A row from each side, and the pair's weight: all pairs if they fit one vector, or else a sample.
fn sample_pairs([first, second]: &[Profile; 2]) -> Vec<([usize; 2], f32)> {
    if first.rows.len().saturating_mul(second.rows.len()) <= LANES {
        let pairs = (0..first.rows.len()).flat_map(|a| (0..second.rows.len()).map(move |b| [a, b]));
        return pairs.map(|[a, b]| ([a, b], first.weights[a] * second.weights[b])).collect();
    }
    let (a, b) = (first.sample::<LANES>(), second.sample::<LANES>());
    // A stride prime to the count pairs each part of one group with several parts of the other.
    (0..LANES).map(|n| ([a[n], b[n * 5 % LANES]], 1.0)).collect()
}

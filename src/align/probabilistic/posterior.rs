//! How probable it is that two groups' columns belong together, from a sample of pairs of rows.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::anchors::anchors;
use super::band::Band;
use super::distance::LocalScorer;
use super::evidence::{EvidenceWeights, StructuralEvidence};
use super::expected_accuracy::Match;
use super::mean_posterior::{MeanPosterior, RowPair, normalise};
use super::pair_hmm::{HmmBuffers, LANES, PairHmm, Posterior, ProfilePosition};
use super::parameters::{NEARNESS, SHARPNESS};
use super::profile::{GroupProfile, sample_pairs};
use super::query_profile::{query_profile, thread};
use super::row::Row;
use super::scoring::{Gaps, Scoring};
use crate::{Monitor, Result};

/// The largest table that is kept whole: 64 MB.
const MOST_CELLS: usize = 1 << 20;

/// Log odds, in nats, within which one pair of rows is hardly better than another.
const NOISE: f32 = 10.0;

/// The most pairs of structures that are heard in one join.
const STRUCTURE_PAIRS: usize = 12;

/// A smaller table is quicker to compute whole than to find anchors in.
const LEAST_BANDED_CELLS: usize = 200 * 200;
/// The band reaches this many rows and columns beyond the anchors.
const MARGIN: usize = 10;
/// A probable match this near to the band's edge may be cramped by it.
const NEAR_EDGE: usize = 3;
/// The band is widened there by dropping the anchors within so many rows, more at each try.
const WIDENINGS: [usize; 4] = [40, 120, 400, 1500];

/// Computes mean posteriors, on any number of threads at once.
pub(super) struct PosteriorEstimator<'a> {
    scoring: Scoring,
    scorer: LocalScorer,
    structures: Option<&'a dyn StructuralEvidence>,
    weights: EvidenceWeights,
    monitor: Monitor,
    spare: Mutex<Vec<HmmBuffers>>,
}

impl<'a> PosteriorEstimator<'a> {
    pub(super) fn new(structures: Option<&'a dyn StructuralEvidence>, monitor: Monitor) -> Self {
        let weights = structures.map(StructuralEvidence::weights).unwrap_or_default();
        Self {
            scoring: Scoring::new(),
            scorer: LocalScorer::new(),
            structures,
            weights,
            monitor,
            spare: Mutex::default(),
        }
    }

    pub(super) fn estimate(&self, profiles: &[GroupProfile; 2]) -> Result<MeanPosterior> {
        let mut pairs = self.by_structure(profiles)?;
        let mut rows = profiles.iter().flat_map(|profile| &profile.rows);
        // The structures' probabilities have heard the letters already.
        let structure_share = match pairs.is_empty() {
            true => 0.0,
            false if rows.all(|row| row.environments.is_some()) => 1.0,
            false => self.weights.structure_share,
        };
        normalise(&mut pairs, structure_share);
        if structure_share < 1.0 {
            let mut more = self.by_sequence(profiles)?;
            normalise(&mut more, 1.0 - structure_share);
            pairs.append(&mut more);
        }
        let widths = profiles.each_ref().map(|profile| profile.columns.len());
        let mut posterior = MeanPosterior::new(&pairs, widths);
        if structure_share > 0.0 {
            let mut links = std::mem::take(&mut posterior.links);
            links.retain(|link| posterior.probability(link) >= self.weights.least_probability);
            posterior.links = links;
        }
        Ok(posterior)
    }

    /// Structures are sampled apart from the other rows, however few among them they are.
    fn by_structure<'r>(&self, profiles: &[GroupProfile<'r>; 2]) -> Result<Vec<RowPair<'r>>> {
        let Some(structures) = self.structures else { return Ok(Vec::new()) };
        let compare = |(places, weight): ([usize; 2], f32)| {
            let rows = [0, 1].map(|side| profiles[side].rows[places[side]]);
            let matches = structures.matches(rows[0].index, rows[1].index)?;
            // A pair with much in common counts for more.
            let shared: f32 = matches.iter().map(|link| link.weight * link.weight).sum();
            Ok(RowPair { rows, matches, weight: weight * (shared + 1.0).powf(NEARNESS) })
        };
        let sample = sample_pairs(profiles, STRUCTURE_PAIRS, |row| row.environments.is_some());
        sample.into_par_iter().map(compare).collect()
    }

    fn by_sequence<'r>(&self, profiles: &[GroupProfile<'r>; 2]) -> Result<Vec<RowPair<'r>>> {
        let sample = sample_pairs(profiles, LANES, |_| true);
        let rows = |places: &[usize; 2]| [0, 1].map(|side| profiles[side].rows[places[side]]);
        let queries = sample.iter().map(|(places, _)| {
            let query = |side: usize| {
                query_profile(&profiles[side], places[side], &self.scoring, &self.weights)
            };
            [0, 1].map(query)
        });
        let rows: Vec<[&Row; 2]> = sample.iter().map(|(places, _)| rows(places)).collect();
        let found = self.posteriors(profiles, rows.clone(), queries.collect())?;

        // A pair that aligns well counts for more.
        let strength = |posterior: &Posterior| posterior.log_odds.max(0.0) + NOISE;
        let best = found.iter().map(strength).fold(NOISE, f32::max);
        let pair = |((rows, (_, weight)), posterior): ((_, &(_, f32)), Posterior)| RowPair {
            rows,
            weight: weight * (strength(&posterior) / best).powf(NEARNESS),
            matches: posterior.links,
        };
        Ok(rows.into_iter().zip(&sample).zip(found).map(pair).collect())
    }

    fn posteriors(
        &self,
        profiles: &[GroupProfile; 2],
        mut rows: Vec<[&Row; 2]>,
        mut queries: Vec<[Vec<ProfilePosition>; 2]>,
    ) -> Result<Vec<Posterior>> {
        let sharpness = SHARPNESS * (profiles[0].diversity + profiles[1].diversity);
        let longest = |side: usize| queries.iter().map(|pair| pair[side].len()).fold(0, usize::max);
        let (height, width) = (longest(0), longest(1));
        let (gaps, reward) = Gaps::for_length(height.max(width));
        // With the shorter profile down the rows, all the places where it might begin compete at
        // once.
        let turned = height > width;
        // One side's compositions become odds against each type: that with structures, if only one.
        let structured = profiles
            .each_ref()
            .map(|profile| profile.rows.iter().any(|row| row.environments.is_some()));
        let by_odds =
            usize::from(if structured[0] == structured[1] { turned } else { structured[1] });
        for (pair, rows) in queries.iter_mut().zip(&mut rows) {
            let (profile, columns) = (&profiles[by_odds], &rows[by_odds].columns);
            for (position, &column) in pair[by_odds].iter_mut().zip(columns) {
                let mut odds = self.scoring.odds_against(&position.vector, sharpness);
                thread(&mut odds, &profile.columns[column as usize], &self.scoring, &self.weights);
                position.vector = odds.map(|odds| odds * reward);
            }
            if turned {
                pair.reverse();
                rows.reverse();
            }
        }
        let hmm = PairHmm { gaps, level: crate::simd::level(), most_cells: MOST_CELLS };
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let mut buffers = spare().pop().unwrap_or_default();
        let mut within = |band: &Band| hmm.posteriors(&queries, band, &mut buffers, &self.monitor);
        let profiles = [turned, !turned].map(|side| &profiles[usize::from(side)]);
        let whole = Band::whole(height.min(width), height.max(width));
        let mut found = match self.in_narrowest_band(profiles, &rows, &whole, &mut within)? {
            Some(found) => found,
            None => within(&whole)?,
        };
        spare().push(buffers);
        if turned {
            for link in found.iter_mut().flat_map(|posterior| &mut posterior.links) {
                (link.first, link.second) = (link.second, link.first);
            }
        }
        Ok(found)
    }

    /// The posteriors in the first band round the groups' anchors that does not cramp them, unless
    /// that would be most of the table.
    fn in_narrowest_band(
        &self,
        profiles: [&GroupProfile; 2],
        rows: &[[&Row; 2]],
        whole: &Band,
        mut within: impl FnMut(&Band) -> Result<Vec<Posterior>>,
    ) -> Result<Option<Vec<Posterior>>> {
        if whole.cells() < LEAST_BANDED_CELLS {
            return Ok(None);
        }
        let [(first, own), (second, other)] = profiles.map(GroupProfile::consensus);
        let points = anchors(&first, &second, &self.scorer.scores);
        if points.is_empty() {
            return Ok(None);
        }
        let in_rows = |[first, second]: &[&Row; 2]| {
            let residues = |&(i, j): &(usize, usize)| {
                first
                    .columns
                    .binary_search(&own[i])
                    .ok()
                    .zip(second.columns.binary_search(&other[j]).ok())
            };
            let points: Vec<_> = points.iter().filter_map(residues).collect();
            (points, (first.residues.len(), second.residues.len()))
        };
        let mut anchored: Vec<_> = rows.iter().map(in_rows).collect();
        for reach in WIDENINGS {
            let own = anchored.iter().map(|(points, size)| Band::around(points, *size, MARGIN));
            let band = Band::union(&own.collect::<Vec<_>>());
            if 4 * band.cells() > 3 * whole.cells() {
                break;
            }
            let found = within(&band)?;
            let cells = found.iter().flat_map(|posterior| &posterior.links).map(Match::indices);
            let cramped = cells.filter(|&cell| band.is_near_edge(cell, NEAR_EDGE));
            let cramped: BTreeSet<usize> = cramped.map(|(row, _)| row).collect();
            if cramped.is_empty() {
                return Ok(Some(found));
            }
            for (points, _) in &mut anchored {
                points.retain(|&(row, _)| {
                    cramped.range(row.saturating_sub(reach)..=row + reach).next().is_none()
                });
            }
        }
        Ok(None)
    }
}

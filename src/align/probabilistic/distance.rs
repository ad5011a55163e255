//! Distances between unaligned sequences, from the scores of their best local alignments.
//!
//! H(i,j) = max(0, H(i-1,j-1) + s(i,j), E(i,j), F(i,j)), with E and F the affine gap states (Smith
//! and Waterman 1981; Gotoh 1982). Each vector lane holds another target (Rognes 2011). A pair
//! costs O(nm) time and O(m) memory.

use fearless_simd::{Level, Simd, dispatch, i16x32, prelude::*};
use rayon::prelude::*;

use super::scoring::TYPES;
use crate::model::{AMINO_ACIDS, Counter};
use crate::{Matrix, Monitor, Result};

const LANES: usize = 32;

/// The price of a gap's first residue and of each further one, in BLOSUM62's half bits.
pub(super) const GAP_PRICES: [i16; 2] = [11, 1];

/// Only this much of a sequence is compared, so that a score fits 16 bits.
const LONGEST: usize = i16::MAX as usize / 11;

/// How much the longer sequence counts in the best possible score.
const LONGER_SHARE: f32 = 0.2;

pub(super) struct LocalScorer {
    /// By residue type; an unknown residue scores 0.
    pub scores: [[i16; TYPES + 1]; TYPES + 1],
    pub level: Level,
}

fn head(residues: &[u8]) -> &[u8] {
    &residues[..residues.len().min(LONGEST)]
}

impl LocalScorer {
    pub(super) fn new() -> Self {
        let matrix = Matrix::default();
        let mut scores = [[0; TYPES + 1]; TYPES + 1];
        for (row, &a) in scores.iter_mut().zip(AMINO_ACIDS) {
            for (score, &b) in row.iter_mut().zip(AMINO_ACIDS) {
                *score = matrix.score(a.into(), b.into()) as i16;
            }
        }
        Self { scores, level: crate::simd::level() }
    }

    /// For each target, its distance from each of the first `wanted(target)` queries, and perhaps
    /// from more. Targets of like length should be neighbours, since they share vectors.
    pub(super) fn distances(
        &self,
        targets: &[&[u8]],
        queries: &[&[u8]],
        wanted: impl Fn(usize) -> usize + Sync,
        counter: &Counter,
    ) -> Result<Vec<Vec<f32>>> {
        let own_score = |residues: &&[u8]| {
            let scores =
                head(residues).iter().map(|&r| self.scores[usize::from(r)][usize::from(r)]);
            f32::from(scores.sum::<i16>().max(1))
        };
        let query_scores: Vec<f32> = queries.iter().map(own_score).collect();
        let batches = targets.par_chunks(LANES).enumerate().map(|(index, batch)| {
            let count = wanted(index * LANES + batch.len() - 1);
            let scores = self.local_scores(batch, &queries[..count], counter.monitor)?;
            counter.advance(batch.len())?;
            let rows = batch.iter().map(own_score).enumerate().map(|(lane, own)| {
                let pairs = scores.iter().zip(&query_scores);
                pairs.map(|(scores, &other)| distance(scores[lane].into(), own, other)).collect()
            });
            Ok(rows.collect::<Vec<Vec<f32>>>())
        });
        Ok(batches.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// For each query, its score against each of up to 32 targets.
    pub(super) fn local_scores(
        &self,
        targets: &[&[u8]],
        queries: &[&[u8]],
        monitor: &Monitor,
    ) -> Result<Vec<[i16; LANES]>> {
        let width = targets.iter().map(|t| head(t).len()).max().unwrap_or(0);
        let against = self.scores.map(|scores| {
            let mut columns = vec![[-1; LANES]; width];
            for (lane, target) in targets.iter().enumerate() {
                for (column, &residue) in columns.iter_mut().zip(*target) {
                    column[lane] = scores[usize::from(residue)];
                }
            }
            columns
        });
        let score = |query: &&[u8]| {
            monitor.check()?;
            Ok(dispatch!(self.level, simd => best_local(simd, head(query), &against)))
        };
        queries.iter().map(score).collect()
    }
}

/// One less the score's share of the best possible. That is mostly the shorter sequence's own
/// score, but not wholly, or a tiny fragment would be close to everything.
fn distance(score: f32, own: f32, other: f32) -> f32 {
    let (less, more) = (own.min(other), own.max(other));
    1.0 - score / (less * (more / less).powf(LONGER_SHARE))
}

#[inline(always)]
fn best_local<S: Simd>(simd: S, query: &[u8], against: &[Vec<[i16; LANES]>]) -> [i16; LANES] {
    let zero = i16x32::splat(simd, 0);
    let mut best = zero;
    let mut above = vec![[zero; 2]; against[0].len()];
    for &residue in query {
        let (mut diagonal, mut across) = (zero, zero);
        for (scores, [through, down]) in against[usize::from(residue)].iter().zip(&mut above) {
            // Leaving `across` out of a gap's start shortens the chain from one cell to the next.
            let here = (diagonal + i16x32::load_array_ref(simd, scores)).max(zero).max(*down);
            best = best.max(here);
            diagonal = *through;
            *through = here.max(across);
            let opened = here - GAP_PRICES[0];
            *down = (*down - GAP_PRICES[1]).max(opened);
            across = (across - GAP_PRICES[1]).max(opened);
        }
    }
    best.to_array()
}

//! A first place for every chain: on the pivot, a chain that is typical of the set.

use rayon::prelude::*;

use crate::model::{Alignment, Matrix, Member, Monitor, Point, Result, Transform};
use crate::superpose::geometry::least_squares::fit_pairs;
use crate::superpose::pairing::by_sequence::matches_by_sequence;
use crate::superpose::pairing::columns::trace;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::climb_tm_score;
use crate::superpose::search::search;

/// With this share of the shorter chain matched, no other superposition can do much better.
const CONVINCING: f64 = 0.75;

/// A likeness at which one search against one chain may have missed the family's superposition.
const DOUBTFUL: f64 = 0.6;

/// One member, on its own.
pub(super) struct LoneChain {
    pub(super) trace: Vec<Point>,
    sequence: Alignment,
}

impl LoneChain {
    pub(super) fn of(member: &Member) -> Self {
        Self { trace: trace(member), sequence: member.plain_row("").into() }
    }
}

/// How a chain lies on the pivot.
pub(super) struct Start {
    pub(super) motion: Transform,
    /// The TM-score by the mean of the two lengths, which favours neither a fragment nor a giant.
    pub(super) likeness: f64,
}

impl Start {
    pub(super) fn is_doubtful(&self) -> bool {
        self.likeness < DOUBTFUL
    }
}

/// The chain of median length is the pivot, unless it leaves most of the others in doubt. Then
/// those at the quartiles are tried too, and the one that suits the set best is kept.
pub(super) fn starts(chains: &[LoneChain], scale: &Scale, monitor: &Monitor) -> Result<Vec<Start>> {
    let mut by_length: Vec<&LoneChain> = chains.iter().collect();
    by_length.sort_by_key(|chain| chain.trace.len());
    let support = |starts: &[Start]| starts.iter().map(|start| start.likeness).sum::<f64>();
    let mut best = Vec::new();
    for quartile in [2, 3, 1] {
        let pivot = by_length[quartile * (chains.len() - 1) / 4];
        let starts = all_on(pivot, chains, scale, monitor)?;
        if best.is_empty() || support(&starts) > support(&best) {
            best = starts;
        }
        if 2 * best.iter().filter(|start| start.is_doubtful()).count() <= best.len() {
            break;
        }
    }
    Ok(best)
}

fn all_on(
    pivot: &LoneChain,
    chains: &[LoneChain],
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Vec<Start>> {
    let (matrix, counter) = (Matrix::default(), monitor.counter("placing", chains.len()));
    let start = |chain| {
        counter.advance(1)?;
        one_on(pivot, chain, &matrix, scale, &monitor.silent())
    };
    chains.par_iter().map(start).collect()
}

/// Between close relatives the sequences show the way, at a small part of the search's cost.
fn one_on(
    pivot: &LoneChain,
    mobile: &LoneChain,
    matrix: &Matrix,
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Start> {
    let points = |(i, j): (usize, usize)| (pivot.trace[i], mobile.trace[j]);
    let length = (pivot.trace.len() + mobile.trace.len()) / 2;
    let d0 = scale.d0(length).max(scale.least_kinship_d0);
    let judge = |pairs: &[(Point, Point)], near: &Transform| {
        let (sum, motion) = climb_tm_score(pairs, d0, near);
        Start { motion, likeness: sum / length as f64 }
    };

    let matches = matches_by_sequence([&pivot.sequence, &mobile.sequence], matrix, monitor)?;
    let pairs: Vec<_> = matches.into_iter().map(points).collect();
    let near = fit_pairs(&pairs);
    let by_sequence = judge(&pairs, &near.unwrap_or_default());
    let shorter = pivot.trace.len().min(mobile.trace.len());
    if by_sequence.likeness * length as f64 >= CONVINCING * shorter as f64 {
        return Ok(by_sequence);
    }
    let found = search(&pivot.trace, &mobile.trace, None, scale, monitor)?;
    let pairs: Vec<_> = found.matches.into_iter().map(points).collect();
    Ok(judge(&pairs, &found.transform))
}

//! A first place for every chain: on the pivot, a chain that is typical of the set.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::align::{Draws, Penalties, align};
use crate::model::{Alignment, Matrix, Monitor, Point, Result, Structure, Transform};
use crate::superpose::columns::{matches, trace};
use crate::superpose::least_squares::fit_points;
use crate::superpose::scores::{climb_tm_score, d0};
use crate::superpose::search::search;

/// With this share of the shorter chain matched, no other superposition can do much better.
const CONVINCING: f64 = 0.75;

/// A likeness at which one search against one chain may have missed the family's superposition.
const DOUBTFUL: f64 = 0.6;

/// One member, on its own.
pub(super) struct Subject {
    pub(super) trace: Vec<Point>,
    sequence: Alignment,
}

impl Subject {
    pub(super) fn all_of(structure: &Structure) -> impl Iterator<Item = Self> {
        let rows = structure.alignment().rows();
        (structure.members().iter().zip(rows))
            .map(|(member, row)| Self { trace: trace(member), sequence: row.ungapped().into() })
    }
}

/// How a chain lies on the pivot.
pub(super) struct Start {
    pub(super) motion: Transform,
    /// The TM-score by the mean of the two lengths, which favours neither a fragment nor a giant,
    /// with a d0 of at least 3.5 Å, since a smaller one makes even close relatives look poor.
    pub(super) likeness: f64,
}

impl Start {
    pub(super) fn is_doubtful(&self) -> bool {
        self.likeness < DOUBTFUL
    }
}

/// The chain of median length is the pivot, unless it leaves most of the others in doubt. Then
/// those at the quartiles are tried too, and the one that suits the set best is kept.
pub(super) fn starts(subjects: &[Subject], monitor: &Monitor) -> Result<Vec<Start>> {
    let mut by_length: Vec<&Subject> = subjects.iter().collect();
    by_length.sort_by_key(|subject| subject.trace.len());
    let support = |starts: &[Start]| starts.iter().map(|start| start.likeness).sum::<f64>();
    let mut best = Vec::new();
    for quartile in [2, 3, 1] {
        let pivot = by_length[quartile * (subjects.len() - 1) / 4];
        let starts = all_on(pivot, subjects, monitor)?;
        if best.is_empty() || support(&starts) > support(&best) {
            best = starts;
        }
        if 2 * best.iter().filter(|start| start.is_doubtful()).count() <= best.len() {
            break;
        }
    }
    Ok(best)
}

fn all_on(pivot: &Subject, subjects: &[Subject], monitor: &Monitor) -> Result<Vec<Start>> {
    let (matrix, done) = (Matrix::default(), AtomicUsize::new(0));
    let start = |subject| {
        monitor.progress("placing", done.fetch_add(1, Ordering::Relaxed), subjects.len())?;
        one_on(pivot, subject, &matrix, &monitor.silent())
    };
    subjects.par_iter().map(start).collect()
}

/// Between close relatives the sequences show the way, at a small part of the search's cost.
fn one_on(pivot: &Subject, mobile: &Subject, matrix: &Matrix, monitor: &Monitor) -> Result<Start> {
    const PENALTIES: Penalties = Penalties { gpen: 5.0, epen: 0.1, suboptimal: 0.0 };
    let points = |(i, j): (usize, usize)| (pivot.trace[i], mobile.trace[j]);
    let length = (pivot.trace.len() + mobile.trace.len()) / 2;
    let scale = d0(length).max(3.5);
    let judge = |pairs: &[(Point, Point)], near: &Transform| {
        let (sum, motion) = climb_tm_score(pairs, scale, near);
        Start { motion, likeness: sum / length as f64 }
    };

    let unused = &mut Draws::new(0);
    let aligned = align(&pivot.sequence, &mobile.sequence, matrix, &PENALTIES, unused, monitor)?;
    let rows = aligned.alignment.rows();
    let matches = matches(&rows[0], &rows[1]).into_iter();
    let pairs: Vec<_> = matches.map(|m| points((m.fixed, m.mobile))).collect();
    let near = fit_points(pairs.iter().map(|&(a, b)| (a, b, 1.0)));
    let by_sequence = judge(&pairs, &near.unwrap_or_default());
    let shorter = pivot.trace.len().min(mobile.trace.len());
    if by_sequence.likeness * length as f64 >= CONVINCING * shorter as f64 {
        return Ok(by_sequence);
    }
    let found = search(&pivot.trace, &mobile.trace, None, monitor)?;
    let pairs: Vec<_> = found.matches.into_iter().map(points).collect();
    Ok(judge(&pairs, &found.transform))
}

//! The superposition and alignment of many structures at once.

mod assembly;
mod summary;

use std::cmp::Reverse;

use rayon::prelude::*;

use self::assembly::Assembly;
pub use self::summary::MultipleFit;
pub(crate) use self::summary::summarize;
use super::Criteria;
use super::columns::{require_usable, trace};
use super::least_squares::squared_distance;
use super::scores::d0;
use super::search::search;
use crate::model::{Error, Monitor, Point, Result, Structure, Transform};

/// Superposes and aligns all the members of `structures`, aiming at the highest mean pairwise
/// TM-score. They keep their order, and the first stays where it lies.
///
/// The core is upper case: the columns with no gap whose residues lie within `criteria.dcutoff` of
/// each other (root mean square), in runs of `criteria.runlength`. Angles are not tested.
///
/// Every chain is searched against one that is typical of the set. They are then added to a
/// profile, best first, and each is realigned with all the others a few times. The cost grows
/// in proportion to the number of chains.
pub fn overlay_many(
    structures: &[Structure],
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<MultipleFit> {
    criteria.validate()?;
    for (index, structure) in structures.iter().enumerate() {
        require_usable(structure, &format!("structure {}", index + 1))?;
    }
    let members = structures.iter().flat_map(Structure::members);
    let traces: Vec<Vec<Point>> = members.map(trace).collect();
    if traces.len() < 2 {
        return Err(Error::new(format!(
            "a multiple superposition needs at least 2 structures, and has {}",
            traces.len()
        )));
    }

    let pivot = choose_pivot(&traces, monitor)?;
    let mut starts = Vec::with_capacity(traces.len());
    for batch in traces.chunks(4 * rayon::current_num_threads()) {
        monitor.progress("searching", starts.len(), traces.len())?;
        let compare = |mobile: &Vec<Point>| Likeness::of(&traces[pivot], mobile, monitor);
        starts.extend(batch.par_iter().map(compare).collect::<Result<Vec<_>>>()?);
    }
    let mut order: Vec<usize> = (0..traces.len()).filter(|&k| k != pivot).collect();
    order.sort_by(|&a, &b| starts[b].score.total_cmp(&starts[a].score));
    order.insert(0, pivot);

    let motions = starts.iter().map(|start| start.motion);
    let mut assembly = Assembly::new(traces.into_iter().zip(motions));
    assembly.grow(&order, monitor)?;
    let doubtful: Vec<bool> = starts.iter().map(Likeness::is_doubtful).collect();
    assembly.refine(&order, &doubtful, monitor)?;
    let overlay = summary::with_core_in_capitals(&assembly.overlay(structures)?, criteria);
    summary::summarize_watched(&overlay, monitor)
}

/// What the search makes of two chains.
struct Likeness {
    motion: Transform,
    /// The TM-score by the mean of the two lengths, which favours neither a fragment nor a giant.
    score: f64,
}

impl Likeness {
    fn of(fixed: &[Point], mobile: &[Point], monitor: &Monitor) -> Result<Self> {
        if fixed == mobile {
            return Ok(Self {
                motion: Transform::default(),
                score: 1.0,
            });
        }
        let found = search(fixed, mobile, None, &monitor.silent())?;
        let length = (fixed.len() + mobile.len()) / 2;
        let scale = d0(length).powi(-2);
        let term = |&(i, j): &(usize, usize)| {
            (1.0 + squared_distance(fixed[i], found.transform.apply(mobile[j])) * scale).recip()
        };
        Ok(Self {
            score: found.matches.iter().map(term).sum::<f64>() / length as f64,
            motion: found.transform,
        })
    }

    /// Whether one search against one chain may well have missed the family's superposition.
    fn is_doubtful(&self) -> bool {
        self.score < 0.6
    }
}

/// Of a few chains of middling length, the one that is most like a sample of the rest.
fn choose_pivot(traces: &[Vec<Point>], monitor: &Monitor) -> Result<usize> {
    const CANDIDATES: usize = 3;
    const JUDGES: usize = 5;

    let mut by_length: Vec<usize> = (0..traces.len()).collect();
    by_length.sort_by_key(|&k| Reverse(traces[k].len()));
    let spread = |count: usize| {
        let mut picks: Vec<usize> = (1..=count)
            .map(|k| by_length[k * traces.len() / (count + 1)])
            .collect();
        picks.dedup();
        picks
    };
    let judges = spread(JUDGES);
    let support = |candidate: usize| -> Result<(f64, usize)> {
        let verdict = |&k: &usize| Ok(Likeness::of(&traces[candidate], &traces[k], monitor)?.score);
        let others = judges.iter().filter(|&&judge| judge != candidate);
        let scores = others.map(verdict).collect::<Result<Vec<f64>>>()?;
        Ok((scores.iter().sum::<f64>() / scores.len() as f64, candidate))
    };
    let candidates = spread(CANDIDATES).into_par_iter().map(support);
    let best =
        (candidates.collect::<Result<Vec<_>>>()?.into_iter()).max_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.map_or(0, |(_, candidate)| candidate))
}

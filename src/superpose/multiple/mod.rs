//! The superposition and alignment of many structures at once.

mod assembly;
mod starts;
mod summary;

use self::assembly::Assembly;
use self::starts::{Start, Subject, starts};
pub use self::summary::MultipleFit;
pub(crate) use self::summary::summarize;
use super::Criteria;
use super::columns::require_usable;
use crate::model::{Error, Monitor, Result, Structure};

/// Superposes and aligns all the members of `structures`, aiming at the highest mean pairwise
/// TM-score. They keep their order, and the first stays where it lies.
///
/// The core is upper case: the columns with no gap whose residues lie within `criteria.dcutoff` of
/// each other (root mean square), in runs of `criteria.runlength`. Angles are not tested.
///
/// Every chain is placed on one that is typical of the set. They are then added to a
/// profile, best first, and each is realigned with all the others twice. The cost grows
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
    let subjects: Vec<Subject> = structures.iter().flat_map(Subject::all_of).collect();
    if subjects.len() < 2 {
        return Err(Error::new(format!(
            "a multiple superposition needs at least 2 structures, and has {}",
            subjects.len()
        )));
    }
    let starts = starts(&subjects, monitor)?;
    let mut order: Vec<usize> = (0..subjects.len()).collect();
    order.sort_by(|&a, &b| starts[b].likeness.total_cmp(&starts[a].likeness));
    let doubtful: Vec<bool> = starts.iter().map(Start::is_doubtful).collect();

    let traces = subjects.into_iter().map(|subject| subject.trace);
    let mut assembly = Assembly::new(traces.zip(starts.iter().map(|start| start.motion)));
    assembly.grow(&order, monitor)?;
    assembly.refine(&order, &doubtful, monitor)?;
    let overlay = summary::with_core_in_capitals(&assembly.overlay(structures)?, criteria);
    summarize(&overlay, monitor)
}

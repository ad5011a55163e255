//! OVERLAY AUTO: the search between two chains, made to serve whole structures.

use std::collections::BTreeMap;

use super::classic::measure;
use super::profile::{ChainProfile, PlacedChain, Placement};
use crate::model::{Alignment, Member, Monitor, Result, Structure, Transform};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::pairing::aligned::{AlignedStructures, require_both_usable};
use crate::superpose::pairing::columns::trace;
use crate::superpose::pairing::equivalence::with_equivalences;
use crate::superpose::pairing::pairs::{Counted, Pairing};
use crate::superpose::pairing::register::register;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::best_tm_score;
use crate::superpose::search::search;

/// OVERLAY AUTO: finds the alignment and the superposition from the coordinates alone.
///
/// Each structure's own alignment stays intact. `criteria` decide only which pairs are upper case,
/// and it is no error if none is. `start`, an alignment of `fixed`'s rows and then `mobile`'s, is
/// tried as well, and the result's TM-score is never below it.
///
/// ```
/// use sequoia::superpose::{Criteria, auto_overlay};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let fit = auto_overlay(&fixed, &mobile, None, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.tm_score() > 0.8);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn auto_overlay(
    fixed: &Structure,
    mobile: &Structure,
    start: Option<&Alignment>,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    criteria.validate()?;
    require_both_usable(fixed, mobile)?;
    let start = start.map(|start| measure(fixed, mobile, start, &Transform::default()));
    let start = start.transpose()?;
    let start_matches: Option<Vec<_>> =
        start.as_ref().map(|start| start.pairing().matches().collect());
    let members = [fixed, mobile].map(|structure| &structure.members()[0]);
    let (scale, traces) = (Scale::for_members(members), members.map(trace));
    let mut found = search(&traces[0], &traces[1], start_matches.as_deref(), &scale, monitor)?;
    // A selection may hold both kinds of polymer, and the search sees only points.
    found
        .matches
        .retain(|&(i, j)| members[0].residues[i].polymer == members[1].residues[j].polymer);

    let from_rows = |alignment: Alignment, motion: &Transform| {
        let mut rows =
            AlignedStructures { fixed: fixed.clone(), mobile: mobile.clone(), alignment };
        rows.alignment = with_equivalences(&rows, motion, criteria);
        Fit::from_rows(rows, motion)
    };
    let fit = if fixed.len() + mobile.len() > 2 {
        if let Some(alignment) = in_register(fixed, mobile) {
            let motion = motion_of_columns(fixed, mobile, &alignment, &found.transform, &scale)?;
            from_rows(alignment, &motion)
        } else {
            let best = place_all_members(fixed, mobile, found.transform, &scale, monitor)?;
            from_rows(fixed.alignment().joined(mobile.alignment(), &best.matches), &best.motion)
        }
    } else {
        let pairing = Pairing::rigid(&found.matches, found.transform);
        Fit::from_pairing(fixed, mobile, pairing, scale, criteria)
    };
    Ok(match start {
        Some(start) if start.tm_score() > fit.tm_score() => {
            from_rows(start.alignment().clone(), &start.best_by_shorter().transform)
        }
        _ => fit,
    })
}

/// The two alignments joined residue for residue, if all the members are models of one molecule. By
/// distance alone, a loose tail would be left unpaired or slip. Copies of a chain may stand in any
/// order, so complexes are left to the search.
fn in_register(fixed: &Structure, mobile: &Structure) -> Option<Alignment> {
    let firsts = [fixed, mobile].map(|structure| &structure.members()[0]);
    let is_one_chain = firsts.iter().all(|first| first.chain_indices().len() == 1);
    let is_model = |member| register(firsts[0], member).is_some();
    if !is_one_chain || !fixed.members().iter().chain(mobile.members()).all(is_model) {
        return None;
    }
    let [(own_columns, own), (other_columns, other)] = [fixed, mobile].map(whole_molecule);
    let columns = |(i, j): (usize, usize)| (own_columns[i], other_columns[j]);
    let shared: Vec<_> = register(&own, &other)?.into_iter().map(columns).collect();
    Some(fixed.alignment().joined(mobile.alignment(), &shared))
}

/// The columns that hold a residue, and the first residue of each: one model may lack a loop.
fn whole_molecule(structure: &Structure) -> (Vec<usize>, Member) {
    let mut residues = BTreeMap::new();
    for (member, row) in structure.members().iter().zip(structure.alignment().rows()) {
        for (column, residue) in row.columns().zip(member.residues()) {
            residues.entry(column).or_insert(residue);
        }
    }
    let columns = residues.keys().copied().collect();
    (columns, Member::from_residues(residues.into_values().cloned().collect()))
}

/// The motion that best lays the centres of the mobile columns on those of the fixed ones.
fn motion_of_columns(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    near: &Transform,
    scale: &Scale,
) -> Result<Transform> {
    let columns = AlignedStructures::new(fixed, mobile, alignment)?.shared_columns(Counted::All);
    let centres: Vec<_> = columns.iter().map(|(own, other)| (own.centre, other.centre)).collect();
    Ok(best_tm_score(&centres, centres.len(), scale, near).transform)
}

/// The columns and the motion that suit all pairs of members. The first members may be unlike the
/// rest, so the mean chains are searched too.
fn place_all_members(
    fixed: &Structure,
    mobile: &Structure,
    of_first_members: Transform,
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Placement> {
    const STEPS: usize = 6;

    let profile = |structure| {
        ChainProfile::new(PlacedChain::all_of(structure).collect::<Vec<_>>().iter(), scale)
    };
    let (fixed, mobile) = (profile(fixed), profile(mobile));
    let first = fixed.place(&mobile, of_first_members, STEPS, monitor)?;
    let mean = fixed.place(&mobile, fixed.search(&mobile, monitor)?, STEPS, monitor)?;
    Ok(first.or_better(mean))
}

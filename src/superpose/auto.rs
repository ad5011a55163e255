//! OVERLAY AUTO: the search between two chains, made to serve whole structures.

use super::capitals::capitalised;
use super::columns::{columns_of, matches, trace};
use super::pairing::{Pairing, require_both_usable};
use super::profile::{Chain, Profile};
use super::search::{Found, search};
use super::{Criteria, Fit, measure};
use crate::model::{Alignment, Monitor, Result, Structure, Transform};

/// OVERLAY AUTO: finds the alignment and the superposition from the coordinates alone.
///
/// Each structure's own alignment stays intact. `criteria` decide only which pairs are upper case,
/// and it is no error if none is. `start`, an alignment of `fixed`'s rows and then `mobile`'s, is
/// tried as well, and the result's TM-score is never below it.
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
    let start_matches: Option<Vec<_>> = start.as_ref().map(|start| {
        let rows = start.alignment().rows();
        let pairs = matches(&rows[0], &rows[fixed.len()]).into_iter();
        pairs.map(|pair| (pair.fixed, pair.mobile)).collect()
    });
    let traces = [fixed, mobile].map(|structure| trace(&structure.members()[0]));
    let found = search(&traces[0], &traces[1], start_matches.as_deref(), monitor)?;

    let finish = |alignment: Alignment, motion: Transform| {
        let mut pairing = Pairing { fixed: fixed.clone(), mobile: mobile.clone(), alignment };
        pairing.alignment = capitalised(&pairing, &motion, criteria);
        Fit::new(pairing, motion)
    };
    let (columns, motion) = if fixed.len() + mobile.len() > 2 {
        place_all_members(fixed, mobile, found.transform, monitor)?
    } else {
        (in_columns(fixed, mobile, &found), found.transform)
    };
    let fit = finish(fixed.alignment().joined(mobile.alignment(), &columns), motion);
    Ok(match start {
        Some(start) if start.tm_score() > fit.tm_score() => {
            finish(start.alignment().clone(), start.best_by_shorter().transform)
        }
        _ => fit,
    })
}

/// Even a lone member's row may have gaps, if it was taken from an overlay.
fn in_columns(fixed: &Structure, mobile: &Structure, found: &Found) -> Vec<(usize, usize)> {
    let [fixed, mobile]: [Vec<usize>; 2] =
        [fixed, mobile].map(|structure| columns_of(&structure.alignment().rows()[0]).collect());
    (found.matches.iter()).map(|&(i, j)| (fixed[i], mobile[j])).collect()
}

/// The columns and the motion that suit all pairs of members. The first members may be unlike the
/// rest, so the mean chains are searched too.
fn place_all_members(
    fixed: &Structure,
    mobile: &Structure,
    of_first_members: Transform,
    monitor: &Monitor,
) -> Result<(Vec<(usize, usize)>, Transform)> {
    const STEPS: usize = 6;

    let profile = |structure| Profile::new(Chain::all_of(structure).collect::<Vec<_>>().iter());
    let (fixed, mobile) = (profile(fixed), profile(mobile));
    let first = fixed.place(&mobile, of_first_members, STEPS, monitor)?;
    let mean = fixed.place(&mobile, fixed.search(&mobile, monitor)?, STEPS, monitor)?;
    let best = first.or_better(mean);
    Ok((best.matches, best.motion))
}

//! OVERLAY FLEXIBLE: one alignment in order, under as few rigid bodies as the gain justifies.
//! `docs/methods-flexible.md` describes the method.

mod objective;
mod proposals;
mod table;

use self::objective::{Bent, Objective};
use self::proposals::proposals;
use super::lone::small_members;
use crate::model::{Monitor, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::mode::Mode;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::search::search;

const MOST_BODIES: usize = 8;

/// A further body must add this much TM-score, after paying for its hinges,
const LEAST_GAIN: f64 = 0.02;
/// and this share of what it still leaves to be won, since a poor fit gains more by luck;
const GAIN_PER_SHORTFALL: f64 = 0.2;
/// and in a short chain, as much as this many perfect pairs.
const LEAST_PAIRS_GAINED: f64 = 4.0;
/// In a string of many domains, much is still missing after the second, so a body that adds this
/// much is held on trial until those after it are known.
const PROMISING_GAIN: f64 = 0.06;

/// OVERLAY FLEXIBLE: as [`auto_overlay`](crate::superpose::auto_overlay), but the mobile chain may
/// bend at hinges. [`Fit::bodies`] gives the parts, and the TM-score is taken with each under its own
/// superposition. The closer the sequences, the more they count: two conformers of one protein pair
/// by sequence.
///
/// Only the first member of each structure is used, and each may have up to 5,000 residues.
///
/// ```
/// use sequoia::superpose::{Criteria, overlay_flexible};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let fit = overlay_flexible(&fixed, &mobile, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.bodies().len() == 1 && fit.hinges().is_empty());
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn overlay_flexible(
    fixed: &Structure,
    mobile: &Structure,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    criteria.validate()?;
    let ([fixed, mobile], traces, scale) = small_members(Mode::Flexible, fixed, mobile)?;
    let fit = |pairing| Fit::from_pairing(&fixed, &mobile, pairing, scale, criteria);

    let found = search(&traces[0], &traces[1], None, &scale, monitor)?;
    let rigid = fit(Pairing::rigid(&found.matches, found.transform));
    let rigid_score = rigid.tm_score();
    let objective = Objective::new([&fixed, &mobile], &traces, &scale, monitor)?;
    let bent = add_bodies(&objective, objective.start(&found)?)?;
    let flexible = fit(objective.finish(bent));
    let is_better = flexible.pairing().motions().len() > 1 && flexible.tm_score() > rigid_score;
    let fit = if is_better || objective.is_one_molecule() { flexible } else { rigid };
    Ok(fit.found_by(Mode::Flexible, rigid_score))
}

/// Adds the best further body again and again, and keeps the last result whose new bodies have
/// each gained enough.
fn add_bodies(objective: &Objective, start: Bent) -> Result<Bent> {
    let length = objective.shorter() as f64;
    let needed = |tm_sum: f64| {
        (LEAST_GAIN * length + GAIN_PER_SHORTFALL * (length - tm_sum)).max(LEAST_PAIRS_GAINED)
    };
    let margin = |rival: &Bent, held: &Bent| {
        let added = rival.motions.len().saturating_sub(held.motions.len()) as f64;
        rival.score - held.score - (added * needed(rival.tm_sum)).max(LEAST_PAIRS_GAINED)
    };
    let (mut kept, mut latest) = (start.clone(), start);
    // A new body may displace an old one, so the rounds are counted and not the bodies.
    for round in 1..MOST_BODIES {
        objective.monitor.progress("seeking hinges", round, MOST_BODIES)?;
        if length - latest.tm_sum < needed(length) {
            break;
        }
        let starts = proposals(objective, &latest)?.into_iter();
        let rivals = starts.map(|start| objective.settle(start)).collect::<Result<Vec<_>>>()?;
        let best =
            rivals.into_iter().max_by(|a, b| margin(a, &latest).total_cmp(&margin(b, &latest)));
        let Some(rival) = best else { break };
        if margin(&rival, &kept) > 0.0 {
            kept = rival.clone();
        } else if rival.score - latest.score < PROMISING_GAIN * length {
            break;
        }
        latest = rival;
    }
    Ok(kept)
}

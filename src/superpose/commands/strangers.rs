//! The members of an overlay that resemble no other.

use super::profile::{PlacedChain, width};
use crate::model::Structure;
use crate::model::wording::first_names;
use crate::superpose::pairing::columns::Cloud;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::climb_tm_score;

/// The most members that one is compared with in seeking a relative.
const MOST_COMPARED: usize = 16;

impl PlacedChain {
    /// Whether the two, as they are aligned, are more alike than the search finds unrelated chains.
    fn resembles(&self, other: &Self, width: usize, scale: &Scale) -> bool {
        let mut clouds = vec![Cloud::default(); width];
        other.add_to(&mut clouds);
        let (own, others) = (self.points.len(), other.points.len());
        let (shorter, longer) = (own.min(others), own.max(others));
        let (sum, _) = climb_tm_score(&self.pairs(&clouds, 1), scale.d0(shorter), &self.motion);
        sum / shorter as f64 >= scale.chance_level(shorter, longer)
    }
}

/// The indices of the chains that have no relative among the others.
pub(super) fn strangers(chains: &[PlacedChain], scale: &Scale) -> Vec<usize> {
    let width = width(chains.iter());
    let is_stranger = |&index: &usize| {
        let steps = (1..chains.len()).step_by(chains.len().div_ceil(MOST_COMPARED));
        let mut others = steps.map(|step| &chains[(index + step) % chains.len()]);
        chains.len() > 1 && !others.any(|other| chains[index].resembles(other, width, scale))
    };
    (0..chains.len()).filter(is_stranger).collect()
}

pub(super) fn warn_of_strangers(overlay: &Structure, strangers: &[usize]) {
    const MOST_NAMED: usize = 5;

    let name = |&index: &usize| format!("'{}'", overlay.alignment().rows()[index].name());
    if !strangers.is_empty() {
        log::warn!(
            "as rigid bodies, these resemble the other structures no more than chance would, and \
             may not belong to the family: {}",
            first_names(strangers, MOST_NAMED, name)
        );
    }
}

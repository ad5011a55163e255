//! Puts the chains of complexes in one order, since an alignment cannot cross.

use std::cmp::Reverse;

use crate::model::wording::first_names;
use crate::model::{Monitor, Result, Structure, Transform};
use crate::superpose::pairing::aligned::reordered;
use crate::superpose::pairing::chains::matches_by_chain;
use crate::superpose::pairing::pairs::Pairing;

/// The same members, each with its chains in the order of their partners in the first structure
/// that has most. That one's own members, such as the frames of a simulation, stay as they are.
pub(super) fn with_chains_in_order(
    structures: &[Structure],
    monitor: &Monitor,
) -> Result<Vec<Structure>> {
    const MOST_NAMED: usize = 5;

    let chains = |index: usize| structures[index].members()[0].chain_indices().len();
    let leader = (0..structures.len()).min_by_key(|&index| Reverse(chains(index)));
    let Some(leader) = leader.filter(|&index| chains(index) > 1) else {
        return Ok(structures.to_vec());
    };
    let name = |own: &Structure| format!("'{}'", own.alignment().rows()[0].name());
    let (mut all, mut changed) = (Vec::new(), Vec::new());
    for (index, structure) in structures.iter().enumerate() {
        if index == leader {
            all.push(structure.clone());
            continue;
        }
        for (place, member) in structure.members().iter().enumerate() {
            let matches = matches_by_chain([&structures[leader].members()[0], member], monitor)?;
            let pairing = Pairing::rigid(&matches.unwrap_or_default(), Transform::default());
            let mut alone = structure.member_alone(place);
            if let Some(order) = pairing.mobile_order(member) {
                alone = reordered(&alone, &order);
                changed.push(name(&alone));
            }
            all.push(alone);
        }
    }
    if !changed.is_empty() {
        let (leader, list) = (name(&structures[leader]), first_names(changed, MOST_NAMED, |it| it));
        log::info!("the chains of {list} are taken in the order of their partners in {leader}");
    }
    Ok(all)
}

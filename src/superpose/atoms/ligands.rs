//! Which ligand, ion or water of one model is which of another.

use std::collections::BTreeMap;

use nalgebra::Vector3;

use crate::model::atoms::Group;
use crate::model::neighbours::NeighbourTree;
use crate::model::{Member, Point, Transform, squared_distance};

/// A group's index, and the centre of its atoms.
type GroupCentre = (usize, Point);

/// Gives these groups of the fixed model partners of the same name, one to one, the nearest first.
pub(super) fn partners(
    fixed: &Member,
    mobile: &Member,
    groups: impl Iterator<Item = usize>,
    motion: &Transform,
) -> Vec<[usize; 2]> {
    let mut by_name: BTreeMap<&str, [Vec<GroupCentre>; 2]> = BTreeMap::new();
    for group in groups {
        let name = &fixed.atoms.groups[group].name;
        by_name.entry(name).or_default()[0].push((group, centre(fixed, group)));
    }
    let mut is_residue = vec![false; mobile.atoms.groups.len()];
    mobile.atoms.sites.iter().for_each(|site| is_residue[site.group] = true);
    for (index, group) in mobile.atoms.groups.iter().enumerate().filter(|it| !is_residue[it.0]) {
        if let Some([_, candidates]) = by_name.get_mut(group.name.as_str()) {
            candidates.push((index, motion.apply(centre(mobile, index))));
        }
    }
    by_name.into_values().flat_map(nearest_first).collect()
}

/// Warns if partners lie so far apart that they are hardly in one site.
pub(super) fn warn_of_distant(
    fixed: &Member,
    mobile: &Member,
    partners: &[[usize; 2]],
    motion: &Transform,
) {
    const DISTANT: f64 = 12.0;

    let apart = |&[own, other]: &[usize; 2]| {
        (own, squared_distance(centre(fixed, own), motion.apply(centre(mobile, other))).sqrt())
    };
    let mut distant = partners.iter().map(apart).filter(|&(_, distance)| distance > DISTANT);
    if let Some((group, distance)) = distant.next() {
        let Group { name, chain, number, .. } = &fixed.atoms.groups[group];
        let others = match distant.count() {
            0 => String::new(),
            more => format!(", and {more} more lie over {DISTANT} A from theirs"),
        };
        log::warn!(
            "{name} {chain}{number} lies {distance:.0} A from its partner{others}; if it belongs to \
             another chain or site, leave it out of the selection"
        );
    }
}

fn centre(member: &Member, group: usize) -> Point {
    let atoms = member.atoms.groups[group].atoms.clone();
    let sum: Vector3<f64> = atoms.clone().map(|it| Vector3::from(member.position_of(it))).sum();
    (sum / atoms.len() as f64).into()
}

/// The reach doubles from round to round, so thousands of waters never meet all against all.
fn nearest_first(mut sides: [Vec<GroupCentre>; 2]) -> Vec<[usize; 2]> {
    let (mut pairs, mut reach) = (Vec::new(), 1.0_f64);
    while sides.iter().all(|side| !side.is_empty()) && reach.is_finite() {
        let tree = NeighbourTree::new(sides[1].iter().map(|placed| placed.1));
        let mut near = Vec::new();
        for (i, &(_, place)) in sides[0].iter().enumerate() {
            // Squares are not negative, so their bits sort as they do.
            tree.each_within(place, reach, |j, squared| near.push((squared.to_bits(), i, j)));
        }
        near.sort_unstable();
        let mut taken = sides.each_ref().map(|side| vec![false; side.len()]);
        for (_, i, j) in near {
            if !taken[0][i] && !taken[1][j] {
                (taken[0][i], taken[1][j]) = (true, true);
                pairs.push([sides[0][i].0, sides[1][j].0]);
            }
        }
        for (side, taken) in sides.iter_mut().zip(taken) {
            let mut taken = taken.into_iter();
            side.retain(|_| taken.next() == Some(false));
        }
        reach *= 2.0;
    }
    pairs
}

//! Which ligand, ion or water of one model is which of another.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::Vector3;

use super::ligand_atoms::Basis;
use crate::model::atoms::Group;
use crate::model::neighbours::NeighbourTree;
use crate::model::wording::first_names;
use crate::model::{Member, Point, Transform, elements, squared_distance};

/// A group's index, and the centre of its atoms.
type GroupCentre = (usize, Point);

/// Gives these groups of the fixed model partners of the same name, one to one, the nearest first.
/// Where a name is in one model only, as a docking program's UNL is, groups pair if `is_bonded_alike`.
pub(super) fn partners(
    [fixed, mobile]: [&Member; 2],
    groups: &[usize],
    motion: &Transform,
    is_bonded_alike: impl Fn([usize; 2]) -> bool,
) -> Vec<[usize; 2]> {
    let mut is_residue = vec![false; mobile.atoms.groups.len()];
    mobile.atoms.sites.iter().for_each(|site| is_residue[site.group] = true);
    let candidates = (0..is_residue.len()).filter(|&group| !is_residue[group]).collect();
    let (members, mut sides) = ([fixed, mobile], [groups.to_vec(), candidates]);
    let mut pairs = nearest_alike(members, &sides, motion, |_, group| group.name.clone());

    for side in [0, 1] {
        let [own, other] = [side, 1 - side].map(|side| &members[side].atoms.groups);
        let names: BTreeSet<&str> = other.iter().map(|group| group.name.as_str()).collect();
        sides[side].retain(|&it| !own[it].polymer && !names.contains(own[it].name.as_str()));
    }
    let renamed = nearest_alike(members, &sides, motion, formula);
    pairs.extend(renamed.into_iter().filter(|&groups| is_bonded_alike(groups)));
    pairs
}

/// Pairs the groups of the two sides that have the same key.
fn nearest_alike<K: Ord>(
    members: [&Member; 2],
    sides: &[Vec<usize>; 2],
    motion: &Transform,
    key: impl Fn(&Member, &Group) -> K,
) -> Vec<[usize; 2]> {
    let mut by_key: BTreeMap<K, [Vec<GroupCentre>; 2]> = BTreeMap::new();
    for (side, motion) in [Transform::default(), *motion].into_iter().enumerate() {
        let member = members[side];
        for &group in &sides[side] {
            let alike = by_key.entry(key(member, &member.atoms.groups[group])).or_default();
            alike[side].push((group, motion.apply(centre(member, group))));
        }
    }
    by_key.into_values().flat_map(nearest_first).collect()
}

/// The elements of one location of a group, sorted and without hydrogen.
fn formula(member: &Member, group: &Group) -> String {
    let atoms = member.atoms.atoms[group.atoms.clone()].iter();
    let first = atoms.clone().map(|atom| atom.alternate).find(|&letter| letter != b' ');
    let counted = atoms.filter(|atom| {
        (atom.alternate == b' ' || Some(atom.alternate) == first)
            && !elements::is_hydrogen(atom, group)
    });
    let mut symbols: Vec<&str> = counted.map(|atom| elements::symbol(atom, group)).collect();
    symbols.sort_unstable();
    symbols.join(" ")
}

fn label(group: &Group) -> String {
    format!("{} {}{}", group.name, group.chain, group.number)
}

/// Says where the names of groups or of their atoms were not enough.
pub(super) fn report_guesses([fixed, mobile]: [&Member; 2], paired: &[([usize; 2], Basis)]) {
    const MOST_NAMED: usize = 3;

    let (mut guessed, mut doubtful) = (Vec::new(), Vec::new());
    for &([own, other], basis) in paired {
        let both = [&fixed.atoms.groups[own], &mobile.atoms.groups[other]];
        if basis == Basis::DoubtfulNames {
            doubtful.push(both);
        } else if basis == Basis::Bonds || both[0].name != both[1].name {
            guessed.push(both);
        }
    }
    let list =
        |all: &[[&Group; 2]]| first_names(all, MOST_NAMED, |both| both.map(label).join(" with "));
    if !guessed.is_empty() {
        log::info!("paired by elements and bonds, as the names do not agree: {}", list(&guessed));
    }
    if !doubtful.is_empty() {
        log::warn!(
            "these ligands differ in their atoms or bonds, and the atoms that share a name are few \
             or may not correspond: {}",
            list(&doubtful)
        );
    }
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
        let name = label(&fixed.atoms.groups[group]);
        let others = match distant.count() {
            0 => String::new(),
            more => format!(", and {more} more lie over {DISTANT} A from theirs"),
        };
        log::warn!(
            "{name} lies {distance:.0} A from its partner{others}; if it belongs to \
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

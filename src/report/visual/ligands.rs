//! The ligands and ions that touch a member, with their bonds.

use crate::model::atoms::{Atom, Group};
use crate::model::elements;
use crate::model::neighbours::NeighbourTree;
use crate::model::residue_names::is_water;
use crate::{Member, Point};

/// A group this near to an atom of a compared residue is bound to it, in ångströms.
const CONTACT: f64 = 4.5;
/// Longer than any bond between light atoms or to sulphur, and shorter than any other approach.
const LONGEST_BOND: f64 = 1.95;

/// Heavy atoms in their first location, as the member is placed.
#[derive(Default)]
pub(super) struct Ligands<'a> {
    pub(super) positions: Vec<Point>,
    pub(super) elements: Vec<&'a str>,
    pub(super) bonds: Vec<[usize; 2]>,
}

impl<'a> Ligands<'a> {
    pub(super) fn of(member: &'a Member) -> Self {
        let model = &*member.atoms;
        let is_ligand = |group: &&Group| !group.polymer && !is_water(&group.name);
        let mut groups = model.groups.iter().filter(is_ligand).peekable();
        let mut ligands = Self::default();
        if groups.peek().is_none() {
            return ligands;
        }
        let own = member.sites.iter().flat_map(|&site| &model.atoms[model.atoms_of(site)]);
        let own = NeighbourTree::new(own.map(|atom| atom.position));
        for group in groups {
            let atoms = &model.atoms[group.atoms.clone()];
            if !atoms.iter().any(|atom| own.any_within(atom.position, CONTACT)) {
                continue;
            }
            let location = atoms.iter().map(|atom| atom.alternate).find(|&letter| letter != b' ');
            let is_drawn = |atom: &&Atom| {
                (atom.alternate == b' ' || Some(atom.alternate) == location)
                    && !elements::is_hydrogen(atom, group)
            };
            for atom in atoms.iter().filter(is_drawn) {
                ligands.positions.push(member.placement.apply(atom.position));
                ligands.elements.push(elements::symbol(atom, group));
            }
        }
        let near = NeighbourTree::new(ligands.positions.iter().copied());
        for (atom, &position) in ligands.positions.iter().enumerate() {
            near.each_within(position, LONGEST_BOND, |other, _| {
                ligands.bonds.extend((atom < other).then_some([atom, other]));
            });
        }
        ligands
    }
}

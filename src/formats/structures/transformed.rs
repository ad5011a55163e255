//! What both writers need of a structure: its atoms where they now lie, and what still holds of
//! its header.

use std::collections::BTreeMap;

use crate::model::atoms::{Atom, Crystal, Group};
use crate::model::limits::{is_in_range, require_memory};
use crate::{Error, Member, Point, Result, Structure, Transform};

/// An empty text with room for the atoms.
pub(super) fn text_for(structure: &Structure) -> Result<String> {
    const LINE: usize = 90;
    // A member with atoms and no residues is a ligand that is being converted.
    let bare = structure.members().iter().find(|member| member.atoms.atoms.is_empty());
    bare.map_or(Ok(()), Member::require_atoms)?;
    let lines = |member: &Member| member.atoms.atoms.len() + member.atoms.tensors.len() + 100;
    let size = LINE * structure.members().iter().map(lines).sum::<usize>();
    require_memory(size).map_err(|_| Error::new("there is not enough memory to write this"))?;
    Ok(String::with_capacity(size))
}

pub(super) fn position(member: &Member, atom: &Atom) -> Result<Point> {
    let position = member.placement.apply(atom.position);
    if !is_in_range(&position) {
        return Err(Error::new(format!("an atom has been moved out of range, to {position:?}")));
    }
    Ok(position)
}

/// An atom's displacement tensor, turned with the atom.
pub(super) fn tensor(member: &Member, atom: usize) -> Option<[f64; 6]> {
    member.atoms.tensor_of(atom).map(|tensor| member.placement.turn_tensor(tensor))
}

/// The lattice, if all members share it and none has left its place in it.
pub(super) fn crystal(structure: &Structure) -> Option<&Crystal> {
    let crystal = structure.members().first()?.atoms.header.crystal.as_ref();
    let holds = |member: &Member| {
        member.placement == Transform::default() && member.atoms.header.crystal.as_ref() == crystal
    };
    crystal.filter(|_| structure.members().iter().all(holds))
}

/// The modified residues that their files declared, each with the name of its parent.
pub(super) fn modified(structure: &Structure) -> Vec<(&Group, &str)> {
    let mut found = BTreeMap::new();
    for model in structure.members().iter().map(|member| &member.atoms) {
        for group in model.groups.iter().filter(|group| group.polymer) {
            if let Some(parent) = model.header.parents.get(&group.name) {
                found.insert((&group.chain, group.number, &group.name), (group, parent.as_str()));
            }
        }
    }
    found.into_values().collect()
}

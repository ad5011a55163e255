//! Moving the parts of a member each by its own motion.

use std::collections::HashSet;
use std::sync::Arc;

use crate::model::atoms::Atoms;
use crate::model::{Member, Residue, Transform, squared_distance};

/// The member with each residue's atoms moved by its entry in `motions`. A ligand or a water
/// goes with the nearest residue. Polymer that is not compared moves by `rest`, in one piece, and so
/// does whatever shares its chain's name.
pub(super) fn bent(member: &Member, motions: &[Transform], rest: &Transform) -> Member {
    debug_assert_eq!(motions.len(), member.residues.len());
    if member.sites.is_empty() {
        let moved = motions.iter().enumerate().map(|(index, motion)| {
            member.reordered(&[index]).transformed(motion).residues[0].clone()
        });
        return Member::from_residues(moved.collect());
    }
    let mut atoms = Atoms::clone(&member.atoms);
    let mut own = vec![None; atoms.groups.len()];
    for (&site, motion) in member.sites.iter().zip(motions) {
        own[atoms.sites[site].group] = Some(motion);
    }
    let compared: HashSet<&str> = member.residues.iter().map(Residue::chain).collect();
    let is_left_out = |name: &str| {
        member.atoms.chains.iter().any(|chain| chain.name == name) && !compared.contains(name)
    };
    let mut tensors = atoms.tensors.iter_mut().peekable();
    let mut previous = (None, rest);
    for (group, own) in member.atoms.groups.iter().zip(own) {
        let place = (&group.chain, group.number);
        let motion = match (own, member.atoms.atoms[group.atoms.clone()].first()) {
            (Some(motion), _) => motion,
            // Another kind of residue that shares one place in the chain.
            _ if previous.0 == Some(place) => previous.1,
            (None, Some(atom)) if !group.polymer && !is_left_out(&group.chain) => {
                let at = member.placement.apply(atom.position);
                let distances =
                    member.residues.iter().map(|own| squared_distance(own.position(), at));
                let nearest = distances.zip(motions).min_by(|a, b| a.0.total_cmp(&b.0));
                nearest.map_or(rest, |(_, motion)| motion)
            }
            _ => rest,
        };
        previous = (Some(place), motion);
        let motion = *motion * member.placement;
        for atom in &mut atoms.atoms[group.atoms.clone()] {
            atom.position = motion.apply(atom.position);
        }
        while let Some((_, tensor)) = tensors.next_if(|(atom, _)| *atom < group.atoms.end) {
            *tensor = motion.turn_tensor(*tensor);
        }
    }
    // A bent molecule fits no lattice.
    Arc::make_mut(&mut atoms.header).crystal = None;
    Member::from_sites(Arc::new(atoms), &member.sites)
}

//! Models and members in a session.

use std::collections::HashSet;

use super::codec::{Reader, Stored, Writer, damaged, require, stored_as, stored_fields};
use crate::model::Polymer;
use crate::model::atoms::{Atom, AtomName, Atoms, Chain, Crystal, Group, Header, Site};
use crate::{Member, Residue, ResidueNumber, Result, Transform};

stored_as! {
    AtomName: String, |name| name.as_str().into(), |name| AtomName::new(&name);
    Polymer: bool, |&polymer| polymer == Polymer::Nucleic,
        |is_nucleic| Some(if is_nucleic { Polymer::Nucleic } else { Polymer::Protein });
    Transform: ([[f64; 3]; 3], [f64; 3]), |motion| (motion.rotation.into(), motion.translation()),
        |(columns, shift)| Some(Transform { rotation: columns.into(), translation: shift.into() });
}

stored_fields!(ResidueNumber { number, insertion });
stored_fields!(Crystal { cell, space_group });
stored_fields!(Header { crystal, parents, sequences, long_names });
stored_fields!(Chain { name, polymer, sites });
stored_fields!(Site { group, alpha_carbon, backbone, letter, polymer });
stored_fields!(Atom { name, position, occupancy, b_factor, serial, element, alternate, charge });
stored_fields!(Group {
    chain,
    segment,
    name,
    number,
    atoms,
    hetero,
    detached,
    terminated,
    polymer
});
stored_fields!(Atoms { atoms, groups, tensors, bonds, header, sites, chains; secondary }, check_model);
stored_fields!(Residue { chain, number, name, letter, polymer, alpha_carbon, backbone; source });
stored_fields!(Member { residues, sites, atoms, placement, is_default }, check_member);

fn check_model(model: &Atoms) -> Result<()> {
    let count = model.atoms.len();
    let end = model.groups.iter().try_fold(0, |start, group| {
        (group.atoms.start == start && !group.atoms.is_empty()).then_some(group.atoms.end)
    });
    require(end == Some(count), "its residues do not share out its atoms")?;
    let linked = model.tensors.iter().map(|(atom, _)| atom).chain(model.bonds.iter().flatten());
    require(linked.into_iter().all(|&atom| atom < count), "it refers to an atom that it lacks")?;
    let is_in_place = |site: &Site| {
        let mut own = site.backbone.iter().flatten().chain([&site.alpha_carbon]);
        let group = model.groups.get(site.group);
        group.is_some_and(|group| group.atoms.contains(&site.alpha_carbon))
            && own.all(|&atom| atom < count)
            && site.letter.is_ascii_uppercase()
    };
    require(model.sites.iter().all(is_in_place), "a residue lacks its atoms or its letter")?;
    let mut chained: Vec<usize> = model.chains.iter().flat_map(|it| it.sites.clone()).collect();
    chained.sort_unstable();
    let is_rising = |chain: &Chain| !chain.sites.is_empty() && chain.sites.is_sorted();
    require(
        chained.into_iter().eq(0..model.sites.len()) && model.chains.iter().all(is_rising),
        "its chains do not share out its residues",
    )
}

fn check_member(member: &Member) -> Result<()> {
    let mut seen = HashSet::new();
    let is_new = |&site: &usize| site < member.atoms.sites.len() && seen.insert(site);
    let has_atoms = !member.atoms.atoms.is_empty();
    require(
        member.sites.len() == if has_atoms { member.residues.len() } else { 0 }
            && member.sites.iter().all(is_new)
            && !member.residues.is_empty()
            && member.residues.iter().all(|residue| residue.letter.is_ascii_uppercase()),
        "a member's residues are not those of its model",
    )
}

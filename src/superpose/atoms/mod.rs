//! Pairs of atoms: by name within paired residues, and by name or bonds and nearness among ligands.

mod bonds;
mod ligand_atoms;
mod ligands;
mod locations;
mod symmetry;

use std::collections::BTreeMap;
use std::ops::Range;

use self::ligand_atoms::LigandPair;
use self::locations::Locations;
use self::symmetry::swapped_name;
use super::pairing::pairs::{Deviation, Pairing};
use crate::model::atoms::{Atom, distinct};
use crate::model::selection::{Selection, list_chains};
use crate::model::{Error, Member, Point, Result, Transform, squared_distance};

/// An atom of the fixed member and its partner, each where its member was given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AtomPair {
    pub(crate) fixed: Point,
    pub(crate) mobile: Point,
    /// Which of the pairing's pairs they belong to; `None` for a ligand's.
    pub(crate) residues: Option<usize>,
    /// Whether the partner depends on the motion, as a symmetric atom's or a ligand's does.
    pub(crate) is_ambiguous: bool,
}

impl AtomPair {
    pub(crate) fn squared_distance(&self, motion: &Transform) -> f64 {
        squared_distance(self.fixed, motion.apply(self.mobile))
    }
}

/// Chosen atoms of the fixed member's model, sorted by residue and ready to be given partners.
pub(crate) struct ChosenAtoms<'a> {
    members: [&'a Member; 2],
    text: &'a str,
    locations: Locations<'a>,
    /// By the index of a residue of the fixed member.
    of_residues: BTreeMap<usize, Vec<usize>>,
    /// By the index of a group that is no residue of a chain.
    of_ligands: BTreeMap<usize, Vec<usize>>,
    /// Of residues that the member does not compare.
    uncompared: usize,
    /// Further locations of an atom, which are left out.
    alternates: usize,
    /// All but those.
    count: usize,
}

impl<'a> ChosenAtoms<'a> {
    pub(crate) fn new(fixed: &'a Member, mobile: &'a Member, text: &'a str) -> Result<Self> {
        fixed.require_atoms().and(mobile.require_atoms())?;
        let model = &*fixed.atoms;
        let mut is_free = vec![false; model.atoms.len()];
        let selection = Selection::of_atoms(text)?;
        fixed.chosen_atoms(&selection)?.required()?.iter().for_each(|&it| is_free[it] = true);
        let (mut alternates, mut count) = (0, 0);
        let mut take = |atoms: Range<usize>| {
            let mut taken: Vec<usize> = Vec::new();
            for atom in atoms.filter(|&atom| std::mem::take(&mut is_free[atom])) {
                let own = &model.atoms[atom];
                let is_copy =
                    |other: &Atom| other.name == own.name && other.alternate != own.alternate;
                if own.alternate != b' ' && taken.iter().any(|&it| is_copy(&model.atoms[it])) {
                    alternates += 1;
                } else {
                    taken.push(atom);
                }
            }
            count += taken.len();
            (!taken.is_empty()).then_some(taken)
        };
        let sites = fixed.sites.iter().enumerate();
        let of_residues =
            sites.filter_map(|(it, &site)| Some((it, take(model.atoms_of(site))?))).collect();
        let uncompared = (0..model.sites.len()).filter_map(|site| take(model.atoms_of(site)));
        let uncompared = uncompared.map(|atoms| atoms.len()).sum();
        let groups = model.groups.iter().enumerate();
        let of_ligands =
            groups.filter_map(|(it, group)| Some((it, take(group.atoms.clone())?))).collect();
        let (members, locations) = ([fixed, mobile], Locations { fixed, selection });
        Ok(Self {
            members,
            text,
            locations,
            of_residues,
            of_ligands,
            uncompared,
            alternates,
            count,
        })
    }

    /// The atoms that have partners, with each ambiguity settled under the pairing's motions.
    /// Ligands move with the first body.
    pub(crate) fn paired(&self, pairing: &Pairing) -> Vec<AtomPair> {
        let mut all = Vec::new();
        for (index, pair) in pairing.pairs().iter().enumerate() {
            if let Some(atoms) = self.of_residues.get(&pair.fixed) {
                let motion = &pairing.motions()[pair.body];
                let pairs = self.in_residue(atoms, [pair.fixed, pair.mobile], motion);
                all.extend(pairs.into_iter().map(|it| AtomPair { residues: Some(index), ..it }));
            }
        }
        let motion = &pairing.motions()[0];
        for groups in self.ligand_partners(motion) {
            let (atoms, _) = self.ligand_pair(groups, motion).atom_pairs();
            all.extend(atoms.into_iter().map(|atoms| self.pair(atoms, true)));
        }
        all
    }

    fn ligand_partners(&self, motion: &Transform) -> Vec<[usize; 2]> {
        let groups: Vec<usize> = self.of_ligands.keys().copied().collect();
        let is_bonded_alike = |groups| self.ligand_pair(groups, motion).by_bonds(false).is_some();
        ligands::partners(self.members, &groups, motion, is_bonded_alike)
    }

    fn ligand_pair<'b>(&'b self, groups: [usize; 2], motion: &'b Transform) -> LigandPair<'b> {
        let (chosen, locations) = (&self.of_ligands[&groups[0]], &self.locations);
        LigandPair { members: self.members, groups, chosen, locations, motion }
    }

    fn pair(&self, atoms: [usize; 2], is_ambiguous: bool) -> AtomPair {
        let [fixed, mobile] = [0, 1].map(|side| self.members[side].position_of(atoms[side]));
        AtomPair { fixed, mobile, residues: None, is_ambiguous }
    }

    /// By their own names or with the symmetric ones exchanged, whichever way is closer.
    fn in_residue(
        &self,
        atoms: &[usize],
        residues: [usize; 2],
        motion: &Transform,
    ) -> Vec<AtomPair> {
        let [fixed, mobile] = self.members;
        let letter = fixed.residues[residues[0]].letter;
        let is_same_kind = letter == mobile.residues[residues[1]].letter;
        let candidates = mobile.atoms.atoms_of(mobile.sites[residues[1]]);
        let pairs = |swap: bool| -> Vec<AtomPair> {
            let pair = |&atom: &usize| {
                let own = &fixed.atoms.atoms[atom];
                let other = swapped_name(letter, own.name.as_str()).filter(|_| is_same_kind);
                let name = other.filter(|_| swap).unwrap_or(own.name.as_str());
                let named = candidates.clone().filter(|&it| mobile.atoms.atoms[it].name == name);
                let rank = self.locations.rank_for(atom);
                let partner = named.min_by_key(|&it| rank(&mobile.atoms.atoms[it]))?;
                Some(self.pair([atom, partner], other.is_some()))
            };
            atoms.iter().filter_map(pair).collect()
        };
        let cost = |pairs: &[AtomPair]| {
            let squares = pairs.iter().map(|pair| pair.squared_distance(motion));
            (std::cmp::Reverse(pairs.len()), squares.sum::<f64>())
        };
        let (plain, swapped) = (pairs(false), pairs(true));
        if cost(&swapped) < cost(&plain) { swapped } else { plain }
    }

    /// Counts in a note the atoms that are left out, and fails if all are.
    pub(crate) fn report(&self, paired: usize) -> Result<()> {
        let (text, count) = (self.text.escape_debug(), self.count);
        if paired == 0 {
            let cause = format!("none of the {count} atoms of '{text}' has a partner");
            return Err(Error::new(cause).with_hint(self.why_unpaired()));
        }
        if paired < count {
            let (lone, why) = (count - paired, self.why_unpaired());
            log::info!(
                "{lone} of the {count} atoms of '{text}' have no partner, and are left out ({why})"
            );
        }
        if self.alternates > 0 {
            let alternates = self.alternates;
            log::info!(
                "'{text}' holds {alternates} further locations of its atoms; only the first of each counts"
            );
        }
        Ok(())
    }

    /// Tells of the ligands whose pairs are a guess, or in doubt.
    pub(crate) fn report_ligands(&self, motion: &Transform) {
        let ([fixed, mobile], partners) = (self.members, self.ligand_partners(motion));
        let basis =
            |&groups: &[usize; 2]| (groups, self.ligand_pair(groups, motion).atom_pairs().1);
        ligands::report_guesses(self.members, &Vec::from_iter(partners.iter().map(basis)));
        ligands::warn_of_distant(fixed, mobile, &partners, motion);
    }

    fn why_unpaired(&self) -> String {
        if self.uncompared > 0 {
            let count = self.uncompared;
            return format!(
                "{count} lie in residues that are not compared; the selection * reads every chain"
            );
        }
        if self.of_ligands.is_empty() {
            return "atoms pair by name, in residues that are paired".to_owned();
        }
        let others = self.members[1].atoms.groups.iter().filter(|group| !group.polymer);
        let names = distinct(others.map(|group| group.name.as_str()));
        let names = if names.is_empty() { "none".to_owned() } else { list_chains(&names) };
        format!("ligands pair by their names or their bonds, and the mobile structure has {names}")
    }
}

/// The deviation of the chosen atoms from their partners, under the pairing's motions.
pub(crate) fn deviation_of(
    [fixed, mobile]: [&Member; 2],
    pairing: &Pairing,
    selection: &str,
) -> Result<Deviation> {
    let chosen = ChosenAtoms::new(fixed, mobile, selection)?;
    let pairs = chosen.paired(pairing);
    chosen.report(pairs.len())?;
    chosen.report_ligands(&pairing.motions()[0]);
    let square = |pair: &AtomPair| {
        let body = pair.residues.map_or(0, |index| pairing.pairs()[index].body);
        pair.squared_distance(&pairing.motions()[body])
    };
    Ok(Deviation::new(pairs.len(), pairs.iter().map(square).sum()))
}

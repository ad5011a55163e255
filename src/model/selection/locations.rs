//! What a selection says about alternate locations.

use std::collections::HashMap;

use super::evaluate::matches;
use super::expression::{Expression, Field, Quantity, Term};
use crate::model::atoms::{Atoms, Group, Site};
use crate::model::wording::first_names;

impl Expression {
    /// Whether it chooses by the letter of a location, or by occupancy.
    pub(super) fn tells_locations_apart(&self) -> bool {
        self.terms().iter().any(|term| {
            matches!(
                term,
                Term::Named(Field::Alternate, _) | Term::Compared(Quantity::Occupancy, ..)
            )
        })
    }

    /// Whether an atom in this location is chosen, if the letter alone decides that.
    pub(super) fn takes_location(&self, letter: &str) -> Option<bool> {
        // One operand with the `decisive` answer settles it, and the other answer needs them all.
        let joined = |all: &[Self], decisive: bool| {
            let mut answers = all.iter().map(|inner| inner.takes_location(letter));
            if answers.clone().any(|answer| answer == Some(decisive)) {
                return Some(decisive);
            }
            answers.all(|answer| answer.is_some()).then_some(!decisive)
        };
        match &self.term {
            Term::Named(Field::Alternate, names) => {
                Some(names.iter().any(|name| matches(name, letter, false)))
            }
            Term::Not(inner) => inner.takes_location(letter).map(|is_taken| !is_taken),
            Term::Within(pair, _) => pair[0].takes_location(letter).filter(|is_taken| !is_taken),
            Term::And(all) => joined(all, false),
            Term::Or(all) => joined(all, true),
            _ => None,
        }
    }
}

/// The model with the first chosen location of each atom in the place of its first location, unless
/// all are so already. The sites then point to the chosen ones, also when a written copy is read.
pub(super) fn with_chosen_first(model: &Atoms, chosen: &[bool]) -> Option<Atoms> {
    let mut swaps = HashMap::new();
    for group in &model.groups {
        let mut firsts = HashMap::new();
        for atom in group.atoms.clone().filter(|&atom| model.atoms[atom].alternate != b' ') {
            let first = *firsts.entry(model.atoms[atom].name.as_str()).or_insert(atom);
            let is_other = model.atoms[first].alternate != model.atoms[atom].alternate;
            if is_other && chosen[atom] && !chosen[first] && !swaps.contains_key(&first) {
                swaps.extend([(first, atom), (atom, first)]);
            }
        }
    }
    if swaps.is_empty() {
        return None;
    }
    let mut changed = model.clone();
    for (&place, &atom) in &swaps {
        changed.atoms[place] = model.atoms[atom].clone();
    }
    let with_tensors = changed.tensors.iter_mut().map(|(atom, _)| atom);
    for atom in with_tensors.chain(changed.bonds.iter_mut().flatten()) {
        *atom = swaps.get(atom).copied().unwrap_or(*atom);
    }
    changed.tensors.sort_by_key(|(atom, _)| *atom);
    Some(changed)
}

/// A position with two residue types is a site as the first, so choosing only the second loses it.
pub(super) fn warn_of_other_types(model: &Atoms, chosen: &[bool]) {
    const MOST_NAMED: usize = 5;

    let is_chosen = |group: &Group| chosen[group.atoms.clone()].contains(&true);
    let is_lost = |site: &&Site| {
        let (own, later) = (&model.groups[site.group], &model.groups[site.group + 1..]);
        let mut others = later.iter().take_while(|other| other.polymer && own.same_position(other));
        !is_chosen(own) && others.any(is_chosen)
    };
    let lost: Vec<&Site> = model.sites.iter().filter(is_lost).collect();
    if !lost.is_empty() {
        let list =
            first_names(lost, MOST_NAMED, |site| model.groups[site.group].number.to_string());
        log::warn!(
            "the chosen location is another residue type at {list}, which is left out; \
             sequoia convert with this selection gives a file that has it"
        );
    }
}

//! Finds the atoms of an expression, and the term to blame if there are none.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;

use super::expression::{Class, Expression, Field, Quantity, Term};
use super::parts::{self, list_chains};
use super::words::{error_at, with_spelling};
use crate::model::atoms::{Atom, Atoms, Group, distinct};
use crate::model::neighbours::NeighbourTree;
use crate::model::residue_names::{is_nucleotide, is_water};
use crate::model::{Error, Polymer, Result, elements};

/// The atoms that PyMOL counts as backbone.
const BACKBONE: [&str; 31] = [
    "N", "CA", "C", "O", "OXT", "H", "P", "OP1", "OP2", "OP3", "C1'", "C2'", "O2'", "C3'", "O3'",
    "C4'", "O4'", "C5'", "O5'", "H1'", "H2'", "H2''", "H12'", "H22'", "H3'", "H4'", "H5'", "H5''",
    "HO2'", "HO3'", "HO5'",
];

/// Whether each atom of the model is chosen.
pub(super) struct Mask {
    chosen: Vec<bool>,
    /// Why none is.
    emptied: Option<Error>,
}

impl Mask {
    pub(super) fn into_mask(self) -> Result<Vec<bool>> {
        self.emptied.map_or(Ok(self.chosen), Err)
    }
}

pub(super) struct TermEvaluator<'a> {
    model: &'a Atoms,
    usual: &'a str,
    text: &'a str,
}

impl<'a> TermEvaluator<'a> {
    pub(super) fn new(model: &'a Atoms, usual: &'a str, text: &'a str) -> Self {
        Self { model, usual, text }
    }

    pub(super) fn evaluate(&self, expression: &Expression) -> Result<Mask> {
        let mut emptied = None;
        // A term that is empty because an operand is passes the blame on.
        let mut operand = |inner: &Expression| {
            let mask = self.evaluate(inner)?;
            emptied = emptied.take().or(mask.emptied);
            Ok::<_, Error>(mask.chosen)
        };
        let chosen = match &expression.term {
            Term::Class(class) => self.class(*class),
            Term::Named(field, names) => self.named(*field, names),
            Term::Numbered(all) => {
                self.groups_where(|_, group| all.iter().any(|it| it.holds(group.number)))
            }
            Term::Secondary(letters) => {
                let states = self.model.secondary_structure();
                self.sites((0..states.len()).filter(|&site| letters.contains(&states[site])))
            }
            Term::Compared(quantity, orderings, value) => {
                self.compared(*quantity, orderings, *value)
            }
            Term::Parts(list) => {
                self.sites(parts::sites(list, self.model, self.usual).map_err(|error| {
                    let error = with_spelling(error, list, self.model);
                    error_at(self.text, &expression.span, error.cause())
                        .with_hint(error.hint().unwrap_or_default())
                })?)
            }
            Term::Not(inner) => self.evaluate(inner)?.chosen.iter().map(|&it| !it).collect(),
            Term::ByResidue(inner) => self.whole_residues(operand(inner)?),
            Term::Around(inner, distance) => {
                let centres = operand(inner)?;
                self.near(centres.iter().map(|&it| !it).collect(), &centres, *distance)
            }
            Term::Within(pair, distance) => {
                self.near(operand(&pair[0])?, &operand(&pair[1])?, *distance)
            }
            Term::And(all) => return self.intersection(all),
            Term::Or(all) => {
                let mut chosen = vec![false; self.model.atoms.len()];
                for inner in all {
                    chosen.iter_mut().zip(operand(inner)?).for_each(|(own, other)| *own |= other);
                }
                chosen
            }
        };
        let emptied = (!chosen.contains(&true))
            .then(|| emptied.unwrap_or_else(|| self.matches_nothing(expression)));
        Ok(Mask { chosen, emptied })
    }

    fn intersection(&self, all: &[Expression]) -> Result<Mask> {
        let mut mask = self.evaluate(&all[0])?;
        for inner in &all[1..] {
            let other = self.evaluate(inner)?;
            let before = mask.chosen.iter().filter(|&&it| it).count();
            mask.chosen.iter_mut().zip(other.chosen).for_each(|(own, other)| *own &= other);
            mask.emptied = mask.emptied.or(other.emptied).or_else(|| {
                let cause = format!("leaves none of the {before} atoms chosen before it");
                (!mask.chosen.contains(&true)).then(|| self.blame(&inner.span, &cause))
            });
        }
        Ok(mask)
    }

    fn blame(&self, span: &Range<usize>, cause: &str) -> Error {
        let term: String = self.text[span.clone()].chars().take(80).collect();
        let cause = format!("'{}' {cause}", term.replace(char::is_control, " "));
        let is_whole = self.text.trim().len() == span.len();
        if is_whole { Error::new(cause) } else { error_at(self.text, span, &cause) }
    }

    /// The error for a term with no atoms, with what the model has instead.
    fn matches_nothing(&self, expression: &Expression) -> Error {
        let (error, groups) = (self.blame(&expression.span, "matches no atom"), &self.model.groups);
        let list = |what: &str, names: Vec<&str>| {
            (!names.is_empty()).then(|| format!("the {what} are {}", list_chains(&names)))
        };
        let hint = match &expression.term {
            Term::Named(Field::Chain, _) => {
                list("chains", distinct(groups.iter().map(|group| group.chain.as_str())))
            }
            Term::Named(Field::Segment, _) => {
                list("segments", distinct(groups.iter().map(|group| group.segment.as_str())))
            }
            Term::Named(Field::ResidueName, _) | Term::Class(Class::Organic) => {
                let others = groups.iter().filter(|group| !group.polymer);
                list("residues outside the chains", distinct(others.map(|it| it.name.as_str())))
            }
            Term::Numbered(_) => {
                let numbers = groups.iter().map(|group| group.number);
                let ends = numbers.clone().min().zip(numbers.max());
                ends.map(|(low, high)| format!("the author's numbers run from {low} to {high}"))
            }
            Term::Compared(quantity, ..) => {
                let values = self.model.atoms.iter().map(|atom| quantity.of(atom));
                let ends = values.clone().reduce(f32::min).zip(values.reduce(f32::max));
                ends.map(|(low, high)| format!("the values run from {low} to {high}"))
            }
            _ => None,
        };
        error.with_any_hint(hint)
    }

    fn groups_where(&self, mut test: impl FnMut(usize, &Group) -> bool) -> Vec<bool> {
        let mut chosen = vec![false; self.model.atoms.len()];
        for (index, group) in self.model.groups.iter().enumerate() {
            chosen[group.atoms.clone()].fill(test(index, group));
        }
        chosen
    }

    fn atoms_where(&self, test: impl Fn(&Atom, &Group) -> bool) -> Vec<bool> {
        let mut chosen = vec![false; self.model.atoms.len()];
        for group in &self.model.groups {
            for atom in group.atoms.clone() {
                chosen[atom] = test(&self.model.atoms[atom], group);
            }
        }
        chosen
    }

    fn sites(&self, sites: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut chosen = vec![false; self.model.atoms.len()];
        sites.into_iter().for_each(|site| chosen[self.model.atoms_of(site)].fill(true));
        self.whole_alternates(chosen)
    }

    /// With the other residue types of each chosen position, which are groups of their own.
    fn whole_alternates(&self, mut chosen: Vec<bool>) -> Vec<bool> {
        for position in self.positions().filter(|position| position.len() > 1) {
            let span = position[0].atoms.start..position[position.len() - 1].atoms.end;
            let is_alternate = |group: &Group| {
                self.model.atoms[group.atoms.clone()].iter().all(|it| it.alternate != b' ')
            };
            if position[1..].iter().all(is_alternate) && chosen[span.clone()].contains(&true) {
                chosen[span].fill(true);
            }
        }
        chosen
    }

    fn positions(&self) -> impl Iterator<Item = &[Group]> {
        self.model.groups.chunk_by(Group::same_position)
    }

    fn whole_residues(&self, chosen: Vec<bool>) -> Vec<bool> {
        self.whole_alternates(
            self.groups_where(|_, group| chosen[group.atoms.clone()].contains(&true)),
        )
    }

    fn class(&self, class: Class) -> Vec<bool> {
        let is_backbone = |atom: &Atom| BACKBONE.iter().any(|name| atom.name == *name);
        let is_other = |group: &Group| !group.polymer && !is_water(&group.name);
        let has_carbon = |group: &Group| {
            let atoms = &self.model.atoms[group.atoms.clone()];
            atoms.iter().any(|atom| elements::symbol(atom, group) == "C")
        };
        match class {
            Class::All => vec![true; self.model.atoms.len()],
            Class::Polymer => self.groups_where(|_, group| group.polymer),
            Class::Protein => self.polymer(Polymer::Protein),
            Class::Nucleic => self.polymer(Polymer::Nucleic),
            Class::Backbone => self.atoms_where(|atom, group| group.polymer && is_backbone(atom)),
            Class::Sidechain => self.atoms_where(|atom, group| group.polymer && !is_backbone(atom)),
            Class::Solvent => self.groups_where(|_, group| is_water(&group.name)),
            Class::Organic => self.groups_where(|_, group| is_other(group) && has_carbon(group)),
            Class::Inorganic => self.groups_where(|_, group| is_other(group) && !has_carbon(group)),
            Class::Hetero => self.groups_where(|_, group| group.hetero),
            Class::Hydrogen => self.atoms_where(elements::is_hydrogen),
        }
    }

    /// A group with no site, such as a chromophore, is of the kind of the site before it.
    fn polymer(&self, wanted: Polymer) -> Vec<bool> {
        let mut kinds = vec![None; self.model.groups.len()];
        self.model.sites.iter().for_each(|site| kinds[site.group] = Some(site.polymer));
        let mut before = None;
        self.groups_where(|index, group| {
            let named = is_nucleotide(&group.name).then_some(Polymer::Nucleic);
            let inherited = before
                .filter(|&(other, _): &(usize, _)| self.model.groups[other].same_chain(group));
            let kind = kinds[index].or(named).or(inherited.map(|it| it.1)).unwrap_or_default();
            before = Some((index, kind));
            group.polymer && kind == wanted
        })
    }

    fn named(&self, field: Field, names: &[String]) -> Vec<bool> {
        // As in PyMOL, case tells chains and segments apart, and nothing else.
        let keeps_case = matches!(field, Field::Chain | Field::Segment);
        let is = |text: &str| names.iter().any(|name| matches(name, text, keeps_case));
        match field {
            Field::Chain => self.groups_where(|_, group| is(&group.chain)),
            Field::Segment => self.groups_where(|_, group| is(&group.segment)),
            Field::ResidueName => self.groups_where(|_, group| is(&group.name)),
            Field::AtomName => self.atoms_where(|atom, _| is(atom.name.as_str())),
            Field::Element => self.atoms_where(|atom, group| is(elements::symbol(atom, group))),
            Field::Alternate => self.atoms_where(|atom, _| {
                is(char::from(atom.alternate).encode_utf8(&mut [0; 4]).trim())
            }),
        }
    }

    fn compared(&self, quantity: Quantity, orderings: &[Ordering], value: f64) -> Vec<bool> {
        let value = if quantity == Quantity::Plddt { self.plddt_as_b(value) } else { value };
        // The file's 70.1 is held in single precision, and must equal a typed 70.1.
        let compare = |atom: &Atom| quantity.of(atom).partial_cmp(&(value as f32));
        self.atoms_where(|atom, _| compare(atom).is_some_and(|it| orderings.contains(&it)))
    }

    /// A pLDDT from 0 to 1 or from 0 to 100, on the scale that the model uses.
    fn plddt_as_b(&self, value: f64) -> f64 {
        let values = || self.model.atoms.iter().map(|atom| atom.b_factor);

        if self.model.header.is_of_crystal() || values().any(|b| !(0.0..=100.0).contains(&b)) {
            log::warn!("plddt reads the B-factors, but these do not look like a prediction's");
        }
        match (value <= 1.0, values().all(|b| b <= 1.0)) {
            (true, false) => value * 100.0,
            (false, true) => value / 100.0,
            _ => value,
        }
    }

    /// The `candidates` that lie within `distance` of one of the `centres`.
    fn near(&self, mut candidates: Vec<bool>, centres: &[bool], distance: f64) -> Vec<bool> {
        /// Fewer atoms are not worth another thread.
        const BATCH: usize = 20_000;

        let position = |atom: usize| self.model.atoms[atom].position;
        let points = (0..centres.len()).filter(|&atom| centres[atom]).map(position);
        let tree = std::sync::LazyLock::new(|| NeighbourTree::new(points));
        candidates.par_iter_mut().enumerate().with_min_len(BATCH).for_each(|(atom, is_kept)| {
            *is_kept = *is_kept && (centres[atom] || tree.any_within(position(atom), distance));
        });
        candidates
    }
}

impl Quantity {
    fn of(self, atom: &Atom) -> f32 {
        if self == Self::Occupancy { atom.occupancy } else { atom.b_factor }
    }
}

/// Whether a text fits a pattern, in which `*` stands for any letters.
pub(super) fn matches(pattern: &str, text: &str, keeps_case: bool) -> bool {
    let same = |a: &[u8], b: &[u8]| if keeps_case { a == b } else { a.eq_ignore_ascii_case(b) };
    let mut pieces = pattern.as_bytes().split(|&byte| byte == b'*');
    let (first, text) = (pieces.next().unwrap_or_default(), text.as_bytes());
    let Some(last) = pieces.next_back() else { return same(first, text) };
    let Some(end) = text.len().checked_sub(last.len()).filter(|&end| end >= first.len()) else {
        return false;
    };
    let find = |rest: &'_ [u8], piece: &[u8]| {
        rest.windows(piece.len()).position(|it| same(it, piece)).map(|at| at + piece.len())
    };
    let mut middle = pieces.filter(|piece| !piece.is_empty());
    same(first, &text[..first.len()])
        && same(last, &text[end..])
        && middle
            .try_fold(first.len(), |at, piece| Some(at + find(&text[at..end], piece)?))
            .is_some()
}

//! Choosing other residues of a structure's members, and keeping their rows aligned.

use std::collections::HashMap;
use std::sync::Arc;

use super::limits::require_cells;
use super::selection::{Models, Selection};
use super::{Alignment, Error, GAP, Member, Residue, Result, Sequence, Structure};

impl Structure {
    /// The protein chains of the first member's model, whether they are compared or not. A model
    /// with no protein gives its nucleic chains.
    pub fn chains(&self) -> Vec<String> {
        let chains = self.members().first().map(|member| member.atoms.chains());
        chains.into_iter().flatten().map(String::from).collect()
    }

    /// Other residues of the same atoms, left where they have been moved to.
    ///
    /// `model=2` picks the second member. Members stay aligned if the selection only narrows them;
    /// otherwise their residues are matched by number.
    pub fn select(&self, selection: &str) -> Result<Self> {
        let selection = Selection::parse(selection)?;
        let picked = self.picked(&selection)?;
        let (mut members, mut plain, mut narrowed) = (Vec::new(), Vec::new(), Vec::new());
        for index in picked {
            let (old, row) = (&self.members()[index], &self.alignment().rows()[index]);
            old.require_atoms()?;
            let sites = if selection.names_residues() {
                selection.sites(&old.atoms, old.usual_chain())?
            } else {
                old.sites.to_vec()
            };
            if members.is_empty() {
                selection.note_chains(&old.atoms, &sites);
            }
            let atoms =
                selection.with_locations_first(Arc::clone(&old.atoms), old.usual_chain())?;
            let new = Member::from_sites(atoms, &sites).transformed(&old.placement);
            let mut fresh = new.plain_row(&retitled(row.title(), old, &new));
            fresh.set_weight(row.weight())?;
            narrowed.push(narrow(row, &old.sites, &sites).map(|text| fresh.with_letters(text)));
            plain.push(fresh);
            members.push(new);
        }
        match narrowed.into_iter().collect() {
            Some(rows) => Ok(Self::new(members, Alignment::new(rows).without_empty_columns())),
            None => Self::matched_by_number(members, &plain),
        }
    }

    /// The members that the selection's `model=` picks, or all of them.
    pub(crate) fn picked(&self, selection: &Selection) -> Result<std::ops::Range<usize>> {
        if selection.assembly.is_some() {
            return Err(Error::new("an assembly is built when its file is read")
                .with_hint("as in structure(file, \"assembly=1\")"));
        }
        Ok(match selection.models {
            Some(Models::One(number)) if number >= 1 && number as usize <= self.len() => {
                number as usize - 1..number as usize
            }
            Some(Models::One(number)) => {
                return Err(Error::new(format!("there is no model {number}"))
                    .with_hint(format!("the members count from 1 to {}", self.len())));
            }
            _ => 0..self.len(),
        })
    }

    /// Aligns models of one protein: residues with the same chain and number share a column.
    /// `rows` are the members' plain rows.
    pub(crate) fn matched_by_number(members: Vec<Member>, rows: &[Sequence]) -> Result<Self> {
        if members.len() == 1 {
            return Ok(Self::new(members, Alignment::new(rows.to_vec())));
        }
        // A number may repeat within a chain, so a key also counts its earlier uses.
        let keys_of = |member: &Member| {
            let mut uses = HashMap::new();
            let key = |residue: &Residue| {
                let place = (residue.chain.clone(), residue.number);
                let count = uses.entry(place.clone()).and_modify(|count| *count += 1).or_insert(0);
                (place, *count)
            };
            member.residues.iter().map(key).collect::<Vec<_>>()
        };
        let mut columns = Vec::new();
        for member in &members {
            columns = merged(&columns, &keys_of(member));
            require_cells(members.len(), columns.len())?;
        }
        let spread = |(member, row): (&Member, &Sequence)| {
            let mut own = keys_of(member).into_iter().zip(row.letters()).peekable();
            let letter = |column| own.next_if(|(key, _)| key == column).map_or(GAP, |pair| pair.1);
            row.with_letters(columns.iter().map(letter).collect::<Vec<u8>>())
        };
        let rows = members.iter().zip(rows).map(spread).collect();
        Ok(Self::new(members, Alignment::new(rows)))
    }
}

/// A list that holds both lists in their order, sharing the items that it can.
fn merged<T: Clone + Eq + std::hash::Hash>(old: &[T], new: &[T]) -> Vec<T> {
    let places: HashMap<&T, usize> = old.iter().zip(0..).collect();
    let (mut all, mut taken) = (Vec::new(), 0);
    for item in new {
        match places.get(item) {
            Some(&place) if place >= taken => {
                all.extend_from_slice(&old[taken..=place]);
                taken = place + 1;
            }
            _ => all.push(item.clone()),
        }
    }
    all.extend_from_slice(&old[taken..]);
    all
}

fn retitled(title: &str, old: &Member, new: &Member) -> String {
    let (before, after) = (old.chain_suffix(), new.chain_suffix());
    if before == after {
        return title.to_owned();
    }
    format!("{}{after}", title.strip_suffix(&before).unwrap_or(title))
}

/// The row of the sites `before` with gaps for those not in `after`, unless `after` has new ones.
fn narrow(row: &Sequence, before: &[usize], after: &[usize]) -> Option<Vec<u8>> {
    let (mut before, mut after) = (before.iter(), after.iter().peekable());
    let keep = |&letter: &u8| {
        let site = (letter != GAP).then(|| before.next()).flatten();
        after.next_if(|&next| Some(next) == site).map_or(GAP, |_| letter)
    };
    let text = row.bytes().iter().map(keep).collect();
    after.next().is_none().then_some(text)
}

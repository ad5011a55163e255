//! The atoms of a member's model, where the member has been moved to.

use std::sync::Arc;

use super::atoms::{Atom, Group};
use super::neighbours::NeighbourTree;
use super::residue::SiteLink;
use super::selection::{Chosen, Selection};
use super::{Error, Member, Monitor, Point, Residue, Result, elements};

/// A list of more would take gigabytes in a script.
const MOST_CONTACTS: usize = 5_000_000;

/// One atom of a member's model, be its residue compared or not.
#[derive(Clone)]
pub(crate) struct PlacedAtom {
    member: Arc<Member>,
    index: usize,
}

/// Two atoms that lie close.
#[derive(Clone)]
pub(crate) struct Contact {
    pub(crate) atoms: [PlacedAtom; 2],
    pub(crate) distance: f64,
}

impl PlacedAtom {
    pub(crate) fn new(member: &Member, index: usize) -> Self {
        Self { member: Arc::new(member.clone()), index }
    }

    pub(crate) fn all_of(member: &Member, indices: impl IntoIterator<Item = usize>) -> Vec<Self> {
        let member = Arc::new(member.clone());
        indices.into_iter().map(|index| Self { member: Arc::clone(&member), index }).collect()
    }

    pub(crate) fn atom(&self) -> &Atom {
        &self.member.atoms.atoms[self.index]
    }

    pub(crate) fn group(&self) -> &Group {
        &self.member.atoms.groups[self.group_index()]
    }

    fn group_index(&self) -> usize {
        self.member.group_holding(self.index)
    }

    pub(crate) fn element(&self) -> &str {
        elements::symbol(self.atom(), self.group())
    }

    pub(crate) fn position(&self) -> Point {
        self.member.position_of(self.index)
    }

    /// The one-letter code of its residue; `None` outside the chains.
    pub(crate) fn letter(&self) -> Option<u8> {
        Some(self.member.atoms.sites[self.site()?].letter)
    }

    /// The DSSP letter of its residue; `None` outside the chains.
    pub(crate) fn secondary_structure(&self) -> Option<u8> {
        Some(self.member.atoms.secondary_structure()[self.site()?])
    }

    /// The sites of each kind of polymer come together, and rise with their atoms.
    fn site(&self) -> Option<usize> {
        let (model, group) = (&self.member.atoms, self.group_index());
        [model.usual_sites(), model.usual_sites().end..model.sites.len()].into_iter().find_map(
            |kind| {
                let before = model.sites[kind.clone()].partition_point(|site| site.group < group);
                let own = (kind.start + before..kind.end)
                    .take_while(|&it| model.sites[it].group == group);
                own.into_iter().find(|&site| model.atoms_of(site).contains(&self.index))
            },
        )
    }
}

impl PartialEq for PlacedAtom {
    fn eq(&self, other: &Self) -> bool {
        let identity = |it: &Self| (it.index, it.atom().clone(), it.position());
        identity(self) == identity(other) && self.group() == other.group()
    }
}

impl Residue {
    /// The member that it was taken from, and which site of its model it is.
    pub(crate) fn site(&self) -> Option<(&Member, usize)> {
        let (member, site) = self.source.0.as_ref()?;
        Some((<dyn std::any::Any>::downcast_ref(&**member)?, *site))
    }
}

impl Member {
    /// One of the residues, able to find its atoms.
    pub(crate) fn residue_with_atoms(&self, index: usize) -> Residue {
        let source = self.sites.get(index).map(|&site| (Arc::new(self.clone()) as _, site));
        Residue { source: SiteLink(source), ..self.residues[index].clone() }
    }

    /// Where an atom of the model lies now.
    pub(crate) fn position_of(&self, atom: usize) -> Point {
        self.placement.apply(self.atoms.atoms[atom].position)
    }

    /// The index of an atom's group.
    pub(crate) fn group_holding(&self, atom: usize) -> usize {
        self.atoms.groups.partition_point(|group| group.atoms.end <= atom)
    }

    /// The chain that the short form of a selection means where it names none.
    pub(crate) fn usual_chain(&self) -> &str {
        self.residues.first().map_or("", Residue::chain)
    }

    pub(crate) fn chosen_atoms(&self, selection: &Selection) -> Result<Chosen> {
        selection.atoms(&self.atoms, self.usual_chain())
    }

    /// The chosen atoms, for a list, which may be empty. A warning then says why.
    pub(crate) fn listed_atoms(&self, selection: &Selection) -> Result<Vec<usize>> {
        let listed = self.chosen_atoms(selection)?.required();
        Ok(listed.inspect_err(|reason| log::warn!("{reason}")).unwrap_or_default())
    }

    /// Each pair of an atom of the first selection and another of the second within `distance`,
    /// in file order. Two atoms that are both in both selections are listed once.
    pub(crate) fn contacts(
        &self,
        selections: &[Selection; 2],
        distance: f64,
        monitor: &Monitor,
    ) -> Result<Vec<Contact>> {
        let (first, second) =
            (self.listed_atoms(&selections[0])?, self.listed_atoms(&selections[1])?);
        let position = |atom: usize| self.atoms.atoms[atom].position;
        let tree = NeighbourTree::new(second.iter().map(|&atom| position(atom)));
        let mut pairs = Vec::new();
        for &own in &first {
            monitor.check()?;
            let (start, is_in_both) = (pairs.len(), second.binary_search(&own).is_ok());
            tree.each_within(position(own), distance, |place, squared| {
                let other = second[place];
                if !(is_in_both && other <= own && first.binary_search(&other).is_ok()) {
                    pairs.push(([own, other], squared.sqrt()));
                }
            });
            pairs[start..].sort_by_key(|pair| pair.0);
            if pairs.len() > MOST_CONTACTS {
                return Err(Error::new(format!("there are more than {MOST_CONTACTS} contacts"))
                    .with_hint("choose fewer atoms, or a shorter distance"));
            }
        }
        let member = Arc::new(self.clone());
        let atom = |index| PlacedAtom { member: Arc::clone(&member), index };
        let contact =
            |(atoms, distance): ([usize; 2], f64)| Contact { atoms: atoms.map(atom), distance };
        Ok(pairs.into_iter().map(contact).collect())
    }
}

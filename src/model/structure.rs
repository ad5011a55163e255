//! Structures: one or more members, each with its row of an alignment.

use std::sync::Arc;

use super::{Alignment, Member, Sequence, Transform};

/// One molecule or complex, or several that are superposed and aligned.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Structure {
    members: Arc<[Member]>,
    alignment: Alignment,
}

impl Structure {
    /// Row k of `alignment` must have one letter for each residue of member k, and from now on
    /// remembers that member.
    pub(crate) fn new(members: Vec<Member>, alignment: Alignment) -> Self {
        debug_assert_eq!(members.len(), alignment.len(), "one row for each member");
        let mut each = members.iter();
        let remember = |row: &Sequence| each.next().map_or(row.clone(), |own| row.of_member(own));
        Self { alignment: alignment.map_rows(remember), members: members.into() }
    }

    /// The members, in order.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// One row for each member, titled with its name.
    pub fn alignment(&self) -> &Alignment {
        &self.alignment
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// One member by itself, with its row free of gaps.
    pub(crate) fn member_alone(&self, index: usize) -> Self {
        let row = self.alignment.rows()[index].ungapped();
        Self::new(vec![self.members[index].clone()], row.into())
    }

    /// Each member with every polymer chain of its model, if that is more than they have and nobody
    /// chose their residues.
    pub(crate) fn with_every_chain(&self) -> Option<Self> {
        let is_partial = |own: &Member| own.is_default && own.sites.len() < own.atoms.sites.len();
        if !self.members.first().is_some_and(is_partial) {
            return None;
        }
        let whole = |(old, row): (&Member, &Sequence)| {
            let member = old.with_sites(&(0..old.atoms.sites.len()).collect::<Vec<_>>());
            (member.plain_row(row.title()), member)
        };
        let (rows, members): (Vec<_>, _) =
            self.members.iter().zip(self.alignment.rows()).map(whole).unzip();
        Self::matched_by_number(members, &rows).ok()
    }

    /// Only what a comparison needs, for holding thousands of structures at once.
    pub(crate) fn without_atoms(&self) -> Self {
        let bare = |member: &Member| Member::from_residues(Arc::clone(&member.residues));
        Self::new(self.members.iter().map(bare).collect(), self.alignment.clone())
    }

    /// The structure with every atom moved.
    #[must_use]
    pub fn transformed(&self, motion: &Transform) -> Self {
        let moved = self.members.iter().map(|member| member.transformed(motion));
        Self::new(moved.collect(), self.alignment.clone())
    }
}

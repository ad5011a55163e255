//! What a row remembers of the structure that it came from.

use std::fmt;
use std::sync::Arc;

use super::{Member, Residue};

/// A member, and which of its residues a row's letters are.
#[derive(Clone)]
pub(crate) struct RowOrigin {
    member: Arc<Member>,
    /// An index into the member's residues for each letter; `None` while the row is whole.
    kept: Option<Arc<[usize]>>,
}

impl RowOrigin {
    pub(super) fn new(member: &Member) -> Self {
        Self { member: Arc::new(member.clone()), kept: None }
    }

    /// The member, as it lay when the row was taken from it.
    pub(crate) fn member(&self) -> &Member {
        &self.member
    }

    /// The number of letters in the row.
    pub(crate) fn len(&self) -> usize {
        self.kept.as_ref().map_or(self.member.residues.len(), |kept| kept.len())
    }

    /// Which of the member's residues the row's letter is. Both count from 0, gaps not counted.
    pub(crate) fn index(&self, letter: usize) -> usize {
        self.kept.as_ref().map_or(letter, |kept| kept[letter])
    }

    /// The residue of one of the row's letters.
    pub(crate) fn residue(&self, letter: usize) -> &Residue {
        &self.member.residues[self.index(letter)]
    }

    /// The author's number for the row's first letter, if it has any.
    pub(super) fn first_number(&self) -> Option<i32> {
        (self.len() > 0).then(|| self.residue(0).number.number)
    }

    /// The origin of a row that holds only these of the letters, in the order given.
    pub(super) fn narrowed(&self, letters: &[usize]) -> Self {
        if letters.iter().copied().eq(0..self.len()) {
            return self.clone();
        }
        let kept = letters.iter().map(|&letter| self.index(letter)).collect();
        Self { member: Arc::clone(&self.member), kept: Some(kept) }
    }
}

impl fmt::Debug for RowOrigin {
    /// Without the atoms, which would bury the row.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Origin").field("kept", &self.kept).finish_non_exhaustive()
    }
}

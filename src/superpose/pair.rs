//! One pair of a fit, as its user sees it.

use std::fmt;

use crate::model::ResidueNumber;

/// Two residues that share a column, one from the first member of each structure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pair {
    /// The column of the alignment, counted from 0.
    pub column: usize,
    /// The author's number for the fixed residue.
    pub fixed: ResidueNumber,
    /// The author's number for the mobile residue.
    pub mobile: ResidueNumber,
    /// The fixed residue's place among its member's residues, counted from 0.
    pub fixed_index: usize,
    /// The mobile residue's place among its member's residues, counted from 0.
    pub mobile_index: usize,
    /// Between the C-alpha atoms, in ångströms.
    pub distance: f64,
    /// The turn between the backbone frames, in degrees.
    pub angle: f64,
    /// The share, from 0 to 1, of the pair's own distances that are kept; see
    /// [`Fit::lddt`](super::Fit::lddt).
    pub lddt: f64,
    /// Whether both residues are upper case.
    pub equivalent: bool,
    /// The rigid body that the mobile residue moves with, counted from 0.
    pub body: usize,
    pub(super) chains: [ChainName; 2],
}

impl Pair {
    /// The author's name for the fixed residue's chain, cut short after 32 bytes.
    pub fn fixed_chain(&self) -> &str {
        self.chains[0].as_str()
    }

    /// The same for the mobile residue.
    pub fn mobile_chain(&self) -> &str {
        self.chains[1].as_str()
    }
}

/// A name held in place and padded with zeros, so that a [`Pair`] can be `Copy`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ChainName([u8; 32]);

impl ChainName {
    pub(super) fn new(name: &str) -> Self {
        let mut bytes = [0; 32];
        bytes.iter_mut().zip(name.bytes()).for_each(|(kept, byte)| *kept = byte);
        Self(bytes)
    }

    fn as_str(&self) -> &str {
        self.0.utf8_chunks().next().map_or("", |chunk| chunk.valid()).trim_end_matches('\0')
    }
}

impl fmt::Debug for ChainName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(out)
    }
}

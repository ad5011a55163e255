//! Protein structures: one or more members, each with its row of an alignment.

use std::fmt;
use std::sync::Arc;

use compact_str::CompactString;

use super::atoms::Atoms;
use super::{Alignment, Point, Transform};

/// The author's number for a residue, with its insertion code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResidueNumber {
    /// The number itself, which may be negative.
    pub number: i32,
    /// The letter that tells 27A from 27.
    pub insertion: Option<char>,
}

impl fmt::Display for ResidueNumber {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let insertion = self.insertion.map(String::from).unwrap_or_default();
        out.pad(&format!("{}{insertion}", self.number))
    }
}

/// One amino acid of a chain.
#[derive(Clone, Debug, PartialEq)]
pub struct Residue {
    pub(crate) chain: CompactString,
    pub(crate) number: ResidueNumber,
    pub(crate) name: CompactString,
    /// The upper-case one-letter code.
    pub(crate) letter: u8,
    pub(crate) alpha_carbon: Point,
    /// The backbone N and C, where the model has both.
    pub(crate) backbone: Option<[Point; 2]>,
}

impl Residue {
    /// The author's chain name, which may be empty.
    pub fn chain(&self) -> &str {
        &self.chain
    }

    /// The author's number.
    pub fn number(&self) -> ResidueNumber {
        self.number
    }

    /// The name in the file, such as `ALA` or `MSE`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The one-letter code; a modified residue has its parent's.
    pub fn letter(&self) -> char {
        self.letter.into()
    }

    /// The position of the C-alpha atom.
    pub fn position(&self) -> Point {
        self.alpha_carbon
    }
}

/// One protein in a structure: the residues that are compared, and all the atoms that move along.
#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    /// Already moved by `placement`.
    pub(crate) residues: Arc<[Residue]>,
    /// Left where the file put them, so that a move costs nothing until they are written.
    pub(crate) atoms: Arc<Atoms>,
    pub(crate) placement: Transform,
}

impl Member {
    /// The residues that are compared, in file order.
    pub fn residues(&self) -> &[Residue] {
        &self.residues
    }

    pub(crate) fn transformed(&self, motion: &Transform) -> Self {
        let moved = |residue: &Residue| Residue {
            alpha_carbon: motion.apply(residue.alpha_carbon),
            backbone: residue.backbone.map(|atoms| atoms.map(|atom| motion.apply(atom))),
            ..residue.clone()
        };
        Self {
            residues: self.residues.iter().map(moved).collect(),
            atoms: Arc::clone(&self.atoms),
            placement: *motion * self.placement,
        }
    }
}

/// One protein, or several that are superposed and aligned.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Structure {
    members: Arc<[Member]>,
    alignment: Alignment,
}

impl Structure {
    /// Row k of `alignment` must have one letter for each residue of member k.
    pub(crate) fn new(members: Vec<Member>, alignment: Alignment) -> Self {
        Self { members: members.into(), alignment }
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

    /// Only what a comparison needs, for holding thousands of structures at once.
    pub(crate) fn without_atoms(&self) -> Self {
        let bare = |member: &Member| Member { atoms: Arc::default(), ..member.clone() };
        Self { members: self.members.iter().map(bare).collect(), alignment: self.alignment.clone() }
    }

    /// The structure with every atom moved.
    #[must_use]
    pub fn transformed(&self, motion: &Transform) -> Self {
        Self {
            members: self.members.iter().map(|member| member.transformed(motion)).collect(),
            alignment: self.alignment.clone(),
        }
    }
}

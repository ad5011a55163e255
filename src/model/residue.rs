//! One residue of a chain, and the author's number for it.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use compact_str::CompactString;

use super::geometry::{Point, within};

/// The kind of polymer that a chain is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Polymer {
    #[default]
    Protein,
    /// RNA or DNA.
    Nucleic,
}

impl Polymer {
    /// Bonded C-alphas lie 3.8 Å apart and C3' atoms 5 to 7; a missing residue adds 1 or more.
    pub(super) fn longest_step(self) -> f64 {
        if self == Self::Protein { 4.5 } else { 8.0 }
    }

    /// The letter of a residue whose type is not known.
    pub(crate) fn unknown_letter(self) -> u8 {
        if self == Self::Protein { b'X' } else { b'N' }
    }

    /// For messages.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Protein { "protein" } else { "nucleic acid (DNA or RNA)" }
    }
}

/// The author's number for a residue, with its insertion code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ResidueNumber {
    /// The number itself, which may be negative.
    pub number: i32,
    /// The letter that tells 27A from 27.
    pub insertion: Option<char>,
}

impl ResidueNumber {
    /// Reads `27`, `-3` or `27A`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_suffix(|c: char| c.is_ascii_alphabetic()).unwrap_or(text);
        Some(Self { number: digits.parse().ok()?, insertion: text[digits.len()..].chars().next() })
    }
}

impl fmt::Display for ResidueNumber {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let insertion = self.insertion.map(String::from).unwrap_or_default();
        out.pad(&format!("{}{insertion}", self.number))
    }
}

/// One amino acid or nucleotide of a chain.
#[derive(Clone, Debug, PartialEq)]
pub struct Residue {
    pub(crate) chain: CompactString,
    pub(crate) number: ResidueNumber,
    pub(crate) name: CompactString,
    /// The upper-case one-letter code.
    pub(crate) letter: u8,
    pub(crate) polymer: Polymer,
    pub(crate) alpha_carbon: Point,
    /// The backbone N and C, or a nucleotide's C4' and C1', where the model has both.
    pub(crate) backbone: Option<[Point; 2]>,
    pub(crate) source: SiteLink,
}

/// The `Member` that a residue was taken from and its site, if it is to find its atoms. The residues
/// inside a member have none. It is no part of the value, and untyped as members build on residues.
#[derive(Clone, Default)]
pub(crate) struct SiteLink(pub(super) Option<(Arc<dyn Any + Send + Sync + RefUnwindSafe>, usize)>);

impl PartialEq for SiteLink {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for SiteLink {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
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

    /// The position of the C-alpha atom, or of a nucleotide's C3'.
    pub fn position(&self) -> Point {
        self.alpha_carbon
    }

    /// Whether this is in one chain with `before`, and near enough to be bonded to it.
    pub(crate) fn follows(&self, before: &Self) -> bool {
        let longest_step = self.polymer.longest_step();
        self.chain == before.chain && within(self.position(), before.position(), longest_step)
    }
}

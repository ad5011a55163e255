//! The groups of residue types that share a colour, in every report and on the terminal.

use crate::model::Polymer;

/// A group of amino acids with like side chains, or a base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ResidueClass {
    Hydrophobic,
    Aromatic,
    Positive,
    Negative,
    Polar,
    Cysteine,
    Glycine,
    Proline,
    Adenine,
    Cytosine,
    Guanine,
    /// Or uracil.
    Thymine,
}

impl ResidueClass {
    /// The class of a letter in either case. A gap has none, nor has a letter that may stand for
    /// residues of several classes (B, Z and X, or N among bases).
    pub(crate) fn of(letter: u8, polymer: Polymer) -> Option<Self> {
        match polymer {
            Polymer::Protein => Self::of_amino_acid(letter.to_ascii_uppercase()),
            Polymer::Nucleic => Self::of_base(letter.to_ascii_uppercase()),
        }
    }

    fn of_base(letter: u8) -> Option<Self> {
        Some(match letter {
            b'A' => Self::Adenine,
            b'C' => Self::Cytosine,
            b'G' | b'I' => Self::Guanine,
            b'T' | b'U' => Self::Thymine,
            _ => return None,
        })
    }

    fn of_amino_acid(letter: u8) -> Option<Self> {
        Some(match letter {
            b'A' | b'I' | b'J' | b'L' | b'M' | b'V' => Self::Hydrophobic,
            b'F' | b'W' | b'Y' => Self::Aromatic,
            b'H' | b'K' | b'O' | b'R' => Self::Positive,
            b'D' | b'E' => Self::Negative,
            b'N' | b'Q' | b'S' | b'T' => Self::Polar,
            b'C' | b'U' => Self::Cysteine,
            b'G' => Self::Glycine,
            b'P' => Self::Proline,
            _ => return None,
        })
    }
}

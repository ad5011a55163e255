//! The groups of residue types that share a colour, in every report and on the terminal.

/// A group of residue types with like side chains.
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
}

impl ResidueClass {
    /// The class of a letter in either case. A gap has none, nor has a letter that may stand for
    /// residues of several classes (B, Z, X).
    pub(crate) fn of(letter: u8) -> Option<Self> {
        Some(match letter.to_ascii_uppercase() {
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

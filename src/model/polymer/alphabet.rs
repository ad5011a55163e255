//! Whether rows are protein or nucleotides. Every nucleotide code is also an amino acid's, so where
//! nothing declares it, this goes by composition and length.

use std::cell::LazyCell;
use std::ops::Range;

use crate::model::{Alignment, Error, GAP, Polymer, Result, Sequence};

/// A peptide of only A, C, G, T and N is credible below this length, and no longer from it on.
const SHORTEST_DNA: usize = 24;
/// Below this length, letters say nothing at all.
const SHORTEST_DOUBT: usize = 8;

/// No nucleotide has these letters.
pub(in crate::model) const ONLY_AMINO_ACIDS: &[u8] = b"EFJLOPQZ";

/// What the letters of some rows seem to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Composition {
    /// They hold a letter that no nucleotide has, or too few bases.
    Protein,
    /// Bases, but too few or too monotonous to tell.
    Either,
    /// More likely DNA than a peptide.
    Doubtful,
    Dna,
    /// U is for uracil: no protein is that rich in selenocysteine.
    Rna,
}

impl Composition {
    pub(crate) fn of<'a>(rows: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let (mut counts, mut longest) = ([0_usize; 256], 0);
        for row in rows {
            let mut length = 0;
            for letter in row.iter().filter(|&&letter| letter != GAP).map(u8::to_ascii_uppercase) {
                if ONLY_AMINO_ACIDS.contains(&letter) {
                    return Self::Protein;
                }
                counts[usize::from(letter)] += 1;
                length += 1;
            }
            longest = longest.max(length);
        }
        let count = |letters: &[u8]| {
            letters.iter().map(|&letter| counts[usize::from(letter)]).sum::<usize>()
        };
        let total: usize = counts.iter().sum();
        let bases = [&b"A"[..], b"C", b"G", b"TU"].into_iter().filter(|base| count(base) > 0);
        match longest {
            _ if 10 * count(b"ACGTUN") < 9 * total => Self::Protein,
            SHORTEST_DOUBT.. if 20 * count(b"U") > total => Self::Rna,
            _ if bases.count() < 3 => Self::Either,
            SHORTEST_DNA.. => Self::Dna,
            SHORTEST_DOUBT.. => Self::Doubtful,
            _ => Self::Either,
        }
    }
}

/// Whether rows of nucleotides have U and no T.
pub(crate) fn is_rna<'a>(rows: impl IntoIterator<Item = &'a Sequence> + Clone) -> bool {
    let have = |base: u8| {
        rows.clone()
            .into_iter()
            .flat_map(Sequence::letters)
            .any(|own| own.eq_ignore_ascii_case(&base))
    };
    have(b'U') && !have(b'T')
}

/// The kind of polymer that all these rows are. It is an error if some are of each.
pub(crate) fn polymer_of(alignments: &[&Alignment]) -> Result<Polymer> {
    let rows = || alignments.iter().flat_map(|alignment| alignment.rows());
    let declared = |polymer| rows().find(|row| row.polymer() == Some(polymer));
    let undeclared = || rows().filter(|row| row.polymer().is_none());
    let Some(nucleic) = declared(Polymer::Nucleic) else {
        let seems = |rows| matches!(Composition::of(rows), Composition::Dna | Composition::Rna);
        let is_nucleic = declared(Polymer::Protein).is_none() && seems(rows().map(Sequence::bytes));
        return Ok(if is_nucleic { Polymer::Nucleic } else { Polymer::Protein });
    };
    let is_protein = |row: &&Sequence| Composition::of([row.bytes()]) == Composition::Protein;
    match declared(Polymer::Protein).or_else(|| undeclared().find(is_protein)) {
        Some(protein) => Err(Error::new(format!(
            "'{}' is protein and '{}' is nucleic acid (DNA or RNA), so they cannot be aligned",
            protein.name(),
            nucleic.name()
        ))),
        None => Ok(Polymer::Nucleic),
    }
}

/// The kind of polymer in each of these columns. The row of a complex may hold both kinds.
pub(crate) fn column_polymers(alignment: &Alignment, columns: Range<usize>) -> Vec<Polymer> {
    let mut kinds = vec![None; columns.len()];
    for (row, origin) in alignment.rows().iter().filter_map(|row| Some((row, row.origin()?))) {
        if !kinds.contains(&None) {
            break;
        }
        for (letter, column) in row.columns().enumerate().filter(|it| columns.contains(&it.1)) {
            kinds[column - columns.start].get_or_insert(origin.residue(letter).polymer);
        }
    }
    let of_all = LazyCell::new(|| polymer_of(&[alignment]).unwrap_or(Polymer::Protein));
    kinds.into_iter().map(|kind| kind.unwrap_or_else(|| *of_all)).collect()
}

/// Fails if the rows are nucleotides, which `command` has no scores for.
pub(crate) fn require_protein(alignments: &[&Alignment], command: &str) -> Result<()> {
    if polymer_of(alignments)? == Polymer::Protein {
        return Ok(());
    }
    let mut rows = alignments.iter().flat_map(|alignment| alignment.rows());
    let hint = if rows.any(|row| row.origin().is_some()) {
        "OVERLAY AUTO, or sequoia overlay, aligns the structures of nucleic acids"
    } else {
        "ALIGN and OPTIMIZE take nucleotides; if they are protein, end each sequence of their FASTA \
         file with *"
    };
    Err(Error::new(format!("{command} is for proteins, and these rows are DNA or RNA"))
        .with_hint(hint))
}

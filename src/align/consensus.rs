//! CONSENSUS: one sequence that stands for an alignment.

use super::profile::{Counts, column_counts};
use crate::model::AMINO_ACIDS;
use crate::model::polymer::alphabet::require_protein;
use crate::{Alignment, Error, Matrix, Result, Sequence};

/// For each column, the residue type that scores best against it under `matrix` and the weights.
///
/// It is `X` where that score is less than `sigma` standard deviations above the mean of the 20
/// types. Columns that are more than half gap by weight are left out.
pub fn consensus(alignment: &Alignment, matrix: &Matrix, sigma: f64) -> Result<Sequence> {
    alignment.require_aligned("the alignment")?;
    require_protein(&[alignment], "CONSENSUS")?;
    if !(sigma.is_finite() && sigma >= 0.0) {
        let cause = format!("CONSENSUS takes a finite number of at least 0, not {sigma}");
        return Err(Error::new(cause));
    }
    let total: f64 = alignment.rows().iter().map(Sequence::weight).sum();
    // A column that is exactly half gap stays, however the weights round.
    let least = total * (0.5 - 1e-12);
    let letters: Vec<u8> = column_counts(alignment)
        .iter()
        .filter(|counts| counts.iter().sum::<f64>() >= least)
        .map(|counts| best_residue(counts, matrix.table(), sigma).unwrap_or(b'X'))
        .collect();
    if letters.is_empty() {
        return Err(Error::new("there is no consensus: every column is mostly gap"));
    }
    Ok(Sequence::from_letters("consensus", letters))
}

/// Of types that score alike, the one with more weight in the column wins.
fn best_residue(counts: &Counts, scores: &[Counts], sigma: f64) -> Option<u8> {
    let candidates = AMINO_ACIDS.map(|letter| {
        let index = usize::from(letter - b'A');
        let score: f64 = counts.iter().zip(&scores[index]).map(|(w, s)| w * s).sum();
        (score, counts[index], letter)
    });
    // A column of unknown residues says nothing, whatever the matrix gives X.
    if candidates.iter().all(|&(_, weight, _)| weight == 0.0) {
        return None;
    }
    let types = candidates.len() as f64;
    let mean = candidates.iter().map(|(score, ..)| score).sum::<f64>() / types;
    let squares: f64 = candidates.iter().map(|(score, ..)| (score - mean).powi(2)).sum();
    let deviation = (squares / types).sqrt();
    let (best, _, letter) = candidates
        .into_iter()
        .reduce(|best, next| if (next.0, next.1) > (best.0, best.1) { next } else { best })?;
    (deviation > 0.0 && best - mean >= sigma * deviation).then_some(letter)
}

//! The parameters of the model, and the odds of residue pairs.

use super::knobs::*;
use super::pair_hmm::TYPES;
use crate::Matrix;
use crate::model::AMINO_ACIDS;

/// The type of a residue of which nothing is known.
pub(super) const UNKNOWN: usize = TYPES;

/// How common each type is: the frequencies behind BLOSUM62.
pub(super) const BACKGROUND: [f32; TYPES] = [
    0.074, 0.052, 0.045, 0.054, 0.025, 0.034, 0.054, 0.074, 0.026, 0.068, 0.099, 0.058, 0.025,
    0.047, 0.039, 0.057, 0.051, 0.013, 0.032, 0.073,
];

/// Kyte and Doolittle's (1982) hydropathy.
pub(super) const HYDROPATHY: [f32; TYPES] = [
    1.8, -4.5, -3.5, -3.5, 2.5, -3.5, -3.5, -0.4, -3.2, 4.5, 3.8, -3.9, 1.9, 2.8, -1.6, -0.8, -0.7,
    -0.9, -1.3, 4.2,
];

/// A letter's place in [`AMINO_ACIDS`]. A rare or ambiguous one counts as its commonest relative.
pub(super) fn encode(letter: u8) -> u8 {
    let letter = match letter.to_ascii_uppercase() {
        b'B' => b'D',
        b'Z' => b'E',
        b'J' => b'L',
        b'U' => b'C',
        b'O' => b'K',
        other => other,
    };
    let place = AMINO_ACIDS.iter().position(|&known| known == letter);
    place.unwrap_or(UNKNOWN) as u8
}

pub(super) type Vector = [f32; TYPES];

pub(super) fn dot(a: &Vector, b: &Vector) -> f32 {
    let mut sums = [0.0; 4];
    for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
        for k in 0..4 {
            sums[k] += a[k] * b[k];
        }
    }
    sums.iter().sum()
}

pub(super) fn add_scaled(sum: &mut Vector, factor: f32, term: &Vector) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum += factor * term;
    }
}

/// How much likelier two types are to be aligned than to meet by chance.
pub(super) struct Odds(pub [Vector; TYPES]);

impl Odds {
    pub fn new(contrast: f32) -> Self {
        let [gonnet, blosum] =
            ["gonnet", "blosum62"].map(|name| Matrix::builtin(name).unwrap_or_default());
        let mut odds = AMINO_ACIDS.map(|a| {
            AMINO_ACIDS.map(|b| {
                let score = |matrix: &Matrix| matrix.score(a.into(), b.into()) as f32;
                (contrast
                    * (k!(gon, 0.6) * 0.23 * score(&gonnet)
                        + k!(blo, 0.4) * 0.3466 * score(&blosum)))
                .exp()
            })
        });
        for _ in 0..8 {
            let means = odds.map(|row| dot(&row, &BACKGROUND).sqrt());
            for (row, own) in odds.iter_mut().zip(means) {
                for (value, other) in row.iter_mut().zip(means) {
                    *value /= own * other;
                }
            }
        }
        Self(odds)
    }

    /// The mean odds of each type against residues in these shares.
    pub fn against(&self, shares: &Vector) -> Vector {
        let mut sum = [0.0; TYPES];
        for (&share, row) in shares.iter().zip(&self.0) {
            add_scaled(&mut sum, share, row);
        }
        sum
    }
}

//! The pairs that two chains' letters suggest, and how far they can be trusted.

use super::pairs::Pairing;
use crate::align::{Draws, Penalties, align};
use crate::model::{Alignment, Matrix, Monitor, Result, Transform};

/// The `(fixed, mobile)` indices that ALIGN pairs in two lone rows, whatever the user has set.
pub(crate) fn matches_by_sequence(
    [fixed, mobile]: [&Alignment; 2],
    matrix: &Matrix,
    monitor: &Monitor,
) -> Result<Vec<(usize, usize)>> {
    const PENALTIES: Penalties = Penalties { gpen: 5.0, epen: 0.1, suboptimal: 0.0 };

    let aligned = align(fixed, mobile, matrix, &PENALTIES, &mut Draws::new(0), monitor)?;
    let rows = aligned.alignment.rows();
    Ok(Pairing::of_rows(&rows[0], &rows[1], Transform::default()).matches().collect())
}

/// Of two upper-case letters. Two unknown residues are not known to be the same.
#[inline]
pub(crate) fn is_same_letter(a: u8, b: u8) -> bool {
    (a == b) & (a != b'X')
}

/// The identity of `matches` beyond what the compositions give by chance (Cohen's kappa), so that
/// two backbones written as all glycine have none.
pub(crate) fn identity_beyond_chance(
    [fixed, mobile]: [&[u8]; 2],
    matches: &[(usize, usize)],
) -> f64 {
    /// An overlap that is shorter than this, or than half of the shorter chain, says little, and
    /// counts as that long.
    const LEAST_OVERLAP: usize = 30;

    let shorter = fixed.len().min(mobile.len());
    let overlap = matches.len().max(shorter / 2).max(LEAST_OVERLAP.min(shorter));
    let same = matches.iter().filter(|&&(i, j)| is_same_letter(fixed[i], mobile[j])).count();
    let share = |letters: &[u8], letter| {
        letters.iter().filter(|&&own| is_same_letter(own, letter)).count() as f64
            / letters.len() as f64
    };
    let chance: f64 =
        (b'A'..=b'Z').map(|letter| share(fixed, letter) * share(mobile, letter)).sum();
    (same as f64 / overlap as f64 - chance).max(0.0) / (1.0 - chance).max(f64::EPSILON)
}

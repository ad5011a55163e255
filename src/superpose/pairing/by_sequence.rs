//! The pairs that two chains' letters suggest, and how far they can be trusted.

use super::pairs::Pairing;
use crate::align::{Draws, Penalties, align, merge};
use crate::model::{Alignment, Matrix, Member, Monitor, Polymer, Result, Transform};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::best_tm_score;

/// The `(fixed, mobile)` indices that MERGE pairs. That is for proteins, so nucleic acids get ALIGN's.
pub(crate) fn likeliest_matches(
    members: [&Member; 2],
    monitor: &Monitor,
) -> Result<Vec<(usize, usize)>> {
    let [first, second] = members.map(|member| Alignment::from(member.plain_row("")));
    let both = if members[0].polymer() == Polymer::Protein {
        merge(&first, &second, monitor)?.alignment
    } else {
        let (matrix, penalties) = (Matrix::nucleotide(), Penalties::default());
        align(&first, &second, &matrix, &penalties, &mut Draws::new(1), monitor)?.alignment
    };
    Ok(Pairing::of_rows(&both.rows()[0], &both.rows()[1], Transform::default()).matches().collect())
}

/// By the shorter member.
pub(super) fn tm_score_of([fixed, mobile]: [&Member; 2], matches: &[(usize, usize)]) -> f64 {
    let (scale, unmoved) = (Scale::for_members([fixed, mobile]), Transform::default());
    let points = Pairing::rigid(matches, unmoved).points(0, fixed, mobile);
    best_tm_score(&points, fixed.residues.len().min(mobile.residues.len()), &scale, &unmoved).score
}

/// The [`identity_beyond_chance`] of pairs that were made by sequence, unless neither their letters
/// nor their places are more alike than those of unrelated chains.
pub(crate) fn kinship(members: [&Member; 2], matches: &[(usize, usize)]) -> Option<f64> {
    /// An aligner finds nearly this much between unrelated sequences.
    const CONVINCING: f64 = 0.3;

    let [fixed, mobile] = members.map(|member| member.plain_row(""));
    let identity = identity_beyond_chance([fixed.bytes(), mobile.bytes()], matches);
    let lie_alike = || {
        let (shorter, longer) = (fixed.len().min(mobile.len()), fixed.len().max(mobile.len()));
        tm_score_of(members, matches) >= Scale::for_members(members).chance_level(shorter, longer)
    };
    (identity >= CONVINCING || lie_alike()).then_some(identity)
}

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

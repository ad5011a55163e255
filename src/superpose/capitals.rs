//! EQUIVALENCE: upper case for the residues that lie on their partners, lower case for the rest.

use super::Criteria;
use super::columns::{Match, matches};
use super::frames::{Frames, turn_of};
use super::least_squares::squared_distance;
use super::pairing::Pairing;
use crate::model::{Alignment, Sequence, Transform};

/// The alignment with a capital for each residue that is equivalent to a residue of some member of
/// the other structure. A run ends at a pair that fails, and where either chain skips a residue.
pub(super) fn capitalised(pairing: &Pairing, placed: &Transform, criteria: &Criteria) -> Alignment {
    let frames = (criteria.useangle).then(|| Frames::new(&pairing.fixed, &pairing.mobile));
    let turn = turn_of(placed);
    // Unit quaternions a turn of t apart have a dot product of ±cos(t / 2).
    let least_cosine = (criteria.acutoff.min(360.0).to_radians() / 2.0).cos();

    let rows = pairing.alignment.rows();
    let lowered = |row: &Sequence| row.bytes().to_ascii_lowercase();
    let mut letters: Vec<Vec<u8>> = rows.iter().map(lowered).collect();
    for (a, fixed) in pairing.fixed.members().iter().enumerate() {
        for (b, mobile) in pairing.mobile.members().iter().enumerate() {
            let is_near = |pair: &Match| {
                let moved = placed.apply(mobile.residues[pair.mobile].alpha_carbon);
                squared_distance(fixed.residues[pair.fixed].alpha_carbon, moved)
                    < criteria.dcutoff.powi(2)
            };
            let faces_alike = |pair: &Match, frames: &Frames| {
                let turned = turn * frames.mobile[b][pair.mobile];
                frames.fixed[a][pair.fixed].dot(&turned).abs() > least_cosine
            };
            let mobile_row = pairing.fixed.len() + b;
            let mut close = matches(&rows[a], &rows[mobile_row]);
            close.retain(|pair| {
                is_near(pair) && (frames.as_ref()).is_none_or(|frames| faces_alike(pair, frames))
            });
            let runs = close.chunk_by(|p, q| p.fixed + 1 == q.fixed && p.mobile + 1 == q.mobile);
            for pair in runs.filter(|run| run.len() >= criteria.runlength).flatten() {
                letters[a][pair.column].make_ascii_uppercase();
                letters[mobile_row][pair.column].make_ascii_uppercase();
            }
        }
    }
    let rows = rows.iter().zip(letters);
    Alignment::new(rows.map(|(row, text)| row.with_letters(text)).collect())
}

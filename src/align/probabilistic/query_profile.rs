//! A group's profile at the residues of one row, as in PSI-BLAST: what the pair HMM aligns.
//!
//! The row decides which columns are there. The group decides most of what each one looks like, and
//! where gaps are likely.

use super::evidence::EvidenceWeights;
use super::pair_hmm::ProfilePosition;
use super::parameters::{CONTEXT, KNOWN_GAP, LOOP_DISCOUNT, NEW_GAP, OWN_RESIDUE, SPARSE_DISCOUNT};
use super::profile::{GroupProfile, ProfileColumn};
use super::scoring::{BACKGROUND, Scoring, Vector, add_residue, dot};

/// The weights of the residues on either side of a place where a gap might open, from the nearest.
const GAP_WINDOW: [f32; 4] = [1.0, 0.55, 0.3, 0.15];

/// The weights of a position's neighbours in its context, from the nearest.
const CONTEXT_WINDOW: [f32; 5] = [1.0, 0.9, 0.7, 0.5, 0.3];

/// Keeps the factor that two contexts give well above 0.
const MOST_CONTEXT: f32 = 0.6;

/// Keeps the sums from growing faster than the pair HMM rescales them.
const MOST_GAP_FACTOR: f32 = 6.0;

pub(super) fn query_profile(
    profile: &GroupProfile,
    row: usize,
    scoring: &Scoring,
    weights: &EvidenceWeights,
) -> Vec<ProfilePosition> {
    let position = |(column, residue): (usize, usize)| {
        let composition = profile.columns[column].composition;
        let mut vector = composition.map(|share| share * (1.0 - OWN_RESIDUE));
        add_residue(&mut vector, residue, OWN_RESIDUE);
        ProfilePosition { vector, ..ProfilePosition::default() }
    };
    let mut positions: Vec<ProfilePosition> = profile.rows[row].placed().map(position).collect();
    let [loop_propensity, helix_propensity] = [&scoring.loop_propensity, &scoring.helix_propensity]
        .map(|scale| {
            positions.iter().map(|position| dot(&position.vector, scale)).collect::<Vec<f32>>()
        });
    let columns = &profile.rows[row].columns;
    let last = positions.len() - 1;
    for (i, position) in positions.iter_mut().enumerate() {
        let [previous, here, next] =
            [i.saturating_sub(1), i, last.min(i + 1)].map(|i| columns[i] as usize);
        let column = &profile.columns[here];

        position.context = [(&loop_propensity, CONTEXT), (&helix_propensity, CONTEXT / 2.0)].map(
            |(values, scale)| {
                let around = window_sum(&values[..i], &values[i + 1..], &CONTEXT_WINDOW);
                (scale * around).clamp(-MOST_CONTEXT, MOST_CONTEXT)
            },
        );

        // Where a structure is known, it tells more than the letters around.
        let mut regular = 0.0;
        if column.structured > 0.0 {
            let own = column.environment;
            regular = own.regular().min(profile.columns[next].environment.regular()) - 0.5;
            let known = [0.5 - own.regular(), own.helix - own.strand];
            for (context, known) in position.context.iter_mut().zip(known) {
                let sum = *context + weights.secondary_context * known;
                *context = sum.clamp(-MOST_CONTEXT, MOST_CONTEXT);
            }
        }

        let in_loop = window_sum(&loop_propensity[..=i], &loop_propensity[i + 1..], &GAP_WINDOW);
        let sparse = 1.0 + SPARSE_DISCOUNT * (1.0 - column.filled);
        let discount = (-LOOP_DISCOUNT * in_loop).exp() / sparse;
        position.vector = position.vector.map(|share| share * discount);

        // A gap meets this factor twice, on opening and on closing.
        let base =
            (in_loop / 2.0 - NEW_GAP * profile.diversity - weights.regular_gap * regular).exp();
        let factor = |known: f32| (base * (1.0 + KNOWN_GAP * known)).min(MOST_GAP_FACTOR);
        let skipped = profile.columns[here..next].iter().skip(1);
        let inserted = skipped.fold(0.0, |most, column| column.filled.max(most)).sqrt();
        let deleted = (column.filled - profile.columns[next].filled).abs().sqrt();
        position.insertion = factor(inserted);
        position.deletion = factor(inserted + deleted);

        let beginning = column.begun - profile.columns[previous].begun;
        let ending = profile.columns[next].ended - column.ended;
        let overhang = |length| (scoring.overhang(length) + weights.overhang).min(1.0);
        position.start = overhang(i) + KNOWN_GAP * beginning;
        position.finish = overhang(last - i) + KNOWN_GAP * ending;
    }
    positions
}

/// The weighted sum of the values nearest to a place, on both sides of it.
fn window_sum(before: &[f32], after: &[f32], weights: &[f32]) -> f32 {
    let product = |(value, weight): (&f32, &f32)| value * weight;
    before.iter().rev().zip(weights).map(product).sum::<f32>()
        + after.iter().zip(weights).map(product).sum::<f32>()
}

/// Makes a position's odds against each type heed how buried structures show its column to be.
pub(super) fn thread(
    odds: &mut Vector,
    column: &ProfileColumn,
    scoring: &Scoring,
    weights: &EvidenceWeights,
) {
    if column.structured > 0.0 {
        let burial = weights.burial_context * column.environment.burial.clamp(-1.0, 1.0);
        let before = dot(odds, &BACKGROUND);
        for (odds, propensity) in odds.iter_mut().zip(scoring.burial_propensity) {
            *odds *= (burial * propensity).exp();
        }
        let scale = before / dot(odds, &BACKGROUND);
        *odds = odds.map(|odds| odds * scale);
    }
}

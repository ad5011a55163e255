//! Which residues of a predicted structure are too doubtful to compare.
//!
//! Predictors write their confidence, the pLDDT, in place of the B-factor, and many say so nowhere.
//! So the numbers themselves must tell: a low pLDDT lies outside, where a low B-factor lies inside.

use crate::Member;
use crate::superpose::geometry::lanes::Position;

/// Below this pLDDT, coordinates mean nothing (Tunyasuvunakool et al. 2021, Nature 596:590).
const VERY_LOW: f32 = 50.0;
const CONFIDENT: f32 = 70.0;
/// A helix alone gives its residues this many neighbours.
const HELIX_NEIGHBOURS: usize = 4;
/// Fewer residues than this between doubtful ones are doubtful too.
const LEAST_STRETCH: usize = 8;

/// For each residue, whether it is left out.
pub(super) fn doubtful(member: &Member, positions: &[Position]) -> Vec<bool> {
    let count = positions.len();
    let Some(values) = plddt(member, positions) else {
        return vec![false; count];
    };
    let mut doubtful: Vec<bool> = values.iter().map(|&value| value < VERY_LOW).collect();
    let is_loose = |&i: &usize| {
        values[i] < VERY_LOW
            || values[i] < CONFIDENT && neighbours(positions, i) <= HELIX_NEIGHBOURS
    };
    for i in (0..count).take_while(is_loose).chain((0..count).rev().take_while(is_loose)) {
        doubtful[i] = true;
    }
    for stretch in doubtful.chunk_by_mut(|a, b| a == b) {
        if stretch.len() < LEAST_STRETCH.min(count) {
            stretch.fill(true);
        }
    }
    doubtful
}

/// The B-factors of the C-alphas from 0 to 100, if they are a prediction's confidence.
fn plddt(member: &Member, positions: &[Position]) -> Option<Vec<f32>> {
    /// Predictors give next to nothing less than this, and unused columns hold little more.
    const LEAST_MEAN: f32 = 15.0;
    const ENOUGH: usize = 20;
    const USUAL_MEAN: f32 = 80.0;

    let model = &member.atoms;
    let b_factor = |&site: &usize| model.alpha_carbon_of(site).b_factor;
    let mut values: Vec<f32> = member.sites.iter().map(b_factor).collect();
    if values.iter().all(|&value| value <= 1.0) {
        values.iter_mut().for_each(|value| *value *= 100.0);
    }

    let mean = |of: &[usize]| of.iter().map(|&i| values[i]).sum::<f32>() / of.len() as f32;
    let (low, high): (Vec<usize>, Vec<usize>) =
        (0..values.len()).partition(|&i| values[i] < VERY_LOW);
    if model.header.is_of_crystal() || values.iter().any(|value| !(0.0..=100.0).contains(value)) {
        return None;
    }
    // B-factors thin out towards their highest, and pLDDTs crowd there.
    if high.len() >= ENOUGH && mean(&high) >= USUAL_MEAN {
        return Some(values);
    }
    if low.is_empty() || mean(&low) < LEAST_MEAN {
        return None;
    }
    let packing = |of: &[usize]| {
        let sample = of.iter().step_by(of.len().div_ceil(4 * ENOUGH));
        sample.clone().map(|&i| neighbours(positions, i)).sum::<usize>() as f32
            / sample.len() as f32
    };
    let is_unfolded = low.len() >= ENOUGH && packing(&low) < 1.5;
    let lies_outside = high.len() >= ENOUGH && packing(&low) < 0.6 * packing(&high);
    (is_unfolded || lies_outside).then_some(values)
}

/// The residues within 10 Å, but for the four either side in the chain.
fn neighbours(positions: &[Position], i: usize) -> usize {
    let is_near = |&(j, other): &(usize, &Position)| {
        i.abs_diff(j) > 4 && (other - positions[i]).norm_squared() < 100.0
    };
    positions.iter().enumerate().filter(is_near).count()
}

//! Which residues of a predicted structure are too doubtful to compare.
//!
//! Predictors write their confidence, the pLDDT, in place of the B-factor, and many say so nowhere.
//! So the numbers themselves must tell: a low pLDDT lies outside, where a low B-factor lies inside.

use crate::Member;
use crate::model::Polymer;
use crate::model::atoms::{Atom, Chain};
use crate::superpose::geometry::lanes::{Position, centred};
use crate::superpose::pairing::columns::trace;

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

/// What the B-factors of one chain show by themselves.
#[derive(PartialEq)]
enum Verdict {
    Predicted,
    /// They would suit a prediction, but do not prove one.
    Possible,
    Measured,
}

/// The B-factors of the C-alphas from 0 to 100, if they are a prediction's confidence. One chain
/// that proves it speaks for the others of its file, unless theirs are plainly something else.
fn plddt(member: &Member, positions: &[Position]) -> Option<Vec<f32>> {
    if member.atoms.header.is_of_crystal() {
        return None;
    }
    let proves_it = |chain: &Chain| {
        let whole = member.with_sites(&chain.sites);
        verdict(&percentages(&whole), &centred(&trace(&whole)).0) == Verdict::Predicted
    };
    let mut proteins = member.atoms.chains.iter().filter(|it| it.polymer == Polymer::Protein);
    let values = percentages(member);
    match verdict(&values, positions) {
        Verdict::Predicted => Some(values),
        Verdict::Possible => {
            let is_in_range = |atom: &Atom| (0.0..=100.0).contains(&atom.b_factor);
            (member.atoms.atoms.iter().all(is_in_range) && proteins.any(proves_it))
                .then_some(values)
        }
        Verdict::Measured => None,
    }
}

fn percentages(member: &Member) -> Vec<f32> {
    let b_factor = |&site: &usize| member.atoms.alpha_carbon_of(site).b_factor;
    let mut values: Vec<f32> = member.sites.iter().map(b_factor).collect();
    if values.iter().all(|&value| value <= 1.0) {
        values.iter_mut().for_each(|value| *value *= 100.0);
    }
    values
}

fn verdict(values: &[f32], positions: &[Position]) -> Verdict {
    /// Predictors give next to nothing less than this, and unused columns hold little more.
    const LEAST_MEAN: f32 = 15.0;
    const ENOUGH: usize = 20;
    const USUAL_MEAN: f32 = 80.0;

    let mean = |of: &[usize]| of.iter().map(|&i| values[i]).sum::<f32>() / of.len() as f32;
    let (low, high): (Vec<usize>, Vec<usize>) =
        (0..values.len()).partition(|&i| values[i] < VERY_LOW);
    if values.iter().any(|value| !(0.0..=100.0).contains(value)) {
        return Verdict::Measured;
    }
    // B-factors thin out towards their highest, and pLDDTs crowd there.
    if high.len() >= ENOUGH && mean(&high) >= USUAL_MEAN {
        return Verdict::Predicted;
    }
    if low.is_empty() || mean(&low) < LEAST_MEAN {
        return Verdict::Measured;
    }
    let packing = |of: &[usize]| {
        let sample = of.iter().step_by(of.len().div_ceil(4 * ENOUGH));
        sample.clone().map(|&i| neighbours(positions, i)).sum::<usize>() as f32
            / sample.len() as f32
    };
    let is_unfolded = low.len() >= ENOUGH && packing(&low) < 1.5;
    let lies_outside = |share: f32| high.len() >= ENOUGH && packing(&low) < share * packing(&high);
    if is_unfolded || lies_outside(0.6) {
        Verdict::Predicted
    } else if lies_outside(1.0) {
        Verdict::Possible
    } else {
        Verdict::Measured
    }
}

/// The residues within 10 Å, but for the four either side in the chain.
fn neighbours(positions: &[Position], i: usize) -> usize {
    let is_near = |&(j, other): &(usize, &Position)| {
        i.abs_diff(j) > 4 && (other - positions[i]).norm_squared() < 100.0
    };
    positions.iter().enumerate().filter(is_near).count()
}

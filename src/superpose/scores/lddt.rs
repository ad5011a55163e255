//! LDDT (Mariani et al. 2013, Bioinformatics 29:2722) on C-alpha atoms: a score that needs no
//! superposition, and so forgives a hinge.

use fearless_simd::{Level, dispatch, f32x8, i32x8, prelude::*};

use super::scale::Scale;
use crate::model::neighbours::NeighbourTree;
use crate::model::{Point, squared_distance};
use crate::superpose::geometry::lanes::{BLOCK, PointBlock};

const TOLERANCES: [f32; 4] = [0.5, 1.0, 2.0, 4.0];

/// The share of `reference`'s distances between neighbours that its partners in `other` keep,
/// averaged over four tolerances. `matches` holds (index in `reference`, index in `other`); a
/// distance to a residue with no partner counts as lost. It costs O(n²) time and O(n) memory.
pub(crate) fn lddt(
    level: Level,
    reference: &[Point],
    other: &[Point],
    matches: impl Iterator<Item = (usize, usize)>,
    scale: &Scale,
) -> f64 {
    // A missing point is NaN, which fails every comparison.
    let pack = |points: &[Point], places: &mut dyn Iterator<Item = (usize, usize)>| {
        let mut blocks = vec![[[f32::NAN; BLOCK]; 3]; reference.len().div_ceil(BLOCK)];
        for (place, index) in places {
            for (axis, lanes) in blocks[place / BLOCK].iter_mut().enumerate() {
                lanes[place % BLOCK] = (points[index][axis] - points[0][axis]) as f32;
            }
        }
        blocks
    };
    let own = pack(reference, &mut (0..reference.len()).map(|i| (i, i)));
    let partners = pack(other, &mut { matches });
    let (kept, near) =
        dispatch!(level, simd => count_distances(simd, &own, &partners, scale.inclusion_radius));
    kept as f64 / (TOLERANCES.len() as f64 * near.max(1) as f64)
}

/// [`lddt`] with the shorter chain as the reference. `matches` are `(fixed, mobile)`.
pub(crate) fn lddt_by_shorter(
    level: Level,
    fixed: &[Point],
    mobile: &[Point],
    matches: impl Iterator<Item = (usize, usize)>,
    scale: &Scale,
) -> f64 {
    if fixed.len() <= mobile.len() {
        lddt(level, fixed, mobile, matches, scale)
    } else {
        lddt(level, mobile, fixed, matches.map(|(i, j)| (j, i)), scale)
    }
}

/// The same share for the distances from each matched residue alone, in the order of `matches`.
pub(crate) fn lddt_of_each(
    reference: &[Point],
    other: &[Point],
    matches: &[(usize, usize)],
    scale: &Scale,
) -> Vec<f64> {
    let mut partners = vec![None; reference.len()];
    matches.iter().for_each(|&(i, j)| partners[i] = Some(other[j]));
    let tree = NeighbourTree::new(reference.iter().copied());
    let share = |&(i, j): &(usize, usize)| {
        let (mut kept, mut near) = (0, 0);
        tree.each_within(reference[i], scale.inclusion_radius.into(), |neighbour, squared| {
            near += usize::from(squared > 0.0);
            if let Some(partner) = partners[neighbour].filter(|_| squared > 0.0) {
                let error = (squared.sqrt() - squared_distance(other[j], partner).sqrt()).abs();
                kept += TOLERANCES.iter().filter(|&&tolerance| error < tolerance.into()).count();
            }
        });
        kept as f64 / (TOLERANCES.len() * near.max(1)) as f64
    };
    matches.iter().map(share).collect()
}

/// The tolerances that are met, and the distances that are tested.
#[inline(always)]
fn count_distances<S: Simd>(
    simd: S,
    own: &[PointBlock],
    partners: &[PointBlock],
    radius: f32,
) -> (u64, u64) {
    let (mut all_kept, mut all_near) = (0, 0);
    let lanes = i32x8::from_fn(simd, |lane| lane as i32);
    for index in 0..own.len() * BLOCK {
        let (first, lane) = (index / BLOCK, index % BLOCK);
        let point = |blocks: &[PointBlock]| blocks[first].map(|axis| axis[lane]);
        let (here, there) = (point(own), point(partners));
        // A true lane is -1, so subtracting masks counts them.
        let (mut kept, mut near) = (i32x8::splat(simd, 0), i32x8::splat(simd, 0));
        let mut is_later = lanes.simd_gt(lane as i32);
        for (block, partner_block) in own[first..].iter().zip(&partners[first..]) {
            let distance = distances(simd, block, here);
            let is_near = is_later & distance.simd_lt(radius) & distance.simd_gt(0.0);
            let error = (distance - distances(simd, partner_block, there)).abs();
            near -= is_near.to_vector();
            for tolerance in TOLERANCES {
                kept -= (is_near & error.simd_lt(tolerance)).to_vector();
            }
            is_later = lanes.simd_ge(0);
        }
        all_kept += kept.reduce_sum() as u64;
        all_near += near.reduce_sum() as u64;
    }
    (all_kept, all_near)
}

#[inline(always)]
fn distances<S: Simd>(simd: S, block: &PointBlock, from: [f32; 3]) -> f32x8<S> {
    let mut squares = f32x8::splat(simd, 0.0);
    for (axis, &lanes) in block.iter().enumerate() {
        let offset = f32x8::simd_from(simd, lanes) - from[axis];
        squares = offset.mul_add(offset, squares);
    }
    squares.sqrt()
}

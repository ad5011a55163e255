//! How well an alignment keeps the contacts between residues, which needs no superposition.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::superpose::geometry::lanes::{BLOCK, Position, blocks, squared_distances};

/// C-alphas closer than this, in ångströms, are in contact.
pub(super) const REACH: f32 = 12.0;
/// A contact whose length changes by this much is half kept.
pub(super) const TOLERANCE: f32 = 1.5;
/// Contacts between pairs this far apart in the alignment tell of the fold, not of one helix.
pub(super) const REMOTE: usize = 12;

/// Sums over the pairs of aligned pairs, each taken once for each chain in which it is a contact.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Contacts {
    pub(super) all: f32,
    pub(super) kept: f32,
    pub(super) remote: f32,
    pub(super) remote_kept: f32,
}

/// For the aligned residues of two chains, in order.
pub(super) fn compare(level: Level, first: &[Position], second: &[Position]) -> Contacts {
    let (first_blocks, second_blocks) = (blocks(first), blocks(second));
    dispatch!(level, simd => {
        let zero = f32x8::splat(simd, 0.0);
        let (one, lanes) = (zero + 1.0, f32x8::from_fn(simd, |lane| lane as f32));
        let mut sums = [zero; 4];
        for (i, a) in first.iter().enumerate() {
            let b = &second[i];
            let mut separation = lanes - (i % BLOCK) as f32;
            for block in i / BLOCK..first_blocks.len() {
                let x = squared_distances(simd, a.as_ref(), &first_blocks[block]);
                let y = squared_distances(simd, b.as_ref(), &second_blocks[block]);
                let count = x.simd_lt(REACH * REACH).select(one, zero)
                    + y.simd_lt(REACH * REACH).select(one, zero);
                let count = separation.simd_gt(0.0).select(count, zero);
                // (x - y)² / 2(x + y) is nearly the squared change of length, and takes no roots.
                let allowed = (x + y + 1.0) * (2.0 * TOLERANCE * TOLERANCE);
                let kept = count * allowed / (allowed + (x - y) * (x - y));
                let is_remote = separation.simd_ge(REMOTE as f32);
                sums[0] += count;
                sums[1] += kept;
                sums[2] += is_remote.select(count, zero);
                sums[3] += is_remote.select(kept, zero);
                separation += BLOCK as f32;
            }
        }
        Contacts {
            all: sums[0].reduce_sum(),
            kept: sums[1].reduce_sum(),
            remote: sums[2].reduce_sum(),
            remote_kept: sums[3].reduce_sum(),
        }
    })
}

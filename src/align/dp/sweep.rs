//! The vector kernel: from the state after one row to the state after the next.
//!
//! A gap opens only after a match, so a row's `M` depends on the row above alone, and `Z` is a
//! running maximum over it. Each lane keeps that maximum for its own stripe, and one scan across
//! the lanes at the end of the row joins them (as in Daily, BMC Bioinformatics 17:81, 2016). The
//! next row finishes `Z` and `H` as it goes, so each row takes one pass.

use fearless_simd::prelude::*;

use super::grid::{Grid, NONE, capped, carried};

/// Writes the state above the first row, where a path may start in any column.
pub(super) fn start(grid: &Grid, state: &mut [i32]) {
    state.fill(NONE);
    for (index, pair) in state.chunks_exact_mut(2 * grid.lanes).enumerate() {
        for (stripe, held) in pair[..grid.lanes].iter_mut().rev().enumerate() {
            let column = stripe * grid.stripe_len + index;
            *held = grid.gap_offset.wrapping_mul(column as i32 + 1);
        }
    }
}

/// Writes the state after `row`, whose cells are `line`, into `below`.
/// `DECAY` says whether the grid has a cost of extension, and so no gap offset.
#[inline(always)]
pub(super) fn advance<S: Simd, const DECAY: bool>(
    simd: S,
    grid: &Grid,
    row: usize,
    line: &[i32],
    above: &[i32],
    below: &mut [i32],
) {
    let lanes = S::i32s::LEN;
    let (open, extend) = (capped(grid.open), capped(grid.extend));
    let none = S::i32s::splat(simd, NONE);
    let (above, above_ends) = above.split_at(2 * line.len());
    let (below, below_ends) = below.split_at_mut(2 * line.len());

    // The first cell of a stripe follows the last cell of the stripe before.
    let ends = S::i32s::from_slice(simd, &above_ends[..lanes]);
    let (last_m, last_v) = above[above.len() - 2 * lanes..].split_at(lanes);
    let last_gap = S::i32s::from_slice(simd, last_v).max(ends) - open;
    let last_h = S::i32s::from_slice(simd, last_m).max(last_gap);
    let mut h = last_h.slide::<1>(grid.gap_offset * row as i32);
    let mut z = ends.slide::<1>(none);
    let mut new_z = none;

    let pairs = above.chunks_exact(2 * lanes).zip(below.chunks_exact_mut(2 * lanes));
    for (cells, (old, new)) in line.chunks_exact(lanes).zip(pairs) {
        let m = S::i32s::from_slice(simd, &old[..lanes]);
        let v = S::i32s::from_slice(simd, &old[lanes..]);
        let new_m = h + S::i32s::from_slice(simd, cells);
        new_m.store_slice(&mut new[..lanes]);
        let new_v = carried::<S, DECAY>(v, extend).max(new_m);
        new_v.store_slice(&mut new[lanes..]);
        new_z = carried::<S, DECAY>(new_z, extend).max(new_m);
        z = carried::<S, DECAY>(z, extend).max(m);
        h = m.max(v.max(z) - open);
    }

    let stripe = i64::from(extend) * grid.stripe_len as i64;
    new_z = new_z.max(carried::<S, DECAY>(new_z.slide::<1>(none), capped(stripe)));
    new_z = new_z.max(carried::<S, DECAY>(new_z.slide::<2>(none), capped(2 * stripe)));
    if lanes > 4 {
        new_z = new_z.max(carried::<S, DECAY>(new_z.slide::<4>(none), capped(4 * stripe)));
    }
    if lanes > 8 {
        new_z = new_z.max(carried::<S, DECAY>(new_z.slide::<8>(none), capped(8 * stripe)));
    }
    const { assert!(S::i32s::LEN <= 16, "the scan needs another step") };
    new_z.store_slice(&mut below_ends[..lanes]);
}

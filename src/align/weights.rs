//! WEIGHT: rows with few near relatives count for more.

use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::profile::letter_index;
use crate::{Alignment, Monitor, Result, simd};

/// Identities are added as integers in this unit, so that the order of adding cannot matter.
const WHOLE: u64 = 1 << 40;

/// Sixty-four columns of a row: five bits of each letter's number, and whether there is a letter.
type Planes = [u64; 6];

/// Gives each row the inverse of the sum of its identities with all rows, itself included, scaled
/// so that the least weight is 1. Costs rows x rows x columns / 128.
pub fn weighted(alignment: &Alignment, monitor: &Monitor) -> Result<Alignment> {
    alignment.require_aligned("the alignment")?;
    let sums = identity_sums(simd::level(), alignment, monitor)?;
    let greatest = sums.iter().copied().fold(1.0, f64::max);
    let mut result = alignment.clone();
    for (index, (row, sum)) in alignment.rows().iter().zip(sums).enumerate() {
        let mut row = row.clone();
        row.set_weight(greatest / sum)?;
        result.set_row(index, row);
    }
    Ok(result)
}

pub(super) fn identity_sums(
    level: Level,
    alignment: &Alignment,
    monitor: &Monitor,
) -> Result<Vec<f64>> {
    let (count, words) = (alignment.len(), alignment.width().div_ceil(64));
    let chunks = alignment
        .rows()
        .iter()
        .flat_map(|row| row.bytes().chunks(64));
    let packed: Vec<Planes> = chunks.map(planes).collect();
    let pairs_done = AtomicUsize::new(0);
    let sums = (0..count)
        .into_par_iter()
        .try_fold(
            || vec![0; count],
            |mut sums, row| {
                let (above, rest) = packed.split_at(row * words);
                dispatch!(level, _ => add_identities(&rest[..words], above, &mut sums[..=row]));
                let done = pairs_done.fetch_add(row, Ordering::Relaxed) + row;
                monitor.progress("weighting", done, count * (count - 1) / 2)?;
                Ok(sums)
            },
        )
        .try_reduce(
            || vec![0; count],
            |left, right| Ok(left.iter().zip(right).map(|(a, b)| a + b).collect()),
        )?;
    Ok(sums
        .iter()
        .map(|&sum| 1.0 + sum as f64 / WHOLE as f64)
        .collect())
}

fn planes(letters: &[u8]) -> Planes {
    let mut planes = Planes::default();
    for (column, &letter) in letters.iter().enumerate() {
        let code = letter_index(letter).map_or(0, |index| index as u64 | 1 << 5);
        for (bit, plane) in planes.iter_mut().enumerate() {
            *plane |= (code >> bit & 1) << column;
        }
    }
    planes
}

/// Adds the identity of `own` with each row above to that row's sum and to its own, the last.
#[inline(always)]
fn add_identities(own: &[Planes], above: &[Planes], sums: &mut [u64]) {
    let mut total = 0;
    for (other, sum) in above.chunks_exact(own.len()).zip(&mut *sums) {
        let (mut same, mut shared) = (0, 0);
        for (a, b) in own.iter().zip(other) {
            let both = a[5] & b[5];
            let differ =
                (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3]) | (a[4] ^ b[4]);
            shared += both.count_ones();
            same += (both & !differ).count_ones();
        }
        let identity = (f64::from(same) * WHOLE as f64 / f64::from(shared.max(1))) as i64 as u64;
        *sum += identity;
        total += identity;
    }
    sums[sums.len() - 1] += total;
}

//! WEIGHT: rows with few near relatives count for more.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};
use rayon::prelude::*;

use crate::model::GAP;
use crate::{Alignment, Monitor, Result, Sequence, simd};

/// Identities are added as integers in this unit, so that the order of adding cannot matter.
const WHOLE: u64 = 1 << 40;

/// Rows that are compared with one other row at once, each in a lane.
const BLOCK: usize = 64;

/// A residue's column, and its letter in upper case.
type PlacedLetter = (u32, u8);

/// Gives each row the inverse of the sum of its identities with all rows, itself included, scaled
/// so that the least weight is 1. Costs rows x rows x columns.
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
    let count = alignment.len();
    let rows: Vec<Vec<PlacedLetter>> = alignment.rows().iter().map(residues).collect();
    let blocks = count.div_ceil(BLOCK);
    // Each block meets the rows after its first.
    let meetings = (0..blocks).map(|block| count - 1 - block * BLOCK).sum();
    let counter = monitor.counter("weighting", meetings);
    let sums = (0..blocks)
        .into_par_iter()
        .try_fold(
            || vec![0; count],
            |mut sums, block| {
                let first = block * BLOCK;
                let mut columns = vec![[0; BLOCK]; alignment.width()];
                for (lane, row) in rows[first..].iter().take(BLOCK).enumerate() {
                    for &(column, letter) in row {
                        columns[column as usize][lane] = letter;
                    }
                }
                for start in (first + 1..count).step_by(BLOCK) {
                    let later = start..count.min(start + BLOCK);
                    counter.advance(later.len())?;
                    dispatch!(level, simd => for row in later {
                        let identities = identities(simd, &rows[row], &columns);
                        let (earlier, own) = sums.split_at_mut(row);
                        for (sum, identity) in earlier[first..].iter_mut().zip(identities) {
                            *sum += identity;
                            own[0] += identity;
                        }
                    });
                }
                Ok(sums)
            },
        )
        .try_reduce(
            || vec![0; count],
            |left, right| Ok(left.iter().zip(right).map(|(a, b)| a + b).collect()),
        )?;
    Ok(sums.iter().map(|&sum| 1.0 + sum as f64 / WHOLE as f64).collect())
}

fn residues(row: &Sequence) -> Vec<PlacedLetter> {
    let letters = row.bytes().iter().map(u8::to_ascii_uppercase);
    (0..).zip(letters).filter(|&(_, letter)| letter != GAP).collect()
}

/// A row's identity with each row of a block, whose `columns` hold 0 for a gap.
#[inline(always)]
fn identities<S: Simd>(simd: S, row: &[PlacedLetter], columns: &[[u8; BLOCK]]) -> [u64; BLOCK] {
    let (mut same, mut shared) = ([0_i32; BLOCK], [0_i32; BLOCK]);
    let (zero, all_ones) = (u8x64::splat(simd, 0), u8x64::splat(simd, u8::MAX));
    // A byte counts up to 255, and taking off all ones adds 1.
    for part in row.chunks(u8::MAX.into()) {
        let (mut equal, mut present) = (zero, zero);
        for &(column, letter) in part {
            let letters = u8x64::load_array(simd, columns[column as usize]);
            equal -= letters.simd_eq(letter).select(all_ones, zero);
            present += letters.min(1);
        }
        let (equal, present) = (equal.to_array(), present.to_array());
        for lane in 0..BLOCK {
            same[lane] += i32::from(equal[lane]);
            shared[lane] += i32::from(present[lane]);
        }
    }
    let mut identities = [0; BLOCK];
    for lane in 0..BLOCK {
        let fraction = f64::from(same[lane]) / f64::from(shared[lane].max(1));
        // Added to this, a fraction keeps forty bits, at the low end of the number.
        let carrier = ((1_u64 << 52) / WHOLE) as f64;
        identities[lane] = (carrier + fraction).to_bits() - carrier.to_bits();
    }
    identities
}

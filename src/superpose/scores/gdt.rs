//! The global distance test (Zemla 2003, Nucleic Acids Res. 31:3370): for each cutoff, the most
//! pairs that one superposition brings within it.

use super::published_tm::stretch_lengths;
use crate::model::{Point, squared_distance};
use crate::superpose::geometry::least_squares::fit_points;

/// In ångströms. GDT_HA takes the first four, and GDT_TS the last four.
const CUTOFFS: [f64; 5] = [0.5, 1.0, 2.0, 4.0, 8.0];

/// Of each length of stretch, for a short chain and for a very long one.
const MOST_STARTS: usize = 64;
const FEWEST_STARTS: usize = 8;
/// Between those, the starts of one length times the pairs come to this.
const WORK: usize = 32_000;
const MOST_ROUNDS: usize = 8;

/// Both from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gdt {
    pub(crate) total_score: f64,
    pub(crate) high_accuracy: f64,
}

/// Stretches of n, n / 2, ... 4 of the `(fixed, mobile)` pairs are fitted, and then for each cutoff
/// the pairs that lie within it, until they stay the same. It costs O(n log n).
pub(crate) fn gdt(pairs: &[(Point, Point)], length: usize) -> Gdt {
    let mut most = [0; CUTOFFS.len()];
    // The squared distances after fitting some of the pairs, each of which may set a record.
    let mut fit = |fitted: &[usize]| {
        let motion = fit_points(fitted.iter().map(|&it| (pairs[it].0, pairs[it].1, 1.0)))?;
        let squares: Vec<f64> =
            pairs.iter().map(|&(a, b)| squared_distance(a, motion.apply(b))).collect();
        for (most, cutoff) in most.iter_mut().zip(CUTOFFS) {
            *most = squares.iter().filter(|&&it| it <= cutoff * cutoff).count().max(*most);
        }
        Some(squares)
    };
    let count = pairs.len();

    let starts = (WORK / count.max(1)).clamp(FEWEST_STARTS, MOST_STARTS);
    for size in stretch_lengths(count) {
        for first in (0..=count - size).step_by((count - size) / starts + 1) {
            let Some(start) = fit(&Vec::from_iter(first..first + size)) else { continue };
            for cutoff in CUTOFFS {
                // Pairs just outside the cutoff pull the fit their way, and may come inside.
                let close = |squares: &[f64]| -> Vec<usize> {
                    (0..count).filter(|&it| squares[it] <= (1.2 * cutoff).powi(2)).collect()
                };
                let mut fitted = close(&start);
                for _ in 0..MOST_ROUNDS {
                    match fit(&fitted).map(|squares| close(&squares)) {
                        Some(next) if next != fitted => fitted = next,
                        _ => break,
                    }
                }
            }
        }
    }
    let share = |counts: &[usize]| counts.iter().sum::<usize>() as f64 / (4 * length.max(1)) as f64;
    Gdt { total_score: share(&most[1..]), high_accuracy: share(&most[..4]) }
}

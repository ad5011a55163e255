//! The best alignment in order when each pair may lie under any of several motions.
//!
//! A break in the run of matches costs g, and a change of body costs h. End gaps are free. With
//! M(k, i, j) the best score of a path that ends by matching i with j in body k,
//!
//! ```text
//! M(k, i, j) = s(k, i, j) + max(0, L(k, i-1, j-1), max over l of L(l, i-1, j-1) - h)
//! L(k, i, j) = max(M(k, i, j), H(k, i, j) - g)
//! H(k, i, j) = max(M(k, i, j), H(k, i-1, j), H(k, i, j-1))
//! ```
//!
//! Time and memory are in proportion to the area of the band times the number of bodies.

use std::ops::Range;

use crate::model::limits::require_memory;
use crate::model::{Monitor, Result};
use crate::superpose::pairing::pairs::IndexPair;

/// A path: its score in the high half, and in the low half the number of its last cell, from 1.
/// The greater of two is the better path, so the maxima above carry their own traceback.
type Ranked = i64;
const CELL_BITS: u32 = 32;

fn ranked(score: f32) -> Ranked {
    const STEPS_PER_UNIT: f32 = 4096.0;

    Ranked::from((score * STEPS_PER_UNIT) as i32) << CELL_BITS
}

/// What is taken off a path's score, where a perfect pair earns 1.
#[derive(Clone, Copy)]
pub(super) struct PathCosts {
    pub(super) per_break: f32,
    pub(super) per_hinge: f32,
}

/// For each of `rows`, the columns within `margin` of the rising `guide` or of its gaps.
pub(super) fn band(
    guide: &[(usize, usize)],
    margin: usize,
    (rows, columns): (usize, usize),
) -> Vec<Range<usize>> {
    let span = |row: usize| {
        let before = guide[..guide.partition_point(|pair| pair.0 + margin <= row)].last();
        let after = guide.get(guide.partition_point(|pair| pair.0 < row + margin));
        let start = before.map_or(0, |pair| pair.1.saturating_sub(margin));
        start..after.map_or(columns, |pair| columns.min(pair.1 + margin + 1))
    };
    (0..rows).map(span).collect()
}

/// The best path within a band, neither of whose edges ever falls. `fill(body, row, columns,
/// scores)` gives s, which must not be negative.
pub(super) fn best_path(
    band: &[Range<usize>],
    bodies: usize,
    costs: PathCosts,
    fill: impl Fn(usize, usize, Range<usize>, &mut [f32]),
    monitor: &Monitor,
) -> Result<Vec<IndexPair>> {
    let width = band.last().map_or(0, |span| span.end);
    let cells = bodies * band.iter().map(Range::len).sum::<usize>();
    require_memory(cells * size_of::<u32>())?;
    // For each cell, the one before it on its best path.
    let mut previous = vec![0_u32; cells + 1];
    let mut first_cells = Vec::with_capacity(band.len());
    // H and L of the row above, with column j at place j + 1.
    let mut highest: Vec<Vec<Ranked>> = vec![vec![0; width + 1]; bodies];
    let mut leads = highest.clone();
    let (mut switched, mut scores) = (vec![0; width], vec![0.0; width]);
    let (per_break, per_hinge) = (ranked(costs.per_break), ranked(costs.per_hinge));
    let (mut cell, mut reached) = (1, 0);

    for (row, &Range { start, end }) in band.iter().enumerate() {
        monitor.check()?;
        first_cells.push(cell);
        let (switched, scores) = (&mut switched[start..end], &mut scores[start..end]);
        switched.fill(0);
        for (highest, leads) in highest.iter_mut().zip(&mut leads) {
            // Columns that enter the band have only been passed by.
            let passed = highest[reached];
            highest[reached + 1..=end].fill(passed);
            leads[reached + 1..=end].fill(passed - per_break);
            for (switched, lead) in switched.iter_mut().zip(&leads[start..end]) {
                *switched = Ranked::max(*switched, lead - per_hinge);
            }
        }
        reached = end;
        for (body, (highest, leads)) in highest.iter_mut().zip(&mut leads).enumerate() {
            fill(body, row, start..end, scores);
            let mut left = highest[start];
            let mut diagonal = std::mem::replace(&mut leads[start], left - per_break);
            let places = highest[start + 1..=end].iter_mut().zip(&mut leads[start + 1..=end]);
            for ((highest, lead), (&score, &switched)) in places.zip(scores.iter().zip(&*switched))
            {
                let before = diagonal.max(switched);
                previous[cell] = before as u32;
                let matched = (before >> CELL_BITS << CELL_BITS) + ranked(score) + cell as Ranked;
                left = left.max(matched.max(*highest));
                (diagonal, *lead, *highest) = (*lead, matched.max(left - per_break), left);
                cell += 1;
            }
        }
    }

    let mut path = Vec::new();
    let mut cell = highest.iter().map(|highest| highest[width]).max().unwrap_or(0) as u32 as usize;
    while cell != 0 {
        let row = first_cells.partition_point(|&first| first <= cell) - 1;
        let (offset, span) = (cell - first_cells[row], &band[row]);
        let (body, mobile) = (offset / span.len(), span.start + offset % span.len());
        path.push(IndexPair { fixed: row, mobile, equivalent: false, body });
        cell = previous[cell] as usize;
    }
    path.reverse();
    Ok(path)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    const COSTS: PathCosts = PathCosts { per_break: 0.25, per_hinge: 0.75 };

    fn step_cost(from: &IndexPair, to: &IndexPair) -> f32 {
        let is_break = (from.fixed + 1, from.mobile + 1) != (to.fixed, to.mobile);
        COSTS.per_break * f32::from(is_break) + COSTS.per_hinge * f32::from(from.body != to.body)
    }

    #[test]
    fn the_path_is_the_best_of_all_in_the_band() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for round in 0..60 {
            let (n, m, bodies) = (rng.random_range(1..14), rng.random_range(1..14), 1 + round % 3);
            let table: Vec<f32> = (0..bodies * n * m)
                .map(|_| rng.random_range(0..9_u8).pow(2))
                .map(|x| f32::from(x) / 64.0)
                .collect();
            let score = |p: &IndexPair| table[(p.body * n + p.fixed) * m + p.mobile];
            let guide: Vec<_> =
                (0..n.min(m)).filter(|_| rng.random_bool(0.5)).map(|k| (k, k)).collect();
            let band = band(&guide, 1 + round % 2, (n, m));

            let mut ends: Vec<(IndexPair, f32)> = Vec::new();
            for (fixed, span) in band.iter().enumerate() {
                for (mobile, body) in span.clone().flat_map(|j| (0..bodies).map(move |k| (j, k))) {
                    let pair = IndexPair { fixed, mobile, equivalent: false, body };
                    let before = ends.iter().filter(|(p, _)| p.fixed < fixed && p.mobile < mobile);
                    let lead = before.map(|(p, sum)| sum - step_cost(p, &pair)).fold(0.0, f32::max);
                    ends.push((pair, lead + score(&pair)));
                }
            }
            let fill = |body: usize, row: usize, columns: Range<usize>, scores: &mut [f32]| {
                scores.copy_from_slice(&table[(body * n + row) * m..][columns]);
            };
            let path = best_path(&band, bodies, COSTS, fill, &Monitor::default()).unwrap();
            assert!(path.is_sorted_by(|p, q| p.fixed < q.fixed && p.mobile < q.mobile));
            let costs: f32 = path.windows(2).map(|two| step_cost(&two[0], &two[1])).sum();
            let best = ends.iter().map(|end| end.1).fold(0.0, f32::max);
            assert_eq!(path.iter().map(score).sum::<f32>() - costs, best);
        }
    }
}

//! Match probabilities of two structures, by forward and backward sums over a table of features.
//!
//! The model is a conditional random field (Lafferty et al. 2001) with the states of a pair HMM.
//! Unlike that of sequences, it may leave a stretch of both chains unpaired. With match odds e,
//! odds g for an end of a gap and x for its extension:
//!
//! ```text
//! M(i,j) = e(i,j) [start(i,j) + M(i-1,j-1) + g(i,j) (X(i-1,j-1) + Y(i-1,j-1))]
//! X(i,j) = g(i-1,j) M(i-1,j) + x X(i-1,j)
//! Y(i,j) = g(i,j-1) M(i,j-1) + x Y(i,j-1) + X(i,j-1)
//! ```
//!
//! A path starts and ends anywhere: freely at the table's edge, and else at the odds of a double
//! overhang. Time and memory go with the cells of the band. Each row is scaled to stay in range.

use super::features::FeatureTable;
use super::parameters::PairWeights;
use crate::align::Match;

/// Smaller probabilities are not reported.
pub(super) const LEAST_REPORTED: f32 = 0.01;

/// Added to each state, which keeps a path that has fallen far behind from slow denormal numbers.
const FLOOR: f64 = 1e-250;

#[derive(Clone, Copy, Default)]
struct States {
    matched: f64,
    down: f64,
    across: f64,
}

/// The states of one row, which are 0 outside its band.
#[derive(Default)]
struct RowStates {
    start: usize,
    states: Vec<States>,
}

impl RowStates {
    #[inline]
    fn at(&self, column: usize) -> States {
        self.states.get(column.wrapping_sub(self.start)).copied().unwrap_or_default()
    }
}

/// The probability of each cell of the table.
pub(super) fn probabilities(table: &FeatureTable, weights: &PairWeights) -> Vec<f32> {
    let (rows, width) = (&table.band.rows, table.band.width);
    let odds_of = |nats: f32| f64::from(libm::expf(nats));
    let score = |cell: &[f32; _]| cell.iter().zip(weights.features).map(|(x, w)| x * w).sum();
    let odds: Vec<f64> = table.cells.iter().map(score).map(odds_of).collect();
    let gap_ends = [0.0, 1.0, 2.0].map(|n| odds_of(weights.gap_end + n * weights.regular_gap_end));
    let gap_end = |cell: usize| gap_ends[usize::from(table.regular[cell])];
    let (extension, double) = (odds_of(weights.gap_extension), odds_of(weights.double_overhang));
    let finish =
        |i: usize, j: usize| if i + 1 < rows.len() && j + 1 < width { double } else { 1.0 };

    // `down` holds what goes on to the row below: g M + x X.
    let (mut above, mut row) = (RowStates::default(), RowStates::default());
    let (mut forward, mut scales) = (Vec::with_capacity(odds.len()), Vec::new());
    let (mut waiting, mut ended, mut scale) = (1.0, 0.0, 1.0);
    for (i, columns) in rows.iter().enumerate() {
        (row.start, waiting, ended) = (columns.start, waiting * scale + FLOOR, ended * scale);
        row.states.clear();
        let (mut across, mut largest) = (0.0, waiting.max(ended));
        for j in columns.clone() {
            let (cell, diagonal) = (forward.len(), above.at(j.wrapping_sub(1)));
            let start = if i > 0 && j > 0 { waiting * double } else { waiting };
            let before = diagonal.matched + gap_end(cell) * diagonal.across;
            let matched = odds[cell] * (start + scale * before);
            let (down, opened) = (scale * above.at(j).down + FLOOR, gap_end(cell) * matched);
            // `across` holds all that may close in the next row: X + Y.
            row.states.push(States {
                matched,
                down: opened + extension * down,
                across: down + across,
            });
            across = opened + extension * across + down;
            ended += matched * finish(i, j);
            largest = largest.max(matched);
            forward.push(matched);
        }
        scale = largest.recip();
        scales.push(scale);
        std::mem::swap(&mut above, &mut row);
    }

    // Each state now holds the odds of finishing from the cell above or diagonally above.
    let (mut below, mut found) = (RowStates::default(), vec![0.0; odds.len()]);
    let (mut cell, mut ending) = (odds.len(), ended.recip() / scale);
    for (i, columns) in rows.iter().enumerate().rev() {
        let scale = scales[i];
        (row.start, ending) = (columns.start, ending * scale + FLOOR);
        row.states.resize(columns.len(), States::default());
        let mut across = 0.0;
        for (j, states) in columns.clone().zip(&mut row.states).rev() {
            cell -= 1;
            let (diagonal, down) = (below.at(j + 1), scale * below.at(j).down);
            let closing = scale * diagonal.across + FLOOR;
            let after =
                scale * diagonal.matched + gap_end(cell) * (down + across) + ending * finish(i, j);
            found[cell] = ((forward[cell] * after) as f32).min(1.0);
            let matched = odds[cell] * after;
            let down = closing + extension * down + across;
            *states = States { matched, down, across: gap_end(cell) * matched };
            across = closing + extension * across;
        }
        std::mem::swap(&mut below, &mut row);
    }
    found
}

/// The probable matches, rising by the first chain's residue.
pub(super) fn probable_matches(table: &FeatureTable, weights: &PairWeights) -> Vec<Match> {
    let rows = (0..).zip(&table.band.rows);
    let cells = rows.flat_map(|(first, columns)| columns.clone().map(move |j| (first, j as u32)));
    let all = cells.zip(probabilities(table, weights));
    let matches = all.map(|((first, second), weight)| Match { first, second, weight });
    matches.filter(|pair| pair.weight >= LEAST_REPORTED).collect()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::super::parameters::FITTED;
    use super::*;
    use crate::align::Band;

    /// The odds of each path, by writing all of them out.
    fn by_enumeration(table: &FeatureTable, weights: &PairWeights) -> Vec<f64> {
        let (height, width) = (table.band.rows.len(), table.band.width);
        let cell = |(i, j): (usize, usize)| i * width + j;
        let own = |at| {
            table.cells[cell(at)].iter().zip(weights.features).map(|(x, w)| x * w).sum::<f32>()
        };
        let end =
            |at| weights.gap_end + weights.regular_gap_end * f32::from(table.regular[cell(at)]);
        let overhang = |is_double: bool| if is_double { weights.double_overhang } else { 0.0 };
        let after = |(i, j)| (i..height).flat_map(move |k| (j..width).map(move |l| (k, l)));
        let mut open: Vec<_> =
            after((0, 0)).map(|at| (vec![at], overhang(at.0 > 0 && at.1 > 0))).collect();
        let (mut through, mut total) = (vec![0.0; height * width], 0.0);
        while let Some((path, nats)) = open.pop() {
            let last @ (i, j) = path[path.len() - 1];
            let nats = nats + own(last);
            let odds = f64::from(nats + overhang(i + 1 < height && j + 1 < width)).exp();
            total += odds;
            path.iter().for_each(|&at| through[cell(at)] += odds);
            for next in after((i + 1, j + 1)) {
                let extended = |gap: usize| gap.saturating_sub(1) as f32 * weights.gap_extension;
                let gap = match (next.0 - i - 1, next.1 - j - 1) {
                    (0, 0) => 0.0,
                    (down, across) => end(last) + end(next) + extended(down) + extended(across),
                };
                open.push(([&path[..], &[next]].concat(), nats + gap));
            }
        }
        through.into_iter().map(|odds| odds / total).collect()
    }

    #[test]
    fn probabilities_equal_a_count_of_all_paths() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for _ in 0..50 {
            let band = Band::whole(random.random_range(1..7), random.random_range(1..7));
            let features = |_| std::array::from_fn(|_| random.random_range(-1.0..1.5));
            let cells = (0..band.cells()).map(features).collect();
            let regular = (0..band.cells()).map(|_| random.random_range(0..3)).collect();
            let table = FeatureTable { band, cells, regular };
            let wanted = by_enumeration(&table, &FITTED.pair);
            for (found, wanted) in probabilities(&table, &FITTED.pair).into_iter().zip(wanted) {
                assert!((f64::from(found) - wanted).abs() < 1e-4, "{found} for {wanted}");
            }
        }
    }
}

//! TABULATE: the score of every column of one alignment against every column of another.
//!
//! With `a` and `b` the weighted letter counts of two columns and `S` the matrix, a cell is
//! `a' S b`. The table is never stored: its mean and deviation follow from sums over each side.

use fearless_simd::{Level, dispatch};

use super::dp::{Grid, ScoredPath, TableExtent};
use super::penalties::Penalties;
use super::profile::{
    CountProfile, Counts, LETTERS, LetterScores, OrientedMatrix, SLOTS, ScoredProfile,
};
use crate::{Alignment, Error, Matrix, Result, simd};

/// What TABULATE reports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TableSummary {
    pub rows: usize,
    pub columns: usize,
    /// The mean that is taken off every cell.
    pub mean: f64,
    pub sigma: f64,
}

pub(crate) fn tabulate(
    first: &Alignment,
    second: &Alignment,
    matrix: &Matrix,
) -> Result<TableSummary> {
    let [first, second] = profiles(first, second)?;
    let second = ScoredProfile::new(second, &OrientedMatrix::against_second(matrix));
    let table = ScoreTable::new(&first, &second)?;
    Ok(TableSummary {
        rows: first.width(),
        columns: second.width(),
        mean: table.mean,
        sigma: table.sigma,
    })
}

/// The two sides of a table, or the reason why one cannot be a side.
pub(super) fn profiles(first: &Alignment, second: &Alignment) -> Result<[CountProfile; 2]> {
    first.require_aligned("the first alignment")?;
    second.require_aligned("the second alignment")?;
    Ok([first, second].map(CountProfile::new))
}

/// A table with one row for each column of `down`, and one column for each of `across`.
pub(super) struct ScoreTable<'a> {
    pub down: &'a CountProfile,
    pub across: &'a ScoredProfile,
    pub mean: f64,
    pub sigma: f64,
    /// No cell lies outside these, before the mean is taken off.
    bounds: (f64, f64),
}

impl<'a> ScoreTable<'a> {
    /// With `q = S b`, the squares of the cells sum to the dot product of the sums of `a a'` and of
    /// `q q'` over the columns of each side. The cost is linear in the two widths.
    pub(super) fn new(down: &'a CountProfile, across: &'a ScoredProfile) -> Result<Self> {
        let own = WeightSums::new(down);
        let other = dispatch!(simd::level(), _ => ScoreSums::new(across));
        let (mut sum, mut squares, mut low, mut high) = (0.0, 0.0, 0.0_f64, 0.0_f64);
        for letter in (0..LETTERS).filter(|&letter| own.totals[letter] > 0.0) {
            sum += own.totals[letter] * other.totals[letter];
            squares += own.squares[letter] * other.squares[letter];
            low = low.min(other.lows[letter] * own.heaviest);
            high = high.max(other.highs[letter] * own.heaviest);
        }
        if down.single.is_none() {
            squares += 2.0 * dispatch!(simd::level(), _ => mixed_products(down, across));
        }
        if !squares.is_finite() {
            return Err(Error::new("the matrix's scores are too large to add up"));
        }
        let cells = down.width() as f64 * across.width() as f64;
        let (mean, mean_square) = (sum / cells, squares / cells);
        let variance = mean_square - mean * mean;
        // In a flat table the difference is only the rounding of its two terms.
        let flat = variance <= 1e-11 * mean_square;
        Ok(Self {
            down,
            across,
            mean,
            sigma: if flat { 0.0 } else { variance.sqrt() },
            bounds: if flat { (mean, mean) } else { (low, high) },
        })
    }

    /// One cell in double precision, with the mean taken off.
    #[inline]
    pub(super) fn cell(&self, row: usize, column: usize) -> f64 {
        if self.sigma == 0.0 {
            return 0.0;
        }
        let scores = &self.across.scores[self.across.kinds[column] as usize];
        let shares = self.down.kind(self.down.kinds[row] as usize).iter();
        shares.fold(-self.mean, |sum, share| sum + share.weight * scores[share.letter])
    }

    pub(super) fn path(&self, matches: Vec<(usize, usize)>, penalties: &Penalties) -> ScoredPath {
        ScoredPath::scored(matches, self.sigma, penalties, |row, column| self.cell(row, column))
    }

    pub(super) fn grid(&self, level: Level, penalties: &Penalties) -> Result<Grid> {
        let (low, high) = self.bounds;
        let extent = TableExtent {
            rows: self.down.width(),
            columns: self.across.width(),
            low,
            high,
            mean: self.mean,
            sigma: self.sigma,
        };
        Grid::new(level, &extent, penalties)
    }
}

/// For each letter, sums of its weight over the columns.
#[derive(Default)]
struct WeightSums {
    totals: Counts,
    squares: Counts,
    /// The greatest weight of a column.
    heaviest: f64,
}

impl WeightSums {
    fn new(profile: &CountProfile) -> Self {
        let mut sums = Self::default();
        for (kind, &uses) in profile.uses.iter().enumerate() {
            let mut weight = 0.0;
            for share in profile.kind(kind) {
                weight += share.weight;
                sums.totals[share.letter] += f64::from(uses) * share.weight;
                sums.squares[share.letter] += f64::from(uses) * share.weight * share.weight;
            }
            sums.heaviest = sums.heaviest.max(weight);
        }
        sums
    }
}

/// For each letter, sums and bounds of its score over the columns.
#[derive(Default)]
struct ScoreSums {
    totals: LetterScores,
    squares: LetterScores,
    lows: LetterScores,
    highs: LetterScores,
}

impl ScoreSums {
    #[inline(always)]
    fn new(profile: &ScoredProfile) -> Self {
        let mut sums = Self::default();
        for (scores, &uses) in profile.scores.iter().zip(&profile.uses) {
            if uses == 0 {
                continue;
            }
            for (slot, &score) in scores.iter().enumerate() {
                sums.totals[slot] += f64::from(uses) * score;
                sums.squares[slot] += f64::from(uses) * score * score;
                let (low, high) = (sums.lows[slot], sums.highs[slot]);
                sums.lows[slot] = if low < score { low } else { score };
                sums.highs[slot] = if high > score { high } else { score };
            }
        }
        sums
    }
}

/// The terms of the sum of squares that come from two different letters of one column of `down`,
/// each pair once.
#[inline(always)]
fn mixed_products(down: &CountProfile, across: &ScoredProfile) -> f64 {
    let mut weights = [[0.0; SLOTS]; LETTERS];
    for (kind, &uses) in down.uses.iter().enumerate() {
        let shares = down.kind(kind);
        for (index, share) in shares.iter().enumerate() {
            for earlier in &shares[..index] {
                weights[share.letter][earlier.letter] +=
                    f64::from(uses) * share.weight * earlier.weight;
            }
        }
    }
    let mut total = 0.0;
    for (letter, weights) in weights.iter().enumerate() {
        if weights.iter().all(|&weight| weight == 0.0) {
            continue;
        }
        let mut products = [0.0; SLOTS];
        for (scores, &uses) in across.scores.iter().zip(&across.uses) {
            let factor = f64::from(uses) * scores[letter];
            for (product, score) in products.iter_mut().zip(scores) {
                *product += factor * score;
            }
        }
        total += weights.iter().zip(products).map(|(w, p)| w * p).sum::<f64>();
    }
    total
}

//! TABULATE: the score of every column of one alignment against every column of another.
//!
//! With `a` and `b` the weighted letter counts of two columns and `S` the matrix, a cell is
//! `a' S b`. The table is never stored: its mean and deviation follow from sums over each side.

use super::dp::{Extent, Grid};
use super::penalties::Penalties;
use super::profile::{Counts, LETTERS, Profile};
use crate::{Alignment, Error, Matrix, Result};

/// A number for each pair of letters.
pub(super) type Square = [Counts; LETTERS];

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
    let table = Table::new(&first, &second, matrix.table())?;
    Ok(TableSummary {
        rows: first.width(),
        columns: second.width(),
        mean: table.mean,
        sigma: table.sigma,
    })
}

/// The two sides of a table, or the reason why one cannot be a side.
pub(super) fn profiles(first: &Alignment, second: &Alignment) -> Result<[Profile; 2]> {
    first.require_aligned("the first alignment")?;
    second.require_aligned("the second alignment")?;
    Ok([first, second].map(Profile::new))
}

/// The scores for a table whose sides have changed places. A matrix need not be symmetric.
pub(super) fn transposed(scores: &Square) -> Square {
    std::array::from_fn(|a| std::array::from_fn(|b| scores[b][a]))
}

/// The standard deviation, taken as 0 where it is only the rounding of its two terms.
pub(super) fn deviation(mean: f64, mean_square: f64) -> Result<f64> {
    if !mean_square.is_finite() {
        return Err(Error::new("the matrix's scores are too large to add up"));
    }
    let variance = mean_square - mean * mean;
    Ok(if variance > 1e-11 * mean_square {
        variance.sqrt()
    } else {
        0.0
    })
}

/// A table with one row for each column of `down`, and one column for each of `across`.
pub(super) struct Table<'a> {
    pub down: &'a Profile,
    pub across: &'a Profile,
    /// Indexed by a letter of `down`, then one of `across`.
    pub scores: &'a Square,
    /// The letters that occur in `down`.
    pub down_letters: Vec<usize>,
    pub mean: f64,
    pub sigma: f64,
    /// No cell lies outside these, before the mean is taken off.
    bounds: (f64, f64),
}

impl<'a> Table<'a> {
    /// With `A` and `B` the sums of `a a'` and `b b'` over the columns, the squares of the cells
    /// sum to the dot product of `A S` and `S B`. The cost is linear in the two widths.
    pub fn new(down: &'a Profile, across: &'a Profile, scores: &'a Square) -> Result<Self> {
        let (own, other) = (Sums::new(down), Sums::new(across));
        let own_mixed = own.times(scores);
        let other_mixed = other.times(&transposed(scores));
        let (mut sum, mut squares, mut low, mut high) = (0.0, 0.0, 0.0, 0.0);
        for &a in &own.letters {
            for &b in &other.letters {
                let score = scores[a][b];
                sum += own.totals[a] * score * other.totals[b];
                squares += own_mixed[a][b] * other_mixed[b][a];
                low = if score < low { score } else { low };
                high = if score > high { score } else { high };
            }
        }
        let cells = down.width() as f64 * across.width() as f64;
        let mean = sum / cells;
        let heaviest = own.heaviest * other.heaviest;
        Ok(Self {
            down,
            across,
            scores,
            down_letters: own.letters,
            mean,
            sigma: deviation(mean, squares / cells)?,
            bounds: (low * heaviest, high * heaviest),
        })
    }

    /// One cell in double precision, with the mean taken off.
    pub fn cell(&self, row: usize, column: usize) -> f64 {
        if self.sigma == 0.0 {
            return 0.0;
        }
        let mut sum = 0.0;
        for own in self.down.column(row) {
            for other in self.across.column(column) {
                sum += own.weight * other.weight * self.scores[own.letter][other.letter];
            }
        }
        sum - self.mean
    }

    pub fn grid(&self, level: fearless_simd::Level, penalties: &Penalties) -> Result<Grid> {
        // In a flat table every cell is the mean, and rounding must not make it seem otherwise.
        let (low, high) = if self.sigma > 0.0 {
            self.bounds
        } else {
            (self.mean, self.mean)
        };
        let extent = Extent {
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

/// Sums over the columns of one side.
struct Sums {
    letters: Vec<usize>,
    totals: Counts,
    /// For two letters, the product of their weights in one column. Only `[a][b <= a]` is filled.
    products: Square,
    /// The greatest weight of a column.
    heaviest: f64,
}

impl Sums {
    fn new(profile: &Profile) -> Self {
        let mut totals = [0.0; LETTERS];
        let mut products = [[0.0; LETTERS]; LETTERS];
        let mut heaviest = 0.0;
        for column in profile.columns() {
            let mut weight = 0.0;
            for (index, share) in column.iter().enumerate() {
                weight += share.weight;
                totals[share.letter] += share.weight;
                for earlier in &column[..=index] {
                    products[share.letter][earlier.letter] += share.weight * earlier.weight;
                }
            }
            heaviest = if weight > heaviest { weight } else { heaviest };
        }
        Self {
            letters: (0..LETTERS).filter(|&a| totals[a] > 0.0).collect(),
            totals,
            products,
            heaviest,
        }
    }

    /// The symmetric matrix of products times `scores`.
    fn times(&self, scores: &Square) -> Square {
        let mut result = [[0.0; LETTERS]; LETTERS];
        for &a in &self.letters {
            for &b in &self.letters {
                let product = self.products[a.max(b)][a.min(b)];
                if product > 0.0 {
                    for (sum, score) in result[a].iter_mut().zip(&scores[b]) {
                        *sum += product * score;
                    }
                }
            }
        }
        result
    }
}

//! One number for how good an alignment is.

use super::Penalties;
use super::profile::{Counts, LETTERS, column_counts, letter_index};
use super::table::{Square, deviation};
use crate::model::GAP;
use crate::{Alignment, Matrix, Result};

/// The sum, over all pairs of rows, of weight x weight x the score of the pair as it is aligned.
///
/// A pair is scored as [`align`](super::align) scores it: the matrix less a mean for each matched
/// pair, less sigma x (GPEN + k x EPEN) for each inner gap of k residues. The mean and sigma are
/// those of all pairs of residues from different rows, so moving gaps does not change them. Costs
/// rows x columns.
pub fn sp_score(alignment: &Alignment, matrix: &Matrix, penalties: &Penalties) -> Result<f64> {
    alignment.require_aligned("the alignment")?;
    penalties.check()?;
    let scores = matrix.table();
    let Some((mean, sigma)) = background(alignment, scores)? else {
        return Ok(0.0);
    };

    // Each residue meets the rows above it, so no row is ever paired with itself.
    let mut met = vec![[0.0; LETTERS]; alignment.width()];
    let mut matched = 0.0;
    for row in alignment.rows() {
        for (above, &letter) in met.iter_mut().zip(row.bytes()) {
            if let Some(own) = letter_index(letter) {
                matched += row.weight() * above[own];
                for (sum, score) in above.iter_mut().zip(&scores[own]) {
                    *sum += row.weight() * (score - mean);
                }
            }
        }
    }
    let (gaps, length) = gap_totals(alignment);
    Ok(matched - penalties.cost(sigma, gaps, length))
}

/// The weighted mean and deviation of the scores of all pairs of residues from different rows, if
/// there is such a pair.
fn background(alignment: &Alignment, scores: &Square) -> Result<Option<(f64, f64)>> {
    let mut above: Counts = [0.0; LETTERS];
    let (mut pairs, mut sum, mut squares) = (0.0, 0.0, 0.0);
    for row in alignment.rows() {
        let mut own: Counts = [0.0; LETTERS];
        for index in row.letters().filter_map(letter_index) {
            own[index] += row.weight();
        }
        for (earlier, scores) in above.iter().zip(scores) {
            for (weight, score) in own.iter().zip(scores) {
                pairs += earlier * weight;
                sum += earlier * weight * score;
                squares += earlier * weight * score * score;
            }
        }
        for (total, weight) in above.iter_mut().zip(own) {
            *total += weight;
        }
    }
    if pairs == 0.0 {
        return Ok(None);
    }
    let mean = sum / pairs;
    Ok(Some((mean, deviation(mean, squares / pairs)?)))
}

/// The weighted number and length of the inner gaps of all pairs of rows.
///
/// A run of gaps is one gap against each row that has a residue in its columns. Such a row either
/// has one in the first of them, or is in a run of its own that ends inside. Runs are therefore
/// taken in the order in which they start, with the weight of those that end at each column at hand.
fn gap_totals(alignment: &Alignment) -> (f64, f64) {
    let width = alignment.width();
    let filled: Vec<f64> = column_counts(alignment)
        .iter()
        .map(|counts| counts.iter().sum())
        .collect();
    let mut runs_from = vec![Vec::new(); width];
    for row in alignment.rows() {
        let mut start = 0;
        for run in row.bytes().chunk_by(|&a, &b| (a == GAP) == (b == GAP)) {
            let end = start + run.len();
            if run[0] == GAP && end < width {
                runs_from[start].push((end, row.weight()));
            }
            start = end;
        }
    }
    let mut resuming = vec![0.0; width];
    let (mut gaps, mut length) = (0.0, 0.0);
    for (start, runs) in runs_from.iter().enumerate() {
        for &(end, weight) in runs {
            resuming[end] += weight;
        }
        for &(end, weight) in runs.iter().filter(|_| start > 0) {
            gaps += weight * (filled[start] + resuming[start + 1..end].iter().sum::<f64>());
            length += weight * filled[start..end].iter().sum::<f64>();
        }
    }
    (gaps, length)
}

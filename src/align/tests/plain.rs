//! The plain versions: double precision, whole tables, and no step shared with the real code.

use crate::align::Penalties;
use crate::{Alignment, Matrix};

pub(super) type PlainPath = Vec<(usize, usize)>;

pub(super) struct PlainTable {
    pub cells: Vec<Vec<f64>>,
    pub mean: f64,
    pub sigma: f64,
}

impl PlainTable {
    /// Sums over every pair of rows.
    pub(super) fn new(first: &Alignment, second: &Alignment, matrix: &Matrix) -> Self {
        let mut cells = vec![vec![0.0; second.width()]; first.width()];
        for (own, other) in
            first.rows().iter().flat_map(|a| second.rows().iter().map(move |b| (a, b)))
        {
            for (line, a) in cells.iter_mut().zip(own.text().chars()) {
                for (cell, b) in line.iter_mut().zip(other.text().chars()) {
                    *cell += own.weight() * other.weight() * matrix.score(a, b);
                }
            }
        }
        let count = (first.width() * second.width()) as f64;
        let mean = cells.iter().flatten().sum::<f64>() / count;
        cells.iter_mut().flatten().for_each(|cell| *cell -= mean);
        let variance = cells.iter().flatten().map(|cell| cell * cell).sum::<f64>() / count;
        // What is left of a flat table is rounding.
        let sigma = if variance > 1e-20 { variance.sqrt() } else { 0.0 };
        Self { cells, mean, sigma }
    }

    fn gap(&self, length: usize, penalties: &Penalties) -> f64 {
        match length {
            0 => 0.0,
            _ => self.sigma * (penalties.gpen + length as f64 * penalties.epen),
        }
    }

    pub(super) fn score(&self, matches: &[(usize, usize)], penalties: &Penalties) -> f64 {
        let gaps = matches.windows(2).map(|pair| {
            self.gap(pair[1].0 - pair[0].0 - 1, penalties)
                + self.gap(pair[1].1 - pair[0].1 - 1, penalties)
        });
        matches.iter().map(|&(i, j)| self.cells[i][j]).sum::<f64>() - gaps.sum::<f64>()
    }

    fn ends_at(&self, (i, j): (usize, usize)) -> bool {
        i + 1 == self.cells.len() || j + 1 == self.cells[0].len()
    }

    /// Whether the path runs from edge to edge, with a gap on at most one side at a time.
    pub(super) fn allows(&self, matches: &[(usize, usize)]) -> bool {
        let one_sided =
            |pair: &[(usize, usize)]| (pair[1].0 - pair[0].0).min(pair[1].1 - pair[0].1) == 1;
        matches[0].0.min(matches[0].1) == 0
            && self.ends_at(matches[matches.len() - 1])
            && matches.windows(2).all(one_sided)
    }

    pub(super) fn every_path(&self) -> Vec<PlainPath> {
        let (rows, columns) = (self.cells.len(), self.cells[0].len());
        let starts = (0..rows).map(|i| (i, 0)).chain((1..columns).map(|j| (0, j)));
        let mut open: Vec<PlainPath> = starts.map(|start| vec![start]).collect();
        let mut paths = Vec::new();
        while let Some(path) = open.pop() {
            let (i, j) = path[path.len() - 1];
            if self.ends_at((i, j)) {
                paths.push(path);
                continue;
            }
            let steps =
                (i + 1..rows).map(|k| (k, j + 1)).chain((j + 2..columns).map(|k| (i + 1, k)));
            open.extend(steps.map(|step| [&path[..], &[step]].concat()));
        }
        paths
    }

    /// Gotoh's recurrences, a cell at a time.
    pub(super) fn best_score(&self, penalties: &Penalties) -> f64 {
        let (first_column, extend) = (self.gap(1, penalties), self.sigma * penalties.epen);
        let columns = self.cells[0].len();
        let mut above = vec![0.0; columns];
        let mut down = vec![f64::NEG_INFINITY; columns];
        let mut best = f64::NEG_INFINITY;
        for (i, line) in self.cells.iter().enumerate() {
            let (mut diagonal, mut across) = (0.0, f64::NEG_INFINITY);
            for (j, cell) in line.iter().enumerate() {
                let matched = diagonal + cell;
                diagonal = std::mem::replace(&mut above[j], matched.max(down[j]).max(across));
                down[j] = (down[j] - extend).max(matched - first_column);
                across = (across - extend).max(matched - first_column);
                if self.ends_at((i, j)) {
                    best = best.max(matched);
                }
            }
        }
        best
    }
}

/// The first `count` rows and the others, each without its empty columns, and the columns they
/// share.
pub(super) fn parted(alignment: &Alignment, count: usize) -> ([Alignment; 2], PlainPath) {
    let sides = <[_; 2]>::from(alignment.rows().split_at(count));
    let (mut matches, mut i, mut j) = (Vec::new(), 0, 0);
    for column in 0..alignment.width() {
        let [own, other] = sides.map(|rows| rows.iter().any(|row| row.bytes()[column] != b'-'));
        if own && other {
            matches.push((i, j));
        }
        (i, j) = (i + usize::from(own), j + usize::from(other));
    }
    (sides.map(|rows| Alignment::new(rows.to_vec()).without_empty_columns()), matches)
}

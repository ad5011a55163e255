//! What a group's columns hold, and each row seen in their light.

use super::group::{Group, Row};
use super::knobs::*;
use super::pair_hmm::{Site, TYPES};
use super::scoring::*;

#[derive(Clone, Default)]
pub(super) struct Column {
    pub shares: Vector,
    /// The share of all weight that has a residue here.
    pub present: f32,
    /// The same among the rows that reach this far.
    pub filled: f32,
}

pub(super) struct Profile<'a> {
    pub rows: &'a [Row],
    /// Sums to 1.
    pub weights: Vec<f32>,
    pub columns: Vec<Column>,
    pub diversity: f32,
}

fn add_residue(shares: &mut Vector, residue: usize, weight: f32) {
    match shares.get_mut(residue) {
        Some(share) => *share += weight,
        None => add_scaled(shares, weight, &BACKGROUND),
    }
}

impl<'a> Profile<'a> {
    pub fn new(group: &'a Group) -> Self {
        let weights = row_weights(group);
        let mut columns = vec![Column::default(); group.width];
        let mut reach = vec![0.0_f64; group.width + 1];
        for (row, &weight) in group.rows.iter().zip(&weights) {
            for (column, residue) in row.placed() {
                add_residue(&mut columns[column].shares, residue, weight);
                columns[column].present += weight;
            }
            reach[row.columns[0] as usize] += f64::from(weight);
            reach[row.columns[row.columns.len() - 1] as usize + 1] -= f64::from(weight);
        }
        let mut reaching = 0.0;
        let (mut same, mut total) = (0.0, 0.0);
        for (column, change) in columns.iter_mut().zip(reach) {
            reaching += change;
            if column.present > 0.0 {
                column.shares = column.shares.map(|share| share / column.present);
                column.filled = column.present / column.present.max(reaching as f32);
                same += column.present * dot(&column.shares, &column.shares);
                total += column.present;
            }
        }
        Self {
            rows: &group.rows,
            weights,
            columns,
            diversity: 1.0 - same / total,
        }
    }

    /// Rows spread evenly through the weight.
    pub fn sample(&self, count: usize, phase: f32) -> Vec<usize> {
        let (mut row, mut passed) = (0, self.weights[0]);
        (0..count)
            .map(|draw| {
                while passed < (draw as f32 + phase) / count as f32 && row + 1 < self.rows.len() {
                    row += 1;
                    passed += self.weights[row];
                }
                row
            })
            .collect()
    }

    pub fn track(&self, row: usize, odds: &Odds) -> Vec<Site> {
        let row = &self.rows[row];
        let own = k!(own, 0.3);
        let mut sites: Vec<Site> = Vec::with_capacity(row.columns.len());
        let (from, to) = (
            row.columns[0] as usize,
            row.columns[row.columns.len() - 1] as usize,
        );
        let pad = k!(pad, 2.0);
        let padding =
            |column: usize| (self.columns[column].present > pad).then_some((column, None));
        let places = (0..from)
            .filter_map(padding)
            .chain(row.placed().map(|(c, r)| (c, Some(r))))
            .chain((to + 1..self.columns.len()).filter_map(padding));
        for (column, residue) in places {
            let mut vector = self.columns[column].shares;
            if let Some(residue) = residue {
                vector = vector.map(|share| share * (1.0 - own));
                add_residue(&mut vector, residue, own);
            }
            sites.push(Site {
                vector,
                edge: 1.0,
                host: 1.0,
                column: column as u32,
            });
        }
        let mut scale = HYDROPATHY.map(|h| -h / 3.0 * k!(hyd, 0.2));
        scale[7] += k!(gly, 0.2);
        scale[14] += k!(pro, 0.2);
        for a in [2, 3, 15] {
            scale[a] += k!(nds, 0.0);
        }
        for a in [13, 17, 18] {
            scale[a] += k!(aro, 0.0);
        }
        scale[0] += k!(ala, 0.0);
        scale[4] += k!(cys, 0.0);
        let mean = dot(&scale, &BACKGROUND);
        let loose: Vec<f32> = sites
            .iter()
            .map(|site| dot(&site.vector, &scale) - mean)
            .collect();
        let cons: Vec<f32> = sites
            .iter()
            .map(|site| {
                let s = &self.columns[site.column as usize].shares;
                dot(s, s) - (1.0 - self.diversity)
            })
            .collect();
        let hyd: Vec<f32> = sites
            .iter()
            .map(|site| (dot(&site.vector, &HYDROPATHY) + 0.1) / 3.0)
            .collect();
        let n = sites.len();
        let decay = k!(decay, 0.6);
        let window = [
            1.0,
            decay,
            decay * decay,
            decay * decay * decay,
            decay.powi(4),
        ];
        for i in 0..n {
            let at = |v: &[f32], d: isize| v.get(i.wrapping_add_signed(d)).copied().unwrap_or(0.0);
            let smooth = |v: &[f32]| {
                (0..)
                    .zip(window)
                    .map(|(d, w)| w * (at(v, -d) + at(v, d + 1)))
                    .sum::<f32>()
            };
            let base = (0.5 * (smooth(&loose) - k!(cons, 0.0) * smooth(&cons))
                + k!(divgap, 0.0) * self.diversity)
                .exp();
            let here = sites[i].column as usize;
            let next = sites
                .get(i + 1)
                .map_or(here + 1, |site| site.column as usize);
            let a = self.columns[here].filled;
            let b = if i + 1 < n {
                self.columns[next].filled
            } else {
                a
            };
            let inserted = self.columns[here + 1..next]
                .iter()
                .fold(0.0_f32, |most, c| most.max(c.filled));
            let g = k!(gpow, 1.0);
            sites[i].edge = base
                * (1.0
                    + k!(edge, 2.0) * (a - b).abs().powf(g)
                    + k!(edgei, 0.0) * inserted.powf(g)
                    + k!(edgef, 0.0) * (1.0 - a.min(b)).powf(g));
            sites[i].host = base
                * (1.0
                    + k!(host, 2.0) * inserted.powf(g)
                    + k!(hostf, 1.0) * (1.0 - a.min(b)).powf(g));
            let factor =
                (k!(bonus, 0.1) * 0.5 + k!(divb, 0.0) * self.diversity + k!(hydm, 0.0) * hyd[i]
                    - k!(loosem, 0.0) * smooth(&loose))
                .exp()
                    / (1.0 + k!(skip, 0.5) * (1.0 - a));
            let ctx = k!(c1, 0.0) * (at(&hyd, -1) + at(&hyd, 1))
                + k!(c2, 0.0) * (at(&hyd, -2) + at(&hyd, 2))
                + k!(c3, 0.0) * (at(&hyd, -3) + at(&hyd, 3) + at(&hyd, -4) + at(&hyd, 4));
            let _ = odds;
            let v = &mut sites[i].vector;
            for a in 0..TYPES {
                v[a] = (v[a] + ctx * BACKGROUND[a] * (HYDROPATHY[a] + 0.1) / 3.0) * factor;
            }
        }
        sites
    }
}

/// Position-based weights (Henikoff and Henikoff 1994) times the user's, summing to 1.
fn row_weights(group: &Group) -> Vec<f32> {
    let mut counts = vec![[0_u32; TYPES + 1]; group.width];
    for (column, residue) in group.rows.iter().flat_map(Row::placed) {
        counts[column][residue] += 1;
    }
    let kinds: Vec<(f32, f32)> = counts
        .iter()
        .map(|c| {
            (
                c.iter().filter(|&&n| n > 0).count() as f32,
                c.iter().sum::<u32>() as f32,
            )
        })
        .collect();
    let weights: Vec<f32> = group
        .rows
        .iter()
        .map(|row| {
            let share = |(column, residue): (usize, usize)| {
                kinds[column].1 / (kinds[column].0 * counts[column][residue] as f32)
            };
            row.weight * row.placed().map(share).sum::<f32>().powf(k!(wpow, 1.0))
        })
        .collect();
    let total: f32 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

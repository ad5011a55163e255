//! What the columns of a group of aligned rows hold, and how much each row counts.

use super::evidence::Environment;
use super::parameters::NEARNESS;
use super::row::Row;
use super::scoring::{BACKGROUND, TYPES, Vector, add_residue, dot};

/// Shares are of the rows' weight.
#[derive(Clone, Default)]
pub(super) struct ProfileColumn {
    /// The number of residues.
    pub count: u32,
    /// The share of each type among them.
    pub composition: Vector,
    /// The share of all rows that has a residue here.
    pub present: f32,
    /// The same, among the rows that reach this far on both sides.
    pub filled: f32,
    /// The share of rows whose first residue is here or earlier.
    pub begun: f32,
    /// The share of rows whose last residue is earlier.
    pub ended: f32,
    /// The share of all rows that has a residue of a structure here.
    pub structured: f32,
    /// The mean over those.
    pub environment: Environment,
}

impl ProfileColumn {
    fn add_environment(&mut self, own: &Environment, weight: f32) {
        self.structured += weight;
        let (mean, share) = (&mut self.environment, weight / self.structured);
        mean.helix += share * (own.helix - mean.helix);
        mean.strand += share * (own.strand - mean.strand);
        mean.burial += share * (own.burial - mean.burial);
    }
}

pub(super) struct GroupProfile<'a> {
    /// At least one.
    pub rows: Vec<&'a Row>,
    /// One for each row. They sum to 1.
    pub weights: Vec<f32>,
    pub columns: Vec<ProfileColumn>,
    /// The chance that two residues drawn from one column differ: 0 for a single sequence.
    pub diversity: f32,
}

impl<'a> GroupProfile<'a> {
    /// Each row counts by the user's weight times its position-based weight (Henikoff and Henikoff
    /// 1994). A column hands out weight by its number of residues, so that an insertion earns
    /// little.
    pub(super) fn new(rows: impl IntoIterator<Item = &'a Row>, width: usize) -> Self {
        let rows: Vec<&Row> = rows.into_iter().collect();
        let mut shares = vec![[0.0_f32; TYPES + 1]; width];
        for row in &rows {
            row.placed().for_each(|(column, residue)| shares[column][residue] += 1.0);
        }
        for counts in &mut shares {
            let kinds = counts.iter().filter(|&&count| count > 0.0).count();
            let for_each_kind = counts.iter().sum::<f32>() / kinds.max(1) as f32;
            *counts = counts.map(|count| for_each_kind / count.max(1.0));
        }
        let share = |(column, residue): (usize, usize)| shares[column][residue];
        let weights = rows.iter().map(|row| row.weight * row.placed().map(share).sum::<f32>());
        let weights = weights.collect();
        Self::weighted(rows, weights, width)
    }

    /// The same rows, with more weight on those that are like `other`, which has the same columns.
    pub(super) fn near(&self, other: &Self) -> Self {
        let likeness = |row: &Row| {
            // The starting values keep a row that barely overlaps from seeming alike or counting
            // for nothing.
            let (mut same, mut shared) = (0.0, 10.0);
            for (column, residue) in row.placed() {
                let ProfileColumn { present, composition, .. } = &other.columns[column];
                same += present * composition.get(residue).unwrap_or(&0.0);
                shared += present;
            }
            same / shared + 0.02
        };
        let weights = self.rows.iter().zip(&self.weights);
        let weights = weights.map(|(row, weight)| weight * likeness(row).powf(NEARNESS));
        Self::weighted(self.rows.clone(), weights.collect(), self.columns.len())
    }

    /// The commonest type in each column that most rows reaching it fill, and those columns.
    pub(super) fn consensus(&self) -> (Vec<u8>, Vec<u32>) {
        let filled = self.columns.iter().zip(0..).filter(|(column, _)| column.filled >= 0.5);
        let commonest = |(column, number): (&ProfileColumn, u32)| {
            // Unknown residues are spread as the background is, and must not pass for leucine.
            let excess = |&residue: &usize| column.composition[residue] - BACKGROUND[residue];
            let best = (0..TYPES).max_by(|a, b| excess(a).total_cmp(&excess(b)));
            (best.filter(|residue| excess(residue) > 0.01).unwrap_or(TYPES) as u8, number)
        };
        filled.map(commonest).unzip()
    }

    fn weighted(rows: Vec<&'a Row>, mut weights: Vec<f32>, width: usize) -> Self {
        let total: f32 = weights.iter().sum();
        let mut columns = vec![ProfileColumn::default(); width];
        for (row, weight) in rows.iter().zip(&mut weights) {
            *weight /= total;
            for (column, residue) in row.placed() {
                let column = &mut columns[column];
                add_residue(&mut column.composition, residue, *weight);
                column.present += *weight;
                column.count += 1;
            }
            let environments = row.environments.as_deref().unwrap_or_default();
            for (&column, own) in row.columns.iter().zip(environments) {
                columns[column as usize].add_environment(own, *weight);
            }
            columns[row.columns[0] as usize].begun += *weight;
            columns[row.columns[row.columns.len() - 1] as usize].ended += *weight;
        }
        let (mut begun, mut ended) = (0.0, 0.0);
        let (mut same, mut residues) = (0.0, 0.0);
        for column in &mut columns {
            begun += column.begun;
            if column.present > 0.0 {
                column.composition = column.composition.map(|share| share / column.present);
                column.filled = column.present / column.present.max(begun - ended);
                same += column.present * dot(&column.composition, &column.composition);
                residues += column.present;
            }
            column.begun = begun;
            (column.ended, ended) = (ended, ended + column.ended);
        }
        let diversity = (1.0 - same / residues).max(0.0);
        Self { rows, weights, columns, diversity }
    }
}

/// The place of a row in each group, and the pair's weight: all pairs of the rows that are `wanted`
/// if they are no more than `count`, or else a sample of that many.
pub(super) fn sample_pairs(
    profiles: &[GroupProfile; 2],
    count: usize,
    wanted: impl Fn(&Row) -> bool,
) -> Vec<([usize; 2], f32)> {
    /// Prime to the count, so that each part of one group meets several parts of the other.
    const STRIDE: usize = 5;

    let [first, second] = profiles.each_ref().map(|profile| {
        let weights = profile.weights.iter().copied().enumerate();
        weights.filter(|&(place, _)| wanted(profile.rows[place])).collect::<Vec<_>>()
    });
    if first.len().saturating_mul(second.len()) <= count {
        let with_all =
            |&(a, own): &(usize, f32)| second.iter().map(move |&(b, other)| ([a, b], own * other));
        return first.iter().flat_map(with_all).collect();
    }
    let (a, b) = (systematic_sample(&first, count), systematic_sample(&second, count));
    (0..count).map(|n| ([a[n], b[n * STRIDE % count]], 1.0)).collect()
}

/// Items at even steps through their weight, so that a heavy one may come up more than once.
fn systematic_sample(weighted: &[(usize, f32)], count: usize) -> Vec<usize> {
    let total: f32 = weighted.iter().map(|item| item.1).sum();
    let (mut at, mut passed) = (0, weighted[0].1);
    let draw = |draw: usize| {
        while passed < total * (draw as f32 + 0.5) / count as f32 && at + 1 < weighted.len() {
            at += 1;
            passed += weighted[at].1;
        }
        weighted[at].0
    };
    (0..count).map(draw).collect()
}

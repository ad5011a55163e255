//! What the columns of a group of aligned rows hold, and how much each row counts.

use super::parameters::NEARNESS;
use super::row::Row;
use super::scoring::{TYPES, Vector, add_residue, dot};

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

    /// Rows at even steps through the weight, so that a heavy row may come up more than once.
    pub(super) fn sample<const COUNT: usize>(&self) -> [usize; COUNT] {
        let (mut row, mut passed) = (0, self.weights[0]);
        std::array::from_fn(|draw| {
            while passed < (draw as f32 + 0.5) / COUNT as f32 && row + 1 < self.rows.len() {
                row += 1;
                passed += self.weights[row];
            }
            row
        })
    }
}

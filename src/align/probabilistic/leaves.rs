//! The leaves of a family's tree: single rows, and alignments that are kept intact.

use std::collections::HashMap;
use std::ops::Range;

use super::row::Row;

/// Rows whose columns are fixed among themselves, with no column empty.
pub(super) struct Leaf {
    pub rows: Vec<Row>,
    pub width: usize,
}

impl Leaf {
    fn of_row(row: &Row) -> Self {
        let width = row.residues.len();
        Self { rows: vec![Row { columns: (0..width as u32).collect(), ..row.clone() }], width }
    }

    fn of_alignment(rows: &[Row]) -> Self {
        let mut used: Vec<u32> = rows.iter().flat_map(|row| &row.columns).copied().collect();
        used.sort_unstable();
        used.dedup();
        let mut rows = rows.to_vec();
        for column in rows.iter_mut().flat_map(|row| &mut row.columns) {
            *column = used.partition_point(|other| other < column) as u32;
        }
        Self { rows, width: used.len() }
    }

    /// The sequence that stands for the leaf in the tree: its longest.
    pub(super) fn representative(&self) -> &[u8] {
        let sequences = self.rows.iter().map(|row| row.residues.as_slice());
        sequences.max_by_key(|residues| residues.len()).unwrap_or_default()
    }
}

/// The leaves, and for each row that is in none the index of the row that it is a copy of.
///
/// `kept` are ranges of the rows' indices. Copies of a sequence are aligned once, under the
/// greatest of their weights. A structure is never a copy, since it may differ in shape.
pub(super) fn leaves(rows: &[Row], kept: &[Range<usize>]) -> (Vec<Leaf>, HashMap<usize, usize>) {
    let kept_in = |row: &Row| kept.iter().position(|range| range.contains(&row.index));
    let runs = rows.chunk_by(|a, b| kept_in(a).is_some() && kept_in(a) == kept_in(b));
    let (plain, fixed): (Vec<&[Row]>, Vec<&[Row]>) =
        runs.partition(|run| run.len() == 1 && run[0].environments.is_none());

    let mut leaves = Vec::new();
    let mut originals: HashMap<&[u8], (usize, usize)> = HashMap::new();
    for run in fixed {
        for (place, row) in run.iter().enumerate() {
            originals.entry(&row.residues).or_insert((leaves.len(), place));
        }
        leaves.push(Leaf::of_alignment(run));
    }
    let mut copies = HashMap::new();
    for row in plain.into_iter().flatten() {
        if let Some(&(leaf, place)) = originals.get(row.residues.as_slice()) {
            let original = &mut leaves[leaf].rows[place];
            original.weight = original.weight.max(row.weight);
            copies.insert(row.index, original.index);
        } else {
            originals.insert(&row.residues, (leaves.len(), 0));
            leaves.push(Leaf::of_row(row));
        }
    }
    (leaves, copies)
}

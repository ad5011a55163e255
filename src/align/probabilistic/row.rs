//! A row of an alignment, held as the column of each residue.

use std::sync::Arc;

use super::evidence::Environment;
use super::scoring::encode;
use crate::{Alignment, Error, Result};

/// The most residues in a row. Two such rows, if unrelated, take minutes and about 2 GB.
pub(super) const MOST_RESIDUES: usize = 50_000;

/// A row with at least one residue.
#[derive(Clone)]
pub(super) struct Row {
    /// The row's place in the input.
    pub index: usize,
    pub residues: Vec<u8>,
    pub columns: Vec<u32>,
    /// The user's weight.
    pub weight: f32,
    /// One for each residue, if the row has a structure.
    pub environments: Option<Arc<[Environment]>>,
}

impl Row {
    /// The rows that hold a residue.
    pub(super) fn all(alignment: &Alignment) -> Result<Vec<Self>> {
        let mut rows = Vec::new();
        for (index, sequence) in alignment.rows().iter().enumerate() {
            let length = sequence.len();
            if length > MOST_RESIDUES {
                let name = sequence.name();
                let cause = format!(
                    "'{name}' has {length} residues, and MERGE and ALIGN ALL take at most {MOST_RESIDUES}"
                );
                return Err(Error::new(cause).with_hint("cut it into domains"));
            }
            if length > 0 {
                rows.push(Self {
                    index,
                    residues: sequence.letters().map(encode).collect(),
                    columns: sequence.columns().map(|column| column as u32).collect(),
                    weight: sequence.weight() as f32,
                    environments: None,
                });
            }
        }
        Ok(rows)
    }

    /// Each residue's column and type.
    pub(super) fn placed(&self) -> impl Iterator<Item = (usize, usize)> {
        let residues = self.columns.iter().zip(&self.residues);
        residues.map(|(&column, &residue)| (column as usize, usize::from(residue)))
    }

    /// Moves each residue from its column `c` to `places[c]`.
    pub(super) fn move_to(&mut self, places: &[u32]) {
        for column in &mut self.columns {
            *column = places[*column as usize];
        }
    }
}

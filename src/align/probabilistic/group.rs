//! Aligned rows, held as the column of each residue.

use std::sync::Arc;

use super::chain::Link;
use super::scoring::encode;
use crate::model::GAP;
use crate::{Alignment, Sequence};

#[derive(Clone)]
pub(super) struct Row {
    /// The row's place in the input.
    pub index: usize,
    pub residues: Arc<[u8]>,
    pub columns: Vec<u32>,
    /// The user's weight.
    pub weight: f32,
}

impl Row {
    pub fn new(index: usize, sequence: &Sequence) -> Self {
        let places = (0..).zip(sequence.bytes());
        Self {
            index,
            residues: sequence.letters().map(encode).collect(),
            columns: places
                .filter(|place| *place.1 != GAP)
                .map(|place| place.0)
                .collect(),
            weight: sequence.weight() as f32,
        }
    }

    /// Each residue's column and type.
    pub fn placed(&self) -> impl Iterator<Item = (usize, usize)> {
        let residues = self.columns.iter().zip(self.residues.iter());
        residues.map(|(&column, &residue)| (column as usize, usize::from(residue)))
    }
}

/// Rows that each hold a residue.
#[derive(Clone)]
pub(super) struct Group {
    pub rows: Vec<Row>,
    pub width: usize,
}

impl Group {
    pub fn new(alignment: &Alignment) -> Self {
        let rows = alignment.rows().iter().enumerate();
        let rows = rows.map(|(index, sequence)| Row::new(index, sequence));
        Self {
            rows: rows.filter(|row| !row.columns.is_empty()).collect(),
            width: alignment.width(),
        }
    }

    /// The rows, without the columns in which none of them has a residue.
    pub fn compact(mut rows: Vec<Row>) -> Self {
        let ends = rows.iter().filter_map(|row| row.columns.last());
        let mut places = vec![0; ends.max().map_or(0, |&last| last as usize + 1)];
        for &column in rows.iter().flat_map(|row| &row.columns) {
            places[column as usize] = 1;
        }
        let mut width = 0;
        for place in &mut places {
            (*place, width) = (width, width + *place);
        }
        move_columns(&mut rows, &places);
        Self {
            rows,
            width: width as usize,
        }
    }

    pub fn joined(mut self, mut other: Self, layout: &Layout) -> Self {
        move_columns(&mut self.rows, &layout.places[0]);
        move_columns(&mut other.rows, &layout.places[1]);
        self.rows.append(&mut other.rows);
        self.width = layout.width;
        self
    }
}

fn move_columns(rows: &mut [Row], places: &[u32]) {
    for column in rows.iter_mut().flat_map(|row| &mut row.columns) {
        *column = places[*column as usize];
    }
}

/// Where the columns of two groups go when they are joined.
pub(super) struct Layout {
    pub places: [Vec<u32>; 2],
    pub width: usize,
}

impl Layout {
    pub fn new(path: &[Link], widths: [usize; 2]) -> Self {
        let mut places = [Vec::new(), Vec::new()];
        let mut width = 0;
        let matches = path
            .iter()
            .map(|link| [link.first as usize, link.second as usize]);
        for next in matches.chain([widths]) {
            for (places, upto) in places.iter_mut().zip(next) {
                let unmatched = (upto - places.len()) as u32;
                places.extend(width..width + unmatched);
                width += unmatched;
            }
            if next != widths {
                places.iter_mut().for_each(|places| places.push(width));
                width += 1;
            }
        }
        Self {
            places,
            width: width as usize,
        }
    }
}

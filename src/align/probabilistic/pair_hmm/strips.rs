//! A band cut into strips of rows, and those into blocks that fit in memory.

use std::ops::Range;

use super::super::band::Band;
use super::lanes::STRIP;

pub(super) struct Strips {
    /// For each strip, the columns of all its rows: a whole number of tiles of two.
    columns: Vec<Range<usize>>,
    /// The number of cells above each row, and last the number of all.
    cells_above: Vec<usize>,
}

impl Strips {
    /// `height` is the band's, padded to whole strips.
    pub(super) fn new(band: &Band, height: usize) -> Self {
        let hull = |rows: &[Range<usize>]| {
            rows[0].start / 2 * 2..rows[rows.len() - 1].end.next_multiple_of(2)
        };
        let columns: Vec<Range<usize>> = band.rows.chunks(STRIP).map(hull).collect();
        let mut cells_above = vec![0];
        for row in 0..height {
            cells_above.push(cells_above[row] + columns[row / STRIP].len());
        }
        Self { columns, cells_above }
    }

    #[inline(always)]
    pub(super) fn columns(&self, row: usize) -> Range<usize> {
        self.columns[row / STRIP].clone()
    }

    #[inline(always)]
    pub(super) fn cells(&self, rows: Range<usize>) -> usize {
        self.cells_above[rows.end] - self.cells_above[rows.start]
    }

    /// Runs of whole strips of about `most_cells`, but no more runs than the root of the height.
    pub(super) fn blocks(&self, most_cells: usize) -> Vec<Range<usize>> {
        let height = self.cells_above.len() - 1;
        let room = most_cells.max(self.cells(0..height) / height.isqrt());
        let (mut blocks, mut start) = (Vec::new(), 0);
        for end in (STRIP..=height).step_by(STRIP) {
            if end == height || self.cells(start..end) >= room {
                blocks.push(std::mem::replace(&mut start, end)..end);
            }
        }
        blocks
    }
}

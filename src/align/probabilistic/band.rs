//! The part of a table that lies near a path through it.

use std::ops::Range;

/// For each row, the columns that are computed. Neither end ever moves left.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Band {
    pub rows: Vec<Range<usize>>,
    pub width: usize,
}

impl Band {
    pub(crate) fn whole(height: usize, width: usize) -> Self {
        Self { rows: vec![0..width; height], width }
    }

    /// The cells within `margin` rows and columns of the rectangles between one point and the next,
    /// from corner to corner. The points are (row, column), and neither ever falls.
    pub(crate) fn around(
        points: &[(usize, usize)],
        (height, width): (usize, usize),
        margin: usize,
    ) -> Self {
        let (mut above, mut below) = (0, 0);
        let columns = |row: usize| {
            above += points[above..].iter().take_while(|point| point.0 + margin < row).count();
            below += points[below..].iter().take_while(|point| point.0 <= row + margin).count();
            let start = points[..above].last().map_or(0, |point| point.1.saturating_sub(margin));
            start..points.get(below).map_or(width, |point| width.min(point.1 + margin + 1))
        };
        Self { rows: (0..height).map(columns).collect(), width }
    }

    /// The narrowest band that holds all of these, which may be of tables of different sizes.
    pub(super) fn union(bands: &[Self]) -> Self {
        let height = bands.iter().map(|band| band.rows.len()).max().unwrap_or(0);
        let mut end = 0;
        let columns = |row: usize| {
            let own = bands.iter().filter_map(|band| band.rows.get(row));
            end = own.clone().fold(end, |end, columns| end.max(columns.end));
            own.map(|columns| columns.start).min().unwrap_or(0)..end
        };
        let width = bands.iter().map(|band| band.width).max().unwrap_or(0);
        Self { rows: (0..height).map(columns).collect(), width }
    }

    pub(crate) fn cells(&self) -> usize {
        self.rows.iter().map(Range::len).sum()
    }

    /// Whether a cell within `reach` rows and columns of this one is in the table but not the band.
    pub(super) fn is_near_edge(&self, (row, column): (usize, usize), reach: usize) -> bool {
        let above = &self.rows[row.saturating_sub(reach)];
        let below = &self.rows[(row + reach).min(self.rows.len() - 1)];
        column.saturating_sub(reach) < below.start || self.width.min(column + reach + 1) > above.end
    }
}

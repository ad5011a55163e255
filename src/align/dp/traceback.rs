//! Draws a path from among those that fall short of the best by less than SUBOPTIMAL.
//!
//! Walking back from the end, each way to go on has a loss: how much worse the best path through
//! it is than the best path through any. Losses add up exactly to the path's shortfall (Waterman
//! and Byers, Math. Biosci. 77:179, 1985), so a way is open while its loss is under the slack that
//! is left, and every path within the slack can be drawn.

use super::checkpoints::Checkpoints;
use super::grid::Grid;
use super::line_source::LineSource;
use crate::align::draws::Draws;
use crate::{Monitor, Result};

type RowColumn = (usize, usize);

/// The rising matches of a drawn path.
pub(in crate::align) fn trace(
    grid: &Grid,
    lines: &mut dyn LineSource,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Vec<RowColumn>> {
    let mut traceback = Traceback {
        grid,
        checkpoints: Checkpoints::new(grid, lines, monitor)?,
        choice: Choice { ways: Vec::new(), best: i64::MIN / 2, slack: grid.slack, draws },
    };
    let mut matches = Vec::with_capacity(grid.rows.min(grid.columns));
    let mut cell = traceback.last_match()?;
    matches.push(cell);
    while let (row @ 1.., column @ 1..) = cell {
        cell = traceback.match_before(row - 1, column - 1)?;
        matches.push(cell);
    }
    matches.reverse();
    Ok(matches)
}

struct Traceback<'a> {
    grid: &'a Grid,
    checkpoints: Checkpoints<'a>,
    choice: Choice<'a>,
}

impl Traceback<'_> {
    /// Of equal ends, the first offered is the corner, which leaves nothing hanging over.
    fn last_match(&mut self) -> Result<RowColumn> {
        let grid = self.grid;
        let (last_row, last_column) = (grid.rows - 1, grid.columns - 1);
        let mut offer = |held: i32, row, column| {
            self.choice.offer((held - grid.offset_at(row, column)).into(), (row, column));
        };
        for (row, &held) in self.checkpoints.last_column.iter().enumerate().rev() {
            offer(held, row, last_column);
        }
        let state = self.checkpoints.after(last_row)?;
        for column in (0..last_column).rev() {
            offer(state[grid.state_place(column)], last_row, column);
        }
        Ok(self.choice.draw())
    }

    /// The match before the one at `(row + 1, column + 1)`.
    fn match_before(&mut self, mut row: usize, column: usize) -> Result<RowColumn> {
        let grid = self.grid;
        let place = grid.state_place(column);
        let state = self.checkpoints.after(row)?;
        self.choice.offer(state[place].into(), (row, column));
        offer_gaps_in_row(grid, state, (row, column), &mut self.choice);

        // A gap down the column is followed one row at a time, as only one block is at hand.
        let mut cost = grid.open + grid.extend;
        while row > 0 {
            let state = self.checkpoints.after(row - 1)?;
            let further = i64::from(state[place + grid.lanes]) - cost;
            self.choice.offer(further, (row - 1, column));
            let drawn = self.choice.draw();
            if drawn.0 == row {
                return Ok(drawn);
            }
            row -= 1;
            cost = grid.extend;
            self.choice.offer(state[place].into(), (row, column));
        }
        Ok(self.choice.draw())
    }
}

/// Offers the matches to the left of a cell. `Z` at the end of a stripe bounds all that lie in it
/// or before it, so most calls look at none.
#[inline(always)]
fn offer_gaps_in_row(grid: &Grid, state: &[i32], (row, column): RowColumn, choice: &mut Choice) {
    let ends = &state[state.len() - grid.lanes..];
    for stripe in (0..=column / grid.stripe_len).rev() {
        let (first, lane) = (stripe * grid.stripe_len, grid.lane(stripe));
        let cost = |from: usize| grid.open + grid.extend * (column as i64 - from as i64);
        if !choice.admits(i64::from(ends[lane]) - cost(first + grid.stripe_len - 1)) {
            return;
        }
        for index in (0..grid.stripe_len.min(column - first)).rev() {
            let held = state[2 * grid.lanes * index + lane];
            choice.offer(i64::from(held) - cost(first + index), (row, first + index));
        }
    }
}

/// The ways to go on from one point, and the slack left for the whole path.
struct Choice<'a> {
    ways: Vec<(i64, RowColumn)>,
    best: i64,
    slack: i64,
    draws: &'a mut Draws,
}

impl Choice<'_> {
    /// With no slack only a better way is admitted, so of equals the first stays.
    #[inline(always)]
    fn admits(&self, score: i64) -> bool {
        score > self.best - self.slack
    }

    #[inline(always)]
    fn offer(&mut self, score: i64, cell: RowColumn) {
        if self.admits(score) {
            if score >= self.best + self.slack {
                self.ways.clear();
            }
            self.best = self.best.max(score);
            self.ways.push((score, cell));
        }
    }

    /// Takes one of the ways offered, and forgets the rest.
    #[inline(always)]
    fn draw(&mut self) -> RowColumn {
        let (score, cell) = match self.ways[..] {
            [only] => only,
            _ => self.draw_among_several(),
        };
        self.slack -= self.best - score;
        self.best = i64::MIN / 2;
        self.ways.clear();
        cell
    }

    /// A way's chance goes with the square of the slack that it would leave. Even chances would
    /// spend nearly all of it near the end where the traceback begins.
    fn draw_among_several(&mut self) -> (i64, RowColumn) {
        let floor = self.best - self.slack;
        self.ways.retain(|&(score, _)| score > floor);
        let weight =
            |&(score, _): &(i64, RowColumn)| (score - floor) as f64 * (score - floor) as f64;
        let mut left = self.draws.fraction() * self.ways.iter().map(weight).sum::<f64>();
        let drawn = self.ways.iter().find(|way| {
            left -= weight(way);
            left < 0.0
        });
        *drawn.unwrap_or(&self.ways[0])
    }
}

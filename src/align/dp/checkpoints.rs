//! The states that a traceback reads, in memory that grows with the root of the number of rows.
//!
//! The rows are cut into blocks. The forward pass keeps the state at the head of each block, and
//! all of the last block. The traceback only moves up, so each other block is computed once more
//! when it gets there (Grice, Hughey and Speck, CABIOS 13:45, 1997). A small table is one block.

use std::cell::Cell;
use std::ops::Range;

use fearless_simd::dispatch;

use super::grid::Grid;
use super::line_source::LineSource;
use super::sweep::{advance, start};
use crate::model::limits::require_memory;
use crate::simd::AlignedBuffer;
use crate::{Monitor, Result};

/// Past this many integers in a block, computing twice is quicker than fetching from memory.
#[cfg(not(test))]
const BLOCK_ROOM: usize = 1 << 20;
/// Small enough that the tests cross many blocks.
#[cfg(test)]
const BLOCK_ROOM: usize = 1 << 9;

const CELLS_BETWEEN_REPORTS: usize = 1 << 21;

thread_local! {
    /// Memory from the last alignment, since fresh pages cost more than a small table does.
    /// Whatever it holds is overwritten before it is read.
    static SPARE: Cell<AlignedBuffer<i32>> = Cell::default();
}

/// States are numbered by the rows behind them: 0 is above the table, `r + 1` follows row `r`.
pub(super) struct Checkpoints<'a> {
    grid: &'a Grid,
    lines: &'a mut dyn LineSource,
    monitor: &'a Monitor,
    /// Room for one line, the heads of the blocks, then one block; each as long as a state.
    slots: AlignedBuffer<i32>,
    /// A block has `1 << block_bits` states.
    block_bits: u32,
    loaded_block: usize,
    rows_computed: usize,
    /// The `M` of the last column in each row.
    pub last_column: Vec<i32>,
}

impl<'a> Checkpoints<'a> {
    /// Makes the forward pass.
    pub(super) fn new(
        grid: &'a Grid,
        lines: &'a mut dyn LineSource,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let (rows, len) = (grid.rows, grid.state_len());
        let block_bits = (BLOCK_ROOM / len).max(rows.isqrt()).max(4).ilog2();
        let last_block = rows >> block_bits;
        let needed = (last_block + 2 + rows.min(1 << block_bits)) * len;
        let mut slots = SPARE.take();
        if slots.len() < needed {
            require_memory(needed * size_of::<i32>())?;
            slots = AlignedBuffer::zeroed(needed);
        }
        start(grid, &mut slots[len..2 * len]);
        let mut checkpoints = Self {
            grid,
            lines,
            monitor,
            slots,
            block_bits,
            loaded_block: last_block,
            rows_computed: 0,
            last_column: vec![0; rows],
        };
        checkpoints.compute(0..rows)?;
        Ok(checkpoints)
    }

    /// The state after `row`. Once a row is asked for, no later one may be.
    #[inline(always)]
    pub(super) fn after(&mut self, row: usize) -> Result<&[i32]> {
        let block = (row + 1) >> self.block_bits;
        if block != self.loaded_block {
            self.loaded_block = block;
            self.compute(block << self.block_bits..row + 1)?;
        }
        Ok(&self.slots[self.slot(row + 1)])
    }

    #[inline(always)]
    fn slot(&self, state: usize) -> Range<usize> {
        let (block, within) = (state >> self.block_bits, state & ((1 << self.block_bits) - 1));
        let heads = (self.grid.rows >> self.block_bits) + 1;
        let index = match within {
            0 => 1 + block,
            _ if block == self.loaded_block => heads + within,
            // Passing through, two slots in turn stay in the cache.
            _ => heads + 1 + within % 2,
        };
        let len = self.grid.state_len();
        index * len..(index + 1) * len
    }

    #[inline(never)]
    fn compute(&mut self, rows: Range<usize>) -> Result<()> {
        let grid = self.grid;
        let total = grid.rows + (grid.rows >> self.block_bits << self.block_bits);
        let batch = CELLS_BETWEEN_REPORTS.div_ceil(grid.columns);
        for first in rows.clone().step_by(batch) {
            self.monitor.progress("aligning", self.rows_computed, total)?;
            let rows = first..rows.end.min(first + batch);
            self.rows_computed += rows.len();
            if grid.extend == 0 {
                self.compute_batch::<false>(rows);
            } else {
                self.compute_batch::<true>(rows);
            }
        }
        Ok(())
    }

    fn compute_batch<const DECAY: bool>(&mut self, rows: Range<usize>) {
        let grid = self.grid;
        let last_column = grid.state_place(grid.columns - 1);
        dispatch!(grid.level, simd => for row in rows {
            let places = [0..grid.line_len(), self.slot(row), self.slot(row + 1)];
            let [scratch, above, below] = self
                .slots
                .get_disjoint_mut(places)
                .expect("neighbouring states have slots of their own");
            let line = self.lines.line(row, scratch);
            advance::<_, DECAY>(simd, grid, row, line, above, below);
            self.last_column[row] = below[last_column];
        });
    }
}

impl Drop for Checkpoints<'_> {
    fn drop(&mut self) {
        if self.slots.len() <= 2 * BLOCK_ROOM {
            SPARE.set(std::mem::take(&mut self.slots));
        }
    }
}

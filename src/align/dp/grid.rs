//! How one table is held in vectors: the integer unit of score, and the order of the columns.
//!
//! Integers add exactly, so every instruction set finds the same path, and a long path loses no
//! more to rounding than its cells did.
//!
//! A row is cut into one stripe for each lane (Farrar, Bioinformatics 23:156, 2007), and vector `k`
//! holds cell `k` of every stripe. The first stripe is in the highest lane.

use fearless_simd::{Level, dispatch, prelude::*};

use crate::align::penalties::Penalties;
use crate::{Error, Result};

/// Any two path scores differ by less than this, so a cost this high is as good as a higher one.
const SPAN: i32 = 1 << 30;

/// Below every score, and far enough above the least integer to take any cost.
pub(super) const NONE: i32 = -SPAN;

/// The largest cell: single precision holds every integer up to here.
const LARGEST_CELL: f64 = (1 << 24) as f64;

/// Costs and slack are cut down to these, which keeps the traceback's sums inside 64 bits and a
/// gap that was cut down out of reach.
const LARGEST_COST: f64 = (1_u64 << 34) as f64;
const LARGEST_SLACK: f64 = (1_u64 << 32) as f64;

const MEMORY_LIMIT: f64 = 4e9;

/// The checkpoints and one block of states, for each column and each unit of the root of the rows.
const STATE_BYTES: f64 = 20.0;
/// The profile and the table's lines, for each row and each column.
const PROFILE_BYTES: f64 = 640.0;

/// The gap offset may take up this many times the range of the scores.
const MOST_OFFSET_RANGE: f64 = 3.0;
/// The share of [`SPAN`] that a path's score may fill.
const USABLE_SPAN: f64 = 0.99;
/// Rounding adds no more than this many units to a path for each row and column.
const ROUNDING_UNITS: f64 = 4.0;

/// Scales are tried downwards from the finest, this many of them, in steps of this share of it.
const SCALES_TRIED: i32 = 32;
const SCALE_STEP: f64 = 1.0 / 256.0;

/// What must be known of a table before its first row is read.
pub(in crate::align) struct TableExtent {
    pub rows: usize,
    pub columns: usize,
    /// Bounds on the cells, before `mean` is taken off.
    pub low: f64,
    pub high: f64,
    pub mean: f64,
    pub sigma: f64,
}

#[derive(Clone, Debug)]
pub(in crate::align) struct Grid {
    pub level: Level,
    pub rows: usize,
    pub columns: usize,
    /// Integer units in one unit of score.
    pub scale: f64,
    pub lanes: usize,
    pub(super) stripe_len: usize,
    /// Added to every cell: it takes off the mean and puts on the gap offset.
    cell_offset: i32,
    pub(super) open: i64,
    /// The cost of a gap column is `gap_offset + extend`, and one of the two is 0.
    pub(super) extend: i64,
    /// Scores are held with `gap_offset x (i + j + 2)` added. A gap's columns then cost nothing,
    /// which saves three of the ten operations on a cell.
    pub(super) gap_offset: i32,
    /// A path may fall short of the best by less than this.
    pub(super) slack: i64,
}

impl Grid {
    pub(crate) fn new(level: Level, extent: &TableExtent, penalties: &Penalties) -> Result<Self> {
        let &TableExtent { rows, columns, mean, sigma, .. } = extent;
        penalties.check()?;
        Self::require_size(rows, columns)?;

        let cell_span = (extent.high - mean).max(0.0) - (extent.low - mean).min(0.0);
        let path_span = cell_span * rows.min(columns) as f64;
        let sides = (rows + columns + 2) as f64;
        let extend = sigma * penalties.epen;
        // A large gap offset would use up the bits that the scores need.
        let use_offset = extend * sides <= MOST_OFFSET_RANGE * path_span;
        let span = path_span + if use_offset { extend * sides } else { 0.0 };
        let rounding = ROUNDING_UNITS * sides;
        let finest = ((USABLE_SPAN * f64::from(SPAN) - rounding) / span)
            .min(LARGEST_CELL / extent.high.max(-extent.low))
            .min(f32::MAX.into());
        let scale = if cell_span > 0.0 { choose_scale(finest, mean, extend) } else { 0.0 };

        let units = |score: f64| (score * scale).min(LARGEST_COST).round() as i64;
        let gap_offset = if use_offset { units(extend) as i32 } else { 0 };
        // Some slack is held back, so that rounding cannot carry a path over the limit.
        let slack = (sigma * scale * penalties.suboptimal).min(LARGEST_SLACK);
        let lanes = dispatch!(level, simd => lane_count(simd));
        Ok(Self {
            level,
            rows,
            columns,
            scale,
            lanes,
            stripe_len: columns.div_ceil(lanes),
            cell_offset: 2 * gap_offset - units(mean) as i32,
            open: units(sigma * penalties.gpen),
            extend: if use_offset { 0 } else { units(extend) },
            gap_offset,
            slack: (slack - rounding).max(slack / 2.0) as i64,
        })
    }

    pub(super) fn require_size(rows: usize, columns: usize) -> Result<()> {
        if rows == 0 || columns == 0 {
            return Err(Error::new("there is nothing to align on one side"));
        }
        let (height, width) = (rows as f64, columns as f64);
        let bytes = width * (STATE_BYTES * height.sqrt() + PROFILE_BYTES) + PROFILE_BYTES * height;
        if bytes > MEMORY_LIMIT {
            let cause = format!(
                "aligning {rows} columns with {columns} would take {:.1} GB of memory, and the limit is {} GB",
                bytes / 1e9,
                MEMORY_LIMIT / 1e9
            );
            return Err(Error::new(cause).with_hint("align shorter pieces"));
        }
        Ok(())
    }

    /// The length of a row of the table, padded to whole vectors. The padding follows the last
    /// column, so nothing real depends on it.
    pub(crate) fn line_len(&self) -> usize {
        self.stripe_len * self.lanes
    }

    /// The length of the state after a row: a vector of `M` and one of `V` in turn, and last a
    /// vector with `Z` at the end of each stripe.
    pub(super) fn state_len(&self) -> usize {
        2 * self.line_len() + self.lanes
    }

    #[inline(always)]
    pub(super) fn lane(&self, stripe: usize) -> usize {
        self.lanes - 1 - stripe
    }

    /// Where a state holds the `M` of a column. Its `V` is `lanes` further on.
    #[inline(always)]
    pub(super) fn state_place(&self, column: usize) -> usize {
        2 * self.lanes * (column % self.stripe_len) + self.lane(column / self.stripe_len)
    }

    /// Puts a row's values in the order of a line.
    pub(crate) fn stripe<T: Copy>(&self, values: &[T], line: &mut [T]) {
        let lanes = self.lanes;
        for (stripe, values) in values.chunks(self.stripe_len).enumerate() {
            let lane = self.lane(stripe);
            for (index, &value) in values.iter().enumerate() {
                line[index * lanes + lane] = value;
            }
        }
    }

    /// Cells of a line, from scores that are multiplied by `scale` already.
    #[inline(always)]
    pub(crate) fn rounded<S: Simd>(&self, scaled: S::f32s) -> S::i32s {
        scaled.round_ties_even().to_int::<S::i32s>() + self.cell_offset
    }

    /// What the gap offset adds to the `M` of a cell.
    #[inline(always)]
    pub(super) fn offset_at(&self, row: usize, column: usize) -> i32 {
        self.gap_offset * (row + column + 2) as i32
    }

    /// A path's score, from integer units.
    pub(crate) fn score(&self, units: i64) -> f64 {
        if self.scale > 0.0 { units as f64 / self.scale } else { 0.0 }
    }
}

/// A cost as the kernels take it.
#[inline(always)]
pub(super) fn capped(cost: i64) -> i32 {
    cost.min(SPAN.into()) as i32
}

/// A running maximum one step further on. Under a gap offset it does not decay.
#[inline(always)]
pub(super) fn carried<S: Simd, const DECAY: bool>(best: S::i32s, cost: i32) -> S::i32s {
    if DECAY { best - cost } else { best }
}

#[inline(always)]
fn lane_count<S: Simd>(_: S) -> usize {
    S::i32s::LEN
}

/// A scale a little under `finest`. A whole number keeps the scores of a whole-numbered matrix
/// exact. The mean and the gap extension enter a path many times with the same rounding, so of
/// several scales the one that rounds them least is taken.
fn choose_scale(finest: f64, mean: f64, extend: f64) -> f64 {
    const MEAN_COUNTS_MORE: f64 = 8.0;
    let step = finest * SCALE_STEP;
    let (top, step) = if step >= 1.0 { (finest.floor(), step.floor()) } else { (finest, step) };
    let rounding = |value: f64| (value - ((value + 0.5) as i64) as f64).abs().min(1.0);
    let mut best = (f64::INFINITY, top);
    for scale in (0..SCALES_TRIED).map(|steps| top - f64::from(steps) * step) {
        let error = MEAN_COUNTS_MORE * rounding(mean.abs() * scale) + rounding(extend * scale);
        if error < best.0 {
            best = (error, scale);
        }
    }
    best.1
}

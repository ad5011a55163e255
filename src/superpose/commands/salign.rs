//! STABULATE and SALIGN: the table of structural scores, and the best path through it.

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use crate::align::{Aligned, Draws, Penalties, TableSummary, trace_table};
use crate::model::limits::require_memory;
use crate::model::{Monitor, Point, Result, Structure, Transform};
use crate::simd;
use crate::superpose::criteria::Criteria;
use crate::superpose::geometry::frames::{Frame, Frames, turn_of};
use crate::superpose::pairing::aligned::require_both_usable;
use crate::superpose::scores::pair_score::{POSES, PairScore, Pose, PoseBlock};

/// The most of a table that is kept (64 MB). Other rows are worked out anew for each pass.
pub(super) const MOST_STORED_CELLS: usize = 1 << 24;

/// The scores that one thread takes at a time: about a millisecond's work.
const SCORES_PER_TASK: usize = 1 << 19;

/// STABULATE: the size, mean and deviation of the table, with `mobile` moved by `placed`.
pub(crate) fn stabulate(
    fixed: &Structure,
    mobile: &Structure,
    placed: &Transform,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<TableSummary> {
    PairScoreTable::new(simd::level(), fixed, mobile, placed, criteria)?.summarize(&mut [], monitor)
}

/// SALIGN: ALIGN on that table. Each structure's own alignment stays intact.
pub(crate) fn salign(
    fixed: &Structure,
    mobile: &Structure,
    placed: &Transform,
    criteria: &Criteria,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Aligned> {
    let table = PairScoreTable::new(simd::level(), fixed, mobile, placed, criteria)?;
    let (rows, columns, stride) = (table.rows.len(), table.columns, table.stride());
    let blocks = rows.min(MOST_STORED_CELLS / columns) * stride;
    require_memory(blocks * size_of::<[f32; POSES]>())?;
    let mut stored = vec![[0.0; POSES]; blocks];
    let summary = table.summarize(&mut stored, monitor)?;

    let mut scratch = vec![[0.0; POSES]; stride];
    let fill_row = |row: usize, scores: &mut [f32]| {
        let blocks = stored.chunks(stride).nth(row).unwrap_or_else(|| {
            table.fill_row(row, &mut scratch);
            &scratch
        });
        scores.copy_from_slice(&blocks.as_flattened()[..columns]);
    };
    let path = trace_table(rows, columns, fill_row, summary.sigma, penalties, draws, monitor)?;
    Ok(Aligned {
        alignment: fixed.alignment().joined(mobile.alignment(), &path.matches),
        score: path.score,
        gaps: path.gaps,
        sigma: summary.sigma,
        mean: summary.mean,
    })
}

/// What a row of the table is made from. There is a row for each column of the fixed structure's
/// alignment, and a column for each of the mobile one's.
pub(crate) struct PairScoreTable {
    level: Level,
    pair_score: PairScore,
    /// The fixed residues in each row.
    rows: Vec<Vec<Pose>>,
    /// Each mobile member, spread over the columns.
    mobile: Vec<Vec<PoseBlock>>,
    columns: usize,
}

impl PairScoreTable {
    pub(crate) fn new(
        level: Level,
        fixed: &Structure,
        mobile: &Structure,
        placed: &Transform,
        criteria: &Criteria,
    ) -> Result<Self> {
        criteria.validate()?;
        require_both_usable(fixed, mobile)?;
        let frames = Frames::new(fixed, mobile);
        // Single precision keeps more digits near the origin.
        let origin = fixed.members()[0].residues[0].alpha_carbon;
        let pose = |point: Point, frame: Frame| -> Pose {
            let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - origin[axis]);
            [x, y, z, frame.w, frame.i, frame.j, frame.k].map(|part| part as f32)
        };

        let mut rows = vec![Vec::new(); fixed.alignment().width()];
        for (k, member) in fixed.members().iter().enumerate() {
            for (i, column) in fixed.alignment().rows()[k].columns().enumerate() {
                rows[column].push(pose(member.residues[i].alpha_carbon, frames.fixed[k][i]));
            }
        }
        let (columns, turn) = (mobile.alignment().width(), turn_of(placed));
        let spread = |k: usize| {
            let mut blocks = vec![[[f32::INFINITY; POSES]; 7]; columns.div_ceil(POSES)];
            for (j, column) in mobile.alignment().rows()[k].columns().enumerate() {
                let point = placed.apply(mobile.members()[k].residues[j].alpha_carbon);
                let parts = pose(point, turn * frames.mobile[k][j]);
                for (lanes, part) in blocks[column / POSES].iter_mut().zip(parts) {
                    lanes[column % POSES] = part;
                }
            }
            blocks
        };
        Ok(Self {
            level,
            pair_score: PairScore::new(criteria),
            rows,
            mobile: (0..mobile.len()).map(spread).collect(),
            columns,
        })
    }

    /// The blocks in one row.
    pub(crate) fn stride(&self) -> usize {
        self.columns.div_ceil(POSES)
    }

    pub(crate) fn fill_row(&self, row: usize, scores: &mut [[f32; POSES]]) {
        scores.fill([0.0; POSES]);
        dispatch!(self.level, simd => {
            for pose in &self.rows[row] {
                for member in &self.mobile {
                    self.pair_score.add_scores(simd, pose, member, scores);
                }
            }
        });
    }

    /// Works out every row, and keeps as many in `stored` as it has room for.
    pub(crate) fn summarize(
        &self,
        stored: &mut [[f32; POSES]],
        monitor: &Monitor,
    ) -> Result<TableSummary> {
        let (rows, stride) = (self.rows.len(), self.stride());
        let depth = self.rows.iter().map(Vec::len).max().unwrap_or(1) * self.mobile.len();
        let rows_per_task = (SCORES_PER_TASK / (self.columns * depth).max(1)).max(1);
        let mut stores = stored.chunks_mut(rows_per_task * stride);
        let tasks: Vec<_> = ((0..rows).step_by(rows_per_task))
            .map(|first| (first..rows.min(first + rows_per_task), stores.next()))
            .collect();

        let counter = monitor.counter("tabulating", rows);
        let run = |(range, store): (std::ops::Range<usize>, Option<&mut [[f32; POSES]]>)| {
            counter.advance(range.len())?;
            let mut scratch = vec![[0.0; POSES]; stride];
            let mut kept = store.unwrap_or_default().chunks_mut(stride);
            Ok(total(range.map(|row| {
                let scores = kept.next().unwrap_or(&mut scratch);
                self.fill_row(row, scores);
                dispatch!(self.level, _ => sums(scores))
            })))
        };
        // Collected before they are added, so that the order is the same at any thread count.
        let parts: Vec<(f64, f64)> = tasks.into_par_iter().map(run).collect::<Result<_>>()?;
        let (sum, squares) = total(parts.into_iter());
        let cells = rows as f64 * self.columns as f64;
        let mean = sum / cells;
        Ok(TableSummary {
            rows,
            columns: self.columns,
            mean,
            sigma: (squares / cells - mean * mean).max(0.0).sqrt(),
        })
    }
}

fn total(parts: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    parts.fold((0.0, 0.0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
}

/// The sum and the sum of squares, lane by lane, which the compiler turns into vector code.
#[inline(always)]
fn sums(scores: &[[f32; POSES]]) -> (f64, f64) {
    let (mut sum, mut squares) = ([0.0; POSES], [0.0; POSES]);
    for block in scores {
        for (lane, &score) in block.iter().enumerate() {
            sum[lane] += f64::from(score);
            squares[lane] += f64::from(score) * f64::from(score);
        }
    }
    total(sum.into_iter().zip(squares))
}

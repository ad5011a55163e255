//! The forward and backward sweeps, in single precision scaled row by row.

use std::ops::Range;

use fearless_simd::{Simd, f32x8, prelude::*};

use super::super::band::Band;
use super::super::expected_accuracy::Match;
use super::super::scoring::{Gaps, TYPES};
use super::lanes::{Emissions, HmmBuffers, HmmCell, Lanes, STRIP, Transitions};
use super::model::{CUTOFF, LANES, Posterior};
use super::strips::Strips;
use crate::model::limits::require_memory;
use crate::{Monitor, Result};

const TASK: &str = "aligning";

/// The largest forward value in a row is scaled to this, which leaves room for a strip's growth.
const CEILING: f32 = (1_u128 << 64) as f32;
/// A forward value below this is dropped.
const LIVE: f32 = 1.0 / (1_u128 << 80) as f32;
/// What stands for zero: it cannot grow to [`LIVE`] in a step, nor shrink to a slow denormal.
const FLOOR: f32 = 1.0 / (1_u128 << 100) as f32;
/// Forward times backward is the probability times this, which keeps both in range.
const UNIT: f32 = (1 << 20) as f32;

/// All that one row hands to the next: T and both X for each column, and the paths that have not
/// begun or have ended.
#[derive(Clone)]
struct RowState {
    columns: Vec<[Lanes; 3]>,
    waiting: Lanes,
    ended: Lanes,
}

#[inline(always)]
pub(super) fn sum<S: Simd>(
    simd: S,
    gaps: Gaps,
    most_cells: usize,
    band: &Band,
    buffers: &mut HmmBuffers,
    monitor: &Monitor,
) -> Result<Vec<Posterior>> {
    let HmmBuffers { emissions, transitions: [rows, columns], cells } = buffers;
    let (height, width) = (rows.len(), columns.len());
    let strips = Strips::new(band, height);
    let blocks = strips.blocks(most_cells);
    let largest = blocks.iter().map(|span| strips.cells(span.clone())).fold(0, usize::max);
    if cells.len() < largest {
        let checkpoint = width * size_of::<[Lanes; 3]>();
        require_memory(largest * size_of::<HmmCell>() + blocks.len() * checkpoint)?;
        cells.resize(largest, HmmCell::default());
    }
    let pass = HmmPass { simd, gaps, emissions, rows, columns, strips: &strips, monitor };

    let all = |value| Lanes([value; LANES]);
    let mut front = RowState {
        columns: vec![[all(FLOOR); 3]; width],
        waiting: all(CEILING),
        ended: all(FLOOR),
    };
    for (state, next) in front.columns[strips.columns(0)].iter_mut().zip(&columns[1..]) {
        state[0] = Lanes(next.start.0.map(|start| start * CEILING));
    }
    let mut scales = vec![Lanes::default(); height / STRIP];
    let mut checkpoints = Vec::new();
    for span in blocks.iter().cloned() {
        monitor.progress(TASK, span.start, 3 * height)?;
        checkpoints.push(front.clone());
        pass.forward(span, &mut front, cells, &mut scales)?;
    }

    let mut found = vec![Posterior::default(); LANES];
    for (lane, posterior) in found.iter_mut().enumerate() {
        let scaled: f32 = scales.iter().map(|scale| scale.0[lane].ln()).sum();
        posterior.log_odds = front.ended.0[lane].ln() - CEILING.ln() - scaled;
    }
    front.columns.fill([all(FLOOR); 3]);
    front.ended = Lanes(front.ended.0.map(|total| UNIT / total.max(LIVE)));
    for (span, mut checkpoint) in blocks.into_iter().zip(checkpoints).rev() {
        monitor.progress(TASK, 3 * height - 2 * span.end, 3 * height)?;
        if span.end < height {
            pass.forward(span.clone(), &mut checkpoint, cells, &mut scales)?;
        }
        pass.backward(span, &mut front, cells, &scales, &mut found)?;
    }
    Ok(found)
}

struct HmmPass<'a, S> {
    simd: S,
    gaps: Gaps,
    emissions: &'a [Vec<Emissions>; 2],
    rows: &'a [Transitions],
    columns: &'a [Transitions],
    strips: &'a Strips,
    monitor: &'a Monitor,
}

impl<S: Simd> HmmPass<'_, S> {
    #[inline(always)]
    fn all(&self, value: f32) -> f32x8<S> {
        f32x8::splat(self.simd, value)
    }

    /// `value` where `forward` is still followed, and the floor elsewhere.
    #[inline(always)]
    fn if_live(&self, forward: f32x8<S>, value: f32x8<S>) -> f32x8<S> {
        forward.simd_gt(LIVE).select(value, self.all(FLOOR))
    }

    /// The odds of ending after a match in this row: times the column's `finish` in any column, and
    /// outright in the last one.
    #[inline(always)]
    fn exits(&self, row: &Transitions) -> (f32x8<S>, f32x8<S>) {
        let last = row.last.get(self.simd);
        (last, row.finish.get(self.simd) * (self.all(1.0) - last))
    }

    /// Match odds for a strip, in tiles that load each vector once for several products.
    #[inline(always)]
    fn match_odds(&self, top: usize, cells: &mut [HmmCell]) {
        let (simd, band) = (self.simd, self.strips.columns(top));
        let (rows, width) = (&self.emissions[0][top..][..STRIP], band.len());
        for (tile, columns) in self.emissions[1][band].as_chunks::<2>().0.iter().enumerate() {
            let mut sums = [[self.all(0.0); 2]; STRIP];
            for k in 0..TYPES {
                let left = columns[0].vector[k].get(simd);
                let right = columns[1].vector[k].get(simd);
                for (sum, row) in sums.iter_mut().zip(rows) {
                    let own = row.vector[k].get(simd);
                    *sum = [own.mul_add(left, sum[0]), own.mul_add(right, sum[1])];
                }
            }
            for (i, (row, sums)) in rows.iter().zip(sums).enumerate() {
                let cells = &mut cells[i * width + 2 * tile..][..2];
                for ((cell, column), sum) in cells.iter_mut().zip(columns).zip(sums) {
                    let mut factor = self.all(1.0);
                    for (own, other) in row.context.iter().zip(&column.context) {
                        factor = own.get(simd).mul_add(other.get(simd), factor);
                    }
                    cell.odds.set(sum * factor);
                }
            }
        }
    }

    #[inline(always)]
    fn forward(
        &self,
        span: Range<usize>,
        front: &mut RowState,
        cells: &mut [HmmCell],
        scales: &mut [Lanes],
    ) -> Result<()> {
        let simd = self.simd;
        for top in span.clone().step_by(STRIP) {
            let band = self.strips.columns(top);
            let width = band.len();
            let strip = &mut cells[self.strips.cells(span.start..top)..][..STRIP * width];
            self.monitor.check()?;
            let mut largest = front.waiting.get(simd).max(front.ended.get(simd));
            for [through, ..] in &front.columns[band.clone()] {
                largest = largest.max(through.get(simd));
            }
            let scale = self.all(CEILING) / largest.max(self.all(1.0));
            scales[top / STRIP].set(scale);
            let ends = [&mut front.waiting, &mut front.ended];
            for lanes in front.columns[band].as_flattened_mut().iter_mut().chain(ends) {
                let value = lanes.get(simd);
                lanes.set(self.if_live(value, value.max(self.all(LIVE)) * scale));
            }
            self.match_odds(top, strip);
            for (i, cells) in (top..).zip(strip.chunks_mut(width)) {
                self.forward_row(i, front, cells);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn forward_row(&self, i: usize, front: &mut RowState, cells: &mut [HmmCell]) {
        let (simd, row) = (self.simd, &self.rows[i]);
        let Gaps { open, extend } = self.gaps;
        let (deletion, insertion) = (row.deletion.get(simd), row.insertion.get(simd));
        let band = self.strips.columns(i);
        let mut diagonal = match band.start {
            0 => front.waiting.get(simd) * row.start.get(simd),
            _ => self.all(FLOOR),
        };
        let (mut short, mut long) = (self.all(FLOOR), self.all(FLOOR));
        let (mut in_any, mut in_last) = (self.all(0.0), self.all(0.0));
        let places =
            cells.iter_mut().zip(&self.columns[band.clone()]).zip(&mut front.columns[band]);
        for ((cell, column), state) in places {
            let matched = cell.odds.get(simd) * diagonal;
            let matched = self.if_live(matched, matched);
            cell.matched.set(matched);
            in_any = matched.mul_add(column.finish.get(simd), in_any);
            in_last = matched.mul_add(column.last.get(simd), in_last);
            let (x, y) =
                (deletion * column.insertion.get(simd), insertion * column.deletion.get(simd));
            let (above_short, above_long) = (state[1].get(simd), state[2].get(simd));
            diagonal = state[0].get(simd);
            state[0].set(y.mul_add(short + long, x.mul_add(above_short + above_long, matched)));
            let (down, across) = (x * matched, y * matched);
            state[1].set(above_short.mul_add(extend[0], down * open[0]));
            state[2].set(above_long.mul_add(extend[1], down * open[1]));
            short = short.mul_add(extend[0], across * open[0]);
            long = long.mul_add(extend[1], across * open[1]);
        }
        let (any, last) = self.exits(row);
        let ended = front.ended.get(simd) + in_any * any + in_last * last;
        front.ended.set(ended);
    }

    #[inline(always)]
    fn backward(
        &self,
        span: Range<usize>,
        front: &mut RowState,
        cells: &mut [HmmCell],
        scales: &[Lanes],
        found: &mut [Posterior],
    ) -> Result<()> {
        let simd = self.simd;
        for i in span.clone().rev() {
            let band = self.strips.columns(i);
            let cells = &mut cells[self.strips.cells(span.start..i)..][..band.len()];
            self.backward_row(i, front, cells);
            for (j, cell) in band.clone().zip(cells.iter()) {
                let mut probable = cell.matched.get(simd).simd_gt(CUTOFF * UNIT).to_bitmask();
                while probable != 0 {
                    let lane = probable.trailing_zeros() as usize % LANES;
                    probable &= probable - 1;
                    found[lane].links.push(Match {
                        first: i as u32,
                        second: j as u32,
                        weight: (cell.matched.0[lane] / UNIT).min(1.0),
                    });
                }
            }
            if i % STRIP == 0 {
                self.monitor.check()?;
                let scale = scales[i / STRIP].get(simd);
                let (least, most) = (self.all(FLOOR) / scale.min(self.all(1.0)), UNIT / LIVE);
                let states = front.columns[band].as_flattened_mut().iter_mut();
                for lanes in states.chain([&mut front.ended]) {
                    lanes.set((lanes.get(simd).max(least) * scale).min(self.all(most)));
                }
            }
        }
        Ok(())
    }

    /// Turns the row's forward values into probabilities, times [`UNIT`].
    #[inline(always)]
    fn backward_row(&self, i: usize, front: &mut RowState, cells: &mut [HmmCell]) {
        let (simd, row) = (self.simd, &self.rows[i]);
        let Gaps { open, extend } = self.gaps;
        let (deletion, insertion) = (row.deletion.get(simd), row.insertion.get(simd));
        let (any, last) = self.exits(row);
        let (any, last) = (any * front.ended.get(simd), last * front.ended.get(simd));
        let [mut diagonal, mut short, mut long] = [self.all(FLOOR); 3];
        let band = self.strips.columns(i);
        let places =
            cells.iter_mut().zip(&self.columns[band.clone()]).zip(&mut front.columns[band]);
        for ((cell, column), state) in places.rev() {
            let (x, y) =
                (deletion * column.insertion.get(simd), insertion * column.deletion.get(simd));
            let through = state[0].get(simd);
            let (below_short, below_long) = (state[1].get(simd), state[2].get(simd));
            let down = below_short.mul_add(open[0], below_long * open[1]);
            let across = short.mul_add(open[0], long * open[1]);
            let exit = column.last.get(simd).mul_add(last, any * column.finish.get(simd));
            let after = y.mul_add(across, x.mul_add(down, through + exit));
            state[0].set(diagonal);
            let (down, across) = (x * through, y * through);
            state[1].set(below_short.mul_add(extend[0], down));
            state[2].set(below_long.mul_add(extend[1], down));
            short = short.mul_add(extend[0], across);
            long = long.mul_add(extend[1], across);
            let matched = cell.matched.get(simd);
            let after = self.if_live(matched, after);
            // The floor's product with itself would be slow to underflow.
            cell.matched.set(matched.simd_gt(LIVE).select(matched, self.all(0.0)) * after);
            diagonal = cell.odds.get(simd).mul_add(after, FLOOR);
        }
    }
}

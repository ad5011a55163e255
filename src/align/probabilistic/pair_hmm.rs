//! Match probabilities by forward and backward sums, one pair of tracks in each vector lane.
//!
//! The model is a pair HMM with a short and a long kind of gap (Durbin et al. 1998, chapter 4; Do
//! et al. 2005), as odds against leaving everything unaligned. For site i of one track and j of the
//! other, with match odds e and for each kind of gap k:
//!
//! ```text
//! M(i,j)    = e(i,j) T(i-1,j-1)
//! T(i,j)    = M(i,j) + x(i,j) sum_k X_k(i,j) + y(i,j) sum_k Y_k(i,j)
//! X_k(i+1,j) = extend_k X_k(i,j) + open_k x(i,j) M(i,j)       x(i,j) = edge(i) host(j)
//! Y_k(i,j+1) = extend_k Y_k(i,j) + open_k y(i,j) M(i,j)       y(i,j) = host(i) edge(j)
//! ```
//!
//! At each end one track may overhang, at a price that does not depend on the length. The cost is
//! O(nm) in time. The backward pass is the adjoint of the forward one and shares its scale factors,
//! so the two agree even where single precision drops a path that has fallen far behind. A table
//! too large to keep is computed twice, from checkpoints, in O(m sqrt n) memory.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};

use super::chain::Link;
use crate::{Monitor, Result};

/// Pairs done at once. It is the same on every machine, because the sample of pairs depends on it.
pub(super) const LANES: usize = 8;

/// The length of a site's vector: one number for each residue type.
pub(super) const TYPES: usize = 20;

/// Smaller match probabilities are not reported.
pub(super) const CUTOFF: f32 = 0.01;

/// Rows whose match odds are computed together, and between which the sums are rescaled.
const STRIP: usize = 4;

/// The largest forward value in a row is scaled to this, which leaves room for a strip's growth.
const CEILING: f32 = (1_u128 << 64) as f32;
/// A forward value below this is dropped.
const LIVE: f32 = 1.0 / (1_u128 << 80) as f32;
/// What stands for zero: it cannot grow to [`LIVE`] in a step, nor shrink to a slow denormal.
const FLOOR: f32 = 1.0 / (1_u128 << 100) as f32;
/// Forward times backward is the probability times this, which keeps both in range.
const UNIT: f32 = (1 << 20) as f32;

/// One position of a track.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    /// The match odds of two sites are the dot product of their vectors.
    pub vector: [f32; TYPES],
    /// Favours a run of this track's sites being left out, from or up to just after this one.
    pub edge: f32,
    /// Favours a run of the other track's sites being put in after this one.
    pub host: f32,
    /// What the site is called in the result.
    pub column: u32,
}

/// The odds of gaps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gaps {
    pub open: [f32; 2],
    pub extend: [f32; 2],
    pub overhang: f32,
}

/// What is known of one pair of tracks.
#[derive(Clone, Debug, Default)]
pub(super) struct Posterior {
    /// The probable matches, from the last site of the first track to its first.
    pub links: Vec<Link>,
    /// The natural logarithm of the summed odds of all alignments.
    pub log_odds: f32,
}

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Lanes([f32; LANES]);

impl Lanes {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, value: f32x8<S>) {
        value.store_array(&mut self.0);
    }
}

/// The same position of one track from each pair. Past a track's end nothing matches.
#[derive(Clone, Copy, Default)]
struct Sites {
    vector: [Lanes; TYPES],
    edge: Lanes,
    host: Lanes,
    last: Lanes,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    odds: Lanes,
    matched: Lanes,
}

/// All that one row hands to the next: T and both X for each column, and the paths that have not
/// begun or have ended.
#[derive(Clone)]
struct Front {
    columns: Vec<[Lanes; 3]>,
    waiting: Lanes,
    ended: Lanes,
}

/// Memory that is used again from one batch of pairs to the next.
#[derive(Default)]
pub(super) struct Workspace {
    rows: Vec<Sites>,
    columns: Vec<Sites>,
    cells: Vec<Cell>,
}

/// How the sums are computed.
#[derive(Clone, Copy)]
pub(super) struct PairHmm {
    pub gaps: Gaps,
    pub level: Level,
    /// A table with more cells than this is computed from checkpoints.
    pub most_cells: usize,
}

impl PairHmm {
    /// The posteriors of up to [`LANES`] pairs of tracks.
    pub fn posteriors(
        &self,
        pairs: &[[Vec<Site>; 2]],
        workspace: &mut Workspace,
        monitor: &Monitor,
    ) -> Result<Vec<Posterior>> {
        interleave(pairs.iter().map(|pair| &pair[0]), &mut workspace.rows);
        interleave(pairs.iter().map(|pair| &pair[1]), &mut workspace.columns);
        let mut found = dispatch!(self.level, simd => self.sum(simd, workspace, monitor))?;
        found.truncate(pairs.len());
        for (posterior, [first, second]) in found.iter_mut().zip(pairs) {
            for link in &mut posterior.links {
                link.first = first[link.first as usize].column;
                link.second = second[link.second as usize].column;
            }
        }
        Ok(found)
    }

    #[inline(always)]
    fn sum<S: Simd>(
        &self,
        simd: S,
        workspace: &mut Workspace,
        monitor: &Monitor,
    ) -> Result<Vec<Posterior>> {
        let Workspace {
            rows,
            columns,
            cells,
        } = workspace;
        let (height, width) = (rows.len(), columns.len());
        let block = (self.most_cells / width).max(height.isqrt());
        let block = block.next_multiple_of(STRIP).min(height);
        if cells.len() < block * width {
            cells.resize(block * width, Cell::default());
        }
        let pass = Pass {
            simd,
            gaps: self.gaps,
            rows,
            columns,
            monitor,
        };

        let all = |value| Lanes([value; LANES]);
        let waiting = all(CEILING * self.gaps.overhang);
        let mut front = Front {
            columns: vec![[waiting, all(FLOOR), all(FLOOR)]; width],
            waiting,
            ended: all(FLOOR),
        };
        let mut scales = vec![Lanes::default(); height / STRIP];
        let mut checkpoints = Vec::new();
        let blocks = (0..height)
            .step_by(block)
            .map(|start| start..height.min(start + block));
        for span in blocks.clone() {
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
        for (span, mut checkpoint) in blocks.zip(checkpoints).rev() {
            if span.end < height {
                pass.forward(span.clone(), &mut checkpoint, cells, &mut scales)?;
            }
            pass.backward(span, &mut front, cells, &scales, &mut found)?;
        }
        Ok(found)
    }
}

/// Lays tracks side by side, one to a lane, and pads them to whole strips.
fn interleave<'a>(tracks: impl Iterator<Item = &'a Vec<Site>> + Clone, into: &mut Vec<Sites>) {
    let longest = tracks.clone().map(Vec::len).max().unwrap_or(0);
    into.clear();
    into.resize(longest.max(1).next_multiple_of(STRIP), Sites::default());
    for (lane, track) in tracks.enumerate() {
        for (position, (site, sites)) in track.iter().zip(into.iter_mut()).enumerate() {
            for (lanes, value) in sites.vector.iter_mut().zip(site.vector) {
                lanes.0[lane] = value;
            }
            sites.edge.0[lane] = site.edge;
            sites.host.0[lane] = site.host;
            sites.last.0[lane] = f32::from(position + 1 == track.len());
        }
    }
}

struct Pass<'a, S> {
    simd: S,
    gaps: Gaps,
    rows: &'a [Sites],
    columns: &'a [Sites],
    monitor: &'a Monitor,
}

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    fn all(&self, value: f32) -> f32x8<S> {
        f32x8::splat(self.simd, value)
    }

    /// `value` where `forward` is still followed, and the floor elsewhere.
    #[inline(always)]
    fn if_live(&self, forward: f32x8<S>, value: f32x8<S>) -> f32x8<S> {
        forward.simd_gt(LIVE).select(value, self.all(FLOOR))
    }

    /// The odds of ending after a match in this row: in any column, and more in the last one.
    #[inline(always)]
    fn exits(&self, row: &Sites) -> (f32x8<S>, f32x8<S>) {
        let (last, overhang) = (row.last.get(self.simd), self.gaps.overhang);
        (last * overhang, last * (1.0 - 2.0 * overhang) + overhang)
    }

    /// Match odds for a strip, in tiles that load each vector once for several products.
    #[inline(always)]
    fn match_odds(&self, rows: &[Sites], cells: &mut [Cell]) {
        let (simd, width) = (self.simd, self.columns.len());
        let rows = &rows[..STRIP];
        for (tile, columns) in self.columns.as_chunks::<2>().0.iter().enumerate() {
            let mut sums = [[self.all(0.0); 2]; STRIP];
            for k in 0..TYPES {
                let left = columns[0].vector[k].get(simd);
                let right = columns[1].vector[k].get(simd);
                for (sum, row) in sums.iter_mut().zip(rows) {
                    let own = row.vector[k].get(simd);
                    *sum = [own.mul_add(left, sum[0]), own.mul_add(right, sum[1])];
                }
            }
            for (row, sum) in sums.into_iter().enumerate() {
                let cells = &mut cells[row * width + 2 * tile..][..2];
                cells[0].odds.set(sum[0]);
                cells[1].odds.set(sum[1]);
            }
        }
    }

    #[inline(always)]
    fn forward(
        &self,
        span: std::ops::Range<usize>,
        front: &mut Front,
        cells: &mut [Cell],
        scales: &mut [Lanes],
    ) -> Result<()> {
        let (simd, width) = (self.simd, self.columns.len());
        for (top, strip) in span.step_by(STRIP).zip(cells.chunks_mut(STRIP * width)) {
            self.monitor.check()?;
            let mut largest = front.waiting.get(simd).max(front.ended.get(simd));
            for [through, ..] in &front.columns {
                largest = largest.max(through.get(simd));
            }
            let scale = self.all(CEILING) / largest.max(self.all(1.0));
            scales[top / STRIP].set(scale);
            let ends = [&mut front.waiting, &mut front.ended];
            for lanes in front.columns.as_flattened_mut().iter_mut().chain(ends) {
                let value = lanes.get(simd);
                lanes.set(self.if_live(value, value.max(self.all(LIVE)) * scale));
            }
            self.match_odds(&self.rows[top..], strip);
            for (i, cells) in (top..).zip(strip.chunks_mut(width)) {
                self.forward_row(i, front, cells);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn forward_row(&self, i: usize, front: &mut Front, cells: &mut [Cell]) {
        let (simd, row) = (self.simd, &self.rows[i]);
        let Gaps { open, extend, .. } = self.gaps;
        let (edge, host) = (row.edge.get(simd), row.host.get(simd));
        let mut diagonal = front.waiting.get(simd);
        if i == 0 {
            diagonal /= self.gaps.overhang;
        }
        let (mut short, mut long) = (self.all(FLOOR), self.all(FLOOR));
        let (mut in_any, mut in_last) = (self.all(0.0), self.all(0.0));
        for ((cell, column), state) in cells.iter_mut().zip(self.columns).zip(&mut front.columns) {
            let matched = cell.odds.get(simd) * diagonal;
            let matched = self.if_live(matched, matched);
            cell.matched.set(matched);
            in_any += matched;
            in_last = matched.mul_add(column.last.get(simd), in_last);
            let (x, y) = (edge * column.host.get(simd), host * column.edge.get(simd));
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
        span: std::ops::Range<usize>,
        front: &mut Front,
        cells: &mut [Cell],
        scales: &[Lanes],
        found: &mut [Posterior],
    ) -> Result<()> {
        let (simd, width) = (self.simd, self.columns.len());
        for i in span.clone().rev() {
            let cells = &mut cells[(i - span.start) * width..][..width];
            self.backward_row(i, front, cells);
            for (j, cell) in cells.iter().enumerate() {
                let mut probable = cell.matched.get(simd).simd_gt(CUTOFF * UNIT).to_bitmask();
                while probable != 0 {
                    let lane = probable.trailing_zeros() as usize % LANES;
                    probable &= probable - 1;
                    found[lane].links.push(Link {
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
                let states = front.columns.as_flattened_mut().iter_mut();
                for lanes in states.chain([&mut front.ended]) {
                    lanes.set((lanes.get(simd).max(least) * scale).min(self.all(most)));
                }
            }
        }
        Ok(())
    }

    /// Turns the row's forward values into probabilities, times [`UNIT`].
    #[inline(always)]
    fn backward_row(&self, i: usize, front: &mut Front, cells: &mut [Cell]) {
        let (simd, row) = (self.simd, &self.rows[i]);
        let Gaps { open, extend, .. } = self.gaps;
        let (edge, host) = (row.edge.get(simd), row.host.get(simd));
        let (any, last) = self.exits(row);
        let (any, last) = (any * front.ended.get(simd), last * front.ended.get(simd));
        let [mut diagonal, mut short, mut long] = [self.all(FLOOR); 3];
        let places = cells.iter_mut().zip(self.columns).zip(&mut front.columns);
        for ((cell, column), state) in places.rev() {
            let (x, y) = (edge * column.host.get(simd), host * column.edge.get(simd));
            let through = state[0].get(simd);
            let (below_short, below_long) = (state[1].get(simd), state[2].get(simd));
            let down = below_short.mul_add(open[0], below_long * open[1]);
            let across = short.mul_add(open[0], long * open[1]);
            let exit = column.last.get(simd).mul_add(last, any);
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
            cell.matched
                .set(matched.simd_gt(LIVE).select(matched, self.all(0.0)) * after);
            diagonal = cell.odds.get(simd).mul_add(after, FLOOR);
        }
    }
}

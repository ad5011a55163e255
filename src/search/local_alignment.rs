//! Local alignment of residues. A break costs `open`, and `extend` for each residue of either chain
//! that it passes over. With M the best score of a path that ends by matching i with j,
//!
//! ```text
//! M(i, j) = s(i, j) + max(0, M(i-1, j-1), G(i-1, j-1) - open)
//! G(i, j) = max(M(i, j), G(i-1, j) - extend, G(i, j-1) - extend)
//! ```
//!
//! Rows are the target's residues. The query's are striped over the lanes (Farrar 2007,
//! Bioinformatics 23:156), and what G carries from one lane into the next is settled once for each
//! row. Time and memory are in proportion to the table's area.

use fearless_simd::{Level, dispatch, i32x8, prelude::*};

use crate::superpose::geometry::lanes::BLOCK;

/// Lower than any score, with room to fall further.
pub(super) const NEVER: i32 = -(1 << 28);

/// One vector of scores, which never straddles two cache lines.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Cells(pub(super) [i32; BLOCK]);

/// Matched (target, query) indices, both rising.
pub(super) type Path = Vec<(usize, usize)>;

#[derive(Clone, Copy)]
pub(super) struct GapCosts {
    pub(super) open: i32,
    pub(super) extend: i32,
}

/// One item for each of the query's residues, in the order of a row's cells.
pub(super) fn striped<T: Copy>(items: &[T], padding: T) -> Vec<T> {
    let depth = items.len().div_ceil(BLOCK);
    let item =
        |cell: usize| items.get(cell % BLOCK * depth + cell / BLOCK).map_or(padding, |&it| it);
    (0..depth * BLOCK).map(item).collect()
}

/// The table of M, in room that is used again.
#[derive(Default)]
pub(super) struct LocalAligner {
    matched: Vec<Cells>,
    /// The last row's G, without what other lanes carry into it.
    gapped: Vec<Cells>,
    /// The best score, and its row.
    best: (i32, usize),
}

impl LocalAligner {
    /// The best score through a table of s with `depth` vectors to a row.
    pub(super) fn fill(
        &mut self,
        level: Level,
        scores: &[Cells],
        depth: usize,
        gaps: GapCosts,
    ) -> i32 {
        if self.matched.len() < scores.len() + depth {
            self.matched.resize(scores.len() + depth, Cells::default());
        }
        self.matched[..depth].fill(Cells([NEVER; BLOCK]));
        self.gapped.clear();
        self.gapped.resize(depth, Cells([NEVER; BLOCK]));
        dispatch!(level, simd => self.fill_with(simd, scores, depth, gaps));
        self.best.0
    }

    #[inline(always)]
    fn fill_with<S: Simd>(&mut self, simd: S, scores: &[Cells], depth: usize, gaps: GapCosts) {
        let load = |cells: Cells| i32x8::simd_from(simd, cells.0);
        let (zero, never) = (load(Cells::default()), load(Cells([NEVER; BLOCK])));
        let (open, extend, stripe) =
            (zero + gaps.open, zero + gaps.extend, gaps.extend * depth as i32);
        // G in the row above, at the residue before each lane's first.
        let mut carried = never;
        self.best = (0, 0);
        for (row, scores) in scores.chunks_exact(depth).enumerate() {
            let (above, here) = self.matched[row * depth..][..2 * depth].split_at_mut(depth);
            let diagonal = never.slide::<{ BLOCK - 1 }>(load(above[depth - 1]));
            let mut lead = diagonal.max(carried - open).max(zero);
            let (mut run, mut highest) = (never, zero);
            let (scores, here, gapped) =
                (&scores[..depth], &mut here[..depth], &mut self.gapped[..depth]);
            for k in 0..depth {
                let matched = lead + load(scores[k]);
                carried -= extend;
                let gapped_above = load(gapped[k]).max(carried);
                lead = load(above[k]).max(gapped_above - open).max(zero);
                run = matched.max(gapped_above - extend).max(run - extend);
                highest = highest.max(matched);
                (here[k].0, gapped[k].0) = (matched.into(), run.into());
            }
            carried = never.slide::<{ BLOCK - 1 }>(run);
            carried = carried.max(never.slide::<{ BLOCK - 1 }>(carried) - stripe);
            carried = carried.max(never.slide::<{ BLOCK - 2 }>(carried) - 2 * stripe);
            carried = carried.max(never.slide::<{ BLOCK - 4 }>(carried) - 4 * stripe);
            if highest.simd_gt(self.best.0).any_true() {
                self.best = (highest.reduce_max(), row);
            }
        }
    }

    /// The best path of the last `fill`, which had these arguments.
    pub(super) fn path(&self, scores: &[Cells], depth: usize, gaps: GapCosts) -> Path {
        let places: Vec<(usize, usize)> =
            (0..BLOCK).flat_map(|lane| (0..depth).map(move |k| (k, lane))).collect();
        let cell = |table: &[Cells], (i, j): (usize, usize)| {
            let (k, lane) = places[j];
            table[i * depth + k].0[lane % BLOCK]
        };
        let (matched, (best, row)) = (&self.matched[depth..], self.best);
        let ends = (0..places.len()).map(|j| (row, j));
        let mut next = ends.filter(|_| best > 0).find(|&end| cell(matched, end) == best);
        let mut path = Path::with_capacity(row + 1);
        while let Some((i, j)) = next {
            path.push((i, j));
            let lead = cell(matched, (i, j)) - cell(scores, (i, j));
            next = if lead == 0 {
                None
            } else if cell(matched, (i - 1, j - 1)) == lead {
                Some((i - 1, j - 1))
            } else {
                // The nearest cell from which a break gives the lead.
                (1..i + j - 1).find_map(|passed| {
                    let wanted = lead + gaps.open + gaps.extend * passed as i32;
                    let rows = passed.saturating_sub(j - 1)..passed.min(i - 1) + 1;
                    let mut starts = rows.map(|up| (i - 1 - up, j - 1 - (passed - up)));
                    starts.find(|&start| cell(matched, start) == wanted)
                })
            };
        }
        path.reverse();
        path
    }
}

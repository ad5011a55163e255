//! Tracks and tables laid out for vectors: the same position of every pair side by side.

use fearless_simd::{Simd, f32x8, prelude::*};

use super::super::scoring::TYPES;
use super::{CONTEXTS, LANES, Site};

/// Rows whose match odds are computed together, and between which the sums are rescaled.
pub(super) const STRIP: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Lanes(pub [f32; LANES]);

impl Lanes {
    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, value: f32x8<S>) {
        value.store_array(&mut self.0);
    }
}

/// The same position of one track from each pair. Past a track's end nothing matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Sites {
    pub vector: [Lanes; TYPES],
    pub edge: Lanes,
    pub host: Lanes,
    pub start: Lanes,
    pub finish: Lanes,
    pub context: [Lanes; CONTEXTS],
    pub last: Lanes,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub odds: Lanes,
    pub matched: Lanes,
}

/// Memory that is used again from one batch of pairs to the next.
#[derive(Default)]
pub(in super::super) struct Workspace {
    pub(super) rows: Vec<Sites>,
    pub(super) columns: Vec<Sites>,
    pub(super) cells: Vec<Cell>,
}

impl Workspace {
    pub(super) fn load(&mut self, pairs: &[[Vec<Site>; 2]]) {
        interleave(pairs.iter().map(|pair| &pair[0]), &mut self.rows);
        interleave(pairs.iter().map(|pair| &pair[1]), &mut self.columns);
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
            for (lanes, value) in sites.context.iter_mut().zip(site.context) {
                lanes.0[lane] = value;
            }
            sites.edge.0[lane] = site.edge;
            sites.host.0[lane] = site.host;
            sites.start.0[lane] = site.start;
            sites.finish.0[lane] = site.finish;
            sites.last.0[lane] = f32::from(position + 1 == track.len());
        }
    }
}

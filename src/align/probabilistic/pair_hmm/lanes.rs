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
    pub(super) fn get<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, value: f32x8<S>) {
        value.store_array(&mut self.0);
    }
}

/// What decides the match odds, at the same position of one track from each pair.
#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    pub vector: [Lanes; TYPES],
    pub context: [Lanes; CONTEXTS],
}

/// What decides the gaps there. The sweeps read only this, so it is kept apart to stay in cache.
#[derive(Clone, Copy, Default)]
pub(super) struct Sites {
    pub edge: Lanes,
    pub host: Lanes,
    pub start: Lanes,
    pub finish: Lanes,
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
    /// Of the first tracks, which run down the rows, and of the second.
    pub(super) features: [Vec<Features>; 2],
    pub(super) sites: [Vec<Sites>; 2],
    pub(super) cells: Vec<Cell>,
}

impl Workspace {
    /// Lays the pairs side by side, and pads them to whole strips with sites that match nothing.
    pub(super) fn load(&mut self, pairs: &[[Vec<Site>; 2]]) {
        for (side, (features, sites)) in self.features.iter_mut().zip(&mut self.sites).enumerate() {
            let tracks = pairs.iter().map(|pair| &pair[side]);
            let length = tracks.clone().map(Vec::len).fold(1, usize::max).next_multiple_of(STRIP);
            features.clear();
            features.resize(length, Features::default());
            sites.clear();
            sites.resize(length, Sites::default());
            for (lane, track) in tracks.enumerate() {
                for ((site, features), sites) in track.iter().zip(&mut *features).zip(&mut *sites) {
                    for (lanes, value) in features.vector.iter_mut().zip(site.vector) {
                        lanes.0[lane] = value;
                    }
                    for (lanes, value) in features.context.iter_mut().zip(site.context) {
                        lanes.0[lane] = value;
                    }
                    sites.edge.0[lane] = site.edge;
                    sites.host.0[lane] = site.host;
                    sites.start.0[lane] = site.start;
                    sites.finish.0[lane] = site.finish;
                }
                sites[track.len().saturating_sub(1)].last.0[lane] = 1.0;
            }
        }
    }
}

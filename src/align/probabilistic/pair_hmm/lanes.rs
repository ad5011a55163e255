//! Profiles and tables laid out for vectors: the same position of every pair side by side.

use fearless_simd::{Simd, f32x8, prelude::*};

use super::super::scoring::TYPES;
use super::model::{CONTEXTS, LANES, ProfilePosition};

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

/// What decides the match odds, at the same position of one profile from each pair.
#[derive(Clone, Copy, Default)]
pub(super) struct Emissions {
    pub vector: [Lanes; TYPES],
    pub context: [Lanes; CONTEXTS],
}

/// What decides the gaps there. The sweeps read only this, so it is kept apart to stay in cache.
#[derive(Clone, Copy, Default)]
pub(super) struct Transitions {
    pub deletion: Lanes,
    pub insertion: Lanes,
    pub start: Lanes,
    pub finish: Lanes,
    pub last: Lanes,
}

#[derive(Clone, Copy, Default)]
pub(super) struct HmmCell {
    pub odds: Lanes,
    pub matched: Lanes,
}

/// Memory that is used again from one batch of pairs to the next.
#[derive(Default)]
pub(in super::super) struct HmmBuffers {
    /// Of the first profiles, which run down the rows, and of the second.
    pub(super) emissions: [Vec<Emissions>; 2],
    pub(super) transitions: [Vec<Transitions>; 2],
    pub(super) cells: Vec<HmmCell>,
}

impl HmmBuffers {
    /// Lays the pairs side by side, and pads them to whole strips with positions that match
    /// nothing.
    pub(super) fn load(&mut self, pairs: &[[Vec<ProfilePosition>; 2]]) {
        for (side, (emissions, transitions)) in
            self.emissions.iter_mut().zip(&mut self.transitions).enumerate()
        {
            let queries = pairs.iter().map(|pair| &pair[side]);
            let length = queries.clone().map(Vec::len).fold(1, usize::max).next_multiple_of(STRIP);
            emissions.clear();
            emissions.resize(length, Emissions::default());
            transitions.clear();
            transitions.resize(length, Transitions::default());
            for (lane, query) in queries.enumerate() {
                for ((position, emissions), transitions) in
                    query.iter().zip(&mut *emissions).zip(&mut *transitions)
                {
                    for (lanes, value) in emissions.vector.iter_mut().zip(position.vector) {
                        lanes.0[lane] = value;
                    }
                    for (lanes, value) in emissions.context.iter_mut().zip(position.context) {
                        lanes.0[lane] = value;
                    }
                    transitions.deletion.0[lane] = position.deletion;
                    transitions.insertion.0[lane] = position.insertion;
                    transitions.start.0[lane] = position.start;
                    transitions.finish.0[lane] = position.finish;
                }
                transitions[query.len().saturating_sub(1)].last.0[lane] = 1.0;
            }
        }
    }
}

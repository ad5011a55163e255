//! Tells motions that are new from those that have been seen.

use fearless_simd::{Level, Simd, dispatch, prelude::*};

use crate::superpose::geometry::lanes::{BLOCK, Motion, PointBlock, put, squared_distances};

const TERMS: usize = 12;

/// A set of motions of one chain, no two of which are close.
///
/// For a round, centred chain with radius of gyration r, the mean square distance between its
/// images under two motions is |t - t'|² + |R - R'|² r² / 3. So a motion is a point in 12 dimensions.
pub(super) struct MotionSet {
    level: Level,
    leverage: f32,
    apart: f32,
    blocks: Vec<PointBlock<TERMS>>,
    count: usize,
}

impl MotionSet {
    /// Motions are close if they put the chain less than `apart` ångströms (RMS) from each other.
    pub(super) fn new(level: Level, radius_of_gyration: f32, apart: f32) -> Self {
        Self {
            level,
            leverage: radius_of_gyration / 3_f32.sqrt(),
            apart,
            blocks: Vec::new(),
            count: 0,
        }
    }

    /// Adds the motion, unless it is close to one in the set. Says whether it did.
    pub(super) fn admit(&mut self, motion: &Motion) -> bool {
        let mut point = [0.0; TERMS];
        point[..3].copy_from_slice(motion.shift.as_slice());
        point[3..].copy_from_slice((motion.rotation * self.leverage).as_slice());
        if dispatch!(self.level, simd => self.is_near(simd, &point)) {
            return false;
        }
        if self.count.is_multiple_of(BLOCK) {
            self.blocks.push([[f32::INFINITY; BLOCK]; TERMS]);
        }
        put(&mut self.blocks[self.count / BLOCK], self.count % BLOCK, &point);
        self.count += 1;
        true
    }

    #[inline(always)]
    fn is_near<S: Simd>(&self, simd: S, point: &[f32; TERMS]) -> bool {
        for block in &self.blocks {
            let sum = squared_distances(simd, point, block);
            if sum.simd_lt(self.apart * self.apart).any_true() {
                return true;
            }
        }
        false
    }
}

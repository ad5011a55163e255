//! Seeded random numbers.
//!
//! Only ChaCha's raw words are used, so a seed keeps its meaning when other crates change.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The stream that [`align`](super::align) and [`optimize`](super::optimize) draw from.
///
/// Calls that share one stream explore different paths; the same seed repeats them all.
#[derive(Clone, Debug)]
pub struct Draws(ChaCha8Rng);

impl Draws {
    /// The stream for a seed, at its start.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A stream of its own for each shuffle, so that threads need not take turns.
    pub(super) fn for_shuffle(seed: u64, shuffle: usize) -> Self {
        let mut draws = Self::new(seed);
        draws.0.set_stream(shuffle as u64 + 1);
        draws
    }

    /// A number from 0 up to, but not including, 1.
    pub(super) fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / (1_u64 << 32) as f64
    }

    /// A whole number below `bound`.
    #[inline]
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.0.next_u32()) * bound as u64) >> 32) as usize
    }

    /// Fills `order` with the numbers below its length in random order (Fisher and Yates).
    pub(super) fn permute(&mut self, order: &mut [usize]) {
        for next in 0..order.len() {
            let place = self.below(next + 1);
            order[next] = order[place];
            order[place] = next;
        }
    }
}

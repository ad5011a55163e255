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

    /// A stream of its own for each item of a script's parallel work. This one does not advance.
    pub(crate) fn for_item(&self, item: usize) -> Self {
        Self::for_shuffle(self.0.clone().next_u64(), item)
    }

    /// The key, the stream's number and the place in it.
    pub(crate) fn state(&self) -> ([u8; 32], (u64, u128)) {
        (self.0.get_seed(), (self.0.get_stream(), self.0.get_word_pos()))
    }

    pub(crate) fn from_state((key, (stream, place)): ([u8; 32], (u64, u128))) -> Self {
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream);
        generator.set_word_pos(place);
        Self(generator)
    }

    /// A number from 0 up to, but not including, 1.
    pub(crate) fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / (1_u64 << 32) as f64
    }

    /// Copies `items` into `order` in random order (Fisher and Yates).
    ///
    /// Several places are the digits of one random word. Twenty of its bits are left over, which
    /// keeps the bias under one part in a million.
    pub(super) fn permute<T: Copy>(&mut self, items: &[T], order: &mut [T]) {
        let per_word = (44 / (items.len().max(1).ilog2() as usize + 1)).max(1);
        let mut next = 0;
        for batch in items.chunks(per_word) {
            let mut word = self.0.next_u64();
            for &item in batch {
                let product = u128::from(word) * (next as u128 + 1);
                let place = (product >> 64) as usize;
                word = product as u64;
                order[next] = order[place];
                order[place] = item;
                next += 1;
            }
        }
    }
}

//! The choice of vector instructions, made at run time.
//!
//! A kernel is an `#[inline(always)]` function generic over [`fearless_simd::Simd`], entered through
//! `dispatch!(level, simd => kernel(simd, ..))`. Whatever it calls in a hot loop, closures included,
//! must be inlined too, or it is compiled for the baseline instruction set.

use std::ops::{Deref, DerefMut};

use fearless_simd::{Level, i32x4, prelude::*};

/// The widest instruction set that this machine has.
pub(crate) fn level() -> Level {
    Level::new()
}

/// Every instruction set that this machine has, so that a test can try a kernel on each.
#[cfg(test)]
pub(crate) fn levels() -> Vec<Level> {
    let best = level();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let all = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
        best.as_avx512().map(Level::Avx512),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let all = [Some(best)];
    all.into_iter().flatten().collect()
}

/// Numbers that start on a cache line, so that no vector of them straddles two.
#[derive(Debug, Default)]
pub(crate) struct AlignedBuffer<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Copy + Default> AlignedBuffer<T> {
    pub(crate) fn zeroed(len: usize) -> Self {
        const CACHE_LINE: usize = 64;
        let spare = CACHE_LINE / size_of::<T>();
        let mut storage = vec![T::default(); len + spare];
        let start = storage.as_ptr().align_offset(CACHE_LINE).min(spare);
        storage.truncate(start + len);
        Self { storage, start }
    }
}

impl<T> Deref for AlignedBuffer<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.storage[self.start..]
    }
}

impl<T> DerefMut for AlignedBuffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}

/// Writes cell `k` of four lines of `source` side by side at `out[k * stride + at..]`, for as many
/// fours of cells as fit in `out`. The lines begin at `starts`.
#[inline(always)]
pub(crate) fn transpose_four<S: Simd>(
    simd: S,
    source: &[i32],
    starts: [usize; 4],
    out: &mut [i32],
    stride: usize,
    at: usize,
) {
    let squares = out.chunks_exact_mut(4 * stride);
    let len = 4 * squares.len();
    let line = |index: usize| source[starts[index]..starts[index] + len].as_chunks::<4>().0;
    let (a, b, c, d) = (line(0), line(1), line(2), line(3));
    for (index, square) in squares.enumerate() {
        let (ac_low, ac_high) = i32x4::load_array(simd, a[index]).interleave(c[index]);
        let (bd_low, bd_high) = i32x4::load_array(simd, b[index]).interleave(d[index]);
        let (first, second) = ac_low.interleave(bd_low);
        let (third, fourth) = ac_high.interleave(bd_high);
        for (k, cells) in [first, second, third, fourth].iter().enumerate() {
            cells.store_slice(&mut square[k * stride + at..][..4]);
        }
    }
}

//! The choice of vector instructions, made at run time.
//!
//! A kernel is an `#[inline(always)]` function generic over [`fearless_simd::Simd`], entered through
//! `dispatch!(level, simd => kernel(simd, ..))`. Whatever it calls in a hot loop, closures included,
//! must be inlined too, or it is compiled for the baseline instruction set.

use std::ops::{Deref, DerefMut};

use fearless_simd::Level;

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

//! Match probabilities by forward and backward sums, one pair of profiles in each vector lane.
//!
//! The model is a pair HMM with a short and a long kind of gap (Durbin et al. 1998, chapter 4; Do
//! et al. 2005), as odds against leaving everything unaligned. For position i of one profile and j
//! of the other, with match odds e and for each kind of gap k:
//!
//! ```text
//! M(i,j)    = e(i,j) T(i-1,j-1)
//! T(i,j)    = M(i,j) + x(i,j) sum_k X_k(i,j) + y(i,j) sum_k Y_k(i,j)
//! X_k(i+1,j) = extend_k X_k(i,j) + open_k x(i,j) M(i,j)       x(i,j) = deletion(i) insertion(j)
//! Y_k(i,j+1) = extend_k Y_k(i,j) + open_k y(i,j) M(i,j)       y(i,j) = insertion(i) deletion(j)
//! ```
//!
//! At each end one of the profiles may overhang, at the odds that its positions give. The cost is
//! O(nm) in time. The backward pass is the adjoint of the forward one and shares its scale factors,
//! so the two agree even where single precision drops a path that has fallen far behind. A table
//! too large to keep is computed twice, from checkpoints, in O(m sqrt n) memory.

mod lanes;
mod model;
mod strips;
mod sweep;

use fearless_simd::{Level, dispatch};
pub(super) use lanes::HmmBuffers;
#[cfg(test)]
pub(super) use model::CUTOFF;
pub(super) use model::{LANES, Posterior, ProfilePosition};

use super::band::Band;
use super::scoring::Gaps;
use crate::{Monitor, Result};

/// How the sums are computed.
#[derive(Clone, Copy)]
pub(super) struct PairHmm {
    pub gaps: Gaps,
    pub level: Level,
    /// A table with more cells than this is computed from checkpoints.
    pub most_cells: usize,
}

impl PairHmm {
    /// The posteriors of up to [`LANES`] pairs of profiles, over the paths within `band`.
    pub(super) fn posteriors(
        &self,
        pairs: &[[Vec<ProfilePosition>; 2]],
        band: &Band,
        buffers: &mut HmmBuffers,
        monitor: &Monitor,
    ) -> Result<Vec<Posterior>> {
        buffers.load(pairs);
        let Self { gaps, level, most_cells } = *self;
        let mut found =
            dispatch!(level, simd => sweep::sum(simd, gaps, most_cells, band, buffers, monitor))?;
        found.truncate(pairs.len());
        Ok(found)
    }
}

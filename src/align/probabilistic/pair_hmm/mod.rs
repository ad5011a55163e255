//! Match probabilities by forward and backward sums, one pair of tracks in each vector lane.
//!
//! The model is a pair HMM with a short and a long kind of gap (Durbin et al. 1998, chapter 4; Do
//! et al. 2005), as odds against leaving everything unaligned. For site i of one track and j of the
//! other, with match odds e and for each kind of gap k:
//!
//! ```text
//! M(i,j)    = e(i,j) T(i-1,j-1)
//! T(i,j)    = M(i,j) + x(i,j) sum_k X_k(i,j) + y(i,j) sum_k Y_k(i,j)
//! X_k(i+1,j) = extend_k X_k(i,j) + open_k x(i,j) M(i,j)       x(i,j) = edge(i) host(j)
//! Y_k(i,j+1) = extend_k Y_k(i,j) + open_k y(i,j) M(i,j)       y(i,j) = host(i) edge(j)
//! ```
//!
//! At each end one of the tracks may overhang, at the odds that its sites give. The cost is
//! O(nm) in time. The backward pass is the adjoint of the forward one and shares its scale factors,
//! so the two agree even where single precision drops a path that has fallen far behind. A table
//! too large to keep is computed twice, from checkpoints, in O(m sqrt n) memory.

mod lanes;
mod sweep;

use fearless_simd::{Level, dispatch};
pub(super) use lanes::Workspace;

use super::chain::Link;
use super::scoring::{Gaps, Vector};
use crate::{Monitor, Result};

/// Pairs done at once. It is the same on every machine, because the sample of pairs depends on it.
pub(super) const LANES: usize = 8;

/// The number of ways in which a site's surroundings are described.
const CONTEXTS: usize = 2;

/// Smaller match probabilities are not reported.
pub(super) const CUTOFF: f32 = 0.01;

/// One position of a track.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    /// The match odds of two sites are the dot product of their vectors,
    pub vector: Vector,
    /// times one plus the dot product of their contexts.
    pub context: [f32; CONTEXTS],
    /// Favours a run of this track's sites being left out, from or up to just after this one.
    pub edge: f32,
    /// Favours a run of the other track's sites being put in after this one.
    pub host: f32,
    /// The odds of the sites before this one overhanging; 1 at the first site.
    pub start: f32,
    /// The odds of the sites after this one overhanging; 1 at the last site.
    pub finish: f32,
    /// What the site is called in the result.
    pub column: u32,
}

/// What is known of one pair of tracks.
#[derive(Clone, Debug, Default)]
pub(super) struct Posterior {
    /// The probable matches, from the last site of the first track to its first.
    pub links: Vec<Link>,
    /// The natural logarithm of the summed odds of all alignments.
    pub log_odds: f32,
}

/// How the sums are computed.
#[derive(Clone, Copy)]
pub(super) struct PairHmm {
    pub gaps: Gaps,
    pub level: Level,
    /// A table with more cells than this is computed from checkpoints.
    pub most_cells: usize,
}

impl PairHmm {
    /// The posteriors of up to [`LANES`] pairs of tracks.
    pub(super) fn posteriors(
        &self,
        pairs: &[[Vec<Site>; 2]],
        workspace: &mut Workspace,
        monitor: &Monitor,
    ) -> Result<Vec<Posterior>> {
        workspace.load(pairs);
        let mut found = dispatch!(self.level, simd => sweep::sum(simd, self, workspace, monitor))?;
        found.truncate(pairs.len());
        for (posterior, [first, second]) in found.iter_mut().zip(pairs) {
            for link in &mut posterior.links {
                link.first = first[link.first as usize].column;
                link.second = second[link.second as usize].column;
            }
        }
        Ok(found)
    }
}

//! What goes into the pair HMM, and what comes out.

use super::super::expected_accuracy::Match;
use super::super::scoring::Vector;

/// Pairs done at once. It is the same on every machine, because the sample of pairs depends on it.
pub(in super::super) const LANES: usize = 8;

/// The number of ways in which a position's surroundings are described.
pub(super) const CONTEXTS: usize = 2;

/// Smaller match probabilities are not reported.
pub(in super::super) const CUTOFF: f32 = 0.01;

/// One position of a profile.
#[derive(Clone, Copy, Debug, Default)]
pub(in super::super) struct ProfilePosition {
    /// The match odds of two positions are the dot product of their vectors,
    pub vector: Vector,
    /// times one plus the dot product of their contexts.
    pub context: [f32; CONTEXTS],
    /// Favours a run of this profile's positions being left out, from or up to just after this one.
    pub deletion: f32,
    /// Favours a run of the other profile's positions being put in after this one.
    pub insertion: f32,
    /// The odds of the positions before this one overhanging; 1 at the first position.
    pub start: f32,
    /// The odds of the positions after this one overhanging; 1 at the last position.
    pub finish: f32,
}

/// What is known of one pair of profiles.
#[derive(Clone, Debug, Default)]
pub(in super::super) struct Posterior {
    /// The probable matches, from the last position of the first profile to its first.
    pub links: Vec<Match>,
    /// The natural logarithm of the summed odds of all alignments.
    pub log_odds: f32,
}

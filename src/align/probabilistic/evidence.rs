//! What structures tell the aligner, which itself knows nothing of coordinates.

use std::sync::Arc;

use super::expected_accuracy::Match;
use crate::Result;

/// What a structure shows of one residue's surroundings.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Environment {
    /// 1 in a helix, else 0.
    pub helix: f32,
    /// 1 in a strand, else 0.
    pub strand: f32,
    /// From about -1 on the surface to about 1 in the core.
    pub burial: f32,
}

impl Environment {
    /// 1 in a helix or a strand, and 0 in a loop.
    pub(crate) fn regular(&self) -> f32 {
        self.helix + self.strand
    }
}

/// How much structures count beside sequences.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EvidenceWeights {
    /// The share of the structures' probabilities in a join where both sides have a structure.
    pub structure_share: f32,
    /// Two columns that both hold a structure's residue stay apart below this probability.
    pub least_probability: f32,
    /// Added to the odds of an overhang, since the ends of structures are ragged.
    pub overhang: f32,
    /// How much dearer a gap is in a helix or strand than in a loop, in nats at each of its ends.
    pub regular_gap: f32,
    /// How much a known helix or loop draws letters that suggest the same.
    pub secondary_context: f32,
    /// How much a buried position draws hydrophobic letters, and an exposed one the others.
    pub burial_context: f32,
}

/// The structures of some of a family's rows.
pub(crate) trait StructuralEvidence: Sync {
    /// One for each residue, if this row of the input has a structure.
    fn environments(&self, row: usize) -> Option<Arc<[Environment]>>;

    /// The probable matches between the residues of two rows that have structures.
    fn matches(&self, first: usize, second: usize) -> Result<Vec<Match>>;

    fn weights(&self) -> EvidenceWeights;
}

//! Every number of ALIGN FAMILY that was fitted to reference alignments, by
//! `tests/bench/fit_family.rs`. `docs/methods-family.md` says how.

use crate::align::EvidenceWeights;

/// The number of things that are measured of a pair of residues.
pub(super) const FEATURES: usize = 9;

/// The model of two structures, in nats.
#[derive(Clone, Copy, Debug)]
pub(super) struct PairWeights {
    /// A match scores the dot product of these with its features.
    pub features: [f32; FEATURES],
    /// For each end of a gap,
    pub gap_end: f32,
    /// and again for each of the two residues there that is in a helix or strand.
    pub regular_gap_end: f32,
    /// For each further residue in a gap.
    pub gap_extension: f32,
    /// For an end at which both chains overhang.
    pub double_overhang: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FamilyParameters {
    pub pair: PairWeights,
    /// The chance that a guide is in the wrong register is this times the square of the share of
    /// the shorter chain that is left unpaired.
    pub wrong_guide: f32,
    pub evidence: EvidenceWeights,
}

pub(super) const FITTED: FamilyParameters = FamilyParameters {
    pair: PairWeights {
        features: [
            -0.9,  // any match
            1.8,   // the likeness of the two sequences as wholes
            0.39,  // the letters
            -0.64, // distance under the nearest rigid body's motion
            0.38,  // distance under the local superposition, which tempers the last
            0.7,   // facing the same way
            0.89,  // running the same way
            0.96,  // keeping the distances to neighbours
            0.71,  // the shape of the chain on both sides
        ],
        gap_end: -2.13,
        regular_gap_end: -0.32,
        gap_extension: -0.06,
        double_overhang: -2.04,
    },
    wrong_guide: 0.5,
    evidence: EvidenceWeights {
        structure_share: 0.7,
        least_probability: 0.04,
        overhang: 0.05,
        regular_gap: 0.6,
        secondary_context: 0.3,
        burial_context: 0.4,
    },
};

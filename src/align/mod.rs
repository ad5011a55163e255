//! Sequence alignment: functions from values to values.

mod consensus;
mod dp;
mod draws;
mod editable;
mod optimize;
mod pairwise;
mod penalties;
mod probabilistic;
mod profile;
mod shuffle;
mod significance;
mod table;
mod table_lines;
#[cfg(test)]
mod tests;
mod weights;

pub use consensus::consensus;
pub(crate) use dp::{gap_lengths, trace_table};
pub use draws::Draws;
pub(crate) use optimize::split;
pub use optimize::{optimize, sp_score};
pub use pairwise::{Aligned, align};
pub use penalties::Penalties;
pub(crate) use probabilistic::{
    Band, Environment, EvidenceWeights, LetterOdds, Match, StructuralEvidence, align_with_evidence,
    encode, heaviest_path, similarity, summed,
};
pub use probabilistic::{Merged, align_all, merge};
pub use shuffle::shuffle_test;
pub use significance::Significance;
pub(crate) use table::{TableSummary, tabulate};
pub use weights::weighted;

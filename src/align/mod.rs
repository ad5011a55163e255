//! Sequence alignment: functions from values to values.

mod consensus;
mod dp;
mod draws;
mod optimize;
mod pairwise;
mod penalties;
mod probabilistic;
mod profile;
mod shuffle;
mod significance;
mod sum_of_pairs;
mod table;
mod table_lines;
mod weights;

pub use consensus::consensus;
pub(crate) use dp::{Path, trace_table};
pub use draws::Draws;
pub use optimize::optimize;
pub(crate) use optimize::split;
pub use pairwise::{Aligned, align};
pub use penalties::Penalties;
pub(crate) use probabilistic::similarity;
pub use probabilistic::{Merged, align_all, merge};
pub use shuffle::shuffle_test;
pub use significance::Significance;
pub use sum_of_pairs::sp_score;
pub(crate) use table::{TableSummary, tabulate};
pub use weights::weighted;

//! Sequence alignment: functions from values to values.

mod probabilistic;

pub(crate) use probabilistic::similarity;
pub use probabilistic::{Merged, align_all, merge};

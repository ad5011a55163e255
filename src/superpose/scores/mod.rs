//! How alike paired points are, at a given length scale.

pub(crate) mod gdt;
pub(crate) mod lddt;
pub(crate) mod pair_score;
pub(crate) mod published_tm;
pub(crate) mod scale;
pub(crate) mod tm_objective;
pub(crate) mod tm_score;

//! The structure commands, each from structures to a result.

pub(super) mod auto;
pub(super) mod classic;
pub(super) mod multiple;
mod profile;
pub(super) mod salign;

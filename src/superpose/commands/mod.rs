//! The structure commands, each from structures to a result.

pub(super) mod auto;
pub(super) mod classic;
pub(super) mod complex;
mod ensemble;
pub(super) mod family;
pub(super) mod flexible;
mod lone;
pub(super) mod modes;
pub(super) mod multiple;
pub(super) mod on_atoms;
pub(super) mod pair_by;
pub(super) mod permuted;
mod profile;
pub(super) mod salign;
mod strangers;

//! Biological assemblies: what a file says of them, and the models that follow from that.

mod building;
mod description;
mod operators;

pub(super) use building::build;
pub(super) use description::Assemblies;

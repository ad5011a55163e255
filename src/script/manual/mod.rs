//! What the program knows about itself, and the ways of showing it.

mod catalog;
mod definitions;
mod help;
#[cfg(test)]
mod reference;

pub(super) use catalog::SharedValue;
pub(crate) use catalog::{Catalog, FunctionEntry, PropertyEntry, TypeEntry};

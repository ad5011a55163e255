//! What the program knows about itself, and the ways of showing it.

mod catalog;
mod chapter;
mod definitions;
mod help;
mod reference;
#[cfg(test)]
mod tests;

pub(super) use catalog::SharedValue;
pub(crate) use catalog::{Catalog, FunctionEntry, PropertyEntry, TypeEntry};
pub(super) use chapter::Chapter;
pub(super) use reference::Reference;

//! Structure files: a module for each reader and writer, and the pieces that they share.

mod cif;
mod elements;
pub(super) mod members;
pub(super) mod mmcif_read;
pub(super) mod mmcif_write;
pub(super) mod models;
mod notes;
mod numbers;
mod overlay;
mod pdb_free_format;
pub(super) mod pdb_read;
pub(super) mod pdb_write;
#[cfg(test)]
mod tests;
mod transformed;

//! Structure files: a module for each reader and writer, and the pieces that they share.

mod assembly;
pub(super) mod binary_cif;
mod cif;
pub(super) mod conversion;
mod entities;
mod frames;
pub(super) mod gro;
mod late_residues;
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
pub(super) mod protein_chains;
mod repair;
mod seqres;
#[cfg(test)]
mod tests;
mod transformed;
mod unnamed_chains;
mod wide_chains;

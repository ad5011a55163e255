//! Sequence and alignment files: a module for each format, and the pieces that they share.

pub(super) mod a3m;
mod blocks;
pub(super) mod checks;
pub(super) mod clustal;
pub(super) mod emboss;
pub(super) mod fasta;
pub(super) mod flat_file;
mod modeller;
pub(super) mod msf;
pub(super) mod nexus;
pub(super) mod phylip;
pub(super) mod pir;
pub(super) mod raw;
pub(super) mod records;
pub(super) mod selex;
mod signs;
pub(super) mod stockholm;
mod titled;

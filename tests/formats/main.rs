//! The file formats, through the library's public functions.

mod alignments;
mod assemblies;
mod binary_cif;
mod encodings;
mod gro;
mod matrices;
mod mmcif;
mod nucleotides;
mod other_readers;
mod overlays;
mod pdb;
mod residues;
mod round_trips;
mod selections;
mod sequences;
mod signs;
mod support;
#[cfg(feature = "host")]
mod tables;
mod unlabelled;
mod writing;

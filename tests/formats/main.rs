//! The file formats, through the library's public functions.

mod encodings;
mod matrices;
mod mmcif;
mod overlays;
mod pdb;
mod residues;
mod round_trips;
mod selections;
mod sequences;
mod support;
mod writing;

//! SEQUOIA aligns protein alignments and superposes protein structures.

// Some helpers serve only the script host.
#![cfg_attr(not(feature = "host"), allow(dead_code, unused_imports))]

pub mod align;
pub mod formats;
mod model;
mod report;
mod simd;
pub mod superpose;

pub use model::{
    Alignment, Error, Matrix, Member, Monitor, Point, Residue, ResidueNumber, Result, Sequence,
    Structure, Transform,
};

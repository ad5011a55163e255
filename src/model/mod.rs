//! The values that everything else works on. All are cheap to copy.

mod alignment;
pub(crate) mod atoms;
mod error;
pub(crate) mod limits;
mod matrix;
mod members;
mod monitor;
mod polymer;
pub(crate) mod residue_names;
pub(crate) mod selection;
mod sequence;
mod structure;
mod transform;

pub use alignment::Alignment;
pub use error::{Error, Result};
pub use matrix::Matrix;
pub use monitor::Monitor;
pub use sequence::Sequence;
pub(crate) use sequence::{AMINO_ACIDS, GAP};
pub use structure::{Member, Residue, ResidueNumber, Structure};
pub use transform::{Point, Transform};

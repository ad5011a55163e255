//! The values that everything else works on. All are cheap to copy.

mod alignment;
pub(crate) mod atoms;
mod error;
mod matrix;
mod monitor;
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

//! The values that everything else works on. All are cheap to copy.

mod alignment;
pub(crate) mod atoms;
mod error;
mod geometry;
pub(crate) mod limits;
mod matrix;
mod member;
mod monitor;
mod origin;
pub(crate) mod polymer;
mod reselection;
mod residue;
pub(crate) mod residue_names;
pub(crate) mod selection;
mod sequence;
mod structure;
mod transform;

pub use alignment::Alignment;
pub use error::{Error, Result};
pub use geometry::Point;
pub(crate) use geometry::{squared_distance, within};
pub use matrix::Matrix;
pub use member::Member;
pub(crate) use monitor::Counter;
pub use monitor::Monitor;
pub(crate) use origin::Origin;
pub(crate) use residue::Polymer;
pub use residue::{Residue, ResidueNumber};
pub use sequence::Sequence;
pub(crate) use sequence::{AMINO_ACIDS, GAP, MarkedGap};
pub use structure::Structure;
pub use transform::Transform;

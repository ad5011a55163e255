//! The file that SAVE writes: a line with the format's version, the values deflated, and a checksum.
//!
//! The values are stored bit for bit, and whatever they share is stored once. A change to what is
//! stored needs a new version in `container.rs`, and the old layout must still be read.

mod atoms;
mod codec;
mod container;
mod results;
mod values;

pub(crate) use codec::{Reader, Stored, Writer, damaged, require, stored_as, stored_fields};
pub(crate) use container::{read, write};

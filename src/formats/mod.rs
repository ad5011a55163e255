//! Reading and writing sequences, structures and matrices.
//!
//! The content decides how a file is read, and the extension how it is written. Warnings and notes
//! go through [`log`].

mod checksum;
mod foreign;
mod format;
mod identify;
mod input;
mod matrix;
mod output;
mod paths;
mod read;
mod sequences;
pub(crate) mod session;
mod structures;
#[cfg(feature = "host")]
pub(crate) mod tables;
#[cfg(test)]
mod tests;
mod text;
mod write;

pub(crate) use checksum::checksum;
pub(crate) use format::Format;
pub(crate) use identify::could_be_script;
pub(crate) use input::{GZIP_MARK, STANDARD_INPUT, decode_text, read_text, unreadable};
pub(crate) use matrix::matrix_text;
pub(crate) use output::{append_file, temporary_beside, unwritable, write_file};
pub(crate) use paths::{reason, split_selection};
pub(crate) use read::{parse_chains, read_chains};
pub use read::{
    parse_matrix, parse_sequences, parse_structure, read_matrix, read_sequences, read_structure,
};
pub(crate) use read::{read_either, read_to_convert};
pub(crate) use write::{sequences_text, structure_text};
pub use write::{write_sequences, write_structure};

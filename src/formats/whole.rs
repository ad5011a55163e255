//! Reading a file without knowing which kind it is.

use std::path::Path;

use super::format::{Codec, Format};
use super::identify::identify;
use super::input::{read_text, without_typography};
use super::read::parse_sequences;
use super::structures::members;
use crate::{Alignment, Result, Structure};

/// Reads all that a file holds: every model of a structure, or sequences.
pub(crate) fn read_whole<T>(
    path: &Path,
    from_structure: fn(Structure) -> T,
    from_sequences: fn(Alignment) -> T,
) -> Result<T> {
    let name = path.to_string_lossy();
    let value =
        without_typography(read_text(path)?).and_then(|text| match identify(&text).codec() {
            Some(Codec::Structure(read, _)) => {
                members::every_model(&read(&text, &name)?, &name).map(from_structure)
            }
            _ => parse_sequences(text.as_bytes(), &name).map(from_sequences),
        });
    value.map_err(|error| error.in_file(name))
}

impl Format {
    pub(crate) fn name(self) -> Option<&'static str> {
        self.spec().names.first().copied()
    }
}

//! What the commands that read and write files share.

use crate::formats::Format;
use crate::script::call::Call;
use crate::script::suggestions::QUOTE_HINT;
use crate::workspace::Contents;
use crate::{Error, Result, formats};

/// What a command did, where it has no figures to give.
#[derive(Clone, Default)]
pub(super) struct Receipt {
    pub(super) message: String,
    pub(super) count: usize,
    pub(super) files: Vec<String>,
}

impl Receipt {
    pub(super) fn new(message: impl Into<String>, count: usize) -> Self {
        Self { message: message.into(), count, files: Vec::new() }
    }

    pub(super) fn with_file(mut self, path: &std::path::Path) -> Self {
        self.files.push(path.to_string_lossy().into_owned());
        self
    }
}

/// Writes text to the file that argument `index` names, or else to the screen.
pub(super) fn deliver(call: &Call, index: usize, text: &str) -> Result<Receipt> {
    if !call.has(index) || call.names_stream(index) {
        call.session.output.text(text);
        return Ok(Receipt::default());
    }
    let path = call.file_to_write(index)?;
    formats::write_file(&path, text.as_bytes())?;
    Ok(Receipt::new(format!("Wrote {}", path.display()), 1).with_file(&path))
}

pub(super) fn counted(contents: &Contents) -> (usize, &'static str) {
    match contents {
        Contents::Sequences(alignment) => (alignment.len(), "sequence(s)"),
        Contents::Structure(structure) => (structure.len(), "structure(s)"),
    }
}

/// [`deliver`] for sequences or a structure.
pub(super) fn write_contents(
    call: &Call,
    index: usize,
    contents: &Contents,
    format: Option<&str>,
) -> Result<Receipt> {
    if !call.has(index) || call.names_stream(index) {
        return deliver(call, index, &contents.text(format)?);
    }
    let path = call.file_to_write(index)?;
    let names_structure = Format::of_path(&path).is_some_and(Format::holds_structure);
    if names_structure && matches!(contents, Contents::Sequences(_)) {
        log::warn!("{} gets sequences, not atoms; WRITE OVERLAY FILE writes those", path.display());
    }
    contents.write(&path, format).map_err(|error| split_name(error, format))?;
    let (count, things) = counted(contents);
    Ok(Receipt::new(format!("Wrote {count} {things} to {}", path.display()), count)
        .with_file(&path))
}

/// A last argument that looks like the end of a file name was probably meant as that.
pub(super) fn split_name(error: Error, last: Option<&str>) -> Error {
    if last.is_some_and(|word| word.contains('.')) { error.with_hint(QUOTE_HINT) } else { error }
}

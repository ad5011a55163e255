//! Arguments that name files, and `-` in their place: standard input, or wherever results are printed.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::call::Call;
use super::session::StandardInput;
use crate::formats::Format;
use crate::{Error, Result, formats};

/// Why a name was probably not meant as that of a file to write.
fn doubt_about(path: &Path, function: &str) -> Option<&'static str> {
    let name = path.to_str()?;
    let is_bare = !name.contains(std::path::is_separator);
    let extension = path.extension().and_then(|it| it.to_str());
    let has_extension = extension.is_some_and(|it| it.starts_with(char::is_alphabetic));
    Some(if name.starts_with(['>', '|']) {
        "a command takes its file's name with no > or |"
    } else if name.starts_with('#') {
        "a comment needs a space after its #"
    } else if path.file_name()?.to_str()?.contains(['$', '{', '"']) {
        "a variable is written ${name}, in a classic line or between back quotes"
    } else if !name.contains('.') && Format::named(name).is_some() {
        "a format follows the file, and - is the screen, as in WRITE ALIGN - FASTA"
    } else if function == "print" && is_bare && !has_extension {
        "to print several things, join them: print(`${x} done`)"
    } else {
        return None;
    })
}

impl Call<'_, '_> {
    /// A file to write, with a warning if its name seems to be a slip.
    pub(super) fn file_to_write(&self, index: usize) -> Result<PathBuf> {
        let path = self.output_path(index)?;
        if let Some(doubt) = doubt_about(&path, self.signature.name) {
            log::warn!("'{}' is taken as the name of a file to write; {doubt}", path.display());
        }
        Ok(path)
    }

    pub(super) fn names_stream(&self, index: usize) -> bool {
        self.has(index) && self.text(index).is_ok_and(|name| name == "-")
    }

    /// A file to read once, from start to end.
    pub(super) fn input_path(&self, index: usize) -> Result<PathBuf> {
        if !self.names_stream(index) {
            return self.path(index);
        }
        let refuse = |cause| Err(Error::new(format!("- cannot be read: standard input {cause}")));
        match self.session.standard_input.get() {
            StandardInput::Commands => refuse("holds the commands")
                .map_err(|error: Error| error.with_hint("give those with -e, or in a file")),
            StandardInput::Spent => refuse("has been read already"),
            StandardInput::Unread => {
                if std::io::stdin().is_terminal() {
                    log::info!("reading from the terminal; Ctrl-D ends the input");
                } else {
                    self.session.standard_input.set(StandardInput::Spent);
                }
                Ok(formats::STANDARD_INPUT.into())
            }
        }
    }

    /// Replaces the file that an argument names, or prints.
    pub(super) fn write_text(&self, index: usize, text: &str) -> Result<()> {
        if self.names_stream(index) {
            self.session.output.text(text);
            return Ok(());
        }
        formats::write_file(&self.path(index)?, text.as_bytes())
    }
}

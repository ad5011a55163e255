//! `-` in place of a file's name: standard input, or wherever results are printed.

use std::io::IsTerminal;
use std::path::PathBuf;

use super::call::Call;
use super::session::StandardInput;
use crate::{Error, Result, formats};

impl Call<'_, '_> {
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

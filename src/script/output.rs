//! Where results are printed.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};

use super::progress::Progress;
use super::transcript::{self, Message};

/// The `log` target of a script's own lines of progress, which are shown with no prefix.
pub(crate) const ROUND_TARGET: &str = "sequoia::round";

pub(super) struct Output {
    pub(super) sink: RefCell<Box<dyn Write>>,
    pub(super) coloured: Cell<bool>,
    /// Rhai's `print` cannot fail, so a failure waits here for the next operation to find it.
    pub(super) fault: Cell<Option<io::ErrorKind>>,
    /// Rhai prints a line after every function named `print`, even one that wrote a file.
    pub(super) skip_next_line: Cell<bool>,
    /// Set by `quietly`.
    pub(super) is_quiet: Cell<bool>,
    progress: Progress,
}

impl Output {
    pub(super) fn new(progress: Progress) -> Self {
        Self {
            sink: RefCell::new(Box::new(io::stdout())),
            coloured: Cell::new(false),
            fault: Cell::new(None),
            skip_next_line: Cell::new(false),
            is_quiet: Cell::new(false),
            progress,
        }
    }

    /// Writes at once, so that results keep their order with a child process's and with errors.
    pub(super) fn text(&self, text: &str) {
        if transcript::hold(|| Message::Printed(text.to_owned())) {
            return;
        }
        let mut sink = self.sink.borrow_mut();
        let written = self.progress.suspend(|| sink.write_all(text.as_bytes()).and(sink.flush()));
        if let Err(error) = written {
            self.fault.set(Some(error.kind()));
        }
    }

    pub(super) fn line(&self, text: &str) {
        if !self.skip_next_line.replace(false) {
            self.text(&[text, "\n"].concat());
        }
    }
}

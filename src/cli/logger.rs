//! Warnings and notes, on standard error and clear of the progress bar.

use std::io::Write;

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::script::{Progress, ROUND_TARGET, hold_record, printable};

struct Logger {
    coloured: bool,
    progress: Progress,
}

impl Log for Logger {
    /// What the line editor logs means nothing to a user.
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("sequoia")
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) || hold_record(record) {
            return;
        }
        let message = printable(&record.args().to_string());
        let (label, colour) = match record.level() {
            _ if record.target() == ROUND_TARGET => ("", "0"),
            Level::Error => ("error: ", "1;31"),
            Level::Warn => ("warning: ", "1;33"),
            _ => ("note: ", "36"),
        };
        let line = if self.coloured && !label.is_empty() {
            format!("\x1b[{colour}m{label}\x1b[0m{message}\n")
        } else {
            format!("{label}{message}\n")
        };
        let _ = self.progress.suspend(|| std::io::stderr().write_all(line.as_bytes()));
    }

    fn flush(&self) {}
}

pub(super) fn install(level: LevelFilter, coloured: bool, progress: Progress) {
    if log::set_logger(Box::leak(Box::new(Logger { coloured, progress }))).is_ok() {
        log::set_max_level(level);
    }
}

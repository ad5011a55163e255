//! Runs standard input as it arrives, so that another program can drive this one through a pipe.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Read};

use super::interrupts::Interrupts;
use crate::{Error, Host, Result, ScriptError, formats};

const NAME: &str = "<stdin>";

/// No command file comes near this, and input with no line break must not fill the memory.
const LONGEST_READ: u64 = 64 << 20;

struct Lines {
    reader: BufReader<std::io::Stdin>,
    started: bool,
}

impl Lines {
    /// The next whole lines: all those that have arrived, so that the reader can look ahead.
    fn next(&mut self) -> Result<Option<String>> {
        let unreadable = |error: std::io::Error| Error::new(error.to_string()).in_file(NAME);
        let arrived = self.reader.fill_buf().map_err(unreadable)?;
        // Gzip and UTF-16 cannot be cut at a line break.
        let is_opaque = !self.started
            && (arrived.starts_with(&formats::GZIP_MARK)
                || arrived.iter().take(4).any(|&byte| byte == 0));
        self.started = true;
        let mut bytes = arrived.to_vec();
        self.reader.consume(bytes.len());
        let mut rest = self.reader.by_ref().take(LONGEST_READ);
        if is_opaque {
            rest.read_to_end(&mut bytes).map_err(unreadable)?;
        } else if bytes.last().is_some_and(|&last| last != b'\n') {
            rest.read_until(b'\n', &mut bytes).map_err(unreadable)?;
        }
        if rest.limit() == 0 {
            return Err(Error::new(format!("a line is longer than {} MB", LONGEST_READ >> 20))
                .in_file(NAME));
        }
        (!bytes.is_empty()).then(|| formats::decode_text(&bytes, NAME)).transpose()
    }
}

pub(super) fn run(host: &mut Host, interrupts: &Interrupts, report: &mut impl FnMut(ScriptError)) {
    let mut lines =
        Lines { reader: BufReader::with_capacity(1 << 20, std::io::stdin()), started: false };
    let failure = RefCell::new(None);
    let more = |wait: bool| {
        if failure.borrow().is_some() || (!wait && lines.reader.buffer().is_empty()) {
            return None;
        }
        interrupts
            .idle(|| lines.next())
            .unwrap_or_else(|error| failure.replace(Some(error)).and(None))
    };
    host.run_stream(NAME, more, &mut *report);
    failure.into_inner().into_iter().for_each(|error| report(error.into()));
}

//! The reports of EMBOSS's needle, water, stretcher and matcher: `#` headers over numbered blocks.

use super::records::{self, Record};
use crate::formats::text::numbered_lines;
use crate::model::GAP;
use crate::{Error, Result};

const START: &str = "# Aligned_sequences:";

/// Some of the layouts have FASTA below the same header.
pub(in crate::formats) fn is_start(line: &str, text: &str) -> bool {
    let starts_report = |line: &str| line.trim_start().starts_with(START);
    line.starts_with('#') && text.lines().any(starts_report) && !text.contains("\n>")
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let (mut begun, mut rows_read, mut length) = (false, 0, None);
    for (number, line) in numbered_lines(text) {
        let locate = |error: Error| error.at_line(number);
        if line.starts_with(START) && std::mem::replace(&mut begun, true) {
            log::warn!("{name}: the file holds several alignments, and only the first is read");
            break;
        } else if let Some(header) = line.strip_prefix('#') {
            match header.split_once(':').map(|(key, value)| (key.trim(), value.trim())) {
                Some(("Align_format", layout @ ("markx1" | "markx2" | "match" | "score"))) => {
                    let cause = format!("EMBOSS's layout {layout} cannot be read");
                    return Err(locate(Error::new(cause).with_hint("use -aformat3 srspair")));
                }
                Some(("Length", value)) => length = value.parse::<usize>().ok(),
                // The blocks cut names short.
                Some((key, title)) if begun && key.parse() == Ok(records.len() + 1) => {
                    records::add(&mut records, Record::titled(title))?;
                }
                _ => {}
            }
        } else if let Some((first, letters)) = split_row(line).filter(|_| !records.is_empty()) {
            let count = records.len();
            let record = &mut records[rows_read % count];
            if record.first.is_none() && letters.bytes().any(|letter| letter != GAP) {
                record.first = Some(first.unwrap_or(1));
            }
            record.extend(letters).map_err(locate)?;
            rows_read += 1;
        }
    }
    match length.filter(|&length| records.iter().any(|record| record.letters.len() != length)) {
        Some(length) => {
            Err(Error::new(format!("the rows do not have the report's length of {length}"))
                .with_hint("the file may be cut off"))
        }
        None => Ok(records),
    }
}

/// The number of the first residue, if given, and the letters. `None` for rulers and marks of identity.
fn split_row(line: &str) -> Option<(Option<i32>, &str)> {
    let mut words = line.split_whitespace().rev().skip_while(|word| word.parse::<i64>().is_ok());
    let (letters, before) = (words.next()?, words.next()?);
    let first = before.parse().ok().filter(|_| words.next().is_some());
    letters.contains(|c: char| c.is_ascii_alphabetic() || c == '-').then_some((first, letters))
}

//! FASTA, and SEQUOIA's own format, which adds `#17` before a row and `*` after it.

use std::fmt::Write;

use super::records::{self, Record};
use super::titled::{add_line, is_annotation, push_title, push_wrapped, split_first_number};
use super::{a3m, pir};
use crate::formats::text::{excerpt, numbered_lines};
use crate::{Alignment, Result};

/// SEQUOIA's own format keeps a weight at the end of the title, where other readers pass over it.
const WEIGHT_TAG: &str = "[weight=";

pub(in crate::formats) fn is_mark(line: &str, text: &str) -> bool {
    line.starts_with('>') && !pir::is_mark(line, text)
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let (mut in_annotation, mut first_stray) = (false, None);
    for (number, line) in numbered_lines(text) {
        let mut line = line.trim();
        if let Some(title) = line.strip_prefix('>') {
            in_annotation = is_annotation(title);
            if !in_annotation {
                records::add(&mut records, Record::titled(title))?;
            }
            continue;
        }
        if in_annotation || is_comment(line, records.last()) {
            continue;
        }
        if let Some(record) = records.last_mut() {
            line = add_line(record, line).map_err(|error| error.at_line(number))?;
        }
        if line.contains(char::is_alphabetic) {
            first_stray.get_or_insert((number, line));
        }
    }
    if let Some((number, stray)) = first_stray {
        let stray = excerpt(stray);
        log::warn!(
            "{name}, line {number}: ignoring text before the first '>' or after a '*': '{stray}'"
        );
    }
    for record in records.iter_mut().filter(|record| record.terminated) {
        if let Some((title, weight)) = split_weight(&record.title) {
            (record.title, record.weight) = (title.to_owned(), Some(weight));
        }
    }
    a3m::spread_insertions(&mut records)?;
    Ok(records)
}

fn is_comment(line: &str, record: Option<&Record>) -> bool {
    let at_start = record.is_some_and(|record| record.letters.is_empty());
    let first_number = at_start && split_first_number(line).is_some();
    line.starts_with(';') || line == "//" || (line.starts_with('#') && !first_number)
}

fn split_weight(title: &str) -> Option<(&str, f64)> {
    let (title, weight) = title.strip_suffix(']')?.rsplit_once(WEIGHT_TAG)?;
    Some((title.trim_end(), weight.parse().ok()?))
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let mut out = String::new();
    for row in alignment.rows() {
        push_title(&mut out, row);
        out.push('\n');
        push_wrapped(&mut out, row.text());
    }
    out
}

pub(in crate::formats) fn write_sequoia(alignment: &Alignment) -> String {
    let mut out = String::new();
    for row in alignment.rows() {
        push_title(&mut out, row);
        if row.weight() != 1.0 || split_weight(row.title()).is_some() {
            let _ = write!(out, " {WEIGHT_TAG}{}]", row.weight());
        }
        out.push('\n');
        if row.first() != 1 {
            let _ = write!(out, "#{}", row.first());
        }
        let _ = writeln!(out, "{}*", row.text());
    }
    out
}

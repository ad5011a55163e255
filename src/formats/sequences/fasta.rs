//! FASTA, and SEQUOIA's own format, which adds `#17` before a row and `*` after it.

use std::fmt::Write;

use super::records::{self, Record};
use super::{a3m, pir};
use crate::formats::identify::excerpt;
use crate::formats::input::numbered_lines;
use crate::{Alignment, Error, Result, Sequence};

/// SEQUOIA's own format keeps a weight at the end of the title, where other readers pass over it.
const WEIGHT_TAG: &str = "[weight=";

pub(super) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let (mut in_annotation, mut first_stray) = (false, None);
    for (number, line) in numbered_lines(text) {
        let mut line = line.trim();
        if let Some(title) = line.strip_prefix('>') {
            in_annotation = a3m::is_annotation(title);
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
    for record in records.iter_mut().filter(|record| record.closed) {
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

/// Adds one line of a record's body, and returns what follows the closing `*`.
pub(super) fn add_line<'a>(record: &mut Record, mut line: &'a str) -> Result<&'a str> {
    if let Some((number, rest)) = split_first_number(line).filter(|_| record.letters.is_empty()) {
        let fault =
            |_| Error::new(format!("#{} is too large for a residue number", excerpt(number)));
        record.first = Some(number.parse().map_err(fault)?);
        line = rest;
    }
    if record.closed {
        return Ok(line);
    }
    let (letters, rest) = line.split_once('*').unwrap_or((line, ""));
    if letters.contains('>') || rest.trim_start().starts_with('>') {
        return Err(Error::new("a '>' stands in the middle of a line")
            .with_hint("files that are joined need a line break between them"));
    }
    record.extend(letters)?;
    record.closed = letters.len() < line.len();
    Ok(rest)
}

/// Splits `#17` or `#-3` from the letters after it.
fn split_first_number(line: &str) -> Option<(&str, &str)> {
    let text = line.strip_prefix('#')?;
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < unsigned.len()).then(|| text.split_at(text.len() - rest.len()))
}

fn split_weight(title: &str) -> Option<(&str, f64)> {
    let (title, weight) = title.strip_suffix(']')?.rsplit_once(WEIGHT_TAG)?;
    Some((title.trim_end(), weight.parse().ok()?))
}

/// A space keeps a title from being taken for the mark of another format.
pub(super) fn push_title(out: &mut String, row: &Sequence) {
    let marked = pir::split_code(row.title()).is_some() || a3m::is_annotation(row.title());
    *out += if marked { "> " } else { ">" };
    *out += row.title();
}

/// Appends `text`, which is ASCII, in lines of the usual length.
pub(super) fn push_wrapped(out: &mut String, text: &str) {
    const LINE: usize = 60;
    for start in (0..text.len()).step_by(LINE) {
        *out += &text[start..text.len().min(start + LINE)];
        out.push('\n');
    }
}

pub(super) fn write(alignment: &Alignment) -> String {
    let mut out = String::new();
    for row in alignment.rows() {
        push_title(&mut out, row);
        out.push('\n');
        push_wrapped(&mut out, row.text());
    }
    out
}

pub(super) fn write_sequoia(alignment: &Alignment) -> String {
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

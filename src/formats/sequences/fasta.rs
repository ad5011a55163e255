//! FASTA, and SEQUOIA's own format, which adds `#17` before a row and `*` after it.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::records::{self, Record};
use super::titled::{RowLines, is_annotation, push_title, push_wrapped, split_first_number};
use super::{a3m, pir, signs};
use crate::formats::text::numbered_lines;
use crate::{Alignment, Result};

/// SEQUOIA's own format keeps a weight at the end of the title, where other readers pass over it.
const WEIGHT_TAG: &str = "[weight=";
/// There too it marks nucleotides, which the closing `*` would otherwise declare to be protein.
const NUCLEIC_TAG: &str = "[nucleic]";

pub(in crate::formats) fn is_mark(line: &str, text: &str) -> bool {
    line.starts_with('>') && !pir::is_mark(line, text)
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let (mut in_annotation, mut body) = (false, RowLines::default());
    let mut annotations = BTreeSet::new();
    for (number, line) in numbered_lines(text) {
        let line = line.trim();
        if let Some(title) = line.strip_prefix('>') {
            in_annotation = is_annotation(title);
            if in_annotation {
                annotations.extend(title.split_whitespace().next());
            } else {
                records::add(&mut records, Record::titled(title))?;
                body.start_row();
            }
        } else if !in_annotation && !is_comment(line, records.last()) {
            body.add(records.last_mut(), number, line)?;
        }
    }
    body.finish(name);
    if !annotations.is_empty() {
        let names = Vec::from_iter(annotations).join(", ");
        log::info!("{name}: left out as HH-suite's rows of annotation: {names}");
    }
    for record in records.iter_mut().filter(|record| record.ends_with_stop()) {
        if let Some((title, weight)) = split_weight(&record.title) {
            (record.title, record.weight) = (title.to_owned(), Some(weight));
        }
        if let Some(title) = record.title.strip_suffix(NUCLEIC_TAG) {
            (record.title, record.is_nucleic) = (title.trim_end().to_owned(), true);
        }
    }
    a3m::keep_first_query(&mut records, name);
    a3m::spread_insertions(&mut records)?;
    signs::split_chains(records, name)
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
        if row.is_nucleic() || row.title().ends_with(NUCLEIC_TAG) {
            let _ = write!(out, " {NUCLEIC_TAG}");
        }
        if row.weight() != 1.0 || split_weight(row.title()).is_some() {
            let _ = write!(out, " {WEIGHT_TAG}{}]", row.weight());
        }
        out.push('\n');
        if row.first() != row.implied_first() {
            let _ = write!(out, "#{}", row.first());
        }
        let _ = writeln!(out, "{}*", row.text());
    }
    out
}

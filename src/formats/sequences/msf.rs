//! GCG's MSF. Many programs write wrong lengths and checksums, so the reader trusts only the rows.

use std::collections::HashSet;
use std::fmt::Write;

use super::blocks::{Blocks, is_consensus, is_ruler, note_consensus, push_name, unique_names};
use super::records::Record;
use crate::formats::text::{excerpt, numbered_lines};
use crate::{Alignment, Error, Result, Sequence};

/// It follows `!!AA` or `!!NA`.
const HEADER: &str = "_MULTIPLE_ALIGNMENT 1.0\n\n  MSF: ";
const COLUMNS: usize = 50;
const GROUP: usize = 10;

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    line.ends_with("..") && line.contains("MSF:")
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut lines = numbered_lines(text);
    let header = lines.by_ref().map(|(_, line)| line.trim()).take_while(|&line| line != "//");
    let declared: Vec<&str> = header.filter_map(declared_title).collect();
    // Kalign writes whole titles, spaces and all, in the order of the header.
    let mut expected = declared.iter().cycle().peekable();
    let mut blocks = Blocks::default();
    for (number, line) in lines.filter(|(_, line)| !is_ruler(line)) {
        let letters = |title: &str| {
            line.trim().strip_prefix(title).filter(|rest| rest.starts_with(char::is_whitespace))
        };
        match expected.next_if(|title| letters(title).is_some()) {
            Some(title) => blocks.add_row(number, title, letters(title).unwrap_or_default())?,
            None => blocks.add(number, line)?,
        }
    }
    let mut records = blocks.finish(name)?;
    // Multalin ends with its consensus. In a file of our own, a row of that name is the user's.
    if records.len() > 1
        && !text.get(4..).is_some_and(|rest| rest.starts_with(HEADER))
        && records.pop_if(|last| is_consensus(&last.title)).is_some()
    {
        note_consensus(name);
    }
    records.iter_mut().for_each(|record| record.is_nucleic = text.starts_with("!!NA"));
    let declared: Vec<&str> = declared.into_iter().filter(|title| !is_consensus(title)).collect();
    let found: HashSet<&str> = records.iter().map(|record| record.title.as_str()).collect();
    // Some programs cut long names in the blocks, so a name alone proves nothing.
    match declared.iter().find(|name| !found.contains(*name)) {
        Some(name) if records.len() < declared.len() => Err(Error::new(format!(
            "the header names '{}', but no row below the // does",
            excerpt(name)
        ))),
        _ => Ok(records),
    }
}

/// The text between `Name:` and `Len:`, without the `oo` that Clustal puts there.
fn declared_title(line: &str) -> Option<&str> {
    let rest = line.strip_prefix("Name:")?.trim_start();
    match rest.rsplit_once("Len:") {
        Some((title, _)) => Some(title.trim_end().trim_end_matches(" oo").trim_end()),
        None => rest.split_whitespace().next(),
    }
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let rows: Vec<String> =
        alignment.rows().iter().map(|row| row.text().replace('-', ".")).collect();
    let (length, total) =
        (alignment.width(), rows.iter().map(|row| checksum(row)).sum::<usize>() % 10_000);
    let is_nucleic = alignment.rows().iter().all(Sequence::is_nucleic);
    let (kind, letter) = if is_nucleic { ("NA", 'N') } else { ("AA", 'P') };
    let mut out = format!("!!{kind}{HEADER}{length}  Type: {letter}  Check: {total}  ..\n\n");
    for (name, row) in names.iter().zip(&rows) {
        out += " Name: ";
        push_name(&mut out, name, width);
        let _ = writeln!(out, "  Len: {length}  Check: {:4}  Weight: 1.00", checksum(row));
    }
    out += "\n//\n";
    for start in (0..length).step_by(COLUMNS) {
        out.push('\n');
        for (name, row) in names.iter().zip(&rows) {
            push_name(&mut out, name, width + 1);
            for group in (start..length.min(start + COLUMNS)).step_by(GROUP) {
                out.push(' ');
                out += &row[group..length.min(group + GROUP)];
            }
            out.push('\n');
        }
    }
    out + "\n"
}

/// GCG's checksum: each upper-case character times a counter that runs from 1 to 57.
fn checksum(row: &str) -> usize {
    let terms = row.bytes().zip((1..=57).cycle());
    terms.fold(0, |sum, (letter, count)| {
        (sum + count * usize::from(letter.to_ascii_uppercase())) % 10_000
    })
}

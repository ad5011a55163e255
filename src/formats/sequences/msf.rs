//! GCG's MSF. Many programs write wrong lengths and checksums, so the reader trusts only the rows.

use std::collections::HashSet;
use std::fmt::Write;

use super::blocks::{Blocks, is_ruler, push_name, unique_names};
use super::records::Record;
use crate::formats::text::{excerpt, numbered_lines};
use crate::{Alignment, Error, Result};

const COLUMNS: usize = 50;
const GROUP: usize = 10;

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    line.ends_with("..") && line.contains("MSF:")
}

pub(in crate::formats) fn read(text: &str, _name: &str) -> Result<Vec<Record>> {
    let mut lines = numbered_lines(text);
    let header = lines.by_ref().map(|(_, line)| line.trim()).take_while(|&line| line != "//");
    let declared: Vec<&str> =
        header.filter_map(|line| line.strip_prefix("Name:")?.split_whitespace().next()).collect();
    let mut blocks = Blocks::default();
    for (number, line) in lines.filter(|(_, line)| !is_ruler(line)) {
        blocks.add(number, line)?;
    }
    let records = blocks.finish()?;
    let found: HashSet<&str> = records.iter().map(Record::name).collect();
    // Some programs cut long names in the blocks, so a name alone proves nothing.
    match declared.iter().find(|name| !found.contains(*name)) {
        Some(name) if records.len() < declared.len() => Err(Error::new(format!(
            "the header names '{}', but no row below the // does",
            excerpt(name)
        ))),
        _ => Ok(records),
    }
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let rows: Vec<String> =
        alignment.rows().iter().map(|row| row.text().replace('-', ".")).collect();
    let (length, total) =
        (alignment.width(), rows.iter().map(|row| checksum(row)).sum::<usize>() % 10_000);
    let mut out =
        format!("!!AA_MULTIPLE_ALIGNMENT 1.0\n\n  MSF: {length}  Type: P  Check: {total}  ..\n\n");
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

//! PIR (NBRF): `>P1;name`, a line of description, then letters up to a `*`.

use std::fmt::Write;

use super::records::{self, Record};
use super::titled::{add_line, push_wrapped, split_code};
use crate::formats::text::numbered_lines;
use crate::{Alignment, Result};

fn name_in(line: &str) -> Option<&str> {
    split_code(line.strip_prefix('>')?)
}

/// Without any `*`, such titles are those of a FASTA file that was converted from PIR.
pub(in crate::formats) fn is_mark(line: &str, text: &str) -> bool {
    name_in(line).is_some() && text.contains('*')
}

pub(in crate::formats) fn read(text: &str, _name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let mut lines = numbered_lines(text).map(|(number, line)| (number, line.trim())).peekable();
    while let Some((number, line)) = lines.next() {
        if let Some(title) = line.strip_prefix('>') {
            let mut record = Record::titled(split_code(title).unwrap_or(title));
            let mut description =
                lines.next_if(|(_, line)| name_in(line).is_none() && !is_letters(line));
            if description.is_some_and(|(_, line)| line.is_empty()) {
                description = lines.next_if(|(_, line)| is_modeller(line));
            }
            if let Some((_, description)) = description {
                record.title = format!("{} {description}", record.title);
                let start = description.split(':').nth(2).filter(|_| is_modeller(description));
                record.first = start.and_then(|start| start.trim().parse().ok());
            }
            records::add(&mut records, record)?;
        } else if let Some(record) = records.last_mut().filter(|_| !is_comment(line)) {
            // MODELLER's chain break takes a column, where other rows may have a gap.
            add_line(record, &line.replace('/', "-")).map_err(|error| error.at_line(number))?;
        }
    }
    Ok(records)
}

fn is_comment(line: &str) -> bool {
    line.starts_with("C;") || line.starts_with("R;")
}

/// MODELLER's description: `structureX:1abc:17:A:120:A:...`, whose third field is the first residue.
fn is_modeller(line: &str) -> bool {
    (line.starts_with("structure") || line.starts_with("sequence")) && line.contains(':')
}

/// Whether a line is sequence, in a file that has left the description out.
fn is_letters(line: &str) -> bool {
    let letters = line.strip_suffix('*');
    let plain =
        letters.unwrap_or(line).bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-');
    plain && (letters.is_some() || line.len() >= 40)
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let mut out = String::new();
    for row in alignment.rows() {
        let description = row.title()[row.name().len()..].trim_start();
        // A description that could be misread stays on the title's line.
        let _ = if is_letters(description) || description.starts_with('>') {
            writeln!(out, ">P1;{}\n", row.title())
        } else {
            writeln!(out, ">P1;{}\n{description}", row.name())
        };
        push_wrapped(&mut out, &format!("{}*", row.text()));
    }
    out
}

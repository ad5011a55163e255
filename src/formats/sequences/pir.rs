//! PIR (NBRF): `>P1;name`, a line of description, then letters up to a `*`.

use std::fmt::Write;

use super::modeller;
use super::records::{self, Record};
use super::titled::{RowLines, push_wrapped, split_code};
use crate::formats::text::numbered_lines;
use crate::model::polymer::alphabet::is_rna;
use crate::{Alignment, Result, Sequence};

fn name_in(line: &str) -> Option<&str> {
    split_code(line.strip_prefix('>')?)
}

/// Without any `*`, such titles are those of a FASTA file that was converted from PIR.
pub(in crate::formats) fn is_mark(line: &str, text: &str) -> bool {
    name_in(line).is_some() && text.contains('*')
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let mut body = RowLines::default();
    let mut lines = numbered_lines(text).map(|(number, line)| (number, line.trim())).peekable();
    while let Some((number, line)) = lines.next() {
        if let Some(title) = line.strip_prefix('>') {
            let mut record = Record::titled(split_code(title).unwrap_or(title));
            record.is_nucleic = name_in(line).is_some() && title.starts_with(['D', 'R', 'N']);
            let mut description =
                lines.next_if(|(_, line)| name_in(line).is_none() && !is_letters(line));
            if description.is_some_and(|(_, line)| line.is_empty()) {
                description = lines.next_if(|(_, line)| modeller::is_description(line));
            }
            if let Some((_, description)) = description {
                record.title = format!("{} {description}", record.title);
                record.keeps_dots = modeller::is_description(description);
                record.first = modeller::first_number(description).filter(|_| record.keeps_dots);
            }
            records::add(&mut records, record)?;
            body.start_row();
        } else if !records.is_empty() && !is_comment(line) {
            body.add(records.last_mut(), number, line)?;
        }
    }
    body.finish(name);
    Ok(records)
}

fn is_comment(line: &str) -> bool {
    line.starts_with("C;") || line.starts_with("R;")
}

/// Whether a line is sequence, in a file that has left the description out.
fn is_letters(line: &str) -> bool {
    let letters = line.strip_suffix('*');
    let plain = letters
        .unwrap_or(line)
        .bytes()
        .all(|byte| byte.is_ascii_uppercase() || b"-/".contains(&byte));
    plain && (letters.is_some() || line.len() >= 40)
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    // MODELLER needs its fields in every row, if it is to use any.
    let has_fields = |row: &Sequence| modeller::is_description(row.description());
    let for_modeller = alignment.rows().iter().any(|row| row.origin().is_some() || has_fields(row));
    let mut out = String::new();
    for (row, text) in alignment.rows().iter().zip(modeller::marked_rows(alignment)) {
        let own = row.description();
        let code = match row.is_nucleic() {
            true if is_rna([row]) => "RL",
            true => "DL",
            false => "P1",
        };
        let _ = if for_modeller && !has_fields(row) {
            writeln!(out, ">{code};{}\n{}", row.name(), modeller::description(row, own))
        } else if is_letters(own) || own.starts_with('>') {
            // A description that could be misread stays on the title's line.
            writeln!(out, ">{code};{}\n", row.title())
        } else {
            writeln!(out, ">{code};{}\n{own}", row.name())
        };
        push_wrapped(&mut out, &format!("{text}*"));
    }
    out
}

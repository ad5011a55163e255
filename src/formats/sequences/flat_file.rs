//! The text entries of UniProt and GenPept, of which the name, description and letters are kept.

use super::records::{self, Record};
use crate::formats::text::{numbered_lines, starts_with_any_case};
use crate::{Error, Result};

pub(in crate::formats) fn is_start(line: &str, _text: &str) -> bool {
    starts_with_any_case(line, "LOCUS  ") || line.starts_with("ID   ")
}

pub(in crate::formats) fn read(text: &str, _name: &str) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    let (mut in_letters, mut described) = (false, false);
    for (number, line) in numbered_lines(text) {
        let (key, rest) = line.split_once(' ').unwrap_or((line, ""));
        match (key, records.last_mut()) {
            ("ID" | "LOCUS", _) if !in_letters => {
                let name = rest.split_whitespace().next().unwrap_or("");
                records::add(&mut records, Record::titled(name.trim_end_matches(';')))?;
                described = false;
            }
            ("DE" | "DEFINITION", Some(record)) if !described && !in_letters => {
                record.title = format!("{} {}", record.title, rest.trim());
                described = true;
            }
            ("SQ" | "ORIGIN", _) => in_letters = true,
            ("//", _) => in_letters = false,
            (_, Some(record)) if in_letters => {
                record.extend(line).map_err(|error| error.at_line(number))?
            }
            _ => {}
        }
    }
    if in_letters {
        return Err(Error::new("the last entry does not end with //, so the file may be cut off"));
    }
    Ok(records)
}

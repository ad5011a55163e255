//! Stockholm alignments. Of the markup, only each row's description is kept.

use std::collections::HashMap;
use std::fmt::Write;

use super::blocks::{Blocks, push_name, unique_names};
use super::records::Record;
use crate::formats::text::{numbered_lines, starts_with_any_case};
use crate::{Alignment, Result};

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    // What is pasted from Pfam often lacks the first line.
    starts_with_any_case(line, "# STOCKHOLM")
        || ["#=GF ", "#=GS ", "#=GR ", "#=GC "].iter().any(|tag| line.starts_with(tag))
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    let header = lines.clone().position(|(_, line)| starts_with_any_case(line, "# STOCKHOLM"));
    let mut lines = lines.skip(header.unwrap_or(0));
    let mut blocks = Blocks::default();
    let mut descriptions: HashMap<&str, Vec<&str>> = HashMap::new();
    let mut ended = false;
    for (number, line) in lines.by_ref() {
        if line == "//" {
            ended = true;
            break;
        } else if let Some((row, description)) = description_in(line) {
            descriptions.entry(row).or_default().push(description);
        } else if !line.starts_with('#') {
            blocks.add(number, line)?;
        }
    }
    if !ended {
        log::warn!("{name}: the alignment does not end with //, so the file may be cut off");
    } else if lines.any(|(_, line)| starts_with_any_case(line, "# STOCKHOLM")) {
        log::warn!("{name}: the file holds several alignments, and only the first is read");
    }
    let mut records = blocks.finish(name)?;
    for record in &mut records {
        if let Some(description) = descriptions.remove(record.name()) {
            record.title = format!("{} {}", record.title, description.join(" "));
        }
    }
    Ok(records)
}

/// The name and text of `#=GS name DE text`.
fn description_in(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = line.strip_prefix("#=GS")?.trim_start().split_once(char::is_whitespace)?;
    let (feature, text) = rest.trim_start().split_once(char::is_whitespace)?;
    (feature == "DE").then(|| (name, text.trim_start()))
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let mut out = String::from("# STOCKHOLM 1.0\n");
    for (name, row) in names.iter().zip(alignment.rows()) {
        let description = row.description();
        if !description.is_empty() {
            let _ = writeln!(out, "#=GS {name} DE {description}");
        }
    }
    for (name, row) in names.iter().zip(alignment.rows()) {
        push_name(&mut out, name, width + 2);
        out += row.text();
        out.push('\n');
    }
    out + "//\n"
}

//! Clustal alignments, under the header of any program.

use super::blocks::{Blocks, is_ruler, push_name, unique_names};
use super::records::Record;
use crate::formats::text::{numbered_lines, starts_with_any_case};
use crate::model::GAP;
use crate::{Alignment, Result};

const COLUMNS: usize = 60;

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    starts_with_any_case(line, "CLUSTAL ")
        || starts_with_any_case(line, "CLUSTALW")
        || line == "CLUSTAL"
}

pub(in crate::formats) fn read(text: &str, _name: &str) -> Result<Vec<Record>> {
    let is_header = |line: &str| starts_with_any_case(line.trim_start(), "CLUSTAL");
    read_blocks(numbered_lines(text).skip_while(|(_, line)| !is_header(line)).skip(1))
}

pub(in crate::formats) fn is_unmarked(text: &str) -> bool {
    unmarked_rows(text).is_some()
}

pub(in crate::formats) fn read_unmarked(text: &str, _name: &str) -> Result<Vec<Record>> {
    Ok(unmarked_rows(text).unwrap_or_default())
}

/// Reads blocks under some other first line (MUSCLE, PROBCONS, Kalign), or none. With no mark to go
/// by, the rest must be exactly an alignment.
fn unmarked_rows(text: &str) -> Option<Vec<Record>> {
    let is_row = |line: &str| {
        let mut words = line.split_whitespace().skip(1).filter(|word| !is_ruler(word));
        words.next().is_some_and(|word| Record::default().extend(word).is_ok())
            && words.next().is_none()
    };
    let mut lines = numbered_lines(text).skip_while(|(_, line)| line.trim().is_empty()).peekable();
    let (_, first) = *lines.peek()?;
    if first.to_ascii_lowercase().contains("multiple sequence alignment") {
        return read_blocks(lines.skip(1)).ok();
    }
    let mut after = lines.clone().skip(1);
    if !is_row(first) || after.next()?.1.trim().is_empty() {
        lines.next();
    }
    let tidy = lines.clone().all(|(_, line)| is_markup(line) || is_row(line));
    let records = read_blocks(lines).ok().filter(|_| tidy)?;
    let width = records.first()?.letters.len();
    (records.len() > 1 && width >= 10 && records.iter().all(|record| record.letters.len() == width))
        .then_some(records)
}

/// A blank line, marks of conservation, a ruler, or PROMALS's `Conservation:` and `Consensus_ss:`.
fn is_markup(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("");
    line.bytes().all(|byte| b"*:. \t".contains(&byte))
        || is_ruler(line)
        || (first.starts_with("Cons") && first.ends_with(':'))
}

fn read_blocks<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<Record>> {
    let mut blocks = Blocks::default();
    for (number, line) in lines {
        if line.starts_with("CLUSTAL ") {
            return Err(crate::Error::new("a second alignment starts here")
                .at_line(number)
                .with_hint("give each its own file"));
        }
        blocks.add(number, if is_markup(line) { "" } else { line })?;
    }
    blocks.finish()
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let (rows, indent) = (alignment.rows(), width.max(10) + 6);
    let mut out = String::from("CLUSTAL W multiple sequence alignment\n\n");
    let total = alignment.width();
    for start in (0..total).step_by(COLUMNS) {
        let columns = start..total.min(start + COLUMNS);
        out.push('\n');
        for (name, row) in names.iter().zip(rows) {
            push_name(&mut out, name, indent);
            out += &row.text()[columns.clone()];
            out.push('\n');
        }
        push_name(&mut out, "", indent);
        out.extend(columns.map(|column| {
            let top = rows[0].bytes()[column];
            let same = rows.iter().all(|row| row.bytes()[column].eq_ignore_ascii_case(&top));
            if same && top != GAP { '*' } else { ' ' }
        }));
        out.push('\n');
    }
    out
}

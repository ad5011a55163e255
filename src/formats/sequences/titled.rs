//! What FASTA, A2M and PIR share: a `>` and a title over lines of letters.

use super::records::Record;
use crate::formats::text::excerpt;
use crate::{Error, Result, Sequence};

/// Adds one line of a record's body, and returns what follows the closing `*`.
pub(super) fn add_line<'a>(record: &mut Record, mut line: &'a str) -> Result<&'a str> {
    if let Some((number, rest)) = split_first_number(line).filter(|_| record.letters.is_empty()) {
        let fault =
            |_| Error::new(format!("#{} is too large for a residue number", excerpt(number)));
        record.first = Some(number.parse().map_err(fault)?);
        line = rest;
    }
    if record.terminated {
        return Ok(line);
    }
    let (letters, rest) = line.split_once('*').unwrap_or((line, ""));
    if letters.contains('>') || rest.trim_start().starts_with('>') {
        return Err(Error::new("a '>' stands in the middle of a line")
            .with_hint("files that are joined need a line break between them"));
    }
    record.extend(letters)?;
    record.terminated = letters.len() < line.len();
    Ok(rest)
}

/// Splits `#17` or `#-3` from the letters after it.
pub(super) fn split_first_number(line: &str) -> Option<(&str, &str)> {
    let text = line.strip_prefix('#')?;
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < unsigned.len()).then(|| text.split_at(text.len() - rest.len()))
}

/// The name after a PIR code such as `P1;`.
pub(super) fn split_code(title: &str) -> Option<&str> {
    let (code, name) = title.split_once(';')?;
    matches!(code, "P1" | "F1" | "DL" | "DC" | "RL" | "RC" | "N1" | "N3" | "XX").then_some(name)
}

/// Whether a title is one of HH-suite's rows of secondary structure, confidence or accessibility.
pub(super) fn is_annotation(title: &str) -> bool {
    let name = title.split([' ', '\t']).next().unwrap_or("");
    matches!(name, "ss_pred" | "ss_conf" | "ss_dssp" | "sa_dssp" | "aa_dssp" | "aa_pred")
}

/// A space keeps a title from being taken for the mark of another format.
pub(super) fn push_title(out: &mut String, row: &Sequence) {
    let marked = split_code(row.title()).is_some() || is_annotation(row.title());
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

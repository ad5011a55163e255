//! What FASTA, A2M and PIR share: a `>` and a title over lines of letters.

use super::records::{CHAIN_BREAK, Record};
use crate::formats::text::excerpt;
use crate::{Error, Result, Sequence};

/// The length of the blocks in which databases show a sequence.
pub(super) const BLOCK: usize = 10;

/// Reads the lines below a title, and notes the first text that is no part of any row.
#[derive(Default)]
pub(super) struct RowLines<'a> {
    /// A remark has followed the current row's `*`, so the row is over.
    is_over: bool,
    first_stray: Option<(usize, &'a str)>,
}

impl<'a> RowLines<'a> {
    pub(super) fn start_row(&mut self) {
        self.is_over = false;
    }

    /// Adds a line to `record`, which is `None` above the first title.
    pub(super) fn add(
        &mut self,
        record: Option<&mut Record>,
        number: usize,
        line: &'a str,
    ) -> Result<()> {
        let rest = match record.filter(|_| !self.is_over) {
            Some(record) => add_line(record, line).map_err(|error| error.at_line(number))?,
            None => line,
        };
        self.is_over |= !rest.trim().is_empty();
        if rest.contains(char::is_alphabetic) {
            self.first_stray.get_or_insert((number, rest.trim()));
        }
        Ok(())
    }

    pub(super) fn finish(self, name: &str) {
        if let Some((number, stray)) = self.first_stray {
            let stray = excerpt(stray);
            log::warn!(
                "{name}, line {number}: ignoring text before the first '>' or after a '*': '{stray}'"
            );
        }
    }
}

/// Returns the remark that follows a closing `*`. More letters there make it a stop within the row.
fn add_line<'a>(record: &mut Record, mut line: &'a str) -> Result<&'a str> {
    if let Some((number, rest)) = split_first_number(line).filter(|_| record.letters.is_empty()) {
        let fault =
            |_| Error::new(format!("#{} is too large for a residue number", excerpt(number)));
        record.first = Some(number.parse().map_err(fault)?);
        line = rest;
    }
    let mut rest = line;
    for piece in line.split_inclusive('*') {
        if record.ends_with_stop() && !rest.trim_start().starts_with('>') {
            let touches = rest.len() < line.len() && !piece.starts_with(char::is_whitespace);
            if !goes_on(record, piece, touches) {
                return Ok(rest);
            }
        }
        if piece.contains('>') {
            return Err(Error::new("a '>' stands in the middle of a line")
                .with_hint("files that are joined need a line break between them"));
        }
        for (index, chain) in piece.split([':', '/']).enumerate() {
            record.letters.extend((index > 0).then_some(CHAIN_BREAK));
            record.extend(chain)?;
        }
        record.is_protein = record.ends_with_stop();
        rest = &rest[piece.len()..];
    }
    Ok(rest)
}

/// Whether the text after a `*` is laid out and spelled as the row is, and not as prose.
fn goes_on(record: &Record, text: &str, touches: bool) -> bool {
    /// How far back the row's own case is looked at.
    const RECENT: usize = 200;
    let words: Vec<&str> =
        text.split_whitespace().filter(|word| word.parse::<u64>().is_err()).collect();
    let is_spelled = |word: &&str| {
        word.bytes().all(|sign| sign.is_ascii_alphabetic() || b"-.~_*?!/:".contains(&sign))
    };
    let inner = words.get(usize::from(touches)..words.len().saturating_sub(1)).unwrap_or_default();
    let has_lower_case = text.contains(|c: char| c.is_ascii_lowercase());
    let row_has_it = || record.letters.iter().rev().take(RECENT).any(u8::is_ascii_lowercase);
    words.iter().all(is_spelled)
        && inner.iter().all(|word| word.len() == BLOCK)
        && (!has_lower_case || (touches && words.len() == 1) || row_has_it())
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

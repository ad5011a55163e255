//! The syntax of CIF: words, quoted strings and text fields, grouped into tables.
//!
//! The reader is lenient, because a slip in a header must not keep the coordinates from being read.

use std::fmt::Write;

use memchr::{memchr, memmem};

use crate::formats::text::{line_at, starts_with_any_case};
use crate::{Error, Result};

/// Far more than any category has.
const MOST_COLUMNS: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum CifToken<'a> {
    /// Without its quotes. The unknown `?` and the inapplicable `.` are empty, and `''` is a space.
    Value(&'a str),
    Tag(&'a str),
    Loop,
    Block,
    End,
}

/// Reads one table after another.
pub(super) struct CifReader<'a> {
    text: &'a str,
    /// Where the text after `token` starts.
    offset: usize,
    /// The next token to be used, and where it starts.
    token: CifToken<'a>,
    token_start: usize,
    /// How many `data_` lines have been passed.
    blocks: usize,
    /// Whether a text field has been found to have no end, so that no later one has either.
    endless_field: bool,
    /// An offset and its line, so that a file of many faulty tables is still counted only once.
    counted: (usize, usize),
}

/// A loop, or the tag-value pairs of one category as a single row.
pub(super) struct Category<'r, 'a> {
    reader: &'r mut CifReader<'a>,
    tags: Vec<&'a str>,
    pairs: Option<Vec<&'a str>>,
}

impl<'a> CifReader<'a> {
    pub(super) fn new(text: &'a str, offset: usize) -> Self {
        let mut reader = Self {
            text,
            offset,
            token: CifToken::End,
            token_start: offset,
            blocks: 0,
            endless_field: false,
            counted: (0, 1),
        };
        reader.advance();
        reader
    }

    /// The next table. Rows that were not taken from the last one are passed over.
    pub(super) fn table(&mut self) -> Option<Category<'_, 'a>> {
        let (mut tags, mut values) = (Vec::<&str>::new(), Vec::new());
        loop {
            match self.token {
                CifToken::End => return None,
                CifToken::Loop | CifToken::Tag(_) => break,
                CifToken::Block => self.blocks += 1,
                CifToken::Value(_) => {}
            }
            self.advance();
        }
        let looped = self.token == CifToken::Loop;
        if looped {
            self.advance();
        }
        while let CifToken::Tag(tag) = self.token {
            let other_category = tags.first().is_some_and(|first| category(first) != category(tag));
            if (other_category && !looped) || tags.len() == MOST_COLUMNS {
                break;
            }
            tags.push(tag);
            self.advance();
            if !looped {
                values.push(self.value().unwrap_or(""));
            }
        }
        Some(Category { reader: self, tags, pairs: (!looped).then_some(values) })
    }

    #[inline]
    fn value(&mut self) -> Option<&'a str> {
        let CifToken::Value(value) = self.token else {
            return None;
        };
        self.advance();
        Some(value)
    }

    #[inline]
    fn advance(&mut self) {
        let bytes = self.text.as_bytes();
        let mut start = self.offset;
        let first = loop {
            match bytes.get(start) {
                Some(..=b' ') => start += 1,
                Some(b'#') => start = self.line_end(start),
                Some(&first) => break first,
                None => {
                    self.token = CifToken::End;
                    return;
                }
            }
        };
        self.token_start = start;
        if matches!(first, b'\'' | b'"') || (first == b';' && bytes[..start].ends_with(b"\n")) {
            return self.delimited(start, first);
        }
        let mut end = start + 1;
        while bytes.get(end).is_some_and(|&byte| byte > b' ') {
            end += 1;
        }
        self.offset = end;
        let word = &self.text[start..end];
        self.token = match first {
            b'.' | b'?' if word.len() == 1 => CifToken::Value(""),
            b'_' => CifToken::Tag(word),
            b'l' | b'L' if word.eq_ignore_ascii_case("loop_") => CifToken::Loop,
            b'd' | b'D' if starts_with_any_case(word, "data_") => CifToken::Block,
            _ => CifToken::Value(word),
        };
    }

    fn locate(&mut self, error: Error, offset: usize) -> Error {
        let (start, line) = self.counted;
        self.counted = (offset, line - 1 + line_at(&self.text.as_bytes()[start..], offset - start));
        error.at_line(self.counted.1)
    }

    fn line_end(&self, start: usize) -> usize {
        memchr(b'\n', &self.text.as_bytes()[start..])
            .map_or(self.text.len(), |length| start + length)
    }

    /// A quote closes only before white space, which is why `'O5''` works. One that is never closed
    /// ends with its line.
    fn delimited(&mut self, start: usize, mark: u8) {
        let bytes = self.text.as_bytes();
        let (end, mark_length) = if mark == b';' {
            let length =
                if self.endless_field { None } else { memmem::find(&bytes[start..], b"\n;") };
            self.endless_field = length.is_none();
            length.map_or((self.line_end(start), 0), |length| (start + length, 2))
        } else {
            let closes =
                |at: usize| bytes[at] == mark && bytes.get(at + 1).is_none_or(|&next| next <= b' ');
            let end = (start + 1..bytes.len()).find(|&at| bytes[at] == b'\n' || closes(at));
            end.map_or((bytes.len(), 0), |end| (end, 1))
        };
        self.offset = end + mark_length;
        let value = self.text[start + 1..end].trim_ascii();
        self.token = CifToken::Value(if value.is_empty() { " " } else { value });
    }
}

fn category(tag: &str) -> &str {
    tag.split_once('.').map_or("", |(category, _)| category)
}

impl<'a> Category<'_, 'a> {
    /// In lower case, with its leading underscore.
    pub(super) fn name(&self) -> String {
        category(self.tags.first().unwrap_or(&"")).to_ascii_lowercase()
    }

    /// Where a row holds this item. For an item that the table lacks, a place that is always empty.
    pub(super) fn column(&self, item: &str) -> usize {
        let named =
            |tag: &&str| tag.split_once('.').is_some_and(|(_, own)| own.eq_ignore_ascii_case(item));
        self.tags.iter().position(named).unwrap_or(self.tags.len())
    }

    /// How many `data_` lines come before it.
    pub(super) fn block(&self) -> usize {
        self.reader.blocks
    }

    pub(super) fn has(&self, item: &str) -> bool {
        self.column(item) < self.tags.len()
    }

    /// Calls `take` on each row, and gives its errors the row's line.
    pub(super) fn for_each_row(self, mut take: impl FnMut(&[&'a str]) -> Result<()>) -> Result<()> {
        let (reader, width) = (self.reader, self.tags.len());
        if let Some(mut row) = self.pairs {
            row.push("");
            return take(&row).map_err(|error| reader.locate(error, reader.token_start));
        }
        let mut row = vec![""; width + 1];
        while width > 0 && matches!(reader.token, CifToken::Value(_)) {
            let start = reader.token_start;
            for (count, place) in row[..width].iter_mut().enumerate() {
                *place = reader.value().ok_or_else(|| {
                    let cause =
                        format!("the last row of a table has {count} of its {width} values");
                    let hint = "the file may be cut off, or a row may lack a value";
                    reader.locate(Error::new(cause).with_hint(hint), start)
                })?;
            }
            take(&row).map_err(|error| reader.locate(error, start))?;
        }
        Ok(())
    }
}

/// Appends a value and a space, with quotes if it needs them. An empty value is written as `absent`.
pub(super) fn push_value(out: &mut String, value: &str, absent: &str) {
    let plain = value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-*".contains(&byte));
    let closes = |quote: &str| {
        value
            .match_indices(quote)
            .any(|(at, _)| value.as_bytes().get(at + 1).is_some_and(|&next| next <= b' '))
    };
    let (open, close) = match value {
        "" => (absent, ""),
        _ if plain => ("", ""),
        _ if value.contains('\n') || (closes("'") && closes("\"")) => ("\n;", "\n;"),
        _ if closes("\"") || (!value.contains('\'') && value.contains('"')) => ("'", "'"),
        _ => ("\"", "\""),
    };
    out.extend([open, value, close, " "]);
}

pub(super) fn start_loop<'a>(
    out: &mut String,
    category: &str,
    items: impl IntoIterator<Item = &'a str>,
) {
    *out += "#\nloop_\n";
    for item in items {
        let _ = writeln!(out, "_{category}.{item}");
    }
}

pub(super) fn push_row<'a>(out: &mut String, values: impl IntoIterator<Item = &'a str>) {
    for value in values {
        push_value(out, value, "?");
    }
    out.push('\n');
}

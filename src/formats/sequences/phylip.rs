//! PHYLIP: strict or relaxed names, interleaved or sequential rows.
//!
//! A file does not say which it is, so each reading is tried against the counts on its first line.

use super::blocks::{push_name, unique_names};
use super::records::{self, Record};
use super::signs::repeat_first_row;
use crate::formats::text::numbered_lines;
use crate::{Alignment, Error, Result};

/// A strict name takes exactly this many characters, and may hold spaces or touch the letters.
const STRICT_NAME: usize = 10;

#[derive(Clone, Copy)]
struct PhylipReading {
    rows: usize,
    columns: usize,
    strict: bool,
    interleaved: bool,
}

/// Two counts, and perhaps letters for options.
pub(in crate::formats) fn is_start(line: &str, _text: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_count = |word: Option<&str>| word.is_some_and(|word| word.parse::<usize>().is_ok());
    is_count(words.next()) && is_count(words.next()) && words.all(|option| option.len() == 1)
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut lines = numbered_lines(text).filter(|(_, line)| !line.trim().is_empty());
    let (start, header) = lines.next().unwrap_or_default();
    let mut counts = header.split_whitespace().flat_map(str::parse);
    let (rows, columns): (usize, usize) = (counts.next().unwrap_or(0), counts.next().unwrap_or(0));
    // Should both orders fit, a name alone on its line or an indented second line means sequential.
    let mut body = lines.clone().map(|(_, line)| line);
    let (first, second) = (body.next().unwrap_or(""), body.next().unwrap_or(""));
    let indent = |line: &str| line.len() - line.trim_start().len();
    let likely = indent(first) >= indent(second) && first.split_whitespace().nth(1).is_some();
    for (strict, interleaved) in
        [(false, likely), (true, likely), (false, !likely), (true, !likely)]
    {
        let mut rest = lines.clone().map(|(_, line)| line);
        let Some(mut records) =
            (PhylipReading { rows, columns, strict, interleaved }).attempt(&mut rest)?
        else {
            continue;
        };
        match rest.next().map(str::trim_start) {
            None => {}
            // Bootstrap replicates and trees follow a line of counts.
            Some(line)
                if line.split_whitespace().all(|word| word.parse::<usize>().is_ok())
                    || line.starts_with('(') =>
            {
                log::warn!(
                    "{name}: the file goes on after its first alignment, and only that is read"
                );
            }
            Some(_) => continue,
        }
        repeat_first_row(&mut records, name);
        return Ok(records);
    }
    let cause = format!(
        "this seems to be PHYLIP, but what follows is not {rows} rows of {columns} columns"
    );
    Err(Error::new(cause)
        .at_line(start)
        .with_hint("check the two counts, and that the file is not cut off"))
}

impl PhylipReading {
    /// The rows, if this reading gives each of them exactly its columns.
    fn attempt<'a>(self, lines: &mut impl Iterator<Item = &'a str>) -> Result<Option<Vec<Record>>> {
        let add = |record: &mut Record, letters: Option<&str>| {
            letters.is_some_and(|letters| record.extend(letters).is_ok())
        };
        let mut records = Vec::new();
        for _ in 0..self.rows {
            let Some((name, letters)) = lines.next().map(|line| self.split_name(line)) else {
                return Ok(None);
            };
            let mut record = Record { keeps_dots: true, ..Record::titled(name) };
            let mut sound = add(&mut record, Some(letters));
            while sound && !self.interleaved && record.letters.len() < self.columns {
                sound = add(&mut record, lines.next());
            }
            if !sound {
                return Ok(None);
            }
            records::add(&mut records, record)?;
        }
        while records.first().is_some_and(|first| first.letters.len() < self.columns) {
            if !records.iter_mut().all(|record| add(record, lines.next())) {
                return Ok(None);
            }
        }
        Ok(records.iter().all(|record| record.letters.len() == self.columns).then_some(records))
    }

    fn split_name(self, line: &str) -> (&str, &str) {
        if self.strict {
            line.split_at(
                line.char_indices().nth(STRICT_NAME).map_or(line.len(), |(index, _)| index),
            )
        } else {
            line.trim_start().split_once(char::is_whitespace).unwrap_or((line, ""))
        }
    }
}

/// Relaxed PHYLIP with a row on each line. Where names are short, strict readers take it too.
pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let (names, width) = unique_names(alignment);
    let mut out = format!(" {} {}\n", alignment.len(), alignment.width());
    for (name, row) in names.iter().zip(alignment.rows()) {
        push_name(&mut out, name, width.max(STRICT_NAME) + 2);
        out += row.text();
        out.push('\n');
    }
    out
}

//! NEXUS: the matrix of a DATA or CHARACTERS block, plain or interleaved.

use std::collections::HashMap;
use std::fmt::Write;

use super::blocks::{push_name, unique_names};
use super::records::{self, Record};
use super::signs;
use crate::formats::text::{excerpt, starts_with_any_case};
use crate::model::limits::push;
use crate::model::polymer::alphabet::is_rna;
use crate::{Alignment, Error, Result, Sequence};

pub(in crate::formats) fn is_start(line: &str, _text: &str) -> bool {
    starts_with_any_case(line, "#NEXUS")
}

/// A word without its quotes, and the number of its line.
type NumberedWord = (String, usize);

/// What the commands above a matrix say of it, by keyword in lower case.
type MatrixSettings = HashMap<String, String>;

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut words = Words { rest: text, line: 1 };
    words.next();
    let (mut settings, mut in_data, mut found) = (MatrixSettings::new(), false, None);
    while let Some(command) = words.command()? {
        let Some(((keyword, line), rest)) = command.split_first() else {
            continue;
        };
        match keyword.to_ascii_lowercase().as_str() {
            "begin" => {
                let is_named =
                    |name| rest.first().is_some_and(|own| own.0.eq_ignore_ascii_case(name));
                in_data = is_named("data") || is_named("characters");
            }
            // The count of rows may come from a TAXA block.
            "dimensions" => add_settings(&mut settings, rest),
            "format" if in_data => add_settings(&mut settings, rest),
            "matrix" if in_data && found.is_some() => {
                log::warn!("{name}: the file holds several alignments, and only the first is read");
                break;
            }
            "matrix" if in_data => {
                found = Some(matrix(rest, &settings, name).map_err(|error| error.at_line(*line))?);
            }
            _ => {}
        }
    }
    found.ok_or_else(|| Error::new("this NEXUS file has no DATA or CHARACTERS block with a MATRIX"))
}

fn add_settings(settings: &mut MatrixSettings, words: &[NumberedWord]) {
    let spaced: String = words.iter().map(|(word, _)| word.replace('=', " = ") + " ").collect();
    let mut words = spaced.split_whitespace().peekable();
    while let Some(key) = words.next() {
        let value = words.next_if_eq(&"=").and_then(|_| words.next()).unwrap_or("yes");
        settings.insert(key.to_ascii_lowercase(), value.trim_matches(['"', '\'']).to_owned());
    }
}

fn matrix(words: &[NumberedWord], settings: &MatrixSettings, name: &str) -> Result<Vec<Record>> {
    let is_on =
        |key: &str| settings.get(key).is_some_and(|value| !value.eq_ignore_ascii_case("no"));
    if let Some(layout) = ["transpose", "nolabels", "tokens"].into_iter().find(|key| is_on(key)) {
        return Err(Error::new(format!("a matrix with {} cannot be read", layout.to_uppercase())));
    }
    let count = |key: &str| settings.get(key).and_then(|count| count.parse::<usize>().ok());
    let (rows, columns) = (count("ntax"), count("nchar"));
    let fits = |records: &Vec<Record>| {
        rows.is_none_or(|rows| rows == records.len())
            && records.iter().all(|record| columns.is_none_or(|all| all == record.letters.len()))
    };
    // Not every program says that it interleaves, so the counts decide.
    let mut read = interleaved(words, settings);
    if let Some(columns) = columns.filter(|_| !is_on("interleave")) {
        read = match sequential(words, columns, settings) {
            Ok(records) if fits(&records) => Ok(records),
            _ => read,
        };
    }
    let mut records = read?;
    if !fits(&records) {
        let [rows, columns] = [rows.unwrap_or(records.len()), columns.unwrap_or(0)];
        return Err(Error::new(format!("the matrix is not {rows} rows of {columns} columns"))
            .with_hint("check NTAX and NCHAR, and that the file is not cut off"));
    }
    signs::repeat_first_row(&mut records, name);
    let is =
        |kind: &str| settings.get("datatype").is_some_and(|own| own.eq_ignore_ascii_case(kind));
    for record in &mut records {
        record.is_protein = is("protein");
        record.is_nucleic = is("dna") || is("rna") || is("nucleotide");
    }
    Ok(records)
}

/// Each line starts with a name.
fn interleaved(words: &[NumberedWord], settings: &MatrixSettings) -> Result<Vec<Record>> {
    let (mut records, mut places) = (Vec::new(), HashMap::new());
    for line in words.chunk_by(|a, b| a.1 == b.1) {
        let place = *places.entry(&line[0].0).or_insert(records.len());
        if place == records.len() {
            records::add(&mut records, Record::titled(&line[0].0))?;
        }
        line[1..].iter().try_for_each(|word| extend(&mut records[place], word, settings))?;
    }
    Ok(records)
}

/// A name follows each full row, wherever the lines end.
fn sequential(
    words: &[NumberedWord],
    columns: usize,
    settings: &MatrixSettings,
) -> Result<Vec<Record>> {
    let mut records: Vec<Record> = Vec::new();
    for word in words {
        match records.last_mut().filter(|record| record.letters.len() < columns) {
            Some(record) => extend(record, word, settings)?,
            None => records::add(&mut records, Record::titled(&word.0))?,
        }
    }
    Ok(records)
}

/// Spells the file's own signs as usual. A choice of residues, `{DN}` or `(DN)`, is an unknown one.
fn extend(
    record: &mut Record,
    (word, line): &NumberedWord,
    settings: &MatrixSettings,
) -> Result<()> {
    let sign = |key: &str| settings.get(key).and_then(|value| value.chars().next());
    let (gap, missing, repeat) = (sign("gap"), sign("missing"), sign("matchchar"));
    let mut characters = word.chars();
    let mut plain = String::with_capacity(word.len());
    while let Some(character) = characters.next() {
        plain.push(match character {
            '{' | '(' if characters.any(|c| c == '}' || c == ')') => '?',
            _ if Some(character) == gap => '-',
            _ if Some(character) == repeat => '.',
            _ if Some(character) == missing && !"Xx-".contains(character) => '?',
            '.' if repeat.is_some() => '-',
            _ => character,
        });
    }
    record.keeps_dots = true;
    record.extend(&plain).map_err(|error| error.at_line(*line))
}

struct Words<'a> {
    rest: &'a str,
    line: usize,
}

impl Words<'_> {
    /// The words up to the next `;`.
    fn command(&mut self) -> Result<Option<Vec<NumberedWord>>> {
        let mut words: Vec<NumberedWord> = Vec::new();
        loop {
            self.pass_blanks();
            if let Some(rest) = self.rest.strip_prefix(';') {
                self.rest = rest;
                return Ok(Some(words));
            }
            match (self.next(), words.first()) {
                (Some(word), _) => push(&mut words, word)?,
                (None, Some((keyword, line))) if keyword.eq_ignore_ascii_case("matrix") => {
                    let cause = format!("{} has no closing ';'", excerpt(keyword));
                    return Err(Error::new(cause)
                        .at_line(*line)
                        .with_hint("the file may be cut off"));
                }
                (None, _) => return Ok(None),
            }
        }
    }

    fn take(&mut self, length: usize) -> &str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    /// Passes white space, and comments in square brackets, which nest.
    fn pass_blanks(&mut self) {
        let mut depth = 0_usize;
        let is_word = |character: char| {
            let inside = depth > 0 || character == '[';
            depth = (depth + usize::from(character == '['))
                .saturating_sub(usize::from(character == ']'));
            !inside && !character.is_whitespace()
        };
        self.take(self.rest.find(is_word).unwrap_or(self.rest.len()));
    }

    fn next(&mut self) -> Option<NumberedWord> {
        self.pass_blanks();
        let (line, first) = (self.line, self.rest.chars().next()?);
        if first == '\'' || first == '"' {
            // Within quotes, a quote is written twice.
            let mut pieces = Vec::new();
            while self.rest.starts_with(first) {
                let end = self.rest[1..].find(first).map_or(self.rest.len(), |end| end + 2);
                pieces.push(self.take(end)[1..].trim_end_matches(first).to_owned());
            }
            return Some((pieces.join(&first.to_string()), line));
        }
        let mut in_choice = false;
        let ends = |character: char| {
            in_choice = "{(".contains(character) || (in_choice && !"})".contains(character));
            "[;\n".contains(character) || (character.is_whitespace() && !in_choice)
        };
        let length = self.rest.find(ends).unwrap_or(self.rest.len());
        Some((self.take(length).to_owned(), line))
    }
}

pub(in crate::formats) fn write(alignment: &Alignment) -> String {
    let quoted = |name: String| {
        let is_plain =
            name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte));
        if is_plain { name } else { format!("'{}'", name.replace('\'', "''")) }
    };
    let names: Vec<String> = unique_names(alignment).0.into_iter().map(quoted).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut out = String::from("#NEXUS\n\nBEGIN DATA;\n");
    let _ = writeln!(out, "  DIMENSIONS NTAX={} NCHAR={};", alignment.len(), alignment.width());
    let kind = match alignment.rows().iter().all(Sequence::is_nucleic) {
        true if is_rna(alignment.rows()) => "RNA",
        true => "DNA",
        false => "PROTEIN",
    };
    let _ = writeln!(out, "  FORMAT DATATYPE={kind} MISSING=? GAP=-;\n  MATRIX");
    for (name, row) in names.iter().zip(alignment.rows()) {
        push_name(&mut out, name, width + 2);
        out += row.text();
        out.push('\n');
    }
    out + "  ;\nEND;\n"
}

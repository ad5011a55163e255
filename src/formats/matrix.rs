//! Comparison matrices: a line of letters over a full or lower-triangular table.
//!
//! NCBI's layout has `#` comments above that, and SEQUOIA's a title.

use std::fmt::Write;

use super::paths::stem;
use super::text::{excerpt, numbered_lines};
use crate::{Error, Matrix, Result};

/// Sums of scores must stay well inside single precision.
const LARGEST_SCORE: f64 = 1e6;
/// The alphabet and a few signs, such as `*` for a stop.
const MOST_SYMBOLS: usize = 32;

/// The table in SEQUOIA's layout, with every digit, so that it reads back the same.
pub(crate) fn matrix_text(matrix: &Matrix) -> String {
    let letters = || matrix.letters().iter().map(|&letter| char::from(letter));
    let row = |a| letters().map(move |b| matrix.score(a, b).to_string());
    let width = 1 + letters().flat_map(row).map(|score| score.len()).max().unwrap_or(0);
    let mut text = format!("{}\n ", matrix.name());
    for letter in letters() {
        let _ = write!(text, "{letter:>width$}");
    }
    for letter in letters() {
        let _ = write!(text, "\n{letter}");
        for score in row(letter) {
            let _ = write!(text, "{score:>width$}");
        }
    }
    text + "\n"
}

pub(super) fn is_matrix(text: &str) -> bool {
    find_heading(text).is_some()
}

/// `None` if the text has no line of letters with a row of scores below it.
pub(super) fn read(text: &str, name: &str) -> Option<Result<Matrix>> {
    let (heading, symbols) = find_heading(text)?;
    let title = content(text).next().filter(|&(number, _)| number < heading);
    let title = title.map_or(stem(name), |(_, line)| line);
    let rows = content(text).filter(|&(number, _)| number > heading);
    Some(read_rows(rows, &symbols).map(|rows| {
        let kept: Vec<usize> =
            (0..symbols.len()).filter(|&i| symbols[i].is_ascii_alphabetic()).collect();
        let letters: Vec<u8> = kept.iter().map(|&i| symbols[i]).collect();
        let score = |i: usize, j: usize| *rows[i].get(j).unwrap_or_else(|| &rows[j][i]);
        if kept.iter().any(|&i| kept.iter().any(|&j| score(i, j) != score(j, i))) {
            log::warn!("{name}: the matrix is not symmetric");
        }
        Matrix::from_fn(title, &letters, |i, j| score(kept[i], kept[j]))
    }))
}

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// The line number and symbols of the heading.
fn find_heading(text: &str) -> Option<(usize, Vec<u8>)> {
    content(text).zip(content(text).skip(1)).find_map(|((number, line), (_, below))| {
        let symbols = symbols_of(line)?;
        let (label, mut scores) = split_row(below);
        let numeric = scores.next()?.replace(',', ".").parse::<f64>().is_ok_and(f64::is_finite);
        let spaced = line.split_whitespace().count() == symbols.len();
        (numeric && label.map_or(spaced, |label| symbols.contains(&label)))
            .then_some((number, symbols))
    })
}

fn symbol(byte: u8) -> Option<u8> {
    (byte.is_ascii_alphabetic() || b"*-?.".contains(&byte)).then(|| byte.to_ascii_uppercase())
}

/// Single letters with spaces between, or all in one word.
fn symbols_of(line: &str) -> Option<Vec<u8>> {
    let letters = line.bytes().filter(|byte| !byte.is_ascii_whitespace());
    let symbols: Vec<u8> = letters.take(MOST_SYMBOLS + 1).map(symbol).collect::<Option<_>>()?;
    let words = line.split_whitespace().count();
    let some_letter = symbols.iter().any(u8::is_ascii_alphabetic);
    (some_letter && symbols.len() <= MOST_SYMBOLS && (words == 1 || words == symbols.len()))
        .then_some(symbols)
}

/// A row's letter, if it has one, and its scores.
fn split_row(line: &str) -> (Option<u8>, std::str::SplitWhitespace<'_>) {
    let label = match line.as_bytes() {
        [b'-' | b'.', next, ..] if !next.is_ascii_whitespace() => None,
        [first] | [first, b' ' | b'\t' | b'-' | b'0'..=b'9', ..] => symbol(*first),
        _ => None,
    };
    (label, line[usize::from(label.is_some())..].split_whitespace())
}

/// The rows in the order of `symbols`. Each is full, or each ends at the diagonal.
fn read_rows<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
    symbols: &[u8],
) -> Result<Vec<Vec<f64>>> {
    if let Some(twice) = (1..symbols.len()).find(|&i| symbols[..i].contains(&symbols[i])) {
        return Err(Error::new(format!(
            "the matrix has two columns for {}",
            char::from(symbols[twice])
        )));
    }
    let mut rows = vec![Vec::new(); symbols.len()];
    let mut triangular = None;
    for (count, (number, line)) in lines.take(symbols.len()).enumerate() {
        if symbols_of(line).as_deref() == Some(symbols) {
            break;
        }
        let fault = |cause: String| Error::new(cause).at_line(number);
        let (label, words) = split_row(line);
        let label = label.unwrap_or(symbols[count]);
        let letter = char::from(label);
        let index = symbols.iter().position(|&symbol| symbol == label);
        let index = index.ok_or_else(|| fault(format!("row {letter} has no column")))?;
        let scores = words
            .map(parse_score)
            .collect::<Result<Vec<f64>>>()
            .map_err(|error| error.at_line(number))?;
        let triangular =
            *triangular.get_or_insert(scores.len() == index + 1 && scores.len() < symbols.len());
        let expected = if triangular { index + 1 } else { symbols.len() };
        if scores.len() != expected {
            return Err(fault(format!("row {letter} has {} scores, not {expected}", scores.len())));
        }
        if !std::mem::replace(&mut rows[index], scores).is_empty() {
            return Err(fault(format!("the matrix has two rows for {letter}")));
        }
    }
    match symbols
        .iter()
        .zip(&rows)
        .find(|(symbol, row)| symbol.is_ascii_alphabetic() && row.is_empty())
    {
        Some((&missing, _)) => {
            Err(Error::new(format!("the matrix has no row for {}", char::from(missing))))
        }
        None => Ok(rows),
    }
}

fn parse_score(word: &str) -> Result<f64> {
    let score = word.parse().ok().filter(|score: &f64| score.abs() <= LARGEST_SCORE);
    score.ok_or_else(|| {
        Error::new(format!("'{}' is not a score", excerpt(word)))
            .with_hint("scores are numbers like -1 or 2.5, of at most a million")
    })
}

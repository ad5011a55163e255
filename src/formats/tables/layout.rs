//! Where a table lies in its file: the separator, the header below any titles, and the rows.

use std::collections::HashSet;

use super::cells::{EMPTY_ROW, number, unguarded};
use crate::formats::text::{excerpt, line_at};
use crate::{Error, Result};

/// Titles, and the rows that show the separator, are sought within this many rows of the top.
const SAMPLE: usize = 100;

/// What the user says of the header.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum HeaderLine {
    #[default]
    Unknown,
    /// On this line, counted from 1.
    At(usize),
    /// Every row is data, and the columns are known by their numbers.
    Absent,
}

pub(super) struct TableRow {
    pub(super) line: usize,
    /// A blank row is above it.
    after_blank: bool,
    cells: csv::StringRecord,
}

impl TableRow {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or("")
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(|cell| !cell.trim().is_empty())
    }

    /// The number of cells, up to the last that is filled.
    fn extent(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&column| !self.cell(column).trim().is_empty())
            .map_or(0, |last| last + 1)
    }

    fn has_number(&self) -> bool {
        self.filled().any(is_number)
    }

    /// Whether it has a number wherever the other row has one, as no row of names would. Whole
    /// numbers above nothing but fractions, such as years, are names.
    fn has_numbers_of(&self, other: &Self) -> bool {
        let mut numbers = other.cells.iter().enumerate().filter(|(_, cell)| is_number(cell));
        let is_label = |(column, below): (usize, &str)| {
            self.cell(column).parse::<i64>().is_ok() && below.contains(['.', ','])
        };
        !numbers.clone().all(is_label) && numbers.all(|(column, _)| is_number(self.cell(column)))
    }
}

fn is_number(cell: &str) -> bool {
    number(cell, '.').or_else(|| number(cell, ',')).is_some()
}

pub(super) struct CellGrid {
    pub(super) separator: u8,
    /// Each column's place in a row, and its name.
    pub(super) columns: Vec<(usize, String)>,
    pub(super) rows: Vec<TableRow>,
}

pub(super) fn find(
    text: &str,
    name: &str,
    separator: Option<u8>,
    given: HeaderLine,
) -> Result<CellGrid> {
    let header = if let HeaderLine::At(line) = given { Some(line) } else { None };
    let (text, first_line, declared) = without_wrapping(text, header);
    let separator = separator.or(declared).unwrap_or_else(|| guess_separator(text, name));
    let mut rows: Vec<TableRow> = rows_of(text, separator, first_line).collect();
    require_closed_quotes(text, &rows)?;
    if given == HeaderLine::Absent {
        let comments = rows.iter().take_while(|row| row.cell(0).starts_with('#')).count();
        if comments > 0 {
            log::info!("{name}: the # comments at the top are passed over");
            rows.drain(..comments);
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        warn_of_short_row(&rows, width, "others", name);
        let columns = (0..width).map(|column| (column, (column + 1).to_string())).collect();
        return Ok(CellGrid { separator, columns, rows });
    }
    let start = if header.is_some() { 0 } else { header_place(&rows).unwrap_or(0) };
    let Some(header) = rows.drain(..rows.len().min(start + 1)).next_back() else {
        return Ok(CellGrid { separator, columns: Vec::new(), rows });
    };
    if start > 0 {
        log::info!("{name}: the header is taken from line {}, below the titles", header.line);
    }
    if given == HeaderLine::Unknown && header.has_numbers_of(rows.first().unwrap_or(&header)) {
        log::warn!(
            "{name}, line {0}: this row looks like data, but is read as the header; give #{{ header: false }} if there is none, or #{{ header: {0} }}",
            header.line
        );
    }
    let (count, width) = (rows.len(), header.cells.len());
    rows.retain(|row| width < 2 || row.cells != header.cells);
    if rows.len() < count {
        log::info!("{name}: the header comes again, as in joined files, and is left out there");
    }
    if let Some(long) = rows.iter().find(|row| row.extent() > width) {
        let cause = format!("this row has {} cells, and the header has {width}", long.cells.len());
        return Err(Error::new(cause).at_line(long.line));
    }
    warn_of_short_row(&rows, header.extent(), "the header", name);
    if let Some(last) = rows.last().filter(|row| row.cell(0).trim().eq_ignore_ascii_case("total")) {
        log::warn!(
            "{name}, line {}: this looks like a row of totals, but is read as data",
            last.line
        );
    }
    Ok(CellGrid { separator, columns: named_columns(&header, &rows)?, rows })
}

fn warn_of_short_row(rows: &[TableRow], width: usize, than: &str, name: &str) {
    if let Some(short) = rows.iter().find(|row| row.cells.len() < width) {
        log::warn!(
            "{name}, line {}: this row has fewer cells than {than}; the rest are read as empty",
            short.line
        );
    }
}

/// The text from the header's line, or within Markdown's fence or below Excel's `sep=;`. Also the
/// number of its first line, and that separator.
fn without_wrapping(text: &str, header: Option<usize>) -> (&str, usize, Option<u8>) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    let declared =
        if let [b's', b'e', b'p', b'=', mark] = *first.as_bytes() { Some(mark) } else { None };
    let fenced = rest.trim_end().strip_suffix("```").filter(|_| first.starts_with("```"));
    match (header, fenced) {
        (Some(line), _) => (text.splitn(line, '\n').nth(line - 1).unwrap_or(""), line, declared),
        (None, Some(inside)) => (inside, 2, None),
        (None, None) if declared.is_some() => (rest, 2, declared),
        (None, None) => (text, 1, None),
    }
}

/// The rows that are not blank.
fn rows_of(text: &str, separator: u8, first_line: usize) -> impl Iterator<Item = TableRow> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).flexible(true).has_headers(false);
    // With tabs, a space belongs to the text. After a comma it is only a habit.
    builder.trim(if separator == b'\t' { csv::Trim::None } else { csv::Trim::All });
    let (mut counted, mut line, mut was_blank) = (0, first_line, false);
    // Flexible rows of valid text give no errors.
    builder.from_reader(text.as_bytes()).into_records().flatten().filter_map(move |cells| {
        let offset = cells.position().map_or(counted, |at| at.byte() as usize);
        let blank_lines =
            text.as_bytes()[offset..].iter().take_while(|&&byte| byte == b'\n').count();
        let start = offset + blank_lines;
        line += line_at(&text.as_bytes()[counted..], start - counted) - 1;
        counted = start;
        let row = TableRow { line, after_blank: was_blank || blank_lines > 0, cells };
        let is_marked = || {
            let line = text.get(start..).and_then(|rest| rest.lines().next()).unwrap_or("");
            line.trim_end_matches(char::from(separator)) == EMPTY_ROW
        };
        was_blank = row.extent() == 0 && !is_marked();
        (!was_blank).then_some(row)
    })
}

/// A tab, unless there is none and another separator gives the header and most rows the same width.
fn guess_separator(text: &str, name: &str) -> u8 {
    let sample = |separator| rows_of(text, separator, 1).take(SAMPLE).collect::<Vec<TableRow>>();
    let width = |separator| {
        let rows = sample(separator);
        let table = &rows[header_place(&rows).unwrap_or(0)..];
        let width = table.first()?.cells.len();
        let even = table.iter().filter(|row| row.cells.len() == width).count();
        (width > 1 && 2 * even > table.len()).then_some(width)
    };
    let tabbed = sample(b'\t');
    if width(b'\t').is_some() || tabbed.first().is_some_and(|row| row.cells.len() > 1) {
        return b'\t';
    }
    let fitting =
        [(b',', "commas"), (b';', "semicolons")].map(|(mark, word)| (width(mark), mark, word));
    match fitting.into_iter().max() {
        Some((Some(_), separator, word)) => {
            log::info!("{name}: read as a table parted by {word}");
            separator
        }
        _ => b'\t',
    }
}

/// The header is the first row that is as wide as the table, if all above it can be titles.
fn header_place(rows: &[TableRow]) -> Option<usize> {
    let sample = &rows[..rows.len().min(SAMPLE)];
    let is_comment = |row: &TableRow| row.cell(0).starts_with('#');
    let width = sample.iter().filter(|row| !is_comment(row)).map(TableRow::extent).max()?;
    let place = sample.iter().enumerate().position(|(place, row)| {
        // A header may itself start with #, but then it is the last such line.
        let is_remark = is_comment(row) && sample.get(place + 1).is_some_and(is_comment);
        row.extent() == width && !(is_remark && width > 1)
    })?;
    let (titles, header, body) = (&sample[..place], &sample[place], &sample[place + 1..]);
    let is_set_apart = header.after_blank || titles.iter().all(is_comment);
    // A row of data has numbers where the rows below it have them.
    let heads_numbers =
        titles.iter().all(|title| !title.has_number() || title.filled().count() <= 2)
            && body.first().is_some_and(TableRow::has_number);
    let is_padded =
        titles.iter().all(|title| title.cells.len() == width && title.filled().count() == 1);
    (!header.has_number() && (is_set_apart || heads_numbers || (is_padded && width > 2)))
        .then_some(place)
}

/// A quote that is never closed takes the rest of the file into one cell.
fn require_closed_quotes(text: &str, rows: &[TableRow]) -> Result<()> {
    let runs_on = |row: &&TableRow| {
        row.cells.iter().next_back().is_some_and(|cell| cell.trim_end().contains('\n'))
    };
    match rows.last().filter(runs_on) {
        Some(row) if text.matches('"').count() % 2 == 1 => {
            Err(Error::new("a quote (\") opens a cell here and is never closed").at_line(row.line))
        }
        _ => Ok(()),
    }
}

/// Without the columns that have neither a name nor a value, which a separator at the end makes.
fn named_columns(header: &TableRow, rows: &[TableRow]) -> Result<Vec<(usize, String)>> {
    let used = rows.iter().map(TableRow::extent).fold(header.extent(), usize::max);
    let is_void = |&(column, name): &(usize, &str)| {
        name.is_empty() && rows.iter().all(|row| row.cell(column).trim().is_empty())
    };
    let names = header.cells.iter().take(used).map(|name| unguarded(name.trim())).enumerate();
    let (mut columns, mut seen) = (Vec::new(), HashSet::new());
    for (column, name) in names.filter(|column| !is_void(column)) {
        if !seen.insert(name) {
            return Err(Error::new(format!("two columns are named '{}'", excerpt(name)))
                .at_line(header.line)
                .with_hint(
                    "if the header is on another line, give its number, as in #{ header: 3 }; if there is none, #{ header: false }",
                ));
        }
        columns.push((column, name.to_owned()));
    }
    Ok(columns)
}

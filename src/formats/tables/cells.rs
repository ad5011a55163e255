//! What one cell of a table spells.

/// A spreadsheet would run text that starts with one of these, so it is written after a `'`.
const FORMULA_STARTS: [char; 5] = ['=', '+', '-', '@', '\''];

/// How R, pandas and spreadsheets spell a missing value.
const MISSING: [&str; 8] = ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];

/// Starts a row whose cells are all empty, which would otherwise pass for a blank line.
pub(crate) const EMPTY_ROW: &str = "\"\"";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Missing,
    Flag(bool),
    Whole(i64),
    Real(f64),
    Text(String),
}

/// The text as a cell of a tab-separated line.
pub(crate) fn cell_text(mut text: String) -> String {
    if text.starts_with(FORMULA_STARTS) && plain_number(&text).is_none() {
        text.insert(0, '\'');
    }
    if text.contains(['\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// Without the `'` that [`cell_text`] adds.
pub(super) fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

pub(super) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell.trim()))
}

pub(super) fn flag(cell: &str) -> Option<Cell> {
    match cell.trim() {
        "true" | "True" | "TRUE" => Some(Cell::Flag(true)),
        "false" | "False" | "FALSE" => Some(Cell::Flag(false)),
        _ => None,
    }
}

/// A cell that is plainly a number. `007` and the PDB code `1e10` are text.
fn plain_number(cell: &str) -> Option<Cell> {
    if let Ok(whole) = cell.parse::<i64>() {
        return (whole.to_string() == cell).then_some(Cell::Whole(whole));
    }
    let is_marked = cell.contains('.') || cell.get(1..)?.contains(['-', '+']);
    cell.parse().ok().filter(|_| is_marked).map(Cell::Real)
}

/// A number whose fraction follows `decimal`, a point or a comma. The other of the two, or a space,
/// may part its thousands.
pub(super) fn number(cell: &str, decimal: char) -> Option<Cell> {
    let plain = plain_number(cell).filter(|_| decimal == '.');
    if plain.is_some() || cell.trim_start().starts_with(char::is_alphabetic) {
        return plain;
    }
    let ascii = |character: char| match character {
        '\u{2212}' | '\u{2013}' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        // The full-width forms of East Asian keyboards.
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    };
    let text: String = cell.trim().chars().map(ascii).collect();
    let (whole, fraction) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let digits = whole.trim_start_matches(['-', '+']);
    let thousands = [if decimal == '.' { ',' } else { '.' }, ' '];
    if let Some(mark) = thousands.into_iter().find(|&mark| digits.contains(mark)) {
        let mut groups = digits.split(mark);
        let starts_well = |first: &str| (1..=3).contains(&first.len()) && !first.starts_with('0');
        let is_full = |group: &str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
        if !(groups.next().is_some_and(starts_well) && groups.all(is_full)) {
            return None;
        }
    }
    plain_number(&[whole.replace(thousands, ""), fraction.replacen(decimal, ".", 1)].concat())
}

/// `inf`, `1e5` or `+3`: a number where the rest of its column are, and otherwise a name.
pub(super) fn doubtful_number(cell: &str) -> Option<Cell> {
    let text = unguarded(cell.trim());
    let is_code = text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| !is_code).map(Cell::Real)
}

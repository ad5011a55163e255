//! Gives each column its type. A column is converted whole or not at all, so that one name among
//! many numbers stays a name.

use std::path::Path;

use super::cells::{Cell, doubtful_number, flag, is_missing, number, unguarded};
use super::layout::{self, CellGrid, HeaderLine};
use crate::Result;
use crate::formats::input::read_text;
use crate::formats::text::excerpt;
use crate::model::limits::require_cells;

/// What the user knows of a table. The rest is worked out.
#[derive(Default)]
pub(crate) struct TableOptions {
    pub(crate) separator: Option<u8>,
    /// A point or a comma.
    pub(crate) decimal: Option<char>,
    pub(crate) header: HeaderLine,
}

/// Each column's name and cells.
pub(crate) fn read_table(path: &Path, options: &TableOptions) -> Result<Vec<(String, Vec<Cell>)>> {
    let (text, name) = (read_text(path)?, path.to_string_lossy());
    let grid = layout::find(&text, &name, options.separator, options.header)
        .and_then(|grid| require_cells(grid.rows.len(), grid.columns.len()).map(|()| grid))
        .map_err(|error| error.in_file(&name))?;
    let readings: Vec<Readings> =
        grid.columns.iter().map(|&(place, _)| Readings::of(&grid, place)).collect();
    let decimal = options.decimal.or_else(|| decimal_mark(&readings, grid.separator));
    let settle = |((place, title), readings): (&(usize, String), Readings)| {
        let label = format!("{name}: column '{}'", excerpt(title));
        let cells = readings.choose(decimal, &label).unwrap_or_else(|| {
            warn_of_odd_cell(&grid, *place, decimal.unwrap_or('.'), &label);
            grid.rows.iter().map(|row| Cell::Text(unguarded(row.cell(*place)).to_owned())).collect()
        });
        (title.clone(), cells)
    };
    Ok(grid.columns.iter().zip(readings).map(settle).collect())
}

/// The values of a column, if its decimals follow a point and if they follow a comma.
struct Readings {
    point: Option<Vec<Cell>>,
    comma: Option<Vec<Cell>>,
    /// The first cell that holds a comma or a point.
    example: String,
}

impl Readings {
    fn of(grid: &CellGrid, place: usize) -> Self {
        let cells = || grid.rows.iter().map(|row| row.cell(place));
        let example = excerpt(cells().find(|cell| cell.contains([',', '.'])).unwrap_or(""));
        Self { point: values(cells(), '.'), comma: values(cells(), ','), example }
    }

    /// `None` for a column of text.
    fn choose(self, decimal: Option<char>, label: &str) -> Option<Vec<Cell>> {
        const ADVICE: &str = "give #{ decimal: \",\" } or #{ decimal: \".\" }";
        let (example, has_comma) = (&self.example, self.example.contains(','));
        match (self.point, self.comma, decimal) {
            (point, comma, _) if point == comma => point,
            (_, Some(comma), Some(',')) => {
                log::info!("{label} is read with a decimal comma, as in '{example}'");
                Some(comma)
            }
            (Some(_), Some(_), None) if has_comma => {
                log::warn!(
                    "{label} is read as text, since the comma in '{example}' may mark decimals or thousands; {ADVICE}"
                );
                None
            }
            (Some(point), ..) => {
                if has_comma {
                    log::info!("{label} is read with a comma between thousands, as in '{example}'");
                }
                Some(point)
            }
            (None, ..) => {
                log::warn!(
                    "{label} is read as text; if '{example}' has a decimal comma, give #{{ decimal: \",\" }}"
                );
                None
            }
        }
    }
}

/// NA, like `inf`, may be a name, so it counts as a value only beside others.
fn values<'a>(cells: impl Iterator<Item = &'a str> + Clone, decimal: char) -> Option<Vec<Cell>> {
    let certain = |cell| number(cell, decimal).or_else(|| flag(cell));
    let among_fractions = cells.clone().any(|cell| matches!(certain(cell), Some(Cell::Real(_))));
    let value = |cell| {
        certain(cell)
            .or_else(|| is_missing(cell).then_some(Cell::Missing))
            .or_else(|| doubtful_number(cell).filter(|_| among_fractions && !cell.contains('.')))
    };
    let values: Vec<Cell> = cells.clone().map(value).collect::<Option<_>>()?;
    let has_value = values.iter().any(|value| *value != Cell::Missing);
    (has_value || cells.into_iter().all(str::is_empty)).then_some(values)
}

/// The mark that the columns with only one reading show, or else the one that the separator implies.
fn decimal_mark(readings: &[Readings], separator: u8) -> Option<char> {
    let shows_point = readings.iter().any(|own| own.point.is_some() && own.comma.is_none());
    let shows_comma = readings.iter().any(|own| own.point.is_none() && own.comma.is_some());
    // Scripts write tabs and points. There 1.125 beside a list such as 3,5 must keep its value.
    let could_be_ours = separator == b'\t'
        && readings
            .iter()
            .any(|own| own.point.is_some() && own.point != own.comma && !own.example.contains(','));
    if shows_point || (shows_comma && could_be_ours) {
        Some('.')
    } else {
        (shows_comma || separator == b';').then_some(',')
    }
}

/// A column of text that is mostly numbers is likely to be meant as numbers.
fn warn_of_odd_cell(grid: &CellGrid, place: usize, decimal: char, label: &str) {
    let filled = || grid.rows.iter().filter(|row| !is_missing(row.cell(place)));
    let is_number = |cell| number(cell, decimal).is_some();
    let numbers = filled().filter(|row| is_number(row.cell(place))).count();
    if let Some(odd) = filled().find(|row| !is_number(row.cell(place)))
        && 2 * numbers > filled().count()
    {
        let (line, cell) = (odd.line, excerpt(odd.cell(place)));
        log::warn!("{label} is read as text, since '{cell}' on line {line} is not a number");
    }
}

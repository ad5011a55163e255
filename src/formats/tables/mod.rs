//! Tables with a header, as scripts write them and as spreadsheets, R and pandas save them again.

mod cells;
mod columns;
mod layout;

pub(crate) use cells::{Cell, EMPTY_ROW, cell_text};
pub(crate) use columns::{TableOptions, read_table};
pub(crate) use layout::HeaderLine;

//! Bounds on what a file may hold and what work may take, so that neither exhausts the memory.

use super::{Error, Result};

/// The most bytes of text in a file, after decompression.
pub(crate) const FILE_BYTES: usize = 1 << 30;
/// The most bytes in one line.
pub(crate) const LINE_BYTES: usize = 16 << 20;
/// The most sequences in a file.
pub(crate) const ROWS: usize = 10_000_000;
/// The most models in a file.
pub(crate) const MODELS: usize = 100_000;
/// Every coordinate is smaller than this, in ångströms. No molecule is a millimetre wide, and
/// squares of distances must fit single precision.
pub(crate) const FARTHEST: f64 = 1e7;
/// The most rows times columns in an alignment that is read.
const CELLS: usize = 1 << 30;

/// Whether every coordinate is a number smaller than [`FARTHEST`].
pub(crate) fn is_in_range(point: &[f64; 3]) -> bool {
    point.iter().all(|value| value.abs() < FARTHEST)
}

pub(crate) fn out_of_memory() -> Error {
    Error::new("there is not enough memory to read this")
}

/// Fails if this much memory cannot be had now, where allocating it bit by bit would abort.
pub(crate) fn require_memory(bytes: usize) -> Result<()> {
    const TRIFLE: usize = 4 << 20;
    if bytes > TRIFLE {
        let mut probe = Vec::<u8>::new();
        probe.try_reserve_exact(bytes).map_err(|_| {
            Error::new(format!("there is not enough memory: this needs {} MB more", bytes >> 20))
        })?;
        std::hint::black_box(&mut probe);
    }
    Ok(())
}

/// Checks the size of an alignment before its rows are padded or spread out.
pub(crate) fn require_cells(rows: usize, columns: usize) -> Result<()> {
    if rows.saturating_mul(columns) > CELLS {
        return Err(Error::new(format!(
            "{rows} rows of {columns} columns are more than the limit of {CELLS} cells"
        )));
    }
    require_memory(rows * columns)
}

/// Pushes, or fails where [`Vec::push`] would abort.
#[inline(always)]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    list.try_reserve(1).map_err(|_| out_of_memory())?;
    list.push(item);
    Ok(())
}

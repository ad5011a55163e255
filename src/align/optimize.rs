//! SPLIT, OPTIMIZE and the score it works on: one row against the rest of an alignment.

use super::draws::Draws;
use super::editable::EditableAlignment;
use super::pairwise::draw_path;
use super::penalties::Penalties;
use crate::{Alignment, Error, Matrix, Monitor, Result, simd};

/// One row, counted from 0, without its gaps; and the others, without the columns left empty.
pub(crate) fn split(alignment: &Alignment, row: usize) -> Result<(Alignment, Alignment)> {
    alignment.require_aligned("the alignment")?;
    let count = alignment.len();
    if row >= count {
        let number = row.saturating_add(1);
        return Err(Error::new(format!("there is no row {number}: the last is row {count}")));
    }
    if count == 1 {
        return Err(Error::new("an alignment of one row cannot be split"));
    }
    let mut rest = alignment.rows().to_vec();
    let taken = rest.remove(row).ungapped();
    Ok((taken.into(), Alignment::new(rest).without_empty_columns()))
}

/// Takes each row out once, in random order, and aligns it with the others as
/// [`align`](super::align) would. The rows keep their order.
///
/// The columns' scores are updated, not rebuilt, so a row costs one table however many rows there
/// are.
pub fn optimize(
    alignment: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Alignment> {
    alignment.require_aligned("the alignment")?;
    penalties.check()?;
    let count = alignment.len();
    let mut editable = EditableAlignment::new(alignment, matrix);
    let mut turns = vec![0; count];
    draws.permute(&(0..count).collect::<Vec<_>>(), &mut turns);
    let silent = monitor.silent();
    for (done, &index) in turns.iter().enumerate() {
        monitor.progress("optimizing", done, count)?;
        editable.realign(index, |table| {
            Ok(draw_path(simd::level(), table, penalties, draws, &silent)?.matches)
        })?;
    }
    Ok(editable.alignment())
}

/// The weighted sum of pairs, with gap costs, that [`optimize`] works on.
///
/// Each row is scored as it lies against all the others, just as [`align`](super::align) would
/// score that path after SPLIT, and the sum is halved. So each pair of residues in a column adds
/// weight x weight x its matrix score once, and for two rows this is their alignment's score.
/// Costs rows x columns.
pub fn sp_score(
    alignment: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
    monitor: &Monitor,
) -> Result<f64> {
    alignment.require_aligned("the alignment")?;
    penalties.check()?;
    let mut editable = EditableAlignment::new(alignment, matrix);
    let mut sum = 0.0;
    for index in 0..alignment.len() {
        monitor.progress("scoring", index, alignment.len())?;
        editable.visit(index, |table, matches| sum += table.path(matches, penalties).score)?;
    }
    Ok(sum / 2.0)
}

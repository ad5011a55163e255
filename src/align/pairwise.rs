//! ALIGN: two alignments into one, each kept intact.

use fearless_simd::Level;

use super::dp::{ScoredPath, trace};
use super::draws::Draws;
use super::penalties::Penalties;
use super::profile::{OrientedMatrix, ScoredProfile};
use super::table::{ScoreTable, profiles};
use super::table_lines::TableLines;
use crate::{Alignment, Matrix, Monitor, Result, simd};

/// What [`align`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aligned {
    /// The rows of the first input, then those of the second.
    pub alignment: Alignment,
    /// The score of the path that was drawn.
    pub score: f64,
    /// The number of gaps put in, those at the ends not counted.
    pub gaps: usize,
    /// The standard deviation of the score table, which is the unit of the penalties.
    pub sigma: f64,
    /// The mean of the table, which ALIGN takes off and SALIGN leaves in.
    pub(crate) mean: f64,
}

/// Aligns two alignments by putting in whole columns of gaps. Gaps at the ends are free.
///
/// ```
/// use sequoia::align::{Draws, Penalties, align};
/// use sequoia::{Matrix, Monitor, Sequence};
///
/// let first = Sequence::new("long", "MKWVTFISLLHHC")?.into();
/// let second = Sequence::new("short", "WVTFLSLL")?.into();
/// let (matrix, penalties) = (Matrix::default(), Penalties::default());
/// let found = align(&first, &second, &matrix, &penalties, &mut Draws::new(1), &Monitor::default())?;
/// assert_eq!(found.alignment.rows()[1].text(), "--WVTFLSLL---");
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn align(
    first: &Alignment,
    second: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Aligned> {
    let [own, other] = profiles(first, second)?;
    // The side with fewer rows goes down the table, since its lines take less work.
    let turned = second.len() < first.len();
    let (down, across) = if turned {
        (other, ScoredProfile::new(own, &OrientedMatrix::against_first(matrix)))
    } else {
        (own, ScoredProfile::new(other, &OrientedMatrix::against_second(matrix)))
    };
    let table = ScoreTable::new(&down, &across)?;
    let mut path = draw_path(simd::level(), &table, penalties, draws, monitor)?;
    if turned {
        for (row, column) in &mut path.matches {
            std::mem::swap(row, column);
        }
    }
    Ok(Aligned {
        alignment: first.joined(second, &path.matches),
        score: path.score,
        gaps: path.gaps,
        sigma: table.sigma,
        mean: table.mean,
    })
}

pub(super) fn draw_path(
    level: Level,
    table: &ScoreTable,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<ScoredPath> {
    let grid = table.grid(level, penalties)?;
    let matches = trace(&grid, &mut TableLines::striped(table, &grid), draws, monitor)?;
    Ok(table.path(matches, penalties))
}

//! Finds the superposition and alignment of two chains from their C-alpha positions alone.
//! `docs/methods-search.md` describes the method.

mod banded;
mod coarse;
pub(crate) mod complex;
mod local;
mod motion_set;
pub(crate) mod path;
mod seeds;
mod stages;
#[cfg(test)]
mod tests;

use fearless_simd::Level;

use self::path::MatchPath;
use self::stages::{Solution, Stages};
use super::geometry::lanes::centred;
use super::geometry::least_squares::{between_origins, fit_points};
use super::scores::scale::Scale;
use super::scores::tm_objective::polish;
use super::scores::tm_score::best_tm_score;
use crate::model::limits::{FARTHEST, require_memory};
use crate::model::{Error, Monitor, Point, Result, Transform};

/// The greatest product of the two lengths.
const MOST_CELLS: usize = 50_000_000;
const MOST_RESIDUES: usize = 100_000;
/// What the search needs at worst.
const BYTES_PER_CELL: usize = 8;

/// An alignment and its superposition.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    /// Rising (fixed, mobile) indices.
    pub matches: Vec<(usize, usize)>,
    /// Moves mobile onto fixed.
    pub transform: Transform,
}

impl Found {
    /// The same result with the two chains in each other's roles.
    pub(crate) fn exchanged(self) -> Self {
        Self { matches: turned(&self.matches), transform: self.transform.inverse() }
    }
}

/// Seeks the alignment with the highest TM-score by the shorter chain, giving up a little of it for
/// fewer breaks and better local agreement. The TM-score is never below that of `start`.
pub(crate) fn search(
    fixed: &[Point],
    mobile: &[Point],
    start: Option<&[(usize, usize)]>,
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Found> {
    search_at(crate::simd::level(), fixed, mobile, start, scale, monitor)
}

fn search_at(
    level: Level,
    fixed: &[Point],
    mobile: &[Point],
    start: Option<&[(usize, usize)]>,
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Found> {
    let start = start.unwrap_or_default();
    check(fixed, mobile, start)?;
    if mobile.len() < fixed.len() {
        let found = move_shorter(level, mobile, fixed, &turned(start), scale, monitor)?;
        return Ok(Found { matches: turned(&found.path), transform: found.transform });
    }
    let found = move_shorter(level, fixed, mobile, start, scale, monitor)?;
    Ok(Found { matches: found.path, transform: found.transform.inverse() })
}

fn turned(matches: &[(usize, usize)]) -> MatchPath {
    matches.iter().map(|&(i, j)| (j, i)).collect()
}

/// A path, and the motion of the shorter chain onto the longer.
struct Placed {
    path: MatchPath,
    transform: Transform,
}

fn move_shorter(
    level: Level,
    short: &[Point],
    long: &[Point],
    start: &[(usize, usize)],
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Placed> {
    let pairs = |path: &[(usize, usize)]| -> Vec<(Point, Point)> {
        path.iter().map(|&(i, j)| (long[j], short[i])).collect()
    };
    let ((rows, short_centre), (columns, long_centre)) = (centred(short), centred(long));
    let given = (!start.is_empty())
        .then(|| best_tm_score(&pairs(start), short.len(), scale, &Transform::default()));
    let mut stages = Stages::new(level, &rows, &columns, scale, monitor);
    let centring =
        |transform: &Transform| between_origins(transform, &-long_centre, &-short_centre).into();
    if short.len() == long.len() {
        // Two models of one chain must match residue for residue, even if it repeats itself.
        let diagonal: MatchPath = (0..short.len()).map(|i| (i, i)).collect();
        let fit = fit_points(long.iter().zip(short).map(|(&to, &from)| (to, from, 1.0)));
        stages.suggest(centring(&fit.unwrap_or_default()), diagonal)?;
    }
    if let Some(given) = &given {
        stages.suggest(centring(&given.transform), start.to_vec())?;
    }
    let Solution { motion, path, .. } = stages.run()?;

    let near = between_origins(&motion.into(), &long_centre, &short_centre);
    let mut transform = polish(&pairs(&path), scale.d0(short.len()), &near);
    if let Some(given) = given {
        let found = best_tm_score(&pairs(&path), short.len(), scale, &transform);
        if found.score < given.score {
            return Ok(Placed { path: start.to_vec(), transform: given.transform });
        }
        transform = found.transform;
    }
    Ok(Placed { path, transform })
}

fn check(fixed: &[Point], mobile: &[Point], start: &[(usize, usize)]) -> Result<()> {
    let (n, m) = (fixed.len(), mobile.len());
    if n == 0 || m == 0 {
        return Err(Error::new("a structure has no residues to superpose"));
    }
    if n.saturating_mul(m) > MOST_CELLS || n.max(m) > MOST_RESIDUES {
        return Err(Error::new(format!(
            "structures of {n} and {m} residues are too large to search"
        ))
        .with_hint("select one chain or domain of each, as in `read struct1 FILE A:1-500`"));
    }
    require_memory(BYTES_PER_CELL * n * m)?;
    let mut coordinates = fixed.iter().chain(mobile).flatten();
    if let Some(x) = coordinates.find(|x| x.is_nan() || x.abs() > FARTHEST) {
        return Err(Error::new(format!("a C-alpha atom has the impossible coordinate {x:e}")));
    }
    let rising = start.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1);
    if !rising || start.last().is_some_and(|&(i, j)| i >= n || j >= m) {
        return Err(Error::new("the starting alignment is not one of these structures"));
    }
    Ok(())
}

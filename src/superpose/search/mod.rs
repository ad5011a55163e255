//! Finds the superposition and alignment of two chains from their C-alpha positions alone.
//! `docs/methods-search.md` describes the method.

mod coarse;
mod distinct;
mod fine;
mod funnel;
mod geometry;
mod local;
mod refit;
mod seeds;
#[cfg(test)]
mod tests;

use fearless_simd::Level;

use self::funnel::{Candidate, Funnel};
use self::geometry::{Path, centred};
use super::least_squares::{between_origins, fit_points};
use super::scores::{best_tm_score, d0};
use crate::model::limits::require_memory;
use crate::model::{Error, Monitor, Point, Result, Transform};

/// The greatest product of the two lengths. At worst the search needs 8 bytes for each.
const MOST_CELLS: usize = 50_000_000;
const MOST_RESIDUES: usize = 100_000;

/// The greatest coordinate, in ångströms: a tenth of a metre.
const FURTHEST: f64 = 1e9;

/// An alignment and its superposition.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Found {
    /// Rising (fixed, mobile) indices.
    pub matches: Vec<(usize, usize)>,
    /// Moves mobile onto fixed.
    pub transform: Transform,
}

/// Seeks the alignment with the highest TM-score by the shorter chain, giving up a little of it for
/// fewer breaks and better local agreement. The TM-score is never below that of `start`.
pub(crate) fn search(
    fixed: &[Point],
    mobile: &[Point],
    start: Option<&[(usize, usize)]>,
    monitor: &Monitor,
) -> Result<Found> {
    search_at(crate::simd::level(), fixed, mobile, start, monitor)
}

fn search_at(
    level: Level,
    fixed: &[Point],
    mobile: &[Point],
    start: Option<&[(usize, usize)]>,
    monitor: &Monitor,
) -> Result<Found> {
    let start = start.unwrap_or_default();
    check(fixed, mobile, start)?;
    if mobile.len() < fixed.len() {
        let found = move_shorter(level, mobile, fixed, &turned(start), monitor)?;
        return Ok(Found { matches: turned(&found.path), transform: found.transform });
    }
    let found = move_shorter(level, fixed, mobile, start, monitor)?;
    Ok(Found { matches: found.path, transform: found.transform.inverse() })
}

fn turned(matches: &[(usize, usize)]) -> Path {
    matches.iter().map(|&(i, j)| (j, i)).collect()
}

/// A path, and the motion of the shorter chain onto the longer.
struct Placed {
    path: Path,
    transform: Transform,
}

fn move_shorter(
    level: Level,
    short: &[Point],
    long: &[Point],
    start: &[(usize, usize)],
    monitor: &Monitor,
) -> Result<Placed> {
    let pairs = |path: &[(usize, usize)]| -> Vec<(Point, Point)> {
        path.iter().map(|&(i, j)| (long[j], short[i])).collect()
    };
    let ((rows, short_centre), (columns, long_centre)) = (centred(short), centred(long));
    let given = (!start.is_empty())
        .then(|| best_tm_score(&pairs(start), short.len(), &Transform::default()));
    let mut funnel = Funnel::new(level, &rows, &columns, monitor);
    let centring =
        |transform: &Transform| between_origins(transform, &-long_centre, &-short_centre).into();
    if short.len() == long.len() {
        // Two models of one chain must match residue for residue, even if it repeats itself.
        let diagonal: Path = (0..short.len()).map(|i| (i, i)).collect();
        let fit = fit_points(long.iter().zip(short).map(|(&to, &from)| (to, from, 1.0)));
        funnel.suggest(centring(&fit.unwrap_or_default()), diagonal)?;
    }
    if let Some(given) = &given {
        funnel.suggest(centring(&given.transform), start.to_vec())?;
    }
    let Candidate { motion, path, .. } = funnel.run()?;

    // The last step is in double precision, so that the rotation is exact.
    let d0_squared = d0(short.len()).powi(2);
    let weighted = path.iter().map(|&(i, j)| {
        let squared = f64::from((motion.apply(&rows[i]) - columns[j]).norm_squared());
        (long[j], short[i], (1.0 + squared / d0_squared).powi(-2))
    });
    let mut transform = fit_points(weighted).unwrap_or_default();
    if let Some(given) = given {
        let found = best_tm_score(&pairs(&path), short.len(), &transform);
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
    require_memory(8 * n * m)?;
    let mut coordinates = fixed.iter().chain(mobile).flatten();
    if let Some(x) = coordinates.find(|x| x.is_nan() || x.abs() > FURTHEST) {
        return Err(Error::new(format!("a C-alpha atom has the impossible coordinate {x:e}")));
    }
    let rising = start.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1);
    if !rising || start.last().is_some_and(|&(i, j)| i >= n || j >= m) {
        return Err(Error::new("the starting alignment is not one of these structures"));
    }
    Ok(())
}

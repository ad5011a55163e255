//! OVERLAY PERMUTED: the search between two chains whose ends lie at different places of the fold.
//!
//! Every circular permutation of a chain is a stretch of that chain written twice (Uliel, Fliess,
//! Amir and Unger 1999, Bioinformatics 15:930), so the search in order can find it there.

use super::lone::small_members;
use crate::model::{Monitor, Point, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::mode::Mode;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_objective::tm_term;
use crate::superpose::search::{Found, search};

/// A cut must win this share of the TM-score that the plain alignment leaves to be won. The poorer
/// a likeness, the more a free cut gains by luck.
const LEAST_GAIN: f64 = 0.1;
/// It must also win as much as this many perfect pairs.
const LEAST_PAIRS_GAINED: f64 = 2.5;

/// OVERLAY PERMUTED: as [`auto_overlay`](crate::superpose::auto_overlay), but the mobile chain may
/// start anywhere and wrap round. [`Fit::cut`] says where it does. Unless that gains more than luck
/// would, the result is the plain alignment.
///
/// Only the first member of each structure is used, and each may have up to 5,000 residues.
///
/// ```
/// use sequoia::superpose::{Criteria, overlay_permuted};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let fit = overlay_permuted(&fixed, &mobile, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.cut().is_none());
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn overlay_permuted(
    fixed: &Structure,
    mobile: &Structure,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    criteria.validate()?;
    let ([fixed, mobile], traces, scale) = small_members(Mode::Permuted, fixed, mobile)?;
    let [n, m] = traces.each_ref().map(Vec::len);
    let fit = |found: Found| {
        let pairing = Pairing::rigid(&found.matches, found.transform);
        Fit::from_pairing(&fixed, &mobile, pairing, scale, criteria)
    };

    let plain = fit(search(&traces[0], &traces[1], None, &scale, monitor)?);
    let plain_score = plain.tm_score();
    let needed = (LEAST_GAIN * (1.0 - plain_score)).max(LEAST_PAIRS_GAINED / n.min(m) as f64);
    if plain_score + needed > 1.0 {
        return Ok(plain.found_by(Mode::Permuted, plain_score));
    }
    // The search takes its d0 from the shorter chain, so it is the longer that is written twice.
    let wrapped = fit(if n <= m {
        search_circular(&traces[0], &traces[1], &scale, monitor)?
    } else {
        search_circular(&traces[1], &traces[0], &scale, monitor)?.exchanged()
    });
    let is_real = wrapped.pairing().wrap().is_some()
        && wrapped.tm_score() >= plain_score + needed
        && !wrapped.is_chance();
    Ok(if is_real { wrapped } else { plain }.found_by(Mode::Permuted, plain_score))
}

/// The best alignment in which `long` may wrap round once. The motion is that of `long`.
fn search_circular(
    short: &[Point],
    long: &[Point],
    scale: &Scale,
    monitor: &Monitor,
) -> Result<Found> {
    let twice = long.repeat(2);
    let found = search(short, &twice, None, scale, monitor)?;
    let term = |&(i, j): &(usize, usize)| {
        tm_term(short[i], found.transform.apply(twice[j]), scale.d0(short.len()))
    };
    let path = best_single_turn(&found.matches, long.len(), term);
    let (Some(&(_, first)), Some(&(_, last))) = (path.first(), path.last()) else {
        return Ok(Found { matches: Vec::new(), transform: found.transform });
    };

    if path.len() == found.matches.len() {
        let matches = path.iter().map(|&(i, j)| (i, j % long.len())).collect();
        return Ok(Found { matches, transform: found.transform });
    }
    // The path lapped itself, so the search is made again on one turn, where it cannot.
    let unused = long.len() - (last + 1 - first);
    let cut = (first + long.len() - unused / 2) % long.len();
    let start: Vec<_> =
        path.iter().map(|&(i, j)| (i, (j + long.len() - cut) % long.len())).collect();
    let mut found = search(short, &twice[cut..cut + long.len()], Some(&start), scale, monitor)?;
    for (_, j) in &mut found.matches {
        *j = (*j + cut) % long.len();
    }
    Ok(found)
}

/// The best stretch of a path through a doubled chain that goes round it less than once.
fn best_single_turn(
    path: &[(usize, usize)],
    period: usize,
    term: impl Fn(&(usize, usize)) -> f64,
) -> &[(usize, usize)] {
    let (mut best, mut best_sum) = (0..0, 0.0);
    let (mut first, mut sum) = (0, 0.0);
    for (last, pair) in path.iter().enumerate() {
        sum += term(pair);
        while pair.1 - path[first].1 >= period {
            sum -= term(&path[first]);
            first += 1;
        }
        if sum > best_sum {
            (best, best_sum) = (first..last + 1, sum);
        }
    }
    &path[best]
}

//! Where one more rigid body might be.

use std::ops::Range;

use super::objective::{Bent, Objective, Proposal};
use crate::model::{Result, Transform};
use crate::superpose::geometry::least_squares::fit_pairs;
use crate::superpose::pairing::pairs::IndexPair;
use crate::superpose::search::search;

/// The lengths of the stretches of pairs that each propose their own fit.
const STRETCHES: [usize; 2] = [12, 40];
const MOST_STRETCHES: usize = 48;
/// How many of those fits are climbed from, and how many of the regions left over are searched.
const MOST_FITS: usize = 3;
const MOST_REGIONS: usize = 2;

/// A pair is placed if it and those beside it, this many in a row, are all within d0.
const PLACED_RUN: usize = 8;
const TERM_AT_D0: f64 = 0.5;
/// A region with fewer residues left over on either side holds no body.
const SMALLEST_REGION: usize = 16;

pub(super) fn proposals(objective: &Objective, bent: &Bent) -> Result<Vec<Proposal>> {
    let with = |motion: Transform| [&bent.motions[..], &[motion]].concat();
    let all: Vec<_> = bent.pairs.iter().map(indices).collect();
    let mut proposals: Vec<Proposal> = (fits_of_stretches(objective, bent).into_iter())
        .map(|motion| Proposal { motions: with(motion), guide: all.clone() })
        .collect();

    let placed = placed_pairs(objective, bent);
    for (rows, columns) in regions_left_over(objective, &placed) {
        let (motion, found) = search_region(objective, rows, columns)?;
        let mut guide = [&placed[..], &found].concat();
        guide.sort_unstable();
        proposals.push(Proposal { motions: with(motion), guide });
    }
    // The best single body may lay one domain on the wrong one of two that look alike.
    let (n, m) = (objective.fixed.len(), objective.mobile.len());
    if bent.motions.len() == 1 && !objective.follows_sequence() && n.min(m) >= 2 * SMALLEST_REGION {
        let (front, mut guide) = search_region(objective, 0..n / 2, 0..m / 2)?;
        let (back, rest) = search_region(objective, n / 2..n, m / 2..m)?;
        guide.extend(rest);
        proposals.push(Proposal { motions: vec![front, back], guide });
    }
    Ok(proposals)
}

fn indices(pair: &IndexPair) -> (usize, usize) {
    (pair.fixed, pair.mobile)
}

/// The fits of short stretches that would raise the pairs most. Each is judged as if those before
/// it had been taken, so that they are not all of one domain.
fn fits_of_stretches(objective: &Objective, bent: &Bent) -> Vec<Transform> {
    let terms = |motion: &Transform| -> Vec<f64> {
        bent.pairs.iter().map(|pair| objective.term(pair, motion)).collect()
    };
    let points: Vec<_> = bent.pairs.iter().map(|pair| objective.points(pair)).collect();
    let stretches = STRETCHES.into_iter().flat_map(|size| {
        points.windows(size).step_by((size / 2).max(points.len() / MOST_STRETCHES))
    });
    let fits: Vec<_> =
        stretches.filter_map(fit_pairs).map(|motion| (motion, terms(&motion))).collect();
    let mut reached: Vec<f64> =
        bent.pairs.iter().map(|pair| objective.term(pair, &bent.motions[pair.body])).collect();
    let mut chosen = Vec::new();
    for _ in 0..MOST_FITS {
        let gain = |terms: &[f64]| -> f64 {
            terms.iter().zip(&reached).map(|(new, old)| (new - old).max(0.0)).sum()
        };
        let gains = fits.iter().map(|fit| (gain(&fit.1), fit)).filter(|(gain, _)| *gain > 1.0);
        let Some((_, (motion, terms))) = gains.max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        reached.iter_mut().zip(terms).for_each(|(old, new)| *old = old.max(*new));
        chosen.push(*motion);
    }
    chosen
}

fn placed_pairs(objective: &Objective, bent: &Bent) -> Vec<(usize, usize)> {
    let is_far = |pair: &IndexPair| objective.term(pair, &bent.motions[pair.body]) < TERM_AT_D0;
    let runs = bent.pairs.split(is_far).flat_map(|close| {
        close.chunk_by(|p, q| (p.fixed + 1, p.mobile + 1) == (q.fixed, q.mobile))
    });
    runs.filter(|run| run.len() >= PLACED_RUN).flatten().map(indices).collect()
}

/// The largest stretches of the two chains that lie between the same placed pairs.
fn regions_left_over(
    objective: &Objective,
    placed: &[(usize, usize)],
) -> Vec<(Range<usize>, Range<usize>)> {
    let starts = [(0, 0)].into_iter().chain(placed.iter().map(|&(i, j)| (i + 1, j + 1)));
    let ends = placed.iter().copied().chain([(objective.fixed.len(), objective.mobile.len())]);
    let size = |(rows, columns): &(Range<usize>, Range<usize>)| rows.len().min(columns.len());
    let regions = starts.zip(ends).map(|(start, end)| (start.0..end.0, start.1..end.1));
    let mut regions: Vec<_> = regions.filter(|region| size(region) >= SMALLEST_REGION).collect();
    regions.sort_by_key(|region| std::cmp::Reverse(size(region)));
    regions.truncate(MOST_REGIONS);
    regions
}

/// The rigid search between parts of the chains: its motion, and its pairs.
fn search_region(
    objective: &Objective,
    rows: Range<usize>,
    columns: Range<usize>,
) -> Result<(Transform, Vec<(usize, usize)>)> {
    let (fixed, mobile) = (&objective.fixed[rows.clone()], &objective.mobile[columns.clone()]);
    let found = search(fixed, mobile, None, objective.scale, objective.monitor)?;
    let in_chains = |(i, j)| (rows.start + i, columns.start + j);
    Ok((found.transform, found.matches.into_iter().map(in_chains).collect()))
}

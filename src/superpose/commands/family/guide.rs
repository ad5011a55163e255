//! A first alignment of two chains, from which the superpositions are taken.

use std::ops::Range;

use super::shape::ChainShape;
use crate::align::Match;
use crate::model::{Matrix, Monitor, Point, Result, Transform, within};
use crate::superpose::geometry::least_squares::fit_pairs;
use crate::superpose::pairing::by_sequence::matches_by_sequence;
use crate::superpose::pairing::register::register;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::{best_tm_score, climb_tm_score};
use crate::superpose::search::search;

/// Sequences guide the way if this share of the shorter one, and this many letters more, are
/// identical.
const CLEAR_IDENTITY: f32 = 0.35;
const IDENTICAL_BY_CHANCE: f32 = 10.0;

/// A motion places a pair if it brings it within this many ångströms.
const PLACED: f64 = 4.0;
/// Fewer placed pairs in a row may be chance.
const PLACED_RUN: usize = 5;
/// The fewest residues of a further rigid body.
const SMALLEST_BODY: usize = 24;
const MOST_BODIES: usize = 6;
/// A further body's TM-score must pass that of chance by this much.
const ABOVE_CHANCE: f64 = 0.05;

type Indices = (usize, usize);

fn certain((first, second): Indices) -> Match {
    Match { first: first as u32, second: second as u32, weight: 1.0 }
}

/// The same residues of two models of one molecule, which pair however they have moved.
pub(super) fn of_one_molecule([first, second]: [&ChainShape; 2]) -> Option<Vec<Match>> {
    Some(register(&first.member, &second.member)?.into_iter().map(certain).collect())
}

/// The alignment of the letters, if they are so alike that it cannot be far out.
pub(super) fn by_sequence(
    [first, second]: [&ChainShape; 2],
    monitor: &Monitor,
) -> Result<Option<Vec<Match>>> {
    let rows = [&first.sequence, &second.sequence];
    let matches = matches_by_sequence(rows, &Matrix::default(), monitor)?;
    // Unknown residues, and the alanines of a model built without a sequence, are no evidence.
    let letters = matches
        .iter()
        .map(|&(i, j)| (first.member.residues[i].letter, second.member.residues[j].letter));
    let mut identical = [0_usize; 1 << u8::BITS];
    letters.filter(|(a, b)| a == b).for_each(|(a, _)| identical[usize::from(a)] += 1);
    let telling = identical.iter().sum::<usize>() - identical.iter().max().unwrap_or(&0);
    let needed = CLEAR_IDENTITY * first.len().min(second.len()) as f32 + IDENTICAL_BY_CHANCE;

    Ok((telling as f32 >= needed).then(|| matches.into_iter().map(certain).collect()))
}

/// The search's alignment. What its motion leaves over in both chains is searched by itself, which
/// finds a domain that has turned on a hinge.
pub(super) fn by_search(chains: [&ChainShape; 2], monitor: &Monitor) -> Result<Vec<Match>> {
    let path = search_region(chains, chains.map(|chain| 0..chain.len()), MOST_BODIES, monitor)?;
    Ok(path.into_iter().map(certain).collect())
}

/// Nothing, if this is a further body and no better than chance.
fn search_region(
    chains: [&ChainShape; 2],
    [rows, columns]: [Range<usize>; 2],
    bodies: usize,
    monitor: &Monitor,
) -> Result<Vec<Indices>> {
    let scale = Scale::PROTEIN;
    let (fixed, mobile) = (&chains[0].points[rows.clone()], &chains[1].points[columns.clone()]);
    let found = search(fixed, mobile, None, &scale, monitor)?;
    let in_chains = |&(i, j): &Indices| (rows.start + i, columns.start + j);
    let mut path: Vec<Indices> = found.matches.iter().map(in_chains).collect();
    if bodies < MOST_BODIES {
        let (shorter, longer) = (rows.len().min(columns.len()), rows.len().max(columns.len()));
        let pairs: Vec<_> = path.iter().map(|&pair| points(chains, pair)).collect();
        let score = climb_tm_score(&pairs, scale.d0(shorter), &found.transform).0 / shorter as f64;
        if score < scale.chance_level(shorter, longer) + ABOVE_CHANCE {
            return Ok(Vec::new());
        }
    }
    let placed: Vec<Indices> = {
        let near: Vec<Indices> = (path.iter().copied())
            .filter(|&pair| is_placed(points(chains, pair), &found.transform))
            .collect();
        let runs = near.chunk_by(|a, b| (a.0 + 1, a.1 + 1) == *b);
        runs.filter(|run| run.len() >= PLACED_RUN).flatten().copied().collect()
    };
    if bodies == 1 || placed.is_empty() {
        return Ok(path);
    }
    let mut from = (rows.start, columns.start);
    for upto in placed.into_iter().chain([(rows.end, columns.end)]) {
        let region = [from.0..upto.0, from.1..upto.1];
        if region.iter().all(|side| side.len() >= SMALLEST_BODY) {
            let own = search_region(chains, region.clone(), bodies - 1, monitor)?;
            if !own.is_empty() {
                path.retain(|pair| !region[0].contains(&pair.0));
                path.extend(own);
            }
        }
        from = (upto.0 + 1, upto.1 + 1);
    }
    path.sort_unstable();
    Ok(path)
}

fn points([first, second]: [&ChainShape; 2], (i, j): Indices) -> (Point, Point) {
    (first.points[i], second.points[j])
}

fn is_placed((fixed, mobile): (Point, Point), motion: &Transform) -> bool {
    within(fixed, motion.apply(mobile), PLACED)
}

/// The motions of the second chain that place the guide's pairs: the best single one, and then one
/// for each further body among the pairs left over.
pub(super) fn rigid_bodies(chains: [&ChainShape; 2], guide: &[Match]) -> Vec<Transform> {
    let mut left: Vec<_> = guide.iter().map(|pair| points(chains, pair.indices())).collect();
    let mut motions = Vec::new();
    while motions.is_empty() || (left.len() >= SMALLEST_BODY && motions.len() < MOST_BODIES) {
        let (count, start) = (left.len(), fit_pairs(&left).unwrap_or_default());
        let motion = best_tm_score(&left, count.max(1), &Scale::PROTEIN, &start).transform;
        left.retain(|&pair| !is_placed(pair, &motion));
        if !motions.is_empty() && count - left.len() < SMALLEST_BODY {
            break;
        }
        motions.push(motion);
    }
    motions
}

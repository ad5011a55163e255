//! The superposition of structures whose alignment is known.

use std::cmp::Reverse;

use crate::model::{Alignment, Member, Monitor, Result, Sequence, Structure, Transform};
use crate::superpose::commands::profile::PlacedChain;
use crate::superpose::commands::strangers::strangers;
use crate::superpose::geometry::least_squares::fit_pairs;
use crate::superpose::pairing::columns::{Cloud, trace};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::{best_tm_score, climb_tm_score};

/// Fewer pairs do not fix a motion.
const FEWEST_PAIRS: usize = 3;
/// The times that each member is fitted again, once all are placed.
const ROUNDS: usize = 2;

/// The members, each fitted to the centres of the others' residues by the TM-score, in the frame of
/// the first; and the indices of those that then resemble no other. `rows` are theirs.
pub(super) fn superposed(
    members: &[&Member],
    rows: Alignment,
    monitor: &Monitor,
) -> Result<(Structure, Vec<usize>)> {
    let (scale, width) = (Scale::PROTEIN, rows.width());
    let unplaced = |(member, row): (&&Member, &Sequence)| PlacedChain {
        points: trace(member),
        columns: row.columns().collect(),
        motion: Transform::default(),
    };
    let mut chains: Vec<PlacedChain> = members.iter().zip(rows.rows()).map(unplaced).collect();

    // The longest go first, so that fragments find something to lie on.
    let mut waiting: Vec<usize> = (0..chains.len()).collect();
    waiting.sort_by_key(|&index| Reverse(chains[index].points.len()));
    let mut clouds = vec![Cloud::default(); width];
    while !waiting.is_empty() {
        monitor.progress("superposing", chains.len() - waiting.len(), chains.len())?;
        let overlaps = |&index: &usize| chains[index].pairs(&clouds, 1).len() >= FEWEST_PAIRS;
        let next = waiting.remove(waiting.iter().position(overlaps).unwrap_or(0));
        let pairs = chains[next].pairs(&clouds, 1);
        if let Some(start) = fit_pairs(&pairs) {
            chains[next].motion =
                best_tm_score(&pairs, chains[next].points.len(), &scale, &start).transform;
        }
        chains[next].add_to(&mut clouds);
    }
    for _ in 0..if chains.len() > 2 { ROUNDS } else { 0 } {
        let previous = std::mem::replace(&mut clouds, vec![Cloud::default(); width]);
        for chain in &mut chains {
            monitor.check()?;
            let d0 = scale.d0(chain.points.len());
            chain.motion = climb_tm_score(&chain.pairs(&previous, 2), d0, &chain.motion).1;
            chain.add_to(&mut clouds);
        }
    }

    let strangers = strangers(&chains, &scale);
    let moved =
        members.iter().zip(&chains).enumerate().map(|(index, (&member, chain))| match index {
            0 => member.clone(),
            _ => member.transformed(&(chains[0].motion.inverse() * chain.motion)),
        });
    Ok((Structure::new(moved.collect(), rows), strangers))
}

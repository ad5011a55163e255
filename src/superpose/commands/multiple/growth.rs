//! A multiple superposition under construction.

use rayon::prelude::*;

use crate::model::{Alignment, Error, Monitor, Point, Result, Sequence, Structure, Transform};
use crate::superpose::commands::profile::{self, ChainProfile, PlacedChain, Placement};
use crate::superpose::scores::scale::Scale;

/// The chains move in this many batches a round. Those of a batch are independent, so they run on
/// threads, and the profile is rebuilt this many times and not once for each chain.
const BATCHES: usize = 8;
const ROUNDS: usize = 2;

/// Chains in one frame and one alignment. A chain that is not in it yet has no columns.
pub(super) struct GrowingOverlay {
    chains: Vec<PlacedChain>,
    scale: Scale,
}

impl GrowingOverlay {
    /// Takes each chain with a first guess at its motion.
    pub(super) fn new(chains: impl Iterator<Item = (Vec<Point>, Transform)>, scale: Scale) -> Self {
        let waiting = |(points, motion)| PlacedChain { points, motion, columns: Vec::new() };
        Self { chains: chains.map(waiting).collect(), scale }
    }

    /// Brings the chains in, in this order. Batches stay small beside what is there already, since
    /// the chains of one batch are not aligned with each other.
    pub(super) fn grow(&mut self, order: &[usize], monitor: &Monitor) -> Result<()> {
        let first = &mut self.chains[order[0]];
        first.columns = (0..first.points.len()).collect();
        let mut done = 1;
        while done < order.len() {
            monitor.progress("aligning", done, order.len())?;
            let batch = &order[done..order.len().min(done + (done / BATCHES).max(1))];
            self.realign(batch, |_| false, monitor)?;
            done += batch.len();
        }
        Ok(())
    }

    /// Takes each chain out and puts it back, round after round. In the first, the `doubtful` ones
    /// also search afresh, against the mean chain of the rest.
    pub(super) fn refine(
        &mut self,
        order: &[usize],
        doubtful: &[bool],
        monitor: &Monitor,
    ) -> Result<()> {
        for round in 0..ROUNDS {
            // Neighbours in the order are alike, so they go to different batches; and the number
            // of batches changes, so that two chains do not stay together.
            let batches = (BATCHES + round).min(order.len());
            for first in 0..batches {
                let done = round * order.len() + first * order.len() / batches;
                monitor.progress("refining", done, ROUNDS * order.len())?;
                let batch: Vec<usize> = order[first..].iter().copied().step_by(batches).collect();
                self.realign(&batch, |k| round == 0 && doubtful[k], monitor)?;
            }
        }
        Ok(())
    }

    fn realign(
        &mut self,
        batch: &[usize],
        searches: impl Fn(usize) -> bool + Sync,
        monitor: &Monitor,
    ) -> Result<()> {
        for &k in batch {
            self.chains[k].columns.clear();
        }
        let rest = ChainProfile::new(
            self.chains.iter().filter(|chain| !chain.columns.is_empty()),
            &self.scale,
        );
        let monitor = &monitor.silent();
        let place = |&k: &usize| {
            let own = ChainProfile::of_points(&self.chains[k].points, &self.scale);
            let placement = rest.place(&own, self.chains[k].motion, 1, monitor)?;
            if !searches(k) {
                return Ok(placement);
            }
            let fresh = rest.place(&own, rest.search(&own, monitor)?, 2, monitor)?;
            Ok(placement.or_better(fresh))
        };
        let placements = batch.par_iter().map(place).collect::<Result<Vec<_>>>()?;
        self.insert(batch, &placements);
        Ok(())
    }

    /// Numbers the columns anew: empty ones go, and each residue of the batch that found no column
    /// gets its own, just before that of its chain's next matched residue.
    fn insert(&mut self, batch: &[usize], placements: &[Placement]) {
        let end = profile::width(self.chains.iter());
        let mut is_used = vec![false; end + 1];
        for &column in self.chains.iter().flat_map(|chain| &chain.columns) {
            is_used[column] = true;
        }
        let mut inserted = vec![0; end + 1];
        for (&k, placement) in batch.iter().zip(placements) {
            for (column, unmatched) in stretches(placement, end, self.chains[k].points.len()) {
                inserted[column] += unmatched;
            }
        }
        let (mut next_free, mut renumbered) = (Vec::new(), Vec::new());
        let mut width = 0;
        for (inserted, is_used) in inserted.into_iter().zip(is_used) {
            next_free.push(width);
            renumbered.push(width + inserted);
            width += inserted + usize::from(is_used);
        }

        for column in self.chains.iter_mut().flat_map(|chain| &mut chain.columns) {
            *column = renumbered[*column];
        }
        for (&k, placement) in batch.iter().zip(placements) {
            let chain = &mut self.chains[k];
            chain.motion = placement.motion;
            for (column, unmatched) in stretches(placement, end, chain.points.len()) {
                chain.columns.extend((next_free[column]..).take(unmatched));
                next_free[column] += unmatched;
                chain.columns.extend((column < end).then_some(renumbered[column]));
            }
        }
    }

    pub(super) fn into_chains(self) -> Vec<PlacedChain> {
        self.chains
    }
}

/// The members of `structures`, whose chains these are, moved into the first one's frame.
pub(super) fn laid_out(structures: &[Structure], chains: &[PlacedChain]) -> Result<Structure> {
    const MOST_LETTERS: usize = 1 << 30;

    let (count, width) = (chains.len(), profile::width(chains.iter()));
    if count.saturating_mul(width) > MOST_LETTERS {
        let cause = format!("an alignment of {count} structures in {width} columns is too large");
        return Err(Error::new(cause).with_hint("superpose one family at a time"));
    }
    let to_first = chains[0].motion.inverse();
    let mut members: Vec<_> = structures.iter().flat_map(Structure::members).cloned().collect();
    for (member, chain) in members.iter_mut().zip(chains).skip(1) {
        *member = member.transformed(&(to_first * chain.motion));
    }
    let spread =
        |(row, chain): (&Sequence, &PlacedChain)| row.spread(chain.columns.iter().copied(), width);
    let rows = structures.iter().flat_map(|each| each.alignment().rows());
    let alignment = Alignment::new(rows.zip(chains).map(spread).collect());
    Ok(Structure::new(members, alignment))
}

/// Each matched column with the number of unmatched residues just before it, and last of all
/// `end` with the number that trail.
fn stretches(
    placement: &Placement,
    end: usize,
    residues: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let matches = placement.matches.iter().copied().chain([(end, residues)]);
    matches.scan(0, |next, (column, residue)| {
        Some((column, residue - std::mem::replace(next, residue + 1)))
    })
}

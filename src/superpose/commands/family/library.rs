//! The match probabilities of any two of a family's structures, made consistent through others.
//!
//! A few structures are pivots, and every structure is compared with each of them. If residues of
//! two structures both match one of a pivot, that is evidence that they match each other (Notredame
//! et al. 2000; Do et al. 2005). With the pivots few, the cost is linear in the structures.

use std::sync::Arc;

use rayon::prelude::*;

use super::features::FeatureTable;
use super::forward_backward::{LEAST_REPORTED, probable_matches};
use super::guide;
use super::parameters::FamilyParameters;
use super::shape::ChainShape;
use crate::align::{
    Environment, EvidenceWeights, LetterOdds, Match, StructuralEvidence, heaviest_path, summed,
};
use crate::model::{Monitor, Result};

/// There are as many pivots as this many comparisons allow, within these bounds.
const COMPARISONS: usize = 2400;
const FEWEST_PIVOTS: usize = 3;
const MOST_PIVOTS: usize = 8;

/// The pivots spare a pair its own search if they pair this share of the shorter chain.
const GUIDED_SHARE: f32 = 0.6;

/// The times that a pair is superposed and aligned.
const ROUNDS: usize = 2;

pub(super) struct Library {
    /// For each row of the family, its structure if it has one.
    chains: Vec<Option<ChainShape>>,
    pivots: Vec<Pivot>,
    letters: LetterOdds,
    pub parameters: FamilyParameters,
    monitor: Monitor,
}

struct Pivot {
    row: usize,
    /// For each row, its matches with the pivot, whose residues come first and rise.
    matches: Vec<Vec<Match>>,
}

impl Library {
    pub(super) fn new(
        chains: Vec<Option<ChainShape>>,
        parameters: FamilyParameters,
        monitor: &Monitor,
    ) -> Result<Self> {
        let mut rows: Vec<usize> = (0..chains.len()).filter(|&row| chains[row].is_some()).collect();
        let (letters, silent) = (LetterOdds::new(), monitor.silent());
        let mut library = Self { chains, pivots: Vec::new(), letters, parameters, monitor: silent };
        let count = (COMPARISONS / rows.len().max(1)).clamp(FEWEST_PIVOTS, MOST_PIVOTS);
        let count = count.min(rows.len());
        // Pivots at even steps through the lengths are likely to be of different subfamilies.
        rows.sort_by_key(|&row| library.chain(row).len());
        let comparisons = count * rows.len() - count * (count + 1) / 2;
        let counter = monitor.counter("comparing structures", comparisons);
        for step in 0..count {
            let pivot = rows[(2 * step + 1) * rows.len() / (2 * count)];
            let compare = |row: usize| {
                if row == pivot || library.chains[row].is_none() {
                    return Ok(Vec::new());
                }
                if let Some(known) = library.known(pivot, row) {
                    return Ok(known);
                }
                counter.advance(1)?;
                library.compare([pivot, row], None)
            };
            let matches = (0..library.chains.len()).into_par_iter().map(compare);
            let matches = matches.collect::<Result<_>>()?;
            library.pivots.push(Pivot { row: pivot, matches });
        }
        Ok(library)
    }

    fn chain(&self, row: usize) -> &ChainShape {
        self.chains[row].as_ref().expect("only rows with structures are compared")
    }

    /// The matches of a pair of which one is a pivot.
    fn known(&self, first: usize, second: usize) -> Option<Vec<Match>> {
        let with = |row: usize| self.pivots.iter().find(|pivot| pivot.row == row);
        if let Some(pivot) = with(first) {
            return Some(pivot.matches[second].clone());
        }
        let turn = |pair: &Match| Match { first: pair.second, second: pair.first, ..*pair };
        let mut turned: Vec<Match> = with(second)?.matches[first].iter().map(turn).collect();
        turned.sort_by_key(|pair| pair.first);
        Some(turned)
    }

    /// A pair's table under the path that rounds of alignment lead to from a first guide.
    pub(super) fn table(
        &self,
        rows: [usize; 2],
        guide: Option<Vec<Match>>,
    ) -> Result<FeatureTable> {
        let (chains, monitor) = (rows.map(|row| self.chain(row)), &self.monitor);
        let guide = match guide {
            Some(guide) => guide,
            None => match guide::by_sequence(chains, monitor)? {
                Some(guide) => guide,
                None => guide::by_search(chains, monitor)?,
            },
        };
        let mut table = FeatureTable::new(chains, &guide, &self.letters, monitor)?;
        for _ in 1..ROUNDS {
            let matches = probable_matches(&table, &self.parameters.pair);
            let path = heaviest_path(&matches, chains[1].len());
            table = FeatureTable::new(chains, &path, &self.letters, monitor)?;
        }
        Ok(table)
    }

    fn compare(&self, rows: [usize; 2], guide: Option<Vec<Match>>) -> Result<Vec<Match>> {
        if let Some(same) = guide::of_one_molecule(rows.map(|row| self.chain(row))) {
            return Ok(same);
        }
        let table = self.table(rows, guide)?;
        let mut matches = probable_matches(&table, &self.parameters.pair);
        // The sums see only paths near the guide, which is likelier wrong the less it pairs.
        let paired: f32 = matches.iter().map(|pair| pair.weight).sum();
        let unpaired = 1.0 - paired / table.band.rows.len().min(table.band.width) as f32;
        let trust = 1.0 - self.parameters.wrong_guide * unpaired * unpaired;
        matches.iter_mut().for_each(|pair| pair.weight *= trust);
        Ok(matches)
    }

    /// The sums, over the pivots, of the probabilities of matches through them; and for each
    /// residue of each side, the number of pivots that it is expected to match.
    fn through_pivots(&self, rows: [usize; 2]) -> (Vec<Match>, [Vec<f32>; 2]) {
        let mut products = Vec::new();
        let mut votes = rows.map(|row| vec![0.0; self.chain(row).len()]);
        for pivot in self.pivots.iter().filter(|pivot| !rows.contains(&pivot.row)) {
            let [own, mut other] = rows.map(|row| pivot.matches[row].as_slice());
            for (votes, matches) in votes.iter_mut().zip([own, other]) {
                matches.iter().for_each(|pair| votes[pair.second as usize] += pair.weight);
            }
            for a in own {
                other = &other[other.iter().take_while(|b| b.first < a.first).count()..];
                let shared = other.iter().take_while(|b| b.first == a.first);
                let product = |b: &Match| Match {
                    first: a.second,
                    second: b.second,
                    weight: a.weight * b.weight,
                };
                products.extend(shared.map(product));
            }
        }
        (products, votes)
    }
}

/// The mean of summed probabilities. A pivot has no vote on residues that it has no partner for.
fn mean(terms: &[Match], votes: &[Vec<f32>; 2], direct_votes: f32) -> Vec<Match> {
    let mut sums = summed(terms, [votes[0].len(), votes[1].len()]);
    for pair in &mut sums {
        let (i, j) = pair.indices();
        pair.weight /= (direct_votes + votes[0][i].max(votes[1][j])).max(1.0);
    }
    sums.retain(|pair| pair.weight >= LEAST_REPORTED);
    sums
}

impl StructuralEvidence for Library {
    fn environments(&self, row: usize) -> Option<Arc<[Environment]>> {
        Some(Arc::clone(&self.chains[row].as_ref()?.environments))
    }

    fn matches(&self, first: usize, second: usize) -> Result<Vec<Match>> {
        if let Some(same) = guide::of_one_molecule([first, second].map(|row| self.chain(row))) {
            return Ok(same);
        }
        let (mut terms, votes) = self.through_pivots([first, second]);
        let direct = match self.known(first, second) {
            Some(known) => known,
            None => {
                let path = heaviest_path(&mean(&terms, &votes, 0.0), votes[1].len());
                let paired: f32 = path.iter().map(|pair| pair.weight).sum();
                let is_enough = paired >= GUIDED_SHARE * votes[0].len().min(votes[1].len()) as f32;
                self.compare([first, second], is_enough.then_some(path))?
            }
        };
        terms.extend(direct);
        Ok(mean(&terms, &votes, 1.0))
    }

    fn weights(&self) -> EvidenceWeights {
        self.parameters.evidence
    }
}

//! What a search reports of one entry.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::chain::{ChainResidue, Compared, IndexedChain};
use super::comparison::{Comparer, Comparison};
use super::index::record::read_chain;
use super::query::Query;
use crate::align::gap_lengths;
use crate::model::atoms::chain_label;
use crate::model::squared_distance;
use crate::superpose::geometry::least_squares::between_origins;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::scores::lddt::lddt_by_shorter;
use crate::superpose::scores::scale::Scale;
use crate::superpose::{Criteria, Fit};
use crate::{Point, ResidueNumber, Structure, Transform};

/// One chain's side of a hit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct HitSide {
    pub(crate) title: String,
    pub(crate) length: usize,
    /// From the first aligned residue to the last, counted from 1.
    pub(crate) positions: RangeInclusive<usize>,
    chain: compact_str::CompactString,
    numbers: [ResidueNumber; 2],
    /// By this chain's length.
    pub(crate) tm_score: f64,
}

impl HitSide {
    /// The aligned stretch in the author's numbers, as READ selects it.
    pub(crate) fn selection(&self) -> String {
        format!("{}:{}-{}", chain_label(&self.chain), self.numbers[0], self.numbers[1])
    }
}

#[derive(Debug, PartialEq)]
pub(crate) struct Hit {
    pub(crate) query: HitSide,
    pub(crate) target: HitSide,
    pub(crate) score: f64,
    pub(crate) evalue: f64,
    pub(crate) lddt: f64,
    /// Rising indices of the query's residues and the target's.
    pub(crate) pairs: Box<[[u32; 2]]>,
    pub(crate) identical: usize,
    pub(crate) rmsd: f64,
    /// Moves the target onto the query.
    pub(crate) transform: Transform,
    /// The target as the index has it, so that the hit needs no open file.
    packed_target: Box<[u8]>,
    query_structure: Structure,
}

/// Copies share one hit.
pub(crate) type SharedHit = Arc<Hit>;

/// An entry, unpacked.
pub(super) struct Target<'a> {
    pub(super) packed: &'a [u8],
    pub(super) chain: IndexedChain,
    pub(super) compared: Compared,
}

impl Hit {
    /// `comparer` must just have made the comparison.
    pub(super) fn new(
        comparer: &Comparer,
        (query, target): (&Query, &Target),
        found: &Comparison,
        (score, evalue): (f64, f64),
    ) -> Self {
        let in_chains =
            |&(i, j): &(usize, usize)| (query.compared.indices[j], target.compared.indices[i]);
        let pairs: Vec<(usize, usize)> = found.superposed.path.iter().map(in_chains).collect();
        let (first, last) = (pairs[0], pairs[pairs.len() - 1]);
        let side = |chain: &IndexedChain, first: usize, last: usize| HitSide {
            title: chain.title.clone(),
            length: chain.residues.len(),
            positions: first + 1..=last + 1,
            chain: chain.name.as_str().into(),
            numbers: [first, last].map(|index| chain.residues[index].number),
            tm_score: tm_score(comparer, found, chain.residues.len()),
        };
        let (own, other) = (&query.chain.residues, &target.chain.residues);
        let points =
            |of: &[ChainResidue]| -> Vec<Point> { of.iter().map(ChainResidue::point).collect() };
        let (fixed, mobile) = (points(own), points(other));
        let (level, matches) = (comparer.level, pairs.iter().copied());
        let transform =
            between_origins(&found.motion.into(), &query.compared.origin, &target.compared.origin);
        let squares =
            matches.clone().map(|(i, j)| squared_distance(fixed[i], transform.apply(mobile[j])));
        Self {
            query: side(&query.chain, first.0, last.0),
            target: side(&target.chain, first.1, last.1),
            score,
            evalue,
            pairs: matches.clone().map(|(i, j)| [i as u32, j as u32]).collect(),
            identical: matches.clone().filter(|&(i, j)| own[i].letter == other[j].letter).count(),
            rmsd: (squares.sum::<f64>() / pairs.len() as f64).sqrt(),
            lddt: lddt_by_shorter(level, &fixed, &mobile, matches, &Scale::PROTEIN),
            transform,
            packed_target: target.packed.into(),
            query_structure: query.structure.clone(),
        }
    }

    pub(crate) fn identity(&self) -> f64 {
        self.identical as f64 / self.pairs.len() as f64
    }

    /// Runs of unaligned residues between the pairs, in either chain.
    pub(crate) fn gaps(&self) -> usize {
        gap_lengths(self.pairs.iter().map(|&[i, j]| (i as usize, j as usize))).count()
    }

    /// The target superposed on the query, by this alignment.
    pub(crate) fn fit(&self, criteria: &Criteria) -> Fit {
        let matches: Vec<_> = self.pairs.iter().map(|&[i, j]| (i as usize, j as usize)).collect();
        let pairing = Pairing::rigid(&matches, self.transform);
        Fit::from_pairing(
            &self.query_structure,
            &self.structure(),
            pairing,
            Scale::PROTEIN,
            criteria,
        )
    }

    /// The target's C-alphas, where its file had them.
    pub(crate) fn structure(&self) -> Structure {
        read_chain(&self.packed_target).map(|chain| chain.structure()).unwrap_or_default()
    }
}

/// The TM-score of the final pairs, under a motion that is refitted for this length.
fn tm_score(comparer: &Comparer, found: &Comparison, length: usize) -> f64 {
    const STEPS: usize = 3;

    let d0 = Scale::PROTEIN.d0(length) as f32;
    f64::from(comparer.objective.climb(&mut { found.motion }, d0, STEPS)) / length as f64
}

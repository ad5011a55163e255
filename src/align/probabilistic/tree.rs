//! The guide tree: which groups are joined, and in what order.
//!
//! A few hundred sequences are clustered from the distances of all pairs. A larger set is first cut
//! into parts around a fixed number of seeds, as in PartTree (Katoh and Toh 2007). No part holds
//! more than half, so the number of distances is O(n log n).

use rayon::prelude::*;

use super::distance::LocalScorer;
use crate::model::Counter;
use crate::{Monitor, Result};

/// Up to this many sequences, every pair is compared.
const ALL_PAIRS: usize = 400;

/// The number of parts into which a larger set is cut.
const SEEDS: usize = 48;

/// A cluster's distance is this much its nearer half's, and for the rest the mean of both halves'.
/// Leaning to the nearer joins each sequence to its closest relative first.
const SINGLE_LINKAGE: f32 = 0.9;

pub(super) enum GuideTree {
    Leaf(usize),
    Fork(Box<[GuideTree; 2]>),
}

impl GuideTree {
    /// The tree of one or more sequences.
    pub(super) fn new(sequences: &[&[u8]], monitor: &Monitor) -> Result<Self> {
        let mut members: Vec<usize> = (0..sequences.len()).collect();
        members.sort_by_key(|&member| sequences[member].len());
        let builder = TreeBuilder {
            sequences,
            scorer: LocalScorer::new(),
            compared: monitor.counter("comparing sequences", sequences.len()),
        };
        builder.tree(&members, monitor)
    }
}

struct TreeBuilder<'a> {
    sequences: &'a [&'a [u8]],
    scorer: LocalScorer,
    compared: Counter<'a>,
}

impl TreeBuilder<'_> {
    /// `members` rise in length. `monitor` hears how their cutting into parts goes.
    fn tree(&self, members: &[usize], monitor: &Monitor) -> Result<GuideTree> {
        let own: Vec<&[u8]> = members.iter().map(|&member| self.sequences[member]).collect();
        if members.len() <= ALL_PAIRS {
            let distances = self.scorer.distances(&own, &own, |target| target, &self.compared)?;
            return Ok(cluster(members.iter().copied().map(GuideTree::Leaf).collect(), distances));
        }
        let places: Vec<usize> =
            (0..SEEDS).map(|seed| (2 * seed + 1) * members.len() / (2 * SEEDS)).collect();
        let seeds: Vec<&[u8]> = places.iter().map(|&place| own[place]).collect();
        let sorted = monitor.counter("sorting sequences", members.len());
        let distances = self.scorer.distances(&own, &seeds, |_| SEEDS, &sorted)?;
        let mut parts = vec![Vec::new(); SEEDS];
        for (place, (&member, distances)) in members.iter().zip(&distances).enumerate() {
            let open = (0..SEEDS).filter(|&seed| parts[seed].len() < members.len() / 2);
            let nearest = || open.min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
            let part = places.binary_search(&place).ok().or_else(nearest);
            parts[part.unwrap_or(0)].push(member);
        }
        let silent = monitor.silent();
        let trees = parts.par_iter().map(|part| self.tree(part, &silent));
        let between = places.iter().map(|&place| distances[place].clone());
        Ok(cluster(trees.collect::<Result<_>>()?, between.collect()))
    }
}

/// Joins the nearest two trees until one is left, in O(n^3). `distances[i][j]` is read for j < i.
fn cluster(mut trees: Vec<GuideTree>, mut distances: Vec<Vec<f32>>) -> GuideTree {
    // Each tree's row of the distances.
    let mut rows: Vec<usize> = (0..trees.len()).collect();
    while trees.len() > 1 {
        let (mut least, mut earlier, mut later) = (f32::INFINITY, 0, 1);
        for (b, &i) in rows.iter().enumerate() {
            for (a, &j) in rows[..b].iter().enumerate() {
                if distances[i][j] < least {
                    (least, earlier, later) = (distances[i][j], a, b);
                }
            }
        }
        let (gone, kept) = (rows.remove(later), rows[earlier]);
        for &other in rows.iter().filter(|&&other| other != kept) {
            let a = distances[gone.max(other)][gone.min(other)];
            let b = &mut distances[kept.max(other)][kept.min(other)];
            *b = SINGLE_LINKAGE * a.min(*b) + (1.0 - SINGLE_LINKAGE) * a.midpoint(*b);
        }
        let (second, first) = (trees.remove(later), trees.remove(earlier));
        trees.insert(earlier, GuideTree::Fork(Box::new([first, second])));
    }
    trees.swap_remove(0)
}

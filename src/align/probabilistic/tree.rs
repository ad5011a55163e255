//! The guide tree: which groups are joined, and in what order.

use rayon::prelude::*;

use super::distance::Scorer;
use super::knobs::*;
use crate::{Monitor, Result};

/// Up to this many sequences, every pair is compared.
const ALL_PAIRS: usize = 400;

/// The number of parts into which a larger set is cut.
const SEEDS: usize = 48;

pub(super) enum Tree {
    Leaf(usize),
    Fork(Box<[Tree; 2]>),
}

impl Tree {
    pub fn new(sequences: &[&[u8]], monitor: &Monitor) -> Result<Self> {
        let mut members: Vec<usize> = (0..sequences.len()).collect();
        members.sort_by_key(|&member| sequences[member].len());
        Self::over(&members, sequences, &Scorer::new(), monitor)
    }

    fn over(
        members: &[usize],
        sequences: &[&[u8]],
        scorer: &Scorer,
        monitor: &Monitor,
    ) -> Result<Self> {
        let pick = |members: &[usize]| members.iter().map(|&m| sequences[m]).collect::<Vec<_>>();
        let own = pick(members);
        if members.len() <= ALL_PAIRS {
            let distances = scorer.distances(&own, &own, |target| target, monitor)?;
            return Ok(cluster(
                members.iter().map(|&m| Self::Leaf(m)).collect(),
                distances,
            ));
        }
        let places: Vec<usize> = (0..SEEDS)
            .map(|seed| (2 * seed + 1) * members.len() / (2 * SEEDS))
            .collect();
        let seeds: Vec<&[u8]> = places.iter().map(|&place| own[place]).collect();
        let distances = scorer.distances(&own, &seeds, |_| SEEDS, monitor)?;
        let mut parts = vec![Vec::new(); SEEDS];
        for (place, (&member, distances)) in members.iter().zip(&distances).enumerate() {
            let open = (0..SEEDS).filter(|&seed| parts[seed].len() < members.len() / 2);
            let nearest = || open.min_by(|&a, &b| distances[a].total_cmp(&distances[b]));
            let part = places.binary_search(&place).ok().or_else(nearest);
            parts[part.unwrap_or(0)].push(member);
        }
        let trees = parts
            .par_iter()
            .map(|part| Self::over(part, sequences, scorer, monitor));
        let between = places.iter().map(|&place| distances[place].clone());
        Ok(cluster(trees.collect::<Result<_>>()?, between.collect()))
    }
}

/// Joins the nearest two trees until one is left. `distances[i][j]` is read for j < i.
pub(super) fn cluster(trees: Vec<Tree>, mut distances: Vec<Vec<f32>>) -> Tree {
    let mut sizes = vec![1.0_f32; trees.len()];
    let mut live: Vec<usize> = (0..trees.len()).collect();
    let mut trees = trees;
    while live.len() > 1 {
        let mut best = (f32::INFINITY, 1, 0);
        for (a, &i) in live.iter().enumerate() {
            for (b, &j) in live[..a].iter().enumerate() {
                if distances[i][j] < best.0 {
                    best = (distances[i][j], a, b);
                }
            }
        }
        let (gone, kept) = (live.remove(best.1), live[best.2]);
        let (single, sp) = (k!(single, 0.5), k!(sizepow, 1.0));
        let share = sizes[gone].powf(sp) / (sizes[gone].powf(sp) + sizes[kept].powf(sp));
        for &other in live.iter().filter(|&&other| other != kept) {
            let a = distances[gone.max(other)][gone.min(other)];
            let b = &mut distances[kept.max(other)][kept.min(other)];
            *b = single * a.min(*b) + (1.0 - single) * (share * a + (1.0 - share) * *b);
        }
        sizes[kept] += sizes[gone];
        let pair = [kept, gone].map(|tree| std::mem::replace(&mut trees[tree], Tree::Leaf(0)));
        trees[kept] = Tree::Fork(Box::new(pair));
    }
    trees.swap_remove(0)
}

//! The chains of one complex, and which of them are copies of another.

use std::collections::HashMap;

use nalgebra::Vector3;

use crate::model::{Point, Polymer, Transform, squared_distance};
use crate::superpose::geometry::lanes::{Position, centred};
use crate::superpose::geometry::least_squares::{between_origins, fit_pairs};

/// A copy shares this much of its sequence with the original, and the original with it.
const LEAST_SHARED: f64 = 0.8;
/// A copy lies on the original within this RMSD, in ångströms.
const FARTHEST_COPY: f64 = 2.5;

/// One chain, as the search is given it. It has a letter for each point, and at least one.
pub(crate) struct ChainTrace {
    pub(crate) polymer: Polymer,
    pub(crate) letters: Vec<u8>,
    pub(crate) points: Vec<Point>,
}

/// One complex, measured from its centre.
pub(super) struct Complex<'a> {
    pub(super) traces: &'a [ChainTrace],
    pub(super) chains: Vec<Vec<Position>>,
    pub(super) centre: Vector3<f64>,
}

/// A chain that stands for all its copies.
pub(super) struct DistinctChain {
    pub(super) polymer: Polymer,
    /// Measured from the chain's own centre.
    pub(super) positions: Vec<Position>,
    /// For each copy, itself among them, the motion that takes `positions` there in the complex.
    pub(super) copies: Vec<Transform>,
}

impl<'a> Complex<'a> {
    pub(super) fn new(traces: &'a [ChainTrace]) -> Self {
        let points: Vec<Point> = traces.iter().flat_map(|trace| &trace.points).copied().collect();
        let (positions, centre) = centred(&points);
        let mut rest = positions.into_iter();
        let chains = traces.iter().map(|trace| rest.by_ref().take(trace.points.len()).collect());
        Self { traces, chains: chains.collect(), centre }
    }

    pub(super) fn residues(&self) -> usize {
        self.chains.iter().map(Vec::len).sum()
    }

    pub(super) fn radius_of_gyration(&self) -> f32 {
        let squares: f32 = self.chains.iter().flatten().map(Position::norm_squared).sum();
        (squares / self.residues() as f32).sqrt()
    }

    /// The chains without their copies, longest first.
    pub(super) fn distinct_chains(&self) -> Vec<DistinctChain> {
        let mut longest_first: Vec<&ChainTrace> = self.traces.iter().collect();
        longest_first.sort_by_key(|trace| std::cmp::Reverse(trace.points.len()));
        let mut found: Vec<(Original, DistinctChain)> = Vec::new();
        for trace in longest_first {
            let known = (found.iter_mut().enumerate())
                .find_map(|(index, (original, _))| Some((index, original.motion_onto(trace)?)));
            let (index, motion) = known.unwrap_or_else(|| {
                let (positions, centre) = centred(&trace.points);
                let chain = DistinctChain { polymer: trace.polymer, positions, copies: Vec::new() };
                found.push((Original { trace, centre, words: HashMap::new() }, chain));
                (found.len() - 1, Transform::default())
            });
            let (original, chain) = &mut found[index];
            chain.copies.push(between_origins(&motion, &-self.centre, &-original.centre));
        }
        found.into_iter().map(|(_, chain)| chain).collect()
    }
}

/// A chain that others may be copies of.
struct Original<'a> {
    trace: &'a ChainTrace,
    centre: Vector3<f64>,
    /// Where each short word of its sequence starts; filled when first needed.
    words: HashMap<&'a [u8], usize>,
}

impl Original<'_> {
    /// The motion onto a chain that is no longer than this one, if that is a copy.
    fn motion_onto(&mut self, other: &ChainTrace) -> Option<Transform> {
        let own = self.trace;
        let least = LEAST_SHARED * own.points.len() as f64;
        if own.polymer != other.polymer || (other.points.len() as f64) < least {
            return None;
        }
        let pairs: Vec<(Point, Point)> = if own.letters == other.letters {
            other.points.iter().copied().zip(own.points.iter().copied()).collect()
        } else {
            self.shared_words(other)
        };
        let motion = fit_pairs(&pairs).filter(|_| pairs.len() as f64 >= least)?;
        let squares: f64 =
            pairs.iter().map(|&(to, from)| squared_distance(to, motion.apply(from))).sum();
        (squares <= FARTHEST_COPY.powi(2) * pairs.len() as f64).then_some(motion)
    }

    /// Copies differ in which ends and loops were seen, and may be numbered differently, so their
    /// residues are paired by the words that they start.
    fn shared_words(&mut self, other: &ChainTrace) -> Vec<(Point, Point)> {
        let own = self.trace;
        let length = if own.polymer == Polymer::Protein { 6 } else { 12 };
        if self.words.is_empty() {
            self.words.extend(own.letters.windows(length).zip(0..));
        }
        let starts = other.letters.windows(length).zip(&other.points);
        starts.filter_map(|(word, &to)| Some((to, own.points[*self.words.get(word)?]))).collect()
    }
}

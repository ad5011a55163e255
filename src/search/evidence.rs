//! Measures a comparison in the ways that tell relatives from chance.
//!
//! Every measure but the lengths concerns the aligned part alone, so that a domain counts for nearly
//! as much inside a long chain as by itself.

use std::sync::LazyLock;

use super::comparison::{Comparer, Comparison, Trace};
use super::contacts::{self, Contacts};
use super::similarity::{UNITS, vector_score};
use crate::Matrix;
use crate::superpose::search::path::breaks;

pub(super) const FEATURES: usize = 27;
/// A chain's domain is taken to be at most this many times as long as its aligned stretch.
const MOST_LENGTHS: f32 = 2.5;
/// Chance scores rise with the query's length up to this many residues.
const LONG_QUERY: f32 = 200.0;

static BLOSUM62: LazyLock<Matrix> =
    LazyLock::new(|| Matrix::builtin("blosum62").unwrap_or_default());

/// What the ranking weighs, in the order that `tests/bench/search_model/ranking.py` expects.
/// `comparer` must just have made the comparison.
pub(super) fn features(
    comparer: &Comparer,
    query: Trace,
    target: Trace,
    found: &Comparison,
) -> [f32; FEATURES] {
    let Comparison { by_vectors, superposed, motion, .. } = found;
    let path = &superposed.path;
    let (own, partners): (Vec<_>, Vec<_>) =
        path.iter().map(|&(i, j)| (query.positions[j], target.positions[i])).unzip();
    let Contacts { all, kept, remote, remote_kept } =
        contacts::compare(comparer.level, &own, &partners);

    let (first, last, pairs) = (path[0], path[path.len() - 1], path.len() as f32);
    let spans = [last.1 - first.1 + 1, last.0 - first.0 + 1].map(|span| span as f32);
    let lengths = [query, target].map(|trace| trace.positions.len() as f32);
    let domains = [0, 1].map(|side| lengths[side].min(MOST_LENGTHS * spans[side]));
    let Sums { vectors, close_vectors, amino_acids, close_amino_acids, identical, cysteines } =
        sums(query, target, found);

    let tm_sums = [1.5, 3.0].map(|d0| comparer.objective.weigh(motion, d0).0);
    let log = |x: f32| libm::logf(1.0 + x.max(0.0));
    let root = |x: f32| x.abs().sqrt().copysign(x);
    [
        log(lengths[0].min(LONG_QUERY)),
        // The rest of a long chain offers that many more places to match by chance.
        libm::logf(lengths[0] / domains[0] * lengths[1] / domains[1]),
        // It grows without end, and so keeps close relatives in order.
        by_vectors.score + superposed.score + close_amino_acids,
        log(superposed.score),
        log(domains[0]),
        log(domains[1]),
        log(spans[0]),
        log(spans[1]),
        log(pairs),
        log(breaks(path) as f32),
        log(tm_sums[0]),
        log(tm_sums[1]),
        tm_sums[1] / pairs,
        log(by_vectors.score),
        log(by_vectors.path.len() as f32),
        shared_pairs(&by_vectors.path, path) as f32 / pairs,
        root(vectors),
        vectors / pairs,
        root(close_vectors),
        root(amino_acids),
        root(close_amino_acids),
        identical / pairs,
        log(cysteines),
        log(kept),
        kept / (all + 1.0),
        log(remote_kept),
        remote_kept / (remote + 20.0),
    ]
}

fn shared_pairs(first: &[(usize, usize)], second: &[(usize, usize)]) -> usize {
    let mut rest = second.iter().peekable();
    let is_shared = |pair: &&(usize, usize)| {
        while rest.next_if(|other| other < pair).is_some() {}
        rest.peek() == Some(pair)
    };
    first.iter().filter(is_shared).count()
}

/// Sums over the final pairs. The close ones weigh each pair by how near it lies.
#[derive(Default)]
struct Sums {
    vectors: f32,
    close_vectors: f32,
    amino_acids: f32,
    close_amino_acids: f32,
    identical: f32,
    cysteines: f32,
}

fn sums(query: Trace, target: Trace, found: &Comparison) -> Sums {
    const SQUARED_D0: f32 = 9.0;

    let (mut sums, matrix) = (Sums::default(), BLOSUM62.table());
    for &(i, j) in &found.superposed.path {
        let offset = found.motion.apply(&target.positions[i]) - query.positions[j];
        let closeness = SQUARED_D0 / (SQUARED_D0 + offset.norm_squared());
        let vectors = vector_score(&target.vectors[i], &query.vectors[j]) as f32 / UNITS;
        let (a, b) = (target.amino_acids[i], query.amino_acids[j]);
        let amino_acids = matrix[usize::from(a - b'A')][usize::from(b - b'A')] as f32;
        sums.vectors += vectors;
        sums.close_vectors += vectors * closeness;
        sums.amino_acids += amino_acids;
        sums.close_amino_acids += amino_acids * closeness;
        sums.identical += f32::from(a == b && a != b'X');
        sums.cysteines += f32::from(a == b && a == b'C') * closeness;
    }
    sums
}

//! The pairing of two members: what every search finds, and every score reads.

use crate::model::{GAP, Member, Point, Sequence, Transform, squared_distance};

/// Two residues that correspond, each counted from 0 along its own member.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct IndexPair {
    pub(crate) fixed: usize,
    pub(crate) mobile: usize,
    /// Whether the two lie on each other, which rows show as upper case.
    pub(crate) equivalent: bool,
    /// The rigid body that the mobile residue moves with.
    pub(crate) body: usize,
}

/// Pairs of residues, and for each rigid body the motion that lays it on the fixed member.
///
/// No residue has two partners. The pairs are kept in the fixed member's order, and the mobile
/// residues may come in any. There is at least one motion, and one for each pair's body.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pairing {
    pairs: Vec<IndexPair>,
    motions: Vec<Transform>,
}

/// Which pairs count.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Counted {
    All,
    Equivalent,
}

/// An RMSD, and the number of pairs that it covers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub(crate) pairs: usize,
    pub(crate) rmsd: f64,
}

impl Deviation {
    /// From the sum of the squared distances.
    pub(crate) fn new(pairs: usize, squares: f64) -> Self {
        Self { pairs, rmsd: (squares / pairs.max(1) as f64).sqrt() }
    }
}

impl Pairing {
    /// The pairs may come in any order.
    pub(crate) fn new(mut pairs: Vec<IndexPair>, motions: Vec<Transform>) -> Self {
        pairs.sort_by_key(|pair| pair.fixed);
        debug_assert!(is_one_to_one(&pairs), "a residue has two partners");
        debug_assert!(!motions.is_empty() && pairs.iter().all(|pair| pair.body < motions.len()));
        Self { pairs, motions }
    }

    /// One body of `(fixed, mobile)` indices, none of them equivalent yet.
    pub(crate) fn rigid(matches: &[(usize, usize)], motion: Transform) -> Self {
        let pair = |&(fixed, mobile)| IndexPair { fixed, mobile, equivalent: false, body: 0 };
        Self::new(matches.iter().map(pair).collect(), vec![motion])
    }

    /// The residues that share a column of two rows. They are equivalent if both are upper case.
    pub(crate) fn of_rows(fixed: &Sequence, mobile: &Sequence, motion: Transform) -> Self {
        let mut pairs = Vec::with_capacity(fixed.width());
        let (mut i, mut j) = (0, 0);
        for (&a, &b) in fixed.bytes().iter().zip(mobile.bytes()) {
            if a != GAP && b != GAP {
                let equivalent = a.is_ascii_uppercase() && b.is_ascii_uppercase();
                pairs.push(IndexPair { fixed: i, mobile: j, equivalent, body: 0 });
            }
            i += usize::from(a != GAP);
            j += usize::from(b != GAP);
        }
        Self { pairs, motions: vec![motion] }
    }

    pub(crate) fn pairs(&self) -> &[IndexPair] {
        &self.pairs
    }

    /// One for each rigid body.
    pub(crate) fn motions(&self) -> &[Transform] {
        &self.motions
    }

    /// The `(fixed, mobile)` indices.
    pub(crate) fn matches(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.pairs.iter().map(|pair| (pair.fixed, pair.mobile))
    }

    /// Makes equivalent the pairs that pass in runs of at least `least_run`, and no others. A run
    /// ends at a pair that fails, and where either member skips a residue.
    pub(crate) fn mark_runs(&mut self, passes: &[bool], least_run: usize) {
        debug_assert_eq!(passes.len(), self.pairs.len());
        for (pair, &passes) in self.pairs.iter_mut().zip(passes) {
            pair.equivalent = passes;
        }
        let continues = |p: &IndexPair, q: &IndexPair| {
            (p.fixed + 1, p.mobile + 1, p.equivalent) == (q.fixed, q.mobile, q.equivalent)
        };
        let short = self.pairs.chunk_by_mut(continues).filter(|run| run.len() < least_run);
        short.flatten().for_each(|pair| pair.equivalent = false);
    }

    /// The `(fixed, mobile)` positions of one body's pairs, as the members were given.
    pub(crate) fn points(
        &self,
        body: usize,
        fixed: &Member,
        mobile: &Member,
    ) -> Vec<(Point, Point)> {
        let mut points = Vec::with_capacity(self.pairs.len());
        points.extend(self.pairs.iter().filter(|pair| pair.body == body).map(|pair| {
            (fixed.residues[pair.fixed].position(), mobile.residues[pair.mobile].position())
        }));
        points
    }

    /// The square of a pair's distance once its body has moved.
    pub(crate) fn squared_distance(
        &self,
        pair: &IndexPair,
        fixed: &Member,
        mobile: &Member,
    ) -> f64 {
        let moved = self.motions[pair.body].apply(mobile.residues[pair.mobile].position());
        squared_distance(fixed.residues[pair.fixed].position(), moved)
    }

    /// With each body under its own motion.
    pub(crate) fn deviation(&self, counted: Counted, fixed: &Member, mobile: &Member) -> Deviation {
        let pairs = self.pairs.iter().filter(|pair| counted == Counted::All || pair.equivalent);
        let (count, squares) = pairs.fold((0, 0.0), |(count, squares), pair| {
            (count + 1, squares + self.squared_distance(pair, fixed, mobile))
        });
        Deviation::new(count, squares)
    }

    /// The mobile residue that the pairs start at, if they run on to the member's end, wrap round
    /// once, and stop short of it: a circular permutation.
    pub(crate) fn wrap(&self) -> Option<usize> {
        let (first, last) = (self.pairs.first()?.mobile, self.pairs.last()?.mobile);
        let falls = self.pairs.windows(2).filter(|two| two[1].mobile < two[0].mobile).count();
        (falls == 1 && last < first).then_some(first)
    }

    /// The same pairs, where mobile residue k has become residue `indices[k]`.
    pub(crate) fn renumbered(&self, indices: &[usize]) -> Self {
        let pairs =
            self.pairs.iter().map(|&pair| IndexPair { mobile: indices[pair.mobile], ..pair });
        Self::new(pairs.collect(), self.motions.clone())
    }

    /// The mobile residues in an order in which the pairs rise, unless they rise already.
    ///
    /// The member is cut between its chains, and just before each paired residue that does not
    /// follow on from the last. The pieces go in the order of their partners, and those with no
    /// partner go last.
    pub(crate) fn mobile_order(&self, mobile: &Member) -> Option<Vec<usize>> {
        if self.pairs.is_sorted_by_key(|pair| pair.mobile) {
            return None;
        }
        let mut ranks = vec![None; mobile.residues.len()];
        for (rank, pair) in self.pairs.iter().enumerate() {
            ranks[pair.mobile] = Some(rank);
        }
        // Each piece's residues, and the rank of its last pair.
        let mut pieces: Vec<(std::ops::Range<usize>, Option<usize>)> = Vec::new();
        for (index, rank) in ranks.into_iter().enumerate() {
            let is_same_chain =
                |other: usize| mobile.residues[other].chain() == mobile.residues[index].chain();
            match pieces.last_mut() {
                Some((piece, last))
                    if is_same_chain(piece.start)
                        && last.zip(rank).is_none_or(|(last, rank)| last + 1 == rank) =>
                {
                    (piece.end, *last) = (index + 1, rank.or(*last));
                }
                _ => pieces.push((index..index + 1, rank)),
            }
        }
        pieces.sort_by_key(|(_, last)| last.unwrap_or(usize::MAX));
        Some(pieces.into_iter().flat_map(|(piece, _)| piece).collect())
    }
}

/// Whether the pairs are in the fixed member's order, and no residue has two partners.
pub(crate) fn is_one_to_one(pairs: &[IndexPair]) -> bool {
    let mut mobile: Vec<usize> = pairs.iter().map(|pair| pair.mobile).collect();
    mobile.sort_unstable();
    pairs.is_sorted_by(|p, q| p.fixed < q.fixed) && mobile.is_sorted_by(|a, b| a < b)
}

/// The row with each residue in upper case if it is `equivalent`, and otherwise in lower case.
pub(crate) fn with_case(row: &Sequence, equivalent: &[bool]) -> Sequence {
    debug_assert_eq!(row.len(), equivalent.len());
    let mut text = row.bytes().to_ascii_lowercase();
    for (column, _) in row.columns().zip(equivalent).filter(|(_, equivalent)| **equivalent) {
        text[column].make_ascii_uppercase();
    }
    row.with_letters(text)
}

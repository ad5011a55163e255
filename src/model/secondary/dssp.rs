//! DSSP (Kabsch and Sander 1983, Biopolymers 22:2577). As in its fourth version, a pi helix wins
//! over an alpha helix, and polyproline helices are marked.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use nalgebra::Vector3;

use crate::model::neighbours::NeighbourTree;
use crate::model::{Point, Residue};

type Vec3 = Vector3<f64>;

/// The product of the partial charges, in kcal Å / mol.
const COUPLING: f64 = 27.888;
/// A hydrogen bond has less energy than this, in kcal / mol.
const BOND_ENERGY: f64 = -0.5;
/// Residues whose C-alphas lie further apart have no hydrogen bond.
const REACH: f64 = 9.0;
const LONGEST_PEPTIDE_BOND: f64 = 2.5;
const CARBONYL_LENGTH: f64 = 1.23;
/// A chain that turns by more degrees over five residues is bent.
const BEND: f64 = 70.0;
const POLYPROLINE_PHI: RangeInclusive<f64> = -104.0..=-46.0;
const POLYPROLINE_PSI: RangeInclusive<f64> = 116.0..=174.0;

pub(super) struct Backbone {
    nitrogen: Vec3,
    alpha: Vec3,
    carbon: Vec3,
    oxygen: Option<Vec3>,
    is_proline: bool,
}

impl Backbone {
    pub(super) fn of(residue: &Residue, oxygen: Option<Point>) -> Option<Self> {
        let [nitrogen, carbon] = residue.backbone?.map(Vec3::from);
        let (alpha, oxygen) = (residue.position().into(), oxygen.map(Vec3::from));
        Some(Self { nitrogen, alpha, carbon, oxygen, is_proline: residue.letter == b'P' })
    }
}

/// A letter for each residue.
pub(super) fn assign(residues: Vec<Backbone>) -> Vec<u8> {
    let chains = BondedBackbones::new(residues);
    let mut letters = vec![b'-'; chains.residues.len()];
    chains.mark_strands(&mut letters);
    chains.mark_helices(&mut letters);
    chains.mark_loops(&mut letters);
    letters
}

struct BondedBackbones {
    residues: Vec<Backbone>,
    /// Which unbroken stretch each residue lies in.
    stretches: Vec<usize>,
    /// For each N-H, the residues whose C=O it bonds to: the best two at most.
    acceptors: Vec<[Option<usize>; 2]>,
}

/// Consecutive bridges of one kind, perhaps with bulges between them.
#[derive(Clone, Copy)]
struct Ladder {
    is_parallel: bool,
    /// The first and the last bridge, each as its earlier residue and its later one.
    ends: [(usize, usize); 2],
}

impl BondedBackbones {
    fn new(mut residues: Vec<Backbone>) -> Self {
        let mut stretches = vec![0; residues.len()];
        for next in 1..residues.len() {
            let (nitrogen, residue) = (residues[next].nitrogen, &mut residues[next - 1]);
            let length = (nitrogen - residue.carbon).norm();
            let is_bonded = length > 0.0 && length <= LONGEST_PEPTIDE_BOND;
            stretches[next] = stretches[next - 1] + usize::from(!is_bonded);
            if is_bonded && residue.oxygen.is_none() {
                let away = |from: Vec3| (residue.carbon - from).normalize();
                let direction = (away(residue.alpha) + away(nitrogen)).normalize();
                residue.oxygen = Some(residue.carbon + CARBONYL_LENGTH * direction);
            }
        }
        let mut chains = Self { residues, stretches, acceptors: Vec::new() };
        let tree = NeighbourTree::new(chains.residues.iter().map(|it| it.alpha.into()));
        let acceptors = |donor| chains.best_acceptors(donor, &tree).unwrap_or_default();
        chains.acceptors = (0..chains.residues.len()).map(acceptors).collect();
        chains
    }

    fn best_acceptors(&self, donor: usize, tree: &NeighbourTree) -> Option<[Option<usize>; 2]> {
        let (own, before) = (&self.residues[donor], &self.residues[donor.checked_sub(1)?]);
        if own.is_proline || !self.is_unbroken(donor - 1, donor) {
            return None;
        }
        let hydrogen = own.nitrogen + (before.carbon - before.oxygen?).normalize();
        let mut best = [(BOND_ENERGY, None); 2];
        tree.each_within(own.alpha.into(), REACH, |acceptor, _| {
            let Backbone { carbon, oxygen: Some(oxygen), .. } = self.residues[acceptor] else {
                return;
            };
            let pull = |atom: Vec3| (atom - oxygen).norm().recip() - (atom - carbon).norm().recip();
            let bond = (COUPLING * (pull(own.nitrogen) - pull(hydrogen)), Some(acceptor));
            if acceptor != donor && acceptor + 1 != donor && bond < best[1] {
                best = if bond < best[0] { [bond, best[0]] } else { [best[0], bond] };
            }
        });
        Some(best.map(|(_, acceptor)| acceptor))
    }

    fn is_unbroken(&self, first: usize, last: usize) -> bool {
        self.stretches.get(last).is_some_and(|&stretch| stretch == self.stretches[first])
    }

    /// Whether the C=O of one residue bonds to the N-H of another.
    fn bond(&self, acceptor: usize, donor: usize) -> bool {
        self.acceptors[donor].contains(&Some(acceptor))
    }

    /// Whether an n-turn starts here.
    fn turn(&self, start: usize, n: usize) -> bool {
        self.is_unbroken(start, start + n) && self.bond(start, start + n)
    }

    /// `Some(true)` for a parallel bridge, and `Some(false)` for an antiparallel one.
    fn bridge(&self, i: usize, j: usize) -> Option<bool> {
        let is_inside = |k: usize| k > 0 && self.is_unbroken(k - 1, k + 1);
        if j < i + 3 || !is_inside(i) || !is_inside(j) {
            return None;
        }
        let parallel = |i: usize, j: usize| self.bond(i - 1, j) && self.bond(j, i + 1);
        let is_parallel = parallel(i, j) || parallel(j, i);
        let is_antiparallel = (self.bond(i, j) && self.bond(j, i))
            || (self.bond(i - 1, j + 1) && self.bond(j - 1, i + 1));
        (is_parallel || is_antiparallel).then_some(is_parallel)
    }

    /// In the order of their first bridges.
    fn ladders(&self) -> Vec<Ladder> {
        // Each kind of bridge has a hydrogen bond from one partner, or the residue after it, to the
        // other, or the residue before it.
        let mut candidates = BTreeSet::new();
        for (donor, acceptors) in self.acceptors.iter().enumerate() {
            for &acceptor in acceptors.iter().flatten() {
                let pairs = [(donor, acceptor), (donor - 1, acceptor), (donor - 1, acceptor + 1)];
                candidates.extend(pairs.map(|(a, b)| (a.min(b), a.max(b))));
            }
        }
        let mut ladders = Vec::new();
        for (i, j) in candidates {
            let Some(is_parallel) = self.bridge(i, j) else { continue };
            let step = |(i, j): (usize, usize), by: isize| {
                let along = if is_parallel { by } else { -by };
                let next = (i.checked_add_signed(by)?, j.checked_add_signed(along)?);
                (self.bridge(next.0, next.1) == Some(is_parallel)).then_some(next)
            };
            if step((i, j), -1).is_none() {
                let last = std::iter::successors(Some((i, j)), |&pair| step(pair, 1)).last();
                ladders.push(Ladder { is_parallel, ends: [(i, j), last.unwrap_or((i, j))] });
            }
        }
        ladders
    }

    /// Whether two ladders are parted by at most one residue on one strand and four on the other.
    fn is_bulge(&self, first: &Ladder, second: &Ladder) -> bool {
        let ((i, j), (next_i, next_j)) = (first.ends[1], second.ends[0]);
        let (low, high) = if first.is_parallel { (j, next_j) } else { (next_j, j) };
        let (Some(one), Some(other)) = (next_i.checked_sub(i), high.checked_sub(low)) else {
            return false;
        };
        first.is_parallel == second.is_parallel
            && (one > 0 && one.min(other) < 3 && one.max(other) < 6)
            && (self.is_unbroken(i, next_i) && self.is_unbroken(low, high))
    }

    fn mark_strands(&self, letters: &mut [u8]) {
        let ladders = self.ladders();
        let mut is_joined = vec![false; ladders.len()];
        for (index, mut ladder) in ladders.iter().copied().enumerate() {
            if is_joined[index] {
                continue;
            }
            for (later, other) in ladders.iter().enumerate().skip(index + 1) {
                if other.ends[0].0 > ladder.ends[1].0 + 5 {
                    break;
                }
                if !is_joined[later] && self.is_bulge(&ladder, other) {
                    (ladder.ends[1], is_joined[later]) = (other.ends[1], true);
                }
            }
            let [(i, j), (last_i, last_j)] = ladder.ends;
            for index in (i..=last_i).chain(j.min(last_j)..=j.max(last_j)) {
                letters[index] = if i < last_i || letters[index] == b'E' { b'E' } else { b'B' };
            }
        }
    }

    /// Two n-turns in a row make a helix, if all its residues hold a letter that it may replace.
    fn mark_helices(&self, letters: &mut [u8]) {
        for (n, letter, replaces) in [(4, b'H', "-EBH"), (3, b'G', "-G"), (5, b'I', "-HI")] {
            for start in 1..letters.len() {
                if self.turn(start - 1, n) && self.turn(start, n) {
                    let helix = &mut letters[start..start + n];
                    if helix.iter().all(|old| replaces.as_bytes().contains(old)) {
                        helix.fill(letter);
                    }
                }
            }
        }
    }

    fn mark_loops(&self, letters: &mut [u8]) {
        for (index, letter) in letters.iter_mut().enumerate().filter(|(_, it)| **it == b'-') {
            let is_in_turn =
                |n: usize| (index.saturating_sub(n - 1)..index).any(|it| self.turn(it, n));
            if (3..=5).any(is_in_turn) {
                *letter = b'T';
            } else if self.is_bend(index) {
                *letter = b'S';
            }
        }
        let fits: Vec<bool> = (0..letters.len()).map(|it| self.is_polyproline(it)).collect();
        for (start, _) in fits.windows(3).enumerate().filter(|(_, run)| run == &[true; 3]) {
            letters[start..start + 3]
                .iter_mut()
                .filter(|it| **it == b'-')
                .for_each(|it| *it = b'P');
        }
    }

    fn is_bend(&self, index: usize) -> bool {
        let alpha = |index: usize| self.residues[index].alpha;
        index >= 2
            && self.is_unbroken(index - 2, index + 2)
            && (alpha(index) - alpha(index - 2)).angle(&(alpha(index + 2) - alpha(index)))
                > BEND.to_radians()
    }

    fn is_polyproline(&self, index: usize) -> bool {
        if index == 0 || !self.is_unbroken(index - 1, index + 1) {
            return false;
        }
        let Backbone { nitrogen, alpha, carbon, .. } = self.residues[index];
        let (before, after) = (self.residues[index - 1].carbon, self.residues[index + 1].nitrogen);
        POLYPROLINE_PHI.contains(&dihedral([before, nitrogen, alpha, carbon]))
            && POLYPROLINE_PSI.contains(&dihedral([nitrogen, alpha, carbon, after]))
    }
}

/// In degrees, from -180 to 180.
pub(super) fn dihedral([a, b, c, d]: [Vec3; 4]) -> f64 {
    let (first, axis, last) = (b - a, c - b, d - c);
    let (near, far) = (first.cross(&axis), axis.cross(&last));
    libm::atan2(axis.norm() * first.dot(&far), near.dot(&far)).to_degrees()
}

//! What a flexible alignment scores, and the climb to the nearest maximum of that.

use std::cmp::Reverse;
use std::ops::Range;

use super::table::{PathCosts, band, best_path};
use crate::model::{Matrix, Monitor, Point, Result, Structure, Transform};
use crate::superpose::pairing::by_sequence::{
    identity_beyond_chance, is_same_letter, matches_by_sequence,
};
use crate::superpose::pairing::pairs::{IndexPair, Pairing};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_objective::{polish, tm_term};
use crate::superpose::scores::tm_score::{best_tm_score, climb_tm_score};
use crate::superpose::search::Found;

/// The costs by structure alone, where a perfect pair earns 1.
const BREAK_COST: f64 = 0.1;
const HINGE_COST: f32 = 1.5;

/// Over this range of sequence identity, the letters go from counting for nothing to counting in
/// full. Then two that are the same earn more than any superposition can,
const IDENTITIES: Range<f64> = 0.4..0.9;
const SAME_LETTER: f64 = 2.0;
/// and a break costs more than picking up one such pair by luck would earn.
const SEQUENCE_BREAK_COST: f64 = 3.0;

/// How far a path may stray from the last one, in residues.
const MARGIN: usize = 5;
const MOST_ROUNDS: usize = 6;
/// A round that gains less than this is the last.
const LEAST_PROGRESS: f64 = 0.2;

/// An alignment under several motions.
#[derive(Clone)]
pub(super) struct Bent {
    /// Rising on both sides. Every body has some.
    pub(super) pairs: Vec<IndexPair>,
    pub(super) motions: Vec<Transform>,
    /// The sum of the TM-score's terms.
    pub(super) tm_sum: f64,
    /// That and the letters' reward, less the costs.
    pub(super) score: f64,
}

/// Motions to climb from, and the pairs that the first path must keep near.
pub(super) struct Proposal {
    pub(super) motions: Vec<Transform>,
    pub(super) guide: Vec<(usize, usize)>,
}

/// Two chains, and the weights by which alignments of them are judged.
pub(super) struct Objective<'a> {
    pub(super) fixed: &'a [Point],
    pub(super) mobile: &'a [Point],
    pub(super) scale: &'a Scale,
    pub(super) monitor: &'a Monitor,
    d0: f64,
    /// The mobile points from the first of them, axis by axis.
    axes: [Vec<f32>; 3],
    letters: [Vec<u8>; 2],
    by_sequence: Vec<(usize, usize)>,
    same_letter: f32,
    costs: PathCosts,
}

impl<'a> Objective<'a> {
    /// `traces` are the points of the two lone members.
    pub(super) fn new(
        structures: [&Structure; 2],
        traces: &'a [Vec<Point>; 2],
        scale: &'a Scale,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let [fixed, mobile] = traces;
        let shorter = fixed.len().min(mobile.len());
        let letters =
            structures.map(|each| each.alignment().rows()[0].bytes().to_ascii_uppercase());
        let rows = structures.map(Structure::alignment);
        let by_sequence = matches_by_sequence(rows, &Matrix::default(), &monitor.silent())?;
        let identity = identity_beyond_chance([&letters[0], &letters[1]], &by_sequence);
        let weight =
            ((identity - IDENTITIES.start) / (IDENTITIES.end - IDENTITIES.start)).clamp(0.0, 1.0);
        Ok(Self {
            fixed,
            mobile,
            scale,
            monitor,
            d0: scale.d0(shorter),
            axes: [0, 1, 2]
                .map(|k| mobile.iter().map(|at| (at[k] - mobile[0][k]) as f32).collect()),
            letters,
            by_sequence,
            same_letter: (weight * SAME_LETTER) as f32,
            costs: PathCosts {
                per_break: (BREAK_COST + weight * SEQUENCE_BREAK_COST) as f32,
                per_hinge: HINGE_COST,
            },
        })
    }

    pub(super) fn shorter(&self) -> usize {
        self.fixed.len().min(self.mobile.len())
    }

    /// Whether the sequences are close enough to count.
    pub(super) fn follows_sequence(&self) -> bool {
        self.same_letter > 0.0
    }

    /// Whether they are so close that the chains are taken for two conformers of one molecule.
    pub(super) fn is_one_molecule(&self) -> bool {
        self.same_letter >= SAME_LETTER as f32
    }

    pub(super) fn points(&self, pair: &IndexPair) -> (Point, Point) {
        (self.fixed[pair.fixed], self.mobile[pair.mobile])
    }

    /// The TM-score's term for a pair under a motion.
    pub(super) fn term(&self, pair: &IndexPair, motion: &Transform) -> f64 {
        tm_term(self.fixed[pair.fixed], motion.apply(self.mobile[pair.mobile]), self.d0)
    }

    /// The best single body: from the rigid search, or from the sequences' alignment.
    pub(super) fn start(&self, rigid: &Found) -> Result<Bent> {
        let guide = rigid.matches.clone();
        let by_structure = self.settle(Proposal { motions: vec![rigid.transform], guide })?;
        if !self.follows_sequence() {
            return Ok(by_structure);
        }
        let guide = self.by_sequence.clone();
        let points: Vec<_> = guide.iter().map(|&(i, j)| (self.fixed[i], self.mobile[j])).collect();
        let motion = best_tm_score(&points, self.shorter(), self.scale, &rigid.transform).transform;
        let by_sequence = self.settle(Proposal { motions: vec![motion], guide })?;
        Ok(if by_sequence.score >= by_structure.score { by_sequence } else { by_structure })
    }

    /// Aligns under the motions and fits each to its pairs, in turn, while that gains.
    pub(super) fn settle(&self, Proposal { motions, guide }: Proposal) -> Result<Bent> {
        let mut best = self.refit(self.realign(&motions, &guide)?, &motions);
        for _ in 1..MOST_ROUNDS {
            let guide: Vec<_> = best.pairs.iter().map(|pair| (pair.fixed, pair.mobile)).collect();
            let next = self.refit(self.realign(&best.motions, &guide)?, &best.motions);
            if std::mem::replace(&mut best, next).score + LEAST_PROGRESS > best.score {
                break;
            }
        }
        Ok(best)
    }

    /// The pairing, with the largest body first.
    pub(super) fn finish(&self, Bent { mut pairs, motions, .. }: Bent) -> Pairing {
        let mut bodies: Vec<_> =
            (0..motions.len()).map(|k| (k, self.body_points(&pairs, k))).collect();
        bodies.sort_by_key(|(_, points)| Reverse(points.len()));
        for pair in &mut pairs {
            pair.body = bodies.iter().position(|(old, _)| *old == pair.body).unwrap_or(0);
        }
        let polished = bodies.iter().map(|(old, points)| polish(points, self.d0, &motions[*old]));
        Pairing::new(pairs, polished.collect())
    }

    fn body_points(&self, pairs: &[IndexPair], body: usize) -> Vec<(Point, Point)> {
        pairs.iter().filter(|pair| pair.body == body).map(|pair| self.points(pair)).collect()
    }

    fn realign(&self, motions: &[Transform], guide: &[(usize, usize)]) -> Result<Vec<IndexPair>> {
        // One fixed point is moved back for a whole row of mobile ones.
        let inverses: Vec<Transform> = motions.iter().map(Transform::inverse).collect();
        let d0_squared = self.d0.powi(2) as f32;
        let fill = |body: usize, row: usize, columns: Range<usize>, scores: &mut [f32]| {
            let at = inverses[body].apply(self.fixed[row]);
            let at = [0, 1, 2].map(|k| (at[k] - self.mobile[0][k]) as f32);
            let [x, y, z] = self.axes.each_ref().map(|axis| &axis[columns.clone()]);
            let (own, letters) = (self.letters[0][row], &self.letters[1][columns]);
            for ((score, &letter), ((x, y), z)) in
                scores.iter_mut().zip(letters).zip(x.iter().zip(y).zip(z))
            {
                let squared = (x - at[0]).powi(2) + (y - at[1]).powi(2) + (z - at[2]).powi(2);
                *score = d0_squared / (d0_squared + squared)
                    + self.same_letter * f32::from(is_same_letter(own, letter));
            }
        };
        let band = band(guide, MARGIN, (self.fixed.len(), self.mobile.len()));
        best_path(&band, motions.len(), self.costs, fill, self.monitor)
    }

    /// Fits each body to its pairs, and drops those that have none.
    fn refit(&self, mut pairs: Vec<IndexPair>, motions: &[Transform]) -> Bent {
        let (mut fitted, mut tm_sum) = (Vec::new(), 0.0);
        for (body, motion) in motions.iter().enumerate() {
            let points = self.body_points(&pairs, body);
            if !points.is_empty() {
                let (sum, motion) = climb_tm_score(&points, self.d0, motion);
                let own = pairs.iter_mut().filter(|pair| pair.body == body);
                own.for_each(|pair| pair.body = fitted.len());
                fitted.push(motion);
                tm_sum += sum;
            }
        }
        let [first, second] = &self.letters;
        let same =
            pairs.iter().filter(|pair| is_same_letter(first[pair.fixed], second[pair.mobile]));
        let cost = |two: &[IndexPair]| {
            let is_break = (two[0].fixed + 1, two[0].mobile + 1) != (two[1].fixed, two[1].mobile);
            self.costs.per_break * f32::from(is_break)
                + self.costs.per_hinge * f32::from(two[0].body != two[1].body)
        };
        let extra =
            self.same_letter * same.count() as f32 - pairs.windows(2).map(cost).sum::<f32>();
        Bent { pairs, motions: fitted, tm_sum, score: tm_sum + f64::from(extra) }
    }
}

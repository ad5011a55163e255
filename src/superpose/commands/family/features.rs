//! What is measured of each pair of residues near a guide alignment.

use fearless_simd::{Simd, dispatch, f32x8, prelude::*};
use nalgebra::{Matrix3, Vector3};

use super::guide::rigid_bodies;
use super::parameters::FEATURES;
use super::shape::{ChainShape, NEIGHBOUR_RADIUS, SHAPE_REACH};
use crate::align::{Band, LetterOdds, Match};
use crate::model::limits::require_memory;
use crate::model::{Monitor, Result};
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position, squared_distances};
use crate::superpose::geometry::least_squares::Moments;

/// The band reaches this many rows and columns beyond the guide.
const MARGIN: usize = 7;
/// Of a stretch that the guide leaves out of both chains, it takes in this many at each end.
const LOOP_REACH: usize = 24;

// Lengths, in ångströms.
/// A distance counts as the logarithm of one plus its square in this unit.
const DISTANCE_UNIT: f32 = 3.0;
/// A pair's part in a residue's local superposition fades with its distance from that residue,
const LOCAL_RADIUS: f32 = 10.0;
/// and with how far apart the nearest rigid body's motion leaves it.
const OUTLIER: f32 = 8.0;
/// A distance to a neighbour that is out by this much earns nothing.
const TOLERANCE: f32 = 3.0;
/// Neighbours count less over this last stretch of their radius.
const NEIGHBOUR_FADE: f32 = 6.0;

/// So many neighbours, and so many letters, are taken to disagree, so that a few prove little.
const PRIOR_NEIGHBOURS: f32 = 2.0;
const PRIOR_LETTERS: f32 = 10.0;
/// Sequences count as no more alike than this, in nats for each match.
const MOST_LIKENESS: f32 = 0.4;

pub(super) struct FeatureTable {
    pub band: Band,
    /// Row by row, in the order of the weights.
    pub cells: Vec<[f32; FEATURES]>,
    /// For each cell, how many of its two residues are in a helix or strand.
    pub regular: Vec<u8>,
}

impl FeatureTable {
    /// `guide` rises in both chains, and its weights are probabilities.
    pub(super) fn new(
        chains: [&ChainShape; 2],
        guide: &[Match],
        letters: &LetterOdds,
        monitor: &Monitor,
    ) -> Result<Self> {
        let band = band_round(guide, (chains[0].len(), chains[1].len()));
        // The sums over the table take as much again.
        require_memory(2 * band.cells() * size_of::<[f32; FEATURES]>())?;
        let guided = Guided::new(chains, guide, letters);
        let (mut cells, mut regular) = (Vec::with_capacity(band.cells()), Vec::new());
        for (i, columns) in band.rows.iter().enumerate() {
            monitor.check()?;
            dispatch!(crate::simd::level(), simd => guided.add_row(simd, i, columns, &mut cells));
            let own = chains[0].environments[i].regular();
            let others = chains[1].environments[columns.clone()].iter();
            regular.extend(others.map(|other| (own + other.regular()) as u8));
        }
        Ok(Self { band, cells, regular })
    }
}

/// Across a long stretch that is left out of both chains, the band goes down and then along, as
/// the model's gaps do.
fn band_round(guide: &[Match], size: (usize, usize)) -> Band {
    let (mut points, mut from) = (Vec::new(), (0, 0));
    for upto in guide.iter().map(Match::indices).chain([(size.0 - 1, size.1 - 1)]) {
        if (upto.0 - from.0).min(upto.1 - from.1) > 2 * LOOP_REACH {
            let [top, left] = [from.0, from.1].map(|index| index + LOOP_REACH);
            let [bottom, right] = [upto.0, upto.1].map(|index| index - LOOP_REACH);
            points.extend([(top, left), (bottom, left), (bottom, right)]);
        }
        points.push(upto);
        from = upto;
    }
    Band::around(&points, size, MARGIN)
}

/// Two chains and what their guide says. Motions take the first chain onto the second.
struct Guided<'a> {
    chains: [&'a ChainShape; 2],
    letters: &'a LetterOdds,
    likeness: f32,
    bodies: Vec<Motion>,
    /// For each residue of the first chain, where its partner lies and how probable that is.
    partners: Vec<(Position, f32)>,
    /// For each pair of the guide, its place in the first chain and its terms of a fit.
    terms: Vec<(Position, [f32; 16])>,
}

impl<'a> Guided<'a> {
    fn new(chains: [&'a ChainShape; 2], guide: &[Match], letters: &'a LetterOdds) -> Self {
        let [first, second] = chains;
        let bodies: Vec<Motion> =
            rigid_bodies(chains, guide).iter().map(|motion| motion.inverse().into()).collect();
        let mut partners = vec![(Position::zeros(), 0.0); first.len()];
        let (mut terms, mut log_odds, mut count) = (Vec::new(), 0.0, PRIOR_LETTERS);
        for pair in guide {
            let (i, j) = pair.indices();
            let (from, to) = (first.positions[i], second.positions[j]);
            partners[i] = (to, pair.weight);
            log_odds +=
                pair.weight * letters.of(first.residues[i].letter, second.residues[j].letter);
            count += pair.weight;
            let apart = least_square(bodies.iter().map(|body| body.apply(&from)), &to);
            let weight = pair.weight / (1.0 + apart / OUTLIER.powi(2));
            let products = (to.push(1.0) * weight) * from.push(1.0).transpose();
            terms.push((from, std::array::from_fn(|k| products[k])));
        }
        let likeness = (log_odds / count).min(MOST_LIKENESS);
        Self { chains, letters, likeness, bodies, partners, terms }
    }

    /// The fit of the guide's pairs near a point, so that a hinge elsewhere costs nothing.
    #[inline(always)]
    fn local_motion(&self, centre: &Position) -> Motion {
        let mut sums = [0.0_f32; 16];
        for (position, terms) in &self.terms {
            let fade = 1.0 + (position - centre).norm_squared() / LOCAL_RADIUS.powi(2);
            let weight = (fade * fade * fade).recip();
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += weight * term;
            }
        }
        let sum = |to: usize, from: usize| f64::from(sums[4 * from + to]);
        let moments = Moments {
            weight: sum(3, 3),
            fixed: Vector3::from_fn(|to, _| sum(to, 3)),
            mobile: Vector3::from_fn(|from, _| sum(3, from)),
            products: Matrix3::from_fn(sum),
        };
        moments.solve().map_or(self.bodies[0], Motion::from)
    }

    #[inline(always)]
    fn add_row<S: Simd>(
        &self,
        simd: S,
        i: usize,
        columns: &std::ops::Range<usize>,
        cells: &mut Vec<[f32; FEATURES]>,
    ) {
        let [first, second] = self.chains;
        let (own, here) = (&first.residues[i], &first.positions[i]);
        let local = self.local_motion(here);
        let locally = local.apply(here);
        let (facing, direction) = (local.rotation * own.facing, local.rotation * own.direction);
        let rigidly: Vec<Position> = self.bodies.iter().map(|body| body.apply(here)).collect();
        let distance = |square: f32| libm::logf(1.0 + square / DISTANCE_UNIT.powi(2));

        let mut agreement = [0.0; BLOCK];
        for j in columns.clone() {
            if j == columns.start || j % BLOCK == 0 {
                agreement = self.agreement(simd, i, j / BLOCK);
            }
            let (other, there) = (&second.residues[j], &second.positions[j]);
            let arm = |side: usize| {
                let apart = (own.arms[side] - other.arms[side]).norm_squared();
                (1.0 + apart / (SHAPE_REACH * SHAPE_REACH) as f32).recip()
            };
            cells.push([
                1.0,
                self.likeness,
                self.letters.of(own.letter, other.letter),
                distance(least_square(rigidly.iter().copied(), there)),
                distance((locally - there).norm_squared()),
                facing.dot(&other.facing),
                direction.dot(&other.direction),
                agreement[j % BLOCK],
                arm(0) + arm(1),
            ]);
        }
    }

    /// From 0 to 1, how well each of a block of residues would keep residue `i`'s distances to its
    /// neighbours: a smooth form of the LDDT (Mariani et al. 2013).
    #[inline(always)]
    fn agreement<S: Simd>(&self, simd: S, i: usize, block: usize) -> [f32; BLOCK] {
        let zero = f32x8::splat(simd, 0.0);
        let (mut kept, mut possible) = (zero, PRIOR_NEIGHBOURS);
        for &(k, distance) in &self.chains[0].residues[i].neighbours {
            let (partner, probability) = &self.partners[k as usize];
            let weight = probability * ((NEIGHBOUR_RADIUS - distance) / NEIGHBOUR_FADE).min(1.0);
            let other = squared_distances(simd, partner.as_ref(), &self.chains[1].blocks[block]);
            kept += (zero + TOLERANCE - (other.sqrt() - distance).abs()).max(zero) * weight;
            possible += weight;
        }
        (kept / (TOLERANCE * possible)).into()
    }
}

/// The square of the distance from a point to the nearest of some.
#[inline(always)]
fn least_square(points: impl Iterator<Item = Position>, to: &Position) -> f32 {
    points.map(|point| (point - to).norm_squared()).fold(f32::MAX, f32::min)
}

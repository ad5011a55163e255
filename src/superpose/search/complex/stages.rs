//! Many proposed motions are judged on coarse chains, a few are refitted, and the best is finished.

use fearless_simd::Level;
use rayon::prelude::*;

use super::chains::{ChainTrace, Complex, DistinctChain};
use super::estimates::{CoarseChain, Estimate, estimate};
use super::joint::{JointFit, JointRound, MatchedChains};
use super::proposals::{chain_motions, even_turns};
use crate::model::{Monitor, Point, Result, Transform, within};
use crate::simd;
use crate::superpose::geometry::lanes::{BLOCK, Motion};
use crate::superpose::geometry::least_squares::between_origins;
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_objective::polish;
use crate::superpose::search::motion_set::MotionSet;
use crate::superpose::search::path::MatchPath;
use crate::superpose::search::stages::Depth;

/// The residues to a coarse point, for each ångström of d0.
const STRIDE_PER_ANGSTROM: f32 = 0.6;
/// If a first look at the chains leads to this TM-score, they need no closer one.
const CLEAR: f32 = 0.7;

/// Proposals times coarse cells: about a third of a second's worth.
const MOST_ESTIMATING_WORK: usize = 1_000_000_000;
const MOST_PROPOSALS: usize = 2048;
/// The proposals of a thorough search that no pair of chains makes.
const TURNS: usize = 384;
/// How far apart (RMS, in d0) two proposals must put a complex to count as two, and two fits.
const PROPOSALS_APART: f32 = 0.3;
const FITS_APART: f32 = 0.15;

/// How many motions are refitted in each round, and the share of the best score that they need.
const REFITTED: [usize; 2] = [2 * BLOCK, BLOCK];
const CONTENDING: f32 = 0.5;
/// A thorough search refits this many times as many.
const THOROUGH_BREADTH: usize = 3;
/// How many go to full resolution, and the share that they need.
const FINALISTS: usize = 4;
const CLOSE_SECOND: f32 = 0.95;

const COARSE: JointRound = JointRound { margin: 2, break_cost: 0.0, fit_steps: 2 };
const WIDEN: JointRound = JointRound { margin: 8, break_cost: 0.03, fit_steps: 3 };
const NARROW: JointRound = JointRound { margin: 2, ..WIDEN };

/// Two chains are matched only if some pair of theirs comes within this many d0, or ångströms.
const REACH_PER_D0: f64 = 1.5;
const LEAST_REACH: f64 = 8.0;

/// A fixed and a mobile chain, and their rising `(fixed, mobile)` residues.
pub(crate) struct ChainPath {
    pub(crate) fixed: usize,
    pub(crate) mobile: usize,
    pub(crate) matches: MatchPath,
}

/// The matched chains, and the motion of the mobile complex.
pub(crate) struct ComplexFound {
    pub(crate) paths: Vec<ChainPath>,
    pub(crate) transform: Transform,
}

/// Seeks the highest TM-score by the shorter complex. The two must share a kind of polymer.
pub(crate) fn search_complexes(
    fixed: &[ChainTrace],
    mobile: &[ChainTrace],
    scale: &Scale,
    monitor: &Monitor,
) -> Result<ComplexFound> {
    let (fixed, mobile) = (Complex::new(fixed), Complex::new(mobile));
    let distinct = [&fixed, &mobile].map(Complex::distinct_chains);
    let shorter = fixed.residues().min(mobile.residues());
    let d0 = scale.d0(shorter) as f32;
    let stride = ((d0 * STRIDE_PER_ANGSTROM) as usize).max(1);
    let stages = ComplexStages {
        level: simd::level(),
        coarse: [&fixed, &mobile].map(|complex| CoarseChain::all_of(complex, stride)),
        radius_of_gyration: mobile.radius_of_gyration().min(fixed.radius_of_gyration()),
        fixed,
        mobile,
        d0,
        stride,
        monitor,
    };
    let mut estimates = stages.explore(&distinct, Depth::FirstLook)?;
    if estimates[0].score < CLEAR * shorter as f32 {
        estimates.extend(stages.explore(&distinct, Depth::Thorough)?);
    }
    stages.sift(&mut estimates, FINALISTS, CLOSE_SECOND);
    stages.finish(&estimates)
}

struct ComplexStages<'a> {
    level: Level,
    fixed: Complex<'a>,
    mobile: Complex<'a>,
    /// The fixed chains and the mobile ones.
    coarse: [Vec<CoarseChain>; 2],
    stride: usize,
    d0: f32,
    radius_of_gyration: f32,
    monitor: &'a Monitor,
}

impl ComplexStages<'_> {
    /// The best few motions that the chains propose, refitted, best first.
    fn explore(&self, distinct: &[Vec<DistinctChain>; 2], depth: Depth) -> Result<Vec<Estimate>> {
        let motions = chain_motions(self.level, &distinct[0], &distinct[1], depth, self.monitor)?;
        let mut seen = self.motion_set(PROPOSALS_APART);
        let proposals = motions.iter().flat_map(|motion| motion.proposals());
        let fresh = proposals.filter(|motion| seen.admit(motion)).take(self.affordable());
        let mut proposals: Vec<Motion> = fresh.collect();
        let mut breadth = 1;
        if depth == Depth::Thorough {
            proposals.extend(even_turns(&self.fixed, &self.mobile, TURNS.min(self.affordable())));
            breadth = THOROUGH_BREADTH;
        }
        let mut estimates = self.estimates(&proposals)?;
        for count in REFITTED {
            self.sift(&mut estimates, breadth * count, CONTENDING);
            let refitted = estimates.par_iter().map(|estimate| self.refit(estimate).motion);
            estimates = self.estimates(&refitted.collect::<Vec<_>>())?;
        }
        self.sift(&mut estimates, FINALISTS, CLOSE_SECOND);
        Ok(estimates)
    }

    /// How many proposals are judged. There is always room for every copy of a chain.
    fn affordable(&self) -> usize {
        let points = |chains: &Vec<CoarseChain>| chains.iter().map(|own| own.points.len()).sum();
        let cells: usize = self.coarse.iter().map::<usize, _>(points).product();
        let chains = self.fixed.chains.len().max(self.mobile.chains.len());
        (MOST_ESTIMATING_WORK / cells).min(MOST_PROPOSALS).max(2 * chains)
    }

    fn motion_set(&self, apart: f32) -> MotionSet {
        MotionSet::new(self.level, self.radius_of_gyration, apart * self.d0)
    }

    fn estimates(&self, motions: &[Motion]) -> Result<Vec<Estimate>> {
        let [fixed, mobile] = &self.coarse;
        let judged = self.monitor.counter("matching chains", motions.len());
        let judge = |batch: &[Motion]| {
            judged.advance(batch.len())?;
            Ok(estimate(self.level, fixed, mobile, batch, self.d0))
        };
        let batches: Vec<_> = motions.par_chunks(BLOCK).map(judge).collect::<Result<_>>()?;
        Ok(batches.into_iter().flatten().collect())
    }

    /// Keeps the best `count` that differ, and that score at least this share of the best.
    fn sift(&self, estimates: &mut Vec<Estimate>, count: usize, share: f32) {
        estimates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let (least, mut seen) = (share * estimates[0].score, self.motion_set(FITS_APART));
        let distinct = estimates.drain(..).filter(|e| e.score >= least && seen.admit(&e.motion));
        *estimates = distinct.take(count).collect();
    }

    /// Aligns the coarse chains that an estimate matches, and fits its motion to them.
    fn refit(&self, estimate: &Estimate) -> JointFit<'_> {
        let [fixed, mobile] = &self.coarse;
        let chains = (estimate.chains.iter())
            .map(|&(b, a)| (&*mobile[b].points, &*fixed[a].points, MatchPath::new()));
        let mut fit = JointFit::new(self.level, estimate.motion, self.d0, chains);
        fit.realign(&COARSE);
        fit.realign(&COARSE);
        fit
    }

    fn at_full_resolution(&self, estimate: &Estimate) -> Result<JointFit<'_>> {
        self.monitor.check()?;
        let ([fixed, mobile], coarse) = (&self.coarse, self.refit(estimate));
        let chains = estimate.chains.iter().zip(&coarse.matched).map(|(&(b, a), matched)| {
            let residues = |&(i, j): &_| (mobile[b].residue_at(i), fixed[a].residue_at(j));
            let path = matched.path.iter().map(residues).collect();
            (&*self.mobile.chains[b], &*self.fixed.chains[a], path)
        });
        let mut fit = JointFit::new(self.level, coarse.motion, self.d0, chains);
        fit.realign(&JointRound { margin: COARSE.margin * self.stride, ..WIDEN });
        Ok(fit)
    }

    fn finish(&self, estimates: &[Estimate]) -> Result<ComplexFound> {
        let (mut best, mut fit) = (&estimates[0], self.at_full_resolution(&estimates[0])?);
        for estimate in &estimates[1..] {
            let rival = self.at_full_resolution(estimate)?;
            if rival.score > fit.score {
                (best, fit) = (estimate, rival);
            }
        }
        fit.realign(&WIDEN);
        fit.realign(&NARROW);

        let describe = |(&(mobile, fixed), matched): (_, &MatchedChains)| {
            let matches = matched.path.iter().map(|&(i, j)| (j, i)).collect();
            ChainPath { fixed, mobile, matches }
        };
        let mut paths: Vec<ChainPath> =
            best.chains.iter().zip(&fit.matched).map(describe).collect();
        let near = between_origins(&fit.motion.into(), &self.fixed.centre, &self.mobile.centre);
        let reach = (REACH_PER_D0 * f64::from(self.d0)).max(LEAST_REACH);
        paths
            .retain(|path| self.points(path).any(|(to, from)| within(to, near.apply(from), reach)));
        let pairs: Vec<_> = paths.iter().flat_map(|path| self.points(path)).collect();
        Ok(ComplexFound { paths, transform: polish(&pairs, self.d0.into(), &near) })
    }

    fn points<'p>(&'p self, path: &'p ChainPath) -> impl Iterator<Item = (Point, Point)> + 'p {
        let (fixed, mobile) = (&self.fixed.traces[path.fixed], &self.mobile.traces[path.mobile]);
        path.matches.iter().map(|&(i, j)| (fixed.points[i], mobile.points[j]))
    }
}

//! The search proper: many motions are tried cheaply, and ever fewer ever more carefully.

use std::cmp::Reverse;

use fearless_simd::Level;

use super::coarse::{Coarse, LANES};
use super::distinct::Distinct;
use super::fine::Fine;
use super::geometry::{Motion, Path, Position, breaks};
use super::local::Neighbours;
use super::refit::Refit;
use super::seeds::Seeds;
use crate::model::{Monitor, Result};
use crate::superpose::scores::d0;

/// A first look that reaches this TM-score leaves nothing better to find.
const OBVIOUS: f32 = 0.8;
/// One that reaches this has few rivals, and half as many seeds will find them.
const CLEAR: f32 = 0.6;
/// Chains shorter than this fit well in many places, so the first good fit is not enough.
const PEPTIDE: usize = 40;
/// The finalists are shaken once for each of these TM-scores that the best falls short of. The
/// weaker a likeness, the more rivals it has.
const SHAKE_BELOW: [f32; 2] = [0.75, 0.6];

const FIRST_SEEDS: usize = 3 * LANES;
const LEAST_SEEDS: usize = 24 * LANES;
/// Seeds times coarse cells: about half a second's worth.
const MOST_RANKING_WORK: usize = 4_000_000_000;
const FINALISTS: usize = 8;

/// How far apart motions must put the chain to count as two, in ångströms.
const SEEDS_APART: f32 = 3.0;
const CANDIDATES_APART: f32 = 1.0;

/// Candidates that score less than this share of the best are dropped.
const CONTENDING: f32 = 0.8;
/// Finalists within this much TM-score of the best are polished.
const CLOSE_SECOND: f32 = 0.01;

/// The weight of local agreement in the last alignment, where a perfect match scores 1.
const LOCAL_WEIGHT: f32 = 0.3;

/// The settings of one alignment at full resolution and the fit that follows it.
struct Round {
    /// How far the new path may stray from the old, in rows and in columns.
    margin: usize,
    /// Added to d0 for the alignment, to forgive a motion that is still rough.
    slack: f32,
    break_cost: f32,
    fit_steps: usize,
}

// While searching, a high cost for breaks smooths away many worthless local maxima.
const ROUGH_IN: Round = Round { margin: 3, slack: 0.7, break_cost: 0.2, fit_steps: 2 };
const SETTLE: Round = Round { margin: 2, slack: 0.0, ..ROUGH_IN };
const WIDEN: Round = Round { margin: 8, slack: 0.0, break_cost: 0.03, fit_steps: 3 };
const POLISH: Round = Round { margin: 2, ..WIDEN };
const FINISH: Round = Round { margin: 1, break_cost: 0.075, ..WIDEN };

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) motion: Motion,
    pub(super) path: Path,
    /// The sum of the TM-score's terms, less the cost of the breaks.
    score: f32,
}

pub(super) struct Funnel<'a> {
    level: Level,
    short: &'a [Position],
    long: &'a [Position],
    monitor: &'a Monitor,
    d0: f32,
    radius_of_gyration: f32,
    fine: Fine<'a>,
    refit: Refit,
    /// The best found so far, best first.
    finalists: Vec<Candidate>,
}

impl<'a> Funnel<'a> {
    /// Both chains are centred, and neither is empty.
    pub(super) fn new(
        level: Level,
        short: &'a [Position],
        long: &'a [Position],
        monitor: &'a Monitor,
    ) -> Self {
        let squares: f32 = short.iter().map(Position::norm_squared).sum();
        Self {
            level,
            short,
            long,
            monitor,
            d0: d0(short.len()) as f32,
            radius_of_gyration: (squares / short.len() as f32).sqrt(),
            fine: Fine::new(level, short, long),
            refit: Refit::new(level),
            finalists: Vec::new(),
        }
    }

    /// Enters an alignment from elsewhere.
    pub(super) fn suggest(&mut self, motion: Motion, path: Path) -> Result<()> {
        let mut candidate = Candidate { motion, path, score: 0.0 };
        self.realign(&mut candidate, &SETTLE)?;
        self.finalists.push(candidate);
        Ok(())
    }

    pub(super) fn run(mut self) -> Result<Candidate> {
        // A short chain has a small d0 and little to spare, but it is also cheap to look at closely.
        let (ranking_strides, refining_strides) = match self.short.len() {
            0..20 => ((1, 1), (1, 1)),
            20..40 => ((2, 1), (1, 1)),
            40..85 => ((3, 2), (1, 1)),
            85..115 => ((4, 3), (2, 1)),
            115..160 => ((4, 4), (3, 2)),
            160..220 => ((5, 4), (4, 3)),
            _ => ((6, 5), (4, 3)),
        };
        let mut ranking = Coarse::new(self.level, self.short, self.long, ranking_strides);
        let mut seeds = Seeds::new(self.level, self.short, self.long);
        let mut ranked = Vec::new();

        self.rank(&ranking, seeds.take(FIRST_SEEDS), &mut ranked)?;
        let candidates = self.refine(&mut ranking, self.best_seeds(&ranked, LANES / 2))?;
        self.promote(candidates, &ranking, FINALISTS / 2)?;

        if self.best_score() < OBVIOUS || self.short.len() < PEPTIDE {
            let thrift = if self.best_score() < CLEAR { 1 } else { 2 };
            let affordable = MOST_RANKING_WORK / (ranking.rows.len() * ranking.columns.len());
            let count = (seeds.left() / 16).min(affordable).max(LEAST_SEEDS - FIRST_SEEDS) / thrift;
            self.rank(&ranking, seeds.take(count.next_multiple_of(LANES)), &mut ranked)?;
            let mut refining = Coarse::new(self.level, self.short, self.long, refining_strides);
            let candidates =
                self.refine(&mut refining, self.best_seeds(&ranked, 2 * LANES / thrift))?;
            let survivors = candidates.iter().take(LANES).map(|c| c.motion).collect();
            let candidates = self.refine(&mut refining, survivors)?;
            self.promote(candidates, &refining, FINALISTS)?;

            for (turn, threshold) in SHAKE_BELOW.into_iter().enumerate() {
                if self.best_score() < threshold {
                    let shaken =
                        (turn * LANES..(turn + 1) * LANES).map(|k| self.shaken(k)).collect();
                    let candidates = self.refine(&mut refining, shaken)?;
                    self.promote(candidates, &refining, FINALISTS)?;
                }
            }
        }
        self.finish()
    }

    fn best_score(&self) -> f32 {
        self.finalists[0].score / self.short.len() as f32
    }

    fn distinct(&self, apart: f32) -> Distinct {
        Distinct::new(self.level, self.radius_of_gyration, apart)
    }

    /// Scores more seeds, and keeps all of them in order, best first.
    fn rank(
        &self,
        chains: &Coarse,
        seeds: Vec<Motion>,
        ranked: &mut Vec<(u32, Motion)>,
    ) -> Result<()> {
        ranked.extend(chains.scores(&seeds, self.monitor)?.into_iter().zip(seeds));
        ranked.sort_by_cached_key(|&(score, _)| Reverse(score));
        Ok(())
    }

    fn best_seeds(&self, ranked: &[(u32, Motion)], count: usize) -> Vec<Motion> {
        let mut seen = self.distinct(SEEDS_APART);
        let motions = ranked.iter().map(|&(_, motion)| motion);
        motions.filter(|motion| seen.admit(motion)).take(count).collect()
    }

    /// Sorts the candidates, best first, and drops the repeats and the hopeless.
    fn sift(&self, candidates: &mut Vec<Candidate>) {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let best = candidates.first().map_or(0.0, |c| c.score);
        let least = best.min(best * CONTENDING);
        let mut seen = self.distinct(CANDIDATES_APART);
        candidates.retain(|c| c.score >= least && seen.admit(&c.motion));
    }

    /// Aligns the coarse chains under each motion, and fits the motion to its path.
    fn refine(&mut self, chains: &mut Coarse, motions: Vec<Motion>) -> Result<Vec<Candidate>> {
        /// Coarse points cannot be expected to come closer than this.
        const LEAST_D0: f32 = 3.0;

        let paths = chains.paths(&motions, self.monitor)?;
        let fit = |(mut motion, path): (Motion, Path)| {
            self.refit.load(&chains.rows, &chains.columns, &path);
            let score = self.refit.climb(&mut motion, self.d0.max(LEAST_D0), 2);
            Candidate { motion, path, score }
        };
        let mut candidates = motions.into_iter().zip(paths).map(fit).collect();
        self.sift(&mut candidates);
        Ok(candidates)
    }

    /// Takes the best `count` coarse candidates to full resolution, and the better half of those
    /// on to the finalists.
    fn promote(
        &mut self,
        mut candidates: Vec<Candidate>,
        chains: &Coarse,
        count: usize,
    ) -> Result<()> {
        let mut known = self.distinct(CANDIDATES_APART);
        for finalist in &self.finalists {
            known.admit(&finalist.motion);
        }
        candidates.truncate(count);
        candidates.retain(|c| known.admit(&c.motion));
        for candidate in &mut candidates {
            chains.spread_to_residues(&mut candidate.path);
            self.realign(candidate, &ROUGH_IN)?;
        }
        self.sift(&mut candidates);
        candidates.truncate(count / 2);
        for candidate in &mut candidates {
            self.realign(candidate, &SETTLE)?;
        }
        candidates.splice(..0, self.finalists.drain(..));
        self.sift(&mut candidates);
        candidates.truncate(FINALISTS);
        self.finalists = candidates;
        Ok(())
    }

    /// The `k`th variation on the finalists: the fit of a third of one's path, slipped by up to
    /// three residues. The rivals of an alignment mostly differ from it in the register of a helix
    /// or strand, and no small change of the motion leads to them.
    fn shaken(&mut self, k: usize) -> Motion {
        /// Its multiples, less their whole parts, spread evenly between 0 and 1.
        const GOLDEN_RATIO: f32 = 0.618_034;
        const SLIPS: [isize; 7] = [0, 1, -1, 2, -2, 3, -3];

        let Candidate { mut motion, ref path, .. } = self.finalists[k % self.finalists.len()];
        let size = path.len().div_ceil(3);
        let first = ((k as f32 * GOLDEN_RATIO).fract() * (path.len() - size) as f32) as usize;
        let slip = SLIPS[(k + k / self.finalists.len() / SLIPS.len()) % SLIPS.len()];
        let piece: Path = (path[first..first + size].iter())
            .map(|&(i, j)| (i, j.saturating_add_signed(slip).min(self.long.len() - 1)))
            .collect();
        self.refit.load(self.short, self.long, &piece);
        // So large a d0 weighs all the pairs alike.
        self.refit.climb(&mut motion, 100.0, 1);
        motion
    }

    fn realign(&mut self, candidate: &mut Candidate, round: &Round) -> Result<()> {
        self.lay_table(candidate, round)?;
        self.follow_table(candidate, round);
        Ok(())
    }

    fn lay_table(&mut self, candidate: &Candidate, round: &Round) -> Result<()> {
        self.fine.surround(&candidate.path, round.margin);
        self.fine.score(&candidate.motion, self.d0 + round.slack);
        self.monitor.check()
    }

    fn follow_table(&mut self, candidate: &mut Candidate, round: &Round) {
        self.fine.best_path(round.break_cost, &mut candidate.path);
        self.refit.load(self.short, self.long, &candidate.path);
        let sum = self.refit.climb(&mut candidate.motion, self.d0, round.fit_steps);
        candidate.score = sum - round.break_cost * breaks(&candidate.path) as f32;
    }

    fn finish(mut self) -> Result<Candidate> {
        let least = self.finalists[0].score - CLOSE_SECOND * self.short.len() as f32;
        let mut contenders = std::mem::take(&mut self.finalists);
        contenders.truncate(2);
        contenders.retain(|c| c.score >= least);
        for candidate in &mut contenders {
            self.realign(candidate, &WIDEN)?;
            self.realign(candidate, &POLISH)?;
        }
        self.sift(&mut contenders);
        let mut best = contenders.swap_remove(0);
        self.lay_table(&best, &FINISH)?;
        Neighbours::new(self.level, self.short).reward(&mut self.fine, &best.path, LOCAL_WEIGHT);
        self.follow_table(&mut best, &FINISH);
        Ok(best)
    }
}

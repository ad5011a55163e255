//! The search proper: many motions are tried cheaply, and ever fewer ever more carefully.

use std::cmp::Reverse;

use fearless_simd::Level;

use super::banded::BandedTable;
use super::coarse::{CoarseChains, LANES};
use super::local::Neighbours;
use super::motion_set::MotionSet;
use super::path::{MatchPath, breaks};
use super::seeds::Seeds;
use crate::model::{Monitor, Result};
use crate::superpose::geometry::lanes::{Motion, Position};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_objective::TmObjective;

/// A first look that reaches this TM-score leaves nothing better to find.
const OBVIOUS: f32 = 0.8;
/// One that reaches this has few rivals, and half as many seeds will find them.
const CLEAR: f32 = 0.6;
/// Chains shorter than this fit well in many places, so the first good fit is not enough.
const PEPTIDE: usize = 40;
/// The finalists are perturbed once for each of these TM-scores that the best falls short of. The
/// weaker a likeness, the more rivals it has.
const PERTURB_BELOW: [f32; 2] = [0.75, 0.6];

const FIRST_SEEDS: usize = 3 * LANES;
const LEAST_SEEDS: usize = 24 * LANES;
/// Seeds times coarse cells: about half a second's worth.
const MOST_RANKING_WORK: usize = 4_000_000_000;
/// Of a long chain's seeds, the best one in so many is ranked.
const SEEDS_PER_RANKED: usize = 16;
/// The motions that are refined in the first look, and afterwards.
const FIRST_REFINED: usize = LANES / 2;
const REFINED: usize = 2 * LANES;
const COARSE_FIT_STEPS: usize = 2;
/// The motions that go to full resolution in the first look, and afterwards.
const FIRST_FINALISTS: usize = 4;
const FINALISTS: usize = 8;
/// The most finalists that are finished.
const MOST_FINISHED: usize = 2;

/// Solutions that score less than this share of the best are dropped.
const CONTENDING: f32 = 0.8;
/// Finalists within this much TM-score of the best are finished.
const CLOSE_SECOND: f32 = 0.01;

/// The weight of local agreement in the last alignment, where a perfect match scores 1.
const LOCAL_WEIGHT: f32 = 0.3;

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    /// The likeliest seeds only, which is enough for chains that are plainly alike.
    FirstLook,
    Thorough,
}

/// The residues to a coarse point, of the shorter and the longer chain, at two stages.
struct Grain {
    ranking: (usize, usize),
    refining: (usize, usize),
}

impl Grain {
    /// A short chain has a small d0 and little to spare, but it is also cheap to look at closely.
    fn for_length(shorter: usize) -> Self {
        match shorter {
            0..20 => Self { ranking: (1, 1), refining: (1, 1) },
            20..40 => Self { ranking: (2, 1), refining: (1, 1) },
            40..85 => Self { ranking: (3, 2), refining: (1, 1) },
            85..115 => Self { ranking: (4, 3), refining: (2, 1) },
            115..160 => Self { ranking: (4, 4), refining: (3, 2) },
            160..220 => Self { ranking: (5, 4), refining: (4, 3) },
            _ => Self { ranking: (6, 5), refining: (4, 3) },
        }
    }
}

/// The settings of one alignment at full resolution and the fit that follows it.
struct Round {
    /// How far the new path may stray from the old, in rows and in columns.
    margin: usize,
    /// Whether the motion is still rough, so that the alignment needs a larger d0.
    is_rough: bool,
    /// Whether it is one of those that finish a solution.
    is_last: bool,
    break_cost: f32,
    fit_steps: usize,
}

// While searching, a high cost for breaks smooths away many worthless local maxima.
const ROUGH_IN: Round =
    Round { margin: 3, is_rough: true, is_last: false, break_cost: 0.2, fit_steps: 2 };
const SETTLE: Round = Round { margin: 2, is_rough: false, ..ROUGH_IN };
const WIDEN: Round =
    Round { margin: 8, is_rough: false, is_last: true, break_cost: 0.03, fit_steps: 3 };
const NARROW: Round = Round { margin: 2, ..WIDEN };
const FINISH: Round = Round { margin: 1, break_cost: 0.075, ..WIDEN };

#[derive(Clone)]
pub(super) struct Solution {
    pub(super) motion: Motion,
    pub(super) path: MatchPath,
    /// The sum of the TM-score's terms, less the cost of the breaks.
    pub(super) score: f32,
}

pub(super) struct Stages<'a> {
    level: Level,
    short: &'a [Position],
    long: &'a [Position],
    scale: &'a Scale,
    monitor: &'a Monitor,
    d0: f32,
    radius_of_gyration: f32,
    table: BandedTable<'a>,
    objective: TmObjective,
    /// The best found so far, best first.
    finalists: Vec<Solution>,
}

impl<'a> Stages<'a> {
    /// Both chains are centred, and neither is empty.
    pub(super) fn new(
        level: Level,
        short: &'a [Position],
        long: &'a [Position],
        scale: &'a Scale,
        monitor: &'a Monitor,
    ) -> Self {
        let squares: f32 = short.iter().map(Position::norm_squared).sum();
        Self {
            level,
            short,
            long,
            scale,
            monitor,
            d0: scale.d0(short.len()) as f32,
            radius_of_gyration: (squares / short.len() as f32).sqrt(),
            table: BandedTable::new(level, short, long),
            objective: TmObjective::new(level),
            finalists: Vec::new(),
        }
    }

    /// Enters an alignment from elsewhere.
    pub(super) fn suggest(&mut self, motion: Motion, path: MatchPath) -> Result<()> {
        let mut solution = Solution { motion, path, score: 0.0 };
        self.realign(&mut solution, &SETTLE)?;
        self.finalists.push(solution);
        Ok(())
    }

    pub(super) fn run(mut self) -> Result<Solution> {
        self.explore(Depth::Thorough)?;
        self.finish()
    }

    /// The best few solutions, best first and unfinished.
    pub(super) fn finalists(mut self, depth: Depth) -> Result<Vec<Solution>> {
        self.explore(depth)?;
        Ok(self.finalists)
    }

    fn explore(&mut self, depth: Depth) -> Result<()> {
        let Grain { ranking, refining } = Grain::for_length(self.short.len());
        let mut ranking = self.coarsened(ranking);
        let mut seeds = Seeds::new(self.level, self.short, self.long, self.scale);
        let mut ranked = Vec::new();

        self.rank(&ranking, seeds.take(FIRST_SEEDS), &mut ranked)?;
        let solutions = self.refine(&mut ranking, self.best_seeds(&ranked, FIRST_REFINED))?;
        self.promote(solutions, &ranking, FIRST_FINALISTS)?;

        let is_open = self.best_score() < OBVIOUS || self.short.len() < PEPTIDE;
        if is_open && depth == Depth::Thorough {
            let divisor = if self.best_score() < CLEAR { 1 } else { 2 };
            let affordable = MOST_RANKING_WORK / (ranking.rows.len() * ranking.columns.len());
            let count = (seeds.left() / SEEDS_PER_RANKED).min(affordable);
            let count = count.max(LEAST_SEEDS - FIRST_SEEDS) / divisor;
            self.rank(&ranking, seeds.take(count.next_multiple_of(LANES)), &mut ranked)?;
            let mut refining = self.coarsened(refining);
            let solutions =
                self.refine(&mut refining, self.best_seeds(&ranked, REFINED / divisor))?;
            let survivors = solutions.iter().take(LANES).map(|c| c.motion).collect();
            let solutions = self.refine(&mut refining, survivors)?;
            self.promote(solutions, &refining, FINALISTS)?;

            for (turn, threshold) in PERTURB_BELOW.into_iter().enumerate() {
                if self.best_score() < threshold {
                    let perturbed =
                        (turn * LANES..(turn + 1) * LANES).map(|k| self.perturbed(k)).collect();
                    let solutions = self.refine(&mut refining, perturbed)?;
                    self.promote(solutions, &refining, FINALISTS)?;
                }
            }
        }
        Ok(())
    }

    fn coarsened(&self, strides: (usize, usize)) -> CoarseChains {
        CoarseChains::new(self.level, self.short, self.long, strides, self.scale)
    }

    fn best_score(&self) -> f32 {
        self.finalists[0].score / self.short.len() as f32
    }

    fn motion_set(&self, apart: f32) -> MotionSet {
        MotionSet::new(self.level, self.radius_of_gyration, apart)
    }

    /// Scores more seeds, and keeps all of them in order, best first.
    fn rank(
        &self,
        chains: &CoarseChains,
        seeds: Vec<Motion>,
        ranked: &mut Vec<(u32, Motion)>,
    ) -> Result<()> {
        ranked.extend(chains.scores(&seeds, self.monitor)?.into_iter().zip(seeds));
        ranked.sort_by_cached_key(|&(score, _)| Reverse(score));
        Ok(())
    }

    fn best_seeds(&self, ranked: &[(u32, Motion)], count: usize) -> Vec<Motion> {
        let mut seen = self.motion_set(self.scale.search.seeds_apart);
        let motions = ranked.iter().map(|&(_, motion)| motion);
        motions.filter(|motion| seen.admit(motion)).take(count).collect()
    }

    /// Sorts the solutions, best first, and drops the repeats and the hopeless.
    fn sift(&self, solutions: &mut Vec<Solution>) {
        solutions.sort_by(|a, b| b.score.total_cmp(&a.score));
        let best = solutions.first().map_or(0.0, |c| c.score);
        let least = best.min(best * CONTENDING);
        let mut seen = self.motion_set(self.scale.search.solutions_apart);
        solutions.retain(|c| c.score >= least && seen.admit(&c.motion));
    }

    /// Aligns the coarse chains under each motion, and fits the motion to its path.
    fn refine(&mut self, chains: &mut CoarseChains, motions: Vec<Motion>) -> Result<Vec<Solution>> {
        let d0 = self.d0.max(self.scale.search.least_coarse_d0);
        let paths = chains.paths(&motions, self.monitor)?;
        let fit = |(mut motion, path): (Motion, MatchPath)| {
            self.objective.load(&chains.rows, &chains.columns, &path);
            let score = self.objective.climb(&mut motion, d0, COARSE_FIT_STEPS);
            Solution { motion, path, score }
        };
        let mut solutions = motions.into_iter().zip(paths).map(fit).collect();
        self.sift(&mut solutions);
        Ok(solutions)
    }

    /// Takes the best `count` coarse solutions to full resolution, and the better half of those
    /// on to the finalists.
    fn promote(
        &mut self,
        mut solutions: Vec<Solution>,
        chains: &CoarseChains,
        count: usize,
    ) -> Result<()> {
        let mut known = self.motion_set(self.scale.search.solutions_apart);
        for finalist in &self.finalists {
            known.admit(&finalist.motion);
        }
        solutions.truncate(count);
        solutions.retain(|c| known.admit(&c.motion));
        for solution in &mut solutions {
            chains.spread_to_residues(&mut solution.path);
            self.realign(solution, &ROUGH_IN)?;
        }
        self.sift(&mut solutions);
        solutions.truncate(count / 2);
        for solution in &mut solutions {
            self.realign(solution, &SETTLE)?;
        }
        solutions.splice(..0, self.finalists.drain(..));
        self.sift(&mut solutions);
        solutions.truncate(FINALISTS);
        self.finalists = solutions;
        Ok(())
    }

    /// The `k`th variation on the finalists: the fit of a third of one's path, slipped by up to
    /// three residues. The rivals of an alignment mostly differ from it in the register of a helix
    /// or strand, and no small change of the motion leads to them.
    fn perturbed(&mut self, k: usize) -> Motion {
        /// Its multiples, less their whole parts, spread evenly between 0 and 1.
        const GOLDEN_RATIO: f32 = 0.618_034;
        const SLIPS: [isize; 7] = [0, 1, -1, 2, -2, 3, -3];
        const PIECES: usize = 3;
        /// So large a d0 weighs all the pairs alike.
        const FLAT_D0: f32 = 100.0;

        let Solution { mut motion, ref path, .. } = self.finalists[k % self.finalists.len()];
        let size = path.len().div_ceil(PIECES);
        let first = ((k as f32 * GOLDEN_RATIO).fract() * (path.len() - size) as f32) as usize;
        let slip = SLIPS[(k + k / self.finalists.len() / SLIPS.len()) % SLIPS.len()];
        let piece: MatchPath = (path[first..first + size].iter())
            .map(|&(i, j)| (i, j.saturating_add_signed(slip).min(self.long.len() - 1)))
            .collect();
        self.objective.load(self.short, self.long, &piece);
        self.objective.climb(&mut motion, FLAT_D0, 1);
        motion
    }

    fn realign(&mut self, solution: &mut Solution, round: &Round) -> Result<()> {
        self.lay_table(solution, round)?;
        self.follow_table(solution, round);
        Ok(())
    }

    fn lay_table(&mut self, solution: &Solution, round: &Round) -> Result<()> {
        self.table.surround(&solution.path, round.margin);
        let slack = if round.is_rough { self.scale.search.rough_slack } else { 0.0 };
        self.table.score(&solution.motion, self.d0 + slack);
        self.monitor.check()
    }

    fn follow_table(&mut self, solution: &mut Solution, round: &Round) {
        let share = if round.is_last { self.scale.search.tidiness } else { 1.0 };
        let break_cost = share * round.break_cost;
        self.table.best_path(break_cost, &mut solution.path);
        self.objective.load(self.short, self.long, &solution.path);
        let sum = self.objective.climb(&mut solution.motion, self.d0, round.fit_steps);
        solution.score = sum - break_cost * breaks(&solution.path) as f32;
    }

    fn finish(mut self) -> Result<Solution> {
        let least = self.finalists[0].score - CLOSE_SECOND * self.short.len() as f32;
        let mut contenders = std::mem::take(&mut self.finalists);
        contenders.truncate(MOST_FINISHED);
        contenders.retain(|c| c.score >= least);
        for solution in &mut contenders {
            self.realign(solution, &WIDEN)?;
            self.realign(solution, &NARROW)?;
        }
        self.sift(&mut contenders);
        let mut best = contenders.swap_remove(0);
        self.lay_table(&best, &FINISH)?;
        let neighbours = Neighbours::new(self.level, self.short, self.scale);
        neighbours.reward(&mut self.table, &best.path, LOCAL_WEIGHT * self.scale.search.tidiness);
        self.follow_table(&mut best, &FINISH);
        Ok(best)
    }
}

//! The alignment of all matched chains under one motion, and the fit of that motion to them all.

use fearless_simd::Level;

use crate::superpose::geometry::lanes::{Motion, Position};
use crate::superpose::scores::tm_objective::TmObjective;
use crate::superpose::search::banded::BandedTable;
use crate::superpose::search::path::{MatchPath, breaks};

/// The settings of one alignment and the fit that follows it.
pub(super) struct JointRound {
    /// How far a new path may stray from the old, in rows and in columns.
    pub(super) margin: usize,
    pub(super) break_cost: f32,
    pub(super) fit_steps: usize,
}

/// Two matched chains. The rows of their table are the mobile one's.
pub(super) struct MatchedChains<'a> {
    pub(super) table: BandedTable<'a>,
    /// While it is empty, the band is the whole table.
    pub(super) path: MatchPath,
}

pub(super) struct JointFit<'a> {
    pub(super) motion: Motion,
    pub(super) matched: Vec<MatchedChains<'a>>,
    /// The sum of the TM-score's terms, less the cost of the breaks.
    pub(super) score: f32,
    d0: f32,
    objective: TmObjective,
}

impl<'a> JointFit<'a> {
    /// `chains` gives each mobile chain, its fixed partner and a path to start from.
    pub(super) fn new(
        level: Level,
        motion: Motion,
        d0: f32,
        chains: impl Iterator<Item = (&'a [Position], &'a [Position], MatchPath)>,
    ) -> Self {
        let matched = chains.map(|(mobile, fixed, path)| MatchedChains {
            table: BandedTable::new(level, mobile, fixed),
            path,
        });
        Self {
            motion,
            matched: matched.collect(),
            score: 0.0,
            d0,
            objective: TmObjective::new(level),
        }
    }

    pub(super) fn realign(&mut self, round: &JointRound) {
        let (mut pairs, mut all_breaks) = (Vec::new(), 0);
        for MatchedChains { table, path } in &mut self.matched {
            table.surround(path, round.margin);
            table.score(&self.motion, self.d0);
            table.best_path(round.break_cost, path);
            pairs.extend(path.iter().map(|&(i, j)| (table.columns[j], table.rows[i])));
            all_breaks += breaks(path);
        }
        self.objective.load_with(&pairs, |&pair| pair);
        let sum = self.objective.climb(&mut self.motion, self.d0, round.fit_steps);
        self.score = sum - round.break_cost * all_breaks as f32;
    }
}

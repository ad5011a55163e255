//! The search proper: many motions are tried cheaply, and ever fewer ever more carefully.

use fearless_simd::Level;

use super::coarse::Coarse;
use super::fine::Fine;
use super::geometry::{Motion, Path, Position};
use super::local::Neighbours;
use super::refit::Refit;
use super::seeds::Seeds;
use crate::model::{Monitor, Result};
use crate::superpose::scores::d0;

struct Wave {
    seeds: usize,
    rough: &'static [usize],
    half: &'static [usize],
    fine: &'static [usize],
    enough: f32,
}

const WAVES: [Wave; 1] = [Wave {
    seeds: 2048,
    rough: &[128, 64],
    half: &[32, 32],
    fine: &[12, 6],
    enough: 1.0,
}];

#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) motion: Motion,
    pub(super) path: Path,
    pub(super) score: f32,
}

pub(super) struct Funnel<'a> {
    short: &'a [Position],
    long: &'a [Position],
    level: Level,
    monitor: &'a Monitor,
    fine: Fine<'a>,
    refit: Refit,
    d0: f32,
    spread: f32,
}

impl<'a> Funnel<'a> {
    pub(super) fn new(
        level: Level,
        short: &'a [Position],
        long: &'a [Position],
        monitor: &'a Monitor,
    ) -> Self {
        let squares: f32 = short.iter().map(Position::norm_squared).sum();
        Self {
            short,
            long,
            level,
            monitor,
            fine: Fine::new(level, short, long),
            refit: Refit::new(level),
            d0: d0(short.len()) as f32,
            spread: squares / (3 * short.len()) as f32,
        }
    }

    fn coarse(&self, rows: usize, columns: usize, radius: f32) -> Coarse {
        let (n, m) = (self.short.len(), self.long.len());
        let least = (n * m / 600_000).isqrt() + 1;
        let fit = |stride: usize| stride.min(n / 10).max(least);
        Coarse::new(
            self.level,
            self.short,
            self.long,
            (fit(rows), fit(columns)),
            radius,
        )
    }

    /// The indices of the first `count` motions that are not within `apart` of an earlier one.
    fn distinct(
        &self,
        motions: impl Iterator<Item = (usize, Motion)>,
        count: usize,
        apart: f32,
    ) -> Vec<usize> {
        let mut kept: Vec<Motion> = Vec::with_capacity(count);
        let mut indices = Vec::with_capacity(count);
        for (index, motion) in motions {
            if kept.len() == count {
                break;
            }
            let close = |other: &Motion| {
                (other.shift - motion.shift).norm_squared()
                    + (other.rotation - motion.rotation).norm_squared() * self.spread
                    < apart * apart
            };
            if !kept.iter().any(close) {
                kept.push(motion);
                indices.push(index);
            }
        }
        indices
    }

    fn thin(&self, candidates: &mut Vec<Candidate>, count: usize, apart: f32) {
        candidates.sort_by(|a, b| b.score.total_cmp(&a.score));
        let kept = self.distinct(
            candidates.iter().map(|c| c.motion).enumerate(),
            count,
            apart,
        );
        for (to, &from) in kept.iter().enumerate() {
            candidates.swap(to, from);
        }
        candidates.truncate(kept.len());
    }

    fn coarse_round(
        &mut self,
        chains: &Coarse,
        motions: &[Motion],
        d0: f32,
    ) -> Result<Vec<Candidate>> {
        let paths = chains.paths(motions, self.monitor)?;
        let refit = |(path, &(mut motion)): (Path, &Motion)| {
            self.refit.load(&chains.rows, &chains.columns, &path);
            let score = self.refit.climb(&mut motion, d0, 2);
            Candidate {
                motion,
                path,
                score,
            }
        };
        Ok(paths.into_iter().zip(motions).map(refit).collect())
    }

    fn fine_round(
        &mut self,
        candidate: &mut Candidate,
        margin: usize,
        d0: f32,
        cost: f32,
        steps: usize,
    ) -> Result<()> {
        self.monitor.check()?;
        self.fine.surround(&candidate.path, margin);
        self.fine.score(&candidate.motion, d0);
        self.settle(candidate, cost, steps);
        Ok(())
    }

    fn settle(&mut self, candidate: &mut Candidate, cost: f32, steps: usize) {
        self.fine.best_path(cost, &mut candidate.path);
        self.refit.load(self.short, self.long, &candidate.path);
        let breaks = candidate
            .path
            .windows(2)
            .filter(|w| w[1] != (w[0].0 + 1, w[0].1 + 1))
            .count();
        candidate.score =
            self.refit.climb(&mut candidate.motion, self.d0, steps) - cost * breaks as f32;
    }

    pub(super) fn run(&mut self, start: Option<Candidate>) -> Result<Candidate> {
        let n = self.short.len();
        let mut seeds = Seeds::new(self.level, self.short, self.long);
        let rough = self.coarse(4, 4, 10.0_f32);
        let half = self.coarse(2, 2, 8.0_f32);
        let mut finalists: Vec<Candidate> = start.into_iter().collect();
        for wave in WAVES {
            let motions = seeds.take(wave.seeds);
            let scores = rough.scores(&motions, self.monitor)?;
            let mut motions: Vec<Motion> = {
                let mut order: Vec<u64> = (scores.iter().zip(0..))
                    .map(|(&score, k)| u64::from(!score) << 32 | k)
                    .collect();
                order.sort_unstable();
                let ranked = order
                    .iter()
                    .map(|&key| key as u32 as usize)
                    .map(|k| (k, motions[k]));
                self.distinct(ranked, wave.rough[0], 3.0_f32)
                    .iter()
                    .map(|&k| motions[k])
                    .collect()
            };
            let mut candidates = Vec::new();
            let mut strides = (1, 1);
            let counts: Vec<usize> = wave
                .rough
                .iter()
                .chain(wave.half)
                .chain(wave.fine)
                .copied()
                .chain([wave.fine[wave.fine.len() - 1]])
                .collect();
            let coarse_rounds = wave.rough.len() + wave.half.len();
            for round in 0..coarse_rounds {
                let (chains, d0, apart) = if round < wave.rough.len() {
                    (&rough, self.d0 + 0.5_f32, 2.0_f32)
                } else {
                    (&half, self.d0 + 0.0_f32, 1.0_f32)
                };
                candidates = self.coarse_round(chains, &motions, d0.max(3.0))?;
                (self.thin(&mut candidates, counts[round + 1], apart));
                motions = candidates.iter().map(|c| c.motion).collect();
                strides = chains.strides;
            }
            for (row, column) in candidates.iter_mut().flat_map(|c| &mut c.path) {
                *row = (*row * strides.0 + strides.0 / 2).min(n - 1);
                *column = (*column * strides.1 + strides.1 / 2).min(self.long.len() - 1);
            }
            for round in 0..wave.fine.len() {
                for candidate in &mut candidates {
                    let margin = 3 + if round == 0 { strides.0 / 2 } else { 0 };
                    (self.fine_round(
                        candidate,
                        margin,
                        self.d0 + if round == 0 { 0.0_f32 } else { 0.0 },
                        0.1_f32,
                        2,
                    )?);
                }
                (self.thin(&mut candidates, counts[coarse_rounds + round + 1], 0.5_f32));
            }
            finalists.append(&mut candidates);
            self.thin(&mut finalists, 2, 0.5_f32);
            if finalists[0].score >= wave.enough * n as f32 {
                break;
            }
        }
        let top = finalists[0].score;
        finalists.retain(|c| c.score >= top - 0.02_f32 * n as f32);
        for candidate in &mut finalists {
            for round in 0..3 {
                let margin = if round == 0 { 200 } else { 3 };
                (self.fine_round(candidate, margin, self.d0, 0.1_f32, 3)?);
            }
        }
        self.thin(&mut finalists, 1, 0.0);
        let mut best = finalists.swap_remove(0);
        ({
            let neighbours = Neighbours::new(self.level, self.short);
            for _ in 0..2 {
                self.fine.surround(&best.path, 2);
                self.fine.score(&best.motion, self.d0);
                neighbours.reward(&mut self.fine, &best.path, 0.5_f32);
                self.settle(&mut best, 0.25_f32, 3);
            }
        });
        Ok(best)
    }
}

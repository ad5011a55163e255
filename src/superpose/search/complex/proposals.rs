//! First guesses: each good motion between two chains proposes itself for the whole complexes.

use fearless_simd::Level;
use nalgebra::{Quaternion, UnitQuaternion};
use rayon::prelude::*;

use super::chains::{Complex, DistinctChain};
use crate::model::limits::require_memory;
use crate::model::{Monitor, Result, Transform};
use crate::superpose::geometry::lanes::{Motion, mean};
use crate::superpose::scores::scale::Scale;
use crate::superpose::search::BYTES_PER_CELL;
use crate::superpose::search::stages::{Depth, Stages};

/// The motions that one pair of chains may propose.
const MOTIONS_PER_PAIR: usize = 3;

/// A motion of one distinct mobile chain onto a fixed one.
pub(super) struct ChainMotion<'a> {
    fixed: &'a DistinctChain,
    mobile: &'a DistinctChain,
    motion: Transform,
    /// About the number of residues that it lays on their partners.
    score: f32,
}

impl ChainMotion<'_> {
    /// The motion of the whole complex, for each copy of one chain and each of the other.
    pub(super) fn proposals(&self) -> impl Iterator<Item = Motion> + '_ {
        // If these are cut short, every copy of the commoner chain should still have been tried.
        let (fixed, mobile) = (&self.fixed.copies, &self.mobile.copies);
        let (few, many) = (fixed.len().min(mobile.len()), fixed.len().max(mobile.len()));
        (0..few * many).map(move |index| {
            let (slow, fast) = (index / many, index % many);
            let (a, b) = if fixed.len() == few { (slow, fast) } else { (fast, slow) };
            (fixed[a] * self.motion * mobile[b].inverse()).into()
        })
    }
}

/// Searches each pair of distinct chains of one kind of polymer. The best motions come first.
pub(super) fn chain_motions<'a>(
    level: Level,
    fixed: &'a [DistinctChain],
    mobile: &'a [DistinctChain],
    depth: Depth,
    monitor: &Monitor,
) -> Result<Vec<ChainMotion<'a>>> {
    let all = fixed.iter().flat_map(|a| mobile.iter().map(move |b| (a, b)));
    let pairs: Vec<_> = all.filter(|(a, b)| a.polymer == b.polymer).collect();
    let searched = monitor.counter("comparing chains", pairs.len());
    let search = |&(fixed, mobile): &(&'a DistinctChain, &'a DistinctChain)| {
        searched.advance(1)?;
        search_pair(level, fixed, mobile, depth, monitor)
    };
    let found: Vec<Vec<ChainMotion>> = pairs.par_iter().map(search).collect::<Result<_>>()?;
    let mut motions: Vec<ChainMotion> = found.into_iter().flatten().collect();
    motions.sort_by(|a, b| b.score.total_cmp(&a.score));
    Ok(motions)
}

/// `count` motions that lay one centre of mass on the other, with their rotations evenly spread
/// along a spiral (Alexa 2022, CVPR). Complexes may be built alike from chains that are not.
pub(super) fn even_turns(fixed: &Complex, mobile: &Complex, count: usize) -> Vec<Motion> {
    /// The turns of the spiral's two angles from each rotation to the next.
    const STEPS: [f64; 2] = [std::f64::consts::FRAC_1_SQRT_2, 0.651_996_243_179_134_5];

    let [to, from] = [fixed, mobile].map(|complex| mean(&complex.chains.concat()));
    let turn = |index: usize| {
        let place = index as f64 + 0.5;
        let share = place / count as f64;
        let [a, b] = STEPS.map(|step| libm::sincos(std::f64::consts::TAU * step * place));
        let (inner, outer) = (share.sqrt(), (1.0 - share).sqrt());
        let parts = Quaternion::new(inner * a.0, inner * a.1, outer * b.0, outer * b.1);
        let rotation =
            UnitQuaternion::new_unchecked(parts).to_rotation_matrix().into_inner().cast();
        Motion { rotation, shift: to - rotation * from }
    };
    (0..count).map(turn).collect()
}

fn search_pair<'a>(
    level: Level,
    fixed: &'a DistinctChain,
    mobile: &'a DistinctChain,
    depth: Depth,
    monitor: &Monitor,
) -> Result<Vec<ChainMotion<'a>>> {
    let mobile_is_shorter = mobile.positions.len() <= fixed.positions.len();
    let (short, long) = if mobile_is_shorter { (mobile, fixed) } else { (fixed, mobile) };
    let (short, long, scale) = (&short.positions, &long.positions, Scale::of(fixed.polymer));
    require_memory(BYTES_PER_CELL * short.len() * long.len())?;
    let solutions = Stages::new(level, short, long, &scale, monitor).finalists(depth)?;
    let motions = solutions.into_iter().take(MOTIONS_PER_PAIR).map(|solution| {
        let onto_longer = Transform::from(solution.motion);
        let motion = if mobile_is_shorter { onto_longer } else { onto_longer.inverse() };
        ChainMotion { fixed, mobile, motion, score: solution.score }
    });
    Ok(motions.collect())
}

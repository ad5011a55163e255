//! Each vector kernel against a plain version, at every level that this machine has.

use super::super::banded::BandedTable;
use super::super::coarse::{CoarseChains, LOSS, ROUNDING};
use super::super::local::Neighbours;
use super::super::motion_set::MotionSet;
use super::super::path::{MatchPath, breaks};
use super::super::seeds::Seeds;
use super::*;
use crate::model::Monitor;
use crate::simd::levels;
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position, centred};
use crate::superpose::geometry::least_squares::fit_points;
use crate::superpose::scores::tm_objective::TmObjective;

const LENGTHS: [(usize, usize); 6] = [(1, 1), (1, 9), (7, 8), (16, 16), (33, 71), (60, 97)];

fn chains(random: &mut ChaCha8Rng, (n, m): (usize, usize)) -> (Vec<Position>, Vec<Position>) {
    (centred(&protein(random, n)).0, centred(&protein(random, m)).0)
}

/// A motion that leaves two centred chains overlapping.
fn near_motion(random: &mut ChaCha8Rng) -> Motion {
    let degrees = random.random_range(0.0..180.0);
    Transform::from_axis_angle(offset(random, 1.0), degrees, offset(random, 5.0)).into()
}

/// The score of the best path through a table, by the recurrence as it is written.
fn plain_best(n: usize, m: usize, break_cost: f32, score: impl Fn(usize, usize) -> f32) -> f32 {
    let mut matched = vec![vec![0_f32; m + 1]; n + 1];
    let mut best = matched.clone();
    for i in 0..n {
        for j in 0..m {
            let here = score(i, j) + matched[i][j].max(best[i][j] - break_cost).max(0.0);
            matched[i + 1][j + 1] = here;
            best[i + 1][j + 1] = here.max(best[i][j + 1]).max(best[i + 1][j]);
        }
    }
    best[n][m]
}

fn rescore(path: &MatchPath, break_cost: f32, score: impl Fn(usize, usize) -> f32) -> f32 {
    assert!(path.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1));
    path.iter().map(|&(i, j)| score(i, j)).sum::<f32>() - break_cost * breaks(path) as f32
}

fn plain_coarse_score(motion: &Motion, row: &Position, column: &Position, scale: f32) -> f32 {
    let loss = |axis: usize| {
        let [x, y, z] = [0, 1, 2].map(|k| motion.rotation[(axis, k)] * scale * row[k]);
        let from = x + y + (z + (motion.shift[axis] * scale + ROUNDING));
        let to = column[axis] * scale + ROUNDING;
        i32::from(LOSS[(from as i32 - to as i32 + 7).rem_euclid(256).min(15) as usize])
    };
    (15 - loss(0) - loss(1) - loss(2)).max(0).pow(2) as f32
}

#[test]
fn each_lane_of_the_coarse_table_finds_its_best_path() {
    let mut random = random(1);
    for (lengths, strides) in LENGTHS.into_iter().zip([(1, 1), (3, 2)].into_iter().cycle()) {
        let (short, long) = chains(&mut random, lengths);
        let motions: Vec<Motion> = (0..39).map(|_| near_motion(&mut random)).collect();
        for level in levels() {
            let mut coarse = CoarseChains::new(level, &short, &long, strides, &Scale::PROTEIN);
            let scores = coarse.scores(&motions, &Monitor::default()).unwrap();
            let paths = coarse.paths(&motions, &Monitor::default()).unwrap();
            assert_eq!((scores.len(), paths.len()), (39, 39));
            for (k, motion) in motions.iter().enumerate() {
                let score = |i: usize, j: usize| {
                    plain_coarse_score(
                        motion,
                        &coarse.rows[i],
                        &coarse.columns[j],
                        coarse.steps_per_angstrom,
                    )
                };
                let best = plain_best(coarse.rows.len(), coarse.columns.len(), 0.0, score);
                assert_eq!(scores[k] as f32, best);
                assert_eq!(rescore(&paths[k], 0.0, score), best);
            }
        }
    }
}

#[test]
fn the_banded_table_finds_the_best_path_in_its_band() {
    let mut random = random(2);
    for lengths in LENGTHS {
        let (short, long) = chains(&mut random, lengths);
        for level in levels() {
            let mut table = BandedTable::new(level, &short, &long);
            // Each path gives the next band; the first, being empty, gives the whole table.
            let mut path = MatchPath::new();
            for (margin, break_cost) in [(1, 0.0), (1, 0.1), (3, 0.6), (2, 0.0), (8, 0.2), (1, 3.0)]
            {
                let motion = near_motion(&mut random);
                table.surround(&path, margin);
                let band = table.band.clone();
                let inside = |i: usize, j: usize| band[i].blocks.contains(&(j / BLOCK));
                assert!(path.iter().all(|&(i, j)| inside(i, j)));
                table.score(&motion, 3.0);
                table.best_path(break_cost, &mut path);
                let score = |i: usize, j: usize| {
                    let squared = (motion.apply(&short[i]) - long[j]).norm_squared();
                    if inside(i, j) { 9.0 / (9.0 + squared) } else { -1e6 }
                };
                let best = plain_best(short.len(), long.len(), break_cost, score);
                assert!((rescore(&path, break_cost, score) - best).abs() < 1e-4, "{lengths:?}");
            }
        }
    }
}

#[test]
fn an_objective_forgets_the_longer_path_that_it_held() {
    let mut random = random(3);
    let (short, long) = chains(&mut random, (40, 50));
    let motion = near_motion(&mut random);
    let term = |&(i, j): &(usize, usize)| {
        16.0 / (16.0 + (motion.apply(&short[i]) - long[j]).norm_squared())
    };
    for level in levels() {
        let mut objective = TmObjective::new(level);
        for count in [40, 21, 8, 5] {
            let path: MatchPath = (0..count).map(|i| (i, i + 3)).collect();
            let weighted = |pair: &(usize, usize)| {
                (
                    long[pair.1].cast().into(),
                    short[pair.0].cast().into(),
                    f64::from(term(pair)).powi(2),
                )
            };
            let expected = Motion::from(fit_points(path.iter().map(weighted)).unwrap());
            let mut stepped = motion;
            objective.load(&short, &long, &path);
            let sum = objective.climb(&mut stepped, 4.0, 1);
            assert!((sum - path.iter().map(term).sum::<f32>()).abs() < 1e-4);
            assert!((stepped.rotation - expected.rotation).norm() < 1e-3);
            assert!((stepped.shift - expected.shift).norm() < 2e-2);
        }
    }
}

#[test]
fn the_local_reward_is_the_share_of_distances_kept() {
    let (short, long) = chains(&mut random(4), (210, 230));
    let path: MatchPath = (0..210).filter(|i| i % 11 != 0).map(|i| (i, i + i / 40)).collect();
    let apart = |i: usize, k: usize| (short[i] - short[k]).norm();
    let near = |i: usize, k: usize| (i + k) % 3 == 2 && i.abs_diff(k) > 2 && apart(i, k) < 15.0;
    let usual = (0..210 * 210).filter(|x| near(x / 210, x % 210)).count() as f32 / 210.0;
    for level in levels() {
        let mut table = BandedTable::new(level, &short, &long);
        table.surround(&path, 2);
        Neighbours::new(level, &short, &Scale::PROTEIN).reward(&mut table, &path, 1.0);
        for (i, span) in table.band.iter().enumerate() {
            let rewards = table.scores[span.cells.clone()].as_flattened();
            for (j, reward) in (span.blocks.start * BLOCK..230).zip(rewards) {
                let error =
                    |&(k, l): &(usize, usize)| ((long[j] - long[l]).norm() - apart(i, k)).abs();
                let others = path.iter().filter(|&&(k, _)| near(i, k));
                let kept: f32 = others.map(|pair| (1.0 - error(pair) / 4.0).max(0.0)).sum();
                assert!((reward - kept / usual).abs() < 1e-4);
            }
        }
    }
}

#[test]
fn a_motion_is_admitted_unless_it_is_close_to_an_earlier_one() {
    let mut random = random(5);
    let motions: Vec<Motion> = (0..150).map(|_| near_motion(&mut random)).collect();
    let squared = |a: &Motion, b: &Motion| {
        (a.shift - b.shift).norm_squared() + (a.rotation - b.rotation).norm_squared() * 27.0
    };
    for level in levels() {
        let (mut distinct, mut kept) = (MotionSet::new(level, 9.0, 7.0), Vec::new());
        for motion in &motions {
            let new = kept.iter().all(|other| squared(motion, other) >= 49.0);
            assert_eq!(distinct.admit(motion), new);
            kept.extend(new.then_some(*motion));
        }
        assert!((20..130).contains(&kept.len()), "{}", kept.len());
    }
}

#[test]
fn seeds_start_with_the_true_motion_and_come_in_one_order() {
    let mut random = random(6);
    let (chain, turn) = (protein(&mut random, 70), random_motion(&mut random));
    let (short, long) = (centred(&chain).0, centred(&moved(&mut random, &chain, &turn, 0.0)).0);
    let shifts = |level| {
        let seeds = Seeds::new(level, &short, &long, &Scale::PROTEIN).take(usize::MAX);
        assert_eq!(seeds.len(), 31 * 62);
        for seed in &seeds[..31] {
            assert!(
                (seed.rotation - turn.rotation.cast()).norm() < 1e-3
                    && (seed.apply(&short[0]) - long[0]).norm() < 0.05
            );
        }
        seeds.iter().map(|seed| seed.shift).collect::<Vec<_>>()
    };
    let orders: Vec<_> = levels().into_iter().map(shifts).collect();
    assert!(orders.iter().all(|order| *order == orders[0]));
}

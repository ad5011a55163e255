use std::f64::consts::{PI, SQRT_2};

use super::*;
use crate::align::{Draws, Penalties};
use crate::model::Monitor;
use crate::simd;
use crate::superpose::commands::salign::PairScoreTable;
use crate::superpose::geometry::frames::Frames;
use crate::superpose::scores::pair_score::POSES;
use crate::superpose::{Criteria, salign, stabulate};

/// The plain reference for two residues `d` apart and turned by `t` radians.
fn plain_score(d: f64, t: f64, criteria: &Criteria) -> f64 {
    let f = |x: f64| match x {
        ..2.0 => x.powi(3) - 9.0 * x.powi(4) / 16.0 + x.powi(6) / 32.0,
        _ => 1.0,
    };
    let g = |t: f64| (t - t.sin()) / PI;
    let (dcutoff, acutoff) = (criteria.dcutoff, criteria.acutoff.to_radians());
    let by_distance = libm::erfc(d / (dcutoff * SQRT_2)) / f((d + dcutoff) / 100.0);
    let by_angle = libm::erfc(t / (acutoff * SQRT_2)) / (g(t) + g(acutoff));
    (10.0 * by_distance * if criteria.useangle { by_angle } else { 1.0 }).ln_1p()
}

fn plain_table(fixed: &Structure, mobile: &Structure, criteria: &Criteria) -> Vec<Vec<f64>> {
    let frames = Frames::new(fixed, mobile);
    let poses = |structure: &Structure, frames: &[Vec<_>]| {
        let mut poses = Vec::new();
        for (k, row) in structure.alignment().rows().iter().enumerate() {
            poses.extend(row.columns().zip(points(structure, k)).zip(frames[k].clone()));
        }
        poses
    };
    let mut table = vec![vec![0.0; mobile.alignment().width()]; fixed.alignment().width()];
    for ((i, here), facing) in poses(fixed, &frames.fixed) {
        for ((j, there), turned) in poses(mobile, &frames.mobile) {
            let distance = squared_distance(here, there).sqrt();
            table[i][j] += plain_score(distance, facing.angle_to(&turned), criteria);
        }
    }
    table
}

/// Two members and one, lying on each other, with gaps in the first structure's rows.
fn overlapping(length: usize) -> (Structure, Structure) {
    let rng = &mut seeded(20);
    let parent = protein(rng, length);
    let short = without(&shaken(&parent, rng, 1.0), length - 9..length);
    let turn = Transform::from_axis_angle([1.0, 1.0, 0.0], 8.0, [0.0; 3]);
    let mobile = shaken(&without(&parent, 20..25), rng, 0.8).transformed(&turn);
    (together(&parent, &short, side_by_side(&parent, &short)), mobile)
}

#[test]
fn every_instruction_set_gives_the_plain_table() {
    let (two, one) = overlapping(70);
    let motion = random_motion(&mut seeded(21));
    let settings =
        [(4.5, 45.0), (10.0, 10.0), (1.0, 180.0), (190.0, 720.0), (0.001, 0.001), (1e300, 1e300)];
    for (fixed, mobile) in [(&two, &one), (&one, &two)] {
        for ((dcutoff, acutoff), useangle) in
            settings.into_iter().flat_map(|s| [(s, true), (s, false)])
        {
            let criteria = Criteria { dcutoff, acutoff, useangle, runlength: 4 };
            let expected = plain_table(fixed, mobile, &criteria);
            let away = mobile.transformed(&motion);
            for level in simd::levels() {
                let table =
                    PairScoreTable::new(level, fixed, &away, &motion.inverse(), &criteria).unwrap();
                let mut scores = vec![[1.0; POSES]; table.stride()];
                for (row, expected) in expected.iter().enumerate() {
                    table.fill_row(row, &mut scores);
                    let (found, padding) = scores.as_flattened().split_at(expected.len());
                    for (&found, &expected) in found.iter().zip(expected) {
                        assert_near(found.into(), expected, 1e-11 + 1e-4 * expected.min(1.0));
                    }
                    assert!(padding.iter().all(|&score| score == 0.0));
                }
            }
        }
    }
}

#[test]
fn a_residue_on_itself_scores_what_the_formula_gives() {
    // F(0.045) = 8.881866e-5 and G(45°) = 0.02492092.
    let one = bare(&[[1.0, 2.0, 3.0]]);
    for (useangle, expected) in [(false, 11.631_508), (true, 15.323_547)] {
        let criteria = Criteria { useangle, ..Criteria::default() };
        let summary = stabulate(&one, &one, &Transform::default(), &criteria, &Monitor::default());
        assert_near(summary.unwrap().mean, expected, 1e-5);
    }
}

#[test]
fn salign_reports_the_plain_sigma_and_the_score_of_its_path() {
    let (fixed, mobile) = overlapping(90);
    let (criteria, penalties) = (Criteria::default(), Penalties::default());
    let (placed, monitor) = (Transform::default(), Monitor::default());
    let table = plain_table(&fixed, &mobile, &criteria);
    let cells = table.concat();
    let mean = cells.iter().sum::<f64>() / cells.len() as f64;
    let sigma = (cells.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / cells.len() as f64).sqrt();
    let summary = stabulate(&fixed, &mobile, &placed, &criteria, &monitor).unwrap();
    assert_eq!((summary.rows, summary.columns), (90, 85));
    assert_near(summary.mean, mean, 2e-6 * mean);
    assert_near(summary.sigma, sigma, 2e-6 * sigma);

    let draws = &mut Draws::new(1);
    let aligned = salign(&fixed, &mobile, &placed, &criteria, &penalties, draws, &monitor).unwrap();
    let path: Vec<_> = (0..85).map(|j| (if j < 20 { j } else { j + 5 }, j)).collect();
    assert_eq!(aligned.alignment, fixed.alignment().joined(mobile.alignment(), &path));
    let gap = sigma * (penalties.gpen + 5.0 * penalties.epen);
    let score = path.iter().map(|&(i, j)| table[i][j]).sum::<f64>() - gap;
    assert_near(aligned.score, score, 1e-5 * score);
}

#[test]
fn structures_far_apart_give_an_empty_table_and_no_error() {
    let (fixed, mobile) = overlapping(40);
    let away = Transform::from_axis_angle([0.0; 3], 0.0, [500.0, 0.0, 0.0]);
    let (criteria, penalties) = (Criteria::default(), Penalties::default());
    let (draws, monitor) = (&mut Draws::new(1), Monitor::default());
    let aligned = salign(&fixed, &mobile, &away, &criteria, &penalties, draws, &monitor).unwrap();
    assert_eq!((aligned.sigma, aligned.score), (0.0, 0.0));
}

#[test]
fn a_large_table_is_the_same_on_any_threads_and_can_be_interrupted() {
    let rng = &mut seeded(22);
    let mut cloud = || bare(&(0..1300).map(|_| offset(rng, 60.0)).collect::<Vec<_>>());
    let (fixed, mobile, monitor) = (cloud(), cloud(), Monitor::default());
    let run = || stabulate(&fixed, &mobile, &Transform::default(), &Criteria::default(), &monitor);
    let sigma = |threads| on_threads(threads, run).unwrap().sigma;
    assert_eq!(sigma(1), sigma(3));
    monitor.interrupt();
    assert!(run().unwrap_err().is_interrupted());
}

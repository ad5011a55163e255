use super::*;
use crate::simd;
use crate::superpose::geometry::lanes::{Motion, Position};
use crate::superpose::geometry::least_squares::fit_points;
use crate::superpose::measure;
use crate::superpose::scores::lddt::lddt;
use crate::superpose::scores::published_tm::published_tm_score;
use crate::superpose::scores::tm_objective::TmObjective;
use crate::superpose::scores::tm_score::{best_tm_score, reported_tm_score};

fn d0(length: usize) -> f64 {
    Scale::PROTEIN.d0(length)
}

fn terms(pairs: &[(Point, Point)], d0: f64, motion: &Transform) -> Vec<f64> {
    let term =
        |&(a, b): &(Point, Point)| 1.0 / (1.0 + squared_distance(a, motion.apply(b)) / (d0 * d0));
    pairs.iter().map(term).collect()
}

/// One step of reweighted least squares.
fn plain_step(pairs: &[(Point, Point)], d0: f64, motion: &Transform) -> Transform {
    let weighted = pairs.iter().zip(terms(pairs, d0, motion));
    fit_points(weighted.map(|(&(a, b), term)| (a, b, term * term))).unwrap()
}

fn plain_lddt(reference: &[Point], other: &[Point], matches: &[(usize, usize)]) -> f64 {
    let distance =
        |points: &[Point], i: usize, j: usize| squared_distance(points[i], points[j]).sqrt();
    let is_near = |i, j| i != j && distance(reference, i, j) < 15.0;
    let all = 0..reference.len();
    let near: usize = all.clone().map(|i| all.clone().filter(|&j| is_near(i, j)).count()).sum();
    let mut kept = 0;
    for &(i, p) in matches {
        for &(j, q) in matches.iter().filter(|&&(j, _)| is_near(i, j)) {
            let error = (distance(reference, i, j) - distance(other, p, q)).abs();
            kept += [0.5, 1.0, 2.0, 4.0].iter().filter(|&&limit| error < limit).count();
        }
    }
    kept as f64 / (4 * near.max(1)) as f64
}

/// A chain and a shaken copy that is bent at each of `hinges`.
fn hinged(rng: &mut ChaCha8Rng, length: usize, hinges: &[usize]) -> Vec<(Point, Point)> {
    let fixed = bare(&coil(rng, length));
    let mut mobile = points(&shaken(&fixed, rng, 1.0), 0);
    for &hinge in hinges {
        let motion = random_motion(rng);
        mobile[hinge..].iter_mut().for_each(|point| *point = motion.apply(*point));
    }
    points(&fixed, 0).into_iter().zip(mobile).collect()
}

#[test]
fn d0_is_the_published_scale() {
    assert_eq!([d0(0), d0(15), d0(21)], [0.5; 3]);
    assert_near(d0(140), 4.4, 1e-12);
}

#[test]
fn a_structure_scores_one_with_itself_wherever_it_lies() {
    let rng = &mut seeded(30);
    for length in [1, 2, 3, 4, 9, 21, 150] {
        let fixed = protein(rng, length);
        let mobile = fixed.transformed(&random_motion(rng));
        let fit = measure(&fixed, &mobile, &side_by_side(&fixed, &mobile), &Transform::default())
            .unwrap();
        assert_eq!([fit.tm1(), fit.tm2(), fit.tm_score(), fit.identity()], [1.0; 4]);
        assert_eq!(fit.lddt(), if length > 1 { 1.0 } else { 0.0 });
        assert!(!fit.is_chance());
    }
}

#[test]
fn each_tm_score_goes_by_its_own_length_and_ignores_case() {
    let fixed = protein(&mut seeded(31), 100);
    let mobile = without(&fixed, 60..100);
    let lower = |row: &Sequence| row.with_letters(row.bytes().to_ascii_lowercase());
    let rows = side_by_side(&fixed, &mobile).rows().iter().map(lower).collect();
    let fit = measure(&fixed, &mobile, &Alignment::new(rows), &Transform::default()).unwrap();
    assert_eq!((fit.tm1(), fit.tm2(), fit.tm_score()), (0.6, 1.0, 1.0));
    assert_eq!((fit.lengths(), fit.equivalences(), fit.rmsd()), ((100, 60), 0, 0.0));
}

#[test]
fn an_alignment_with_no_pair_scores_nothing() {
    let one = protein(&mut seeded(32), 30);
    let apart = one.alignment().joined(one.alignment(), &[]);
    let fit = measure(&one, &one, &apart, &Transform::default()).unwrap();
    assert_eq!([fit.tm_score(), fit.lddt(), fit.rmsd_all(), fit.identity()], [0.0; 4]);
    assert!(fit.is_chance() && fit.pairs().is_empty());
}

#[test]
fn the_search_matches_a_climb_from_every_fragment() {
    let rng = &mut seeded(33);
    for round in 0..12 {
        let length = rng.random_range(100..160);
        let hinges: Vec<usize> = (0..=round % 6).map(|_| rng.random_range(0..length)).collect();
        let pairs = hinged(rng, length, &hinges);
        let score = |motion: &Transform| {
            terms(&pairs, d0(length), motion).iter().sum::<f64>() / length as f64
        };
        let climb = |piece: &[(Point, Point)]| {
            let start = fit_points(piece.iter().map(|&(a, b)| (a, b, 1.0))).unwrap();
            score(&(0..15).fold(start, |motion, _| plain_step(&pairs, d0(length), &motion)))
        };
        let expected = pairs.windows(4).step_by(3).map(climb).fold(0.0, f64::max);
        let found = best_tm_score(&pairs, length, &Scale::PROTEIN, &Transform::default());
        assert_near(found.score, score(&found.transform), 1e-12);
        assert!(found.score > expected - 0.001, "{} < {expected}", found.score);
    }
}

/// The published search, with no shortcut.
fn plain_published_score(pairs: &[(Point, Point)], length: usize) -> f64 {
    let mut best: f64 = 0.0;
    let sizes = (0..6).map(|halvings| (pairs.len() >> halvings).max(4));
    for piece in sizes.flat_map(|size| pairs.windows(size)) {
        let (mut chosen, mut cutoff) = (piece.to_vec(), 3.5);
        for _ in 0..20 {
            let motion = fit_points(chosen.iter().map(|&(a, b)| (a, b, 1.0))).unwrap();
            best = best.max(terms(pairs, d0(length), &motion).iter().sum());
            chosen.clear();
            while chosen.len() < 3 {
                chosen = pairs.to_vec();
                chosen.retain(|&(a, b)| squared_distance(a, motion.apply(b)) < cutoff * cutoff);
                cutoff += 0.5;
            }
            cutoff = 5.5;
        }
    }
    best / length as f64
}

#[test]
fn short_chains_get_the_published_score() {
    let rng = &mut seeded(36);
    for length in [4, 5, 9, 16, 23, 40, 65, 99] {
        let pairs = hinged(rng, length, &[length / 3, length - 2]);
        let expected = plain_published_score(&pairs, length);
        for level in simd::levels() {
            let found = published_tm_score(level, &pairs, length, &Scale::PROTEIN);
            assert_near(found.score, expected, 1e-9);
            let sum: f64 = terms(&pairs, d0(length), &found.transform).iter().sum();
            assert_near(sum / length as f64, expected, 1e-9);
        }
        let reported = reported_tm_score(&pairs, length, &Scale::PROTEIN, &Transform::default());
        assert_near(reported.score, expected, 1e-9);
    }
}

#[test]
fn every_instruction_set_takes_the_plain_step() {
    let rng = &mut seeded(34);
    for length in [8, 13, 37, 200] {
        let pairs = hinged(rng, length, &[]);
        let motion = Transform::from_axis_angle(offset(rng, 1.0), 5.0, offset(rng, 1.0));
        for level in simd::levels() {
            let position = |point: Point| Position::from(point.map(|x| x as f32));
            let (mut objective, mut next) = (TmObjective::new(level), Motion::from(motion));
            objective.load_with(&pairs, |pair| (position(pair.0), position(pair.1)));
            let sum = objective.climb(&mut next, 3.0, 1);
            assert_near(sum.into(), terms(&pairs, 3.0, &motion).iter().sum(), 1e-3);
            assert_same_motion(&next.into(), &plain_step(&pairs, 3.0, &motion), 1e-5);
        }
    }
}

#[test]
fn every_instruction_set_gives_the_plain_lddt() {
    let rng = &mut seeded(35);
    for length in [2, 7, 8, 9, 64, 131] {
        let (reference, other): (Vec<_>, Vec<_>) =
            hinged(rng, length, &[length / 2]).into_iter().unzip();
        let matches: Vec<_> = (0..length).filter(|k| k % 11 != 5).map(|k| (k, k)).collect();
        let expected = plain_lddt(&reference, &other, &matches);
        for level in simd::levels() {
            assert_near(
                lddt(level, &reference, &other, matches.iter().copied(), &Scale::PROTEIN),
                expected,
                1e-4,
            );
        }
    }
}

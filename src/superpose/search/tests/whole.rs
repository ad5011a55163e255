//! The search as its callers see it.

use super::super::path::MatchPath;
use super::super::{Found, search, search_at};
use super::*;
use crate::model::limits::FARTHEST;
use crate::model::{Monitor, squared_distance};
use crate::simd::levels;
use crate::superpose::scores::tm_score::best_tm_score;

/// Searches, and checks what must hold of every result.
fn find(fixed: &[Point], mobile: &[Point], start: Option<&[(usize, usize)]>) -> Found {
    let found = search(fixed, mobile, start, &Scale::PROTEIN, &Monitor::default()).unwrap();
    assert!(found.matches.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1));
    let &(i, j) = found.matches.last().unwrap();
    assert!(i < fixed.len() && j < mobile.len());
    assert!(found.transform.rotation.is_special_orthogonal(1e-6));
    assert!(found.transform.translation.iter().all(|x| x.is_finite()));
    found
}

fn tm_score(
    fixed: &[Point],
    mobile: &[Point],
    matches: &[(usize, usize)],
    near: &Transform,
) -> f64 {
    let pairs: Vec<_> = matches.iter().map(|&(i, j)| (fixed[i], mobile[j])).collect();
    best_tm_score(&pairs, fixed.len().min(mobile.len()), &Scale::PROTEIN, near).score
}

fn assert_exact(fixed: &[Point], mobile: &[Point], found: &Found) {
    assert_eq!(found.matches.len(), fixed.len().min(mobile.len()));
    for &(i, j) in &found.matches {
        assert!(squared_distance(fixed[i], found.transform.apply(mobile[j])) < 1e-6);
    }
}

fn diagonal(length: usize, first: usize, second: usize) -> MatchPath {
    (0..length).map(|k| (first + k, second + k)).collect()
}

/// A distant relative: each stretch of the chain is shifted by itself, and residues are lost between
/// them. Returns it with its true alignment.
fn relative(random: &mut ChaCha8Rng, chain: &[Point]) -> (Vec<Point>, MatchPath) {
    let (mut other, mut matches) = (Vec::new(), Vec::new());
    let motion = random_motion(random);
    for (k, stretch) in chain.chunks(17).enumerate() {
        let kept = &stretch[..stretch.len().min(random.random_range(12..=17))];
        let shifted = motion * Transform::from_axis_angle([0.0; 3], 0.0, offset(random, 2.5));
        matches.extend(diagonal(kept.len(), k * 17, other.len()));
        other.extend(moved(random, kept, &shifted, 1.0));
    }
    (other, matches)
}

#[test]
fn a_rigid_motion_is_recovered_at_any_length() {
    let mut random = random(1);
    for length in [1, 2, 3, 4, 8, 9, 15, 33, 64, 150, 700] {
        let (fixed, motion) = (protein(&mut random, length), random_motion(&mut random));
        let mobile = moved(&mut random, &fixed, &motion, 0.0);
        let found = find(&fixed, &mobile, None);
        assert_eq!(found.matches, diagonal(length, 0, 0));
        assert_exact(&fixed, &mobile, &found);
    }
}

#[test]
fn a_peptide_is_found_in_its_protein() {
    let mut random = random(2);
    for length in [1, 2, 3, 5, 8, 12, 25] {
        for first in [0, 41, 120 - length] {
            let (fixed, motion) = (protein(&mut random, 120), random_motion(&mut random));
            let mobile = moved(&mut random, &fixed[first..first + length], &motion, 0.0);
            let found = find(&fixed, &mobile, None);
            assert!(
                tm_score(&fixed, &mobile, &found.matches, &found.transform) > 0.97,
                "{length} at {first}"
            );
        }
    }
}

#[test]
fn a_domain_is_found_in_a_chain_ten_times_its_length_either_way_round() {
    let mut random = random(3);
    for first in [0, 333, 720] {
        let (long, motion) = (protein(&mut random, 800), random_motion(&mut random));
        let domain = moved(&mut random, &long[first..first + 80], &motion, 0.7);
        assert_eq!(find(&long, &domain, None).matches, diagonal(80, first, 0));
        assert_eq!(find(&domain, &long, None).matches, diagonal(80, 0, first));
    }
}

#[test]
fn a_domain_is_found_between_unrelated_ends() {
    let mut random = random(4);
    let (fixed, motion) = (protein(&mut random, 400), random_motion(&mut random));
    let mut mobile = protein(&mut random, 260);
    mobile.extend(moved(&mut random, &fixed[..120], &motion, 0.5));
    let found = find(&fixed, &mobile, None);
    assert!(diagonal(120, 0, 260).iter().all(|pair| found.matches.contains(pair)));
}

#[test]
fn missing_stretches_are_stepped_over() {
    let mut random = random(5);
    let fixed = protein(&mut random, 200);
    let kept: Vec<usize> = (0..30).chain(37..90).chain(150..200).collect();
    let mobile: Vec<Point> = kept.iter().map(|&i| fixed[i]).collect();
    let found = find(&fixed, &mobile, None);
    assert_eq!(found.matches, kept.into_iter().zip(0..).collect::<MatchPath>());
    assert_exact(&fixed, &mobile, &found);
}

#[test]
fn distant_relatives_score_as_well_as_their_true_alignment() {
    let mut random = random(6);
    for length in (50..300).step_by(20) {
        let fixed = protein(&mut random, length);
        let (mobile, truth) = relative(&mut random, &fixed);
        let found = find(&fixed, &mobile, None);
        let expected = tm_score(&fixed, &mobile, &truth, &found.transform);
        assert!(
            tm_score(&fixed, &mobile, &found.matches, &found.transform) > expected - 0.005,
            "{length}"
        );
    }
}

#[test]
fn the_start_is_never_worsened() {
    let mut random = random(7);
    for length in [6, 30, 60, 90, 140] {
        let fixed = protein(&mut random, length);
        for (mobile, truth) in
            [relative(&mut random, &fixed), (protein(&mut random, length + 9), vec![(2, 4)])]
        {
            let own = find(&fixed, &mobile, None).matches;
            for start in [truth, own, diagonal(5, 1, 0), Vec::new()] {
                let found = find(&fixed, &mobile, Some(&start));
                let before = tm_score(&fixed, &mobile, &start, &Transform::default());
                assert!(
                    tm_score(&fixed, &mobile, &found.matches, &found.transform) >= before - 1e-6
                );
            }
        }
    }
}

#[test]
fn the_result_is_the_same_at_every_level_and_either_way_round() {
    let mut random = random(8);
    for (n, m) in [(10, 30), (70, 95), (130, 160)] {
        let (fixed, mobile) = (protein(&mut random, n), protein(&mut random, m));
        let found = find(&fixed, &mobile, None);
        for level in levels() {
            assert_eq!(
                search_at(level, &fixed, &mobile, None, &Scale::PROTEIN, &Monitor::default())
                    .unwrap(),
                found
            );
        }
        let turned = find(&mobile, &fixed, None).matches;
        assert!(turned.into_iter().map(|(j, i)| (i, j)).eq(found.matches));
    }
}

#[test]
fn degenerate_chains_align_with_themselves_and_with_each_other() {
    let mut random = random(9);
    let mut helix = FIRST_THREE.to_vec();
    (0..50).for_each(|_| grow(&mut helix, 91.0, 50.0));
    let mut stray = protein(&mut random, 45);
    stray[20] = [0.9 * FARTHEST, -0.9 * FARTHEST, 0.0];
    let chains = [
        vec![[1.0, 2.0, 3.0]; 40],
        (0..47).map(|i| [3.8 * f64::from(i), 0.0, 0.0]).collect(),
        (0..30).map(|_| offset(&mut random, FARTHEST)).collect(),
        (0..35).map(|_| offset(&mut random, 1e-30)).collect(),
        (protein(&mut random, 60).iter()).map(|point| point.map(|x| x + 0.1 * FARTHEST)).collect(),
        vec![[0.0; 3]],
        vec![[0.9 * FARTHEST, 0.0, 0.0], FIRST_THREE[1], FIRST_THREE[2]],
        helix,
        stray,
    ];
    for fixed in &chains {
        for mobile in &chains {
            let found = find(fixed, mobile, None);
            if fixed == mobile {
                assert_eq!(found.matches, diagonal(fixed.len(), 0, 0), "{}", fixed.len());
            }
        }
    }
}

#[test]
fn impossible_input_is_refused() {
    let chain = protein(&mut random(10), 20);
    let cause = |fixed: &[Point], mobile: &[Point], start: &[(usize, usize)]| {
        let error =
            search(fixed, mobile, Some(start), &Scale::PROTEIN, &Monitor::default()).unwrap_err();
        error.cause().to_owned()
    };
    assert!(cause(&[], &chain, &[]).contains("no residues"));
    for x in [f64::NAN, f64::INFINITY, -1e300] {
        assert!(cause(&chain, &[[0.0, x, 0.0]], &[]).contains("coordinate"));
    }
    let huge = vec![[0.0; 3]; 8000];
    assert!(cause(&huge, &huge, &[]).contains("8000 and 8000 residues"));
    assert!(cause(&chain, &chain, &[(3, 3), (3, 4)]).contains("starting alignment"));
    assert!(cause(&chain, &chain, &[(3, 20)]).contains("starting alignment"));
}

#[test]
fn an_interruption_stops_the_search() {
    let (chain, monitor) = (protein(&mut random(11), 50), Monitor::default());
    monitor.interrupt();
    assert!(
        search(&chain, &chain[1..], None, &Scale::PROTEIN, &monitor).unwrap_err().is_interrupted()
    );
}

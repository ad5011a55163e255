use nalgebra::Matrix3;

use super::*;
use crate::align::{Draws, Penalties};
use crate::model::{Monitor, Result};
use crate::superpose::geometry::least_squares::fit_points;
use crate::superpose::geometry::rotation::by_eigenvector;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::{
    Criteria, Fit, equivalence, holds_rows, measure, overlay, placement_in, superpose,
    superpose_from,
};

fn run_overlay(
    fixed: &Structure,
    mobile: &Structure,
    start: &Alignment,
    dcutoff: f64,
) -> Result<Fit> {
    let criteria = Criteria { dcutoff, ..Criteria::default() };
    let (draws, monitor) = (&mut Draws::new(1), &Monitor::default());
    overlay(fixed, mobile, start, &criteria, &Penalties::default(), draws, monitor)
}

fn with_text(alignment: &Alignment, row: usize, edit: impl Fn(&mut [u8])) -> Alignment {
    let mut rows = alignment.rows().to_vec();
    let mut text = rows[row].bytes().to_vec();
    edit(&mut text);
    rows[row] = rows[row].with_letters(text);
    Alignment::new(rows)
}

/// `#` for each equivalent pair, `.` for each other pair.
fn pattern(fit: &Fit) -> String {
    (fit.pairs().iter()).map(|pair| if pair.equivalent { '#' } else { '.' }).collect()
}

#[test]
fn superpose_recovers_random_motions() {
    let rng = &mut seeded(1);
    for length in 4..120 {
        let fixed = protein(rng, length);
        let motion = match length % 10 {
            0 => Transform::from_axis_angle(offset(rng, 1.0), 180.0, offset(rng, 9000.0)),
            _ => random_motion(rng),
        };
        let mobile = fixed.transformed(&motion);
        let fit = superpose(&fixed, &mobile, &side_by_side(&fixed, &mobile)).unwrap();
        assert_same_motion(&fit.transform(), &motion.inverse(), 1e-8);
        assert_near(fit.rmsd(), 0.0, 1e-9);
        assert_eq!(fit.equivalences(), length);
        assert!(fit.pairs().iter().all(|pair| pair.angle < 1e-4));
    }
}

#[test]
fn superpose_never_mirrors_and_no_nearby_motion_is_better() {
    let rng = &mut seeded(2);
    for length in 5..60 {
        let fixed = bare(&coil(rng, length));
        let mobile = edited(&fixed, |_, residue| residue.alpha_carbon[0] *= -1.0);
        let alignment = side_by_side(&fixed, &mobile);
        let fit = superpose(&fixed, &mobile, &alignment).unwrap();
        let rotation = fit.transform().rotation;
        assert_near(rotation.determinant(), 1.0, 1e-10);
        assert_near((rotation * rotation.transpose() - Matrix3::identity()).norm(), 0.0, 1e-10);
        let nudge = Transform::from_axis_angle(offset(rng, 1.0), 0.05, offset(rng, 0.005));
        let nudged = measure(&fixed, &mobile, &alignment, &(nudge * fit.transform())).unwrap();
        assert!(0.01 < fit.rmsd() && fit.rmsd() < nudged.rmsd());
    }
}

#[test]
fn the_closed_form_is_the_eigenvector_even_for_flat_and_thin_sets() {
    let rng = &mut seeded(3);
    for round in 0..2000 {
        let shape = [[1.0, 1.0, 1.0], [1.0, 1.0, 0.0], [1.0, 0.1, 0.1], [1.0, 0.0, 0.0]][round % 4];
        let covariance = random_motion(rng).rotation
            * Matrix3::from_diagonal(
                &Vector3::from(offset(rng, 1.0)).component_mul(&Vector3::from(shape)),
            )
            * random_motion(rng).rotation;
        let pairs = (0..6).map(|k| {
            let mobile = Vector3::ith(k % 3, if k < 3 { 1.0 } else { -1.0 });
            ((covariance * mobile).into(), mobile.into(), 1.0)
        });
        let found = fit_points(pairs).unwrap().rotation;
        let expected = by_eigenvector(&covariance).unwrap();
        assert_near(found.dot(&covariance), expected.dot(&covariance), 1e-10);
        assert_near((found * found.transpose() - Matrix3::identity()).norm(), 0.0, 1e-10);
    }
    assert_eq!(fit_points([([f64::NAN; 3], [0.0; 3], 1.0)].into_iter()), None);
    assert_eq!(fit_points([([0.0; 3], [0.0; 3], 0.0)].into_iter()), None);
}

#[test]
fn only_pairs_with_two_capitals_are_fitted() {
    let fixed = protein(&mut seeded(4), 30);
    let mobile =
        edited(&fixed, |k, residue| shift(residue, [if k < 10 { 8.0 } else { 3.0 }, 0.0, 0.0]));
    let alignment =
        with_text(&side_by_side(&fixed, &mobile), 1, |text| text[..10].make_ascii_lowercase());
    let placed = Transform::from_axis_angle([0.0; 3], 0.0, [-1.0, 0.0, 0.0]);
    let fit = superpose_from(&fixed, &mobile, &alignment, &placed).unwrap();
    assert_eq!((fit.equivalences(), fit.aligned()), (20, 30));
    assert_near(fit.rmsd(), 0.0, 1e-9);
    assert_near(fit.rmsd_before().unwrap(), 2.0, 1e-9);
    assert_near(fit.rmsd_all(), (25.0_f64 / 3.0).sqrt(), 1e-9);
    assert_eq!(fit.alignment(), &alignment);
}

#[test]
fn several_members_are_fitted_over_all_their_pairs() {
    let rng = &mut seeded(5);
    let parent = protein(rng, 40);
    let mut two = |length| {
        let (a, b) = (shaken(&parent, rng, 1.0), without(&shaken(&parent, rng, 1.0), length..40));
        together(&a, &b, side_by_side(&a, &b)).transformed(&random_motion(rng))
    };
    let (fixed, mobile) = (two(30), two(35));
    let fit = superpose(&fixed, &mobile, &side_by_side(&fixed, &mobile)).unwrap();

    let pairs_in = |members: &[Member]| -> Vec<(Point, Point)> {
        let rows = fit.alignment().rows();
        let of = |(a, b): (usize, usize)| {
            Pairing::of_rows(&rows[a], &rows[b], Transform::default()).points(
                0,
                &members[a],
                &members[b],
            )
        };
        [(0, 2), (0, 3), (1, 2), (1, 3)].into_iter().flat_map(of).collect()
    };
    let given = pairs_in(&[fixed.members(), mobile.members()].concat());
    let expected = fit_points(given.iter().map(|&(a, b)| (a, b, 1.0))).unwrap();
    assert_same_motion(&fit.transform(), &expected, 1e-9);
    let moved = pairs_in(fit.overlay().members());
    let squares: f64 = moved.iter().map(|&(a, b)| squared_distance(a, b)).sum();
    assert_eq!(fit.equivalences(), 40 + 35 + 30 + 30);
    assert_near(fit.rmsd(), (squares / 135.0).sqrt(), 1e-9);
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_cause() {
    let rng = &mut seeded(6);
    let cause = |fixed: &Structure, mobile: &Structure| {
        let error = superpose(fixed, mobile, &side_by_side(fixed, mobile)).unwrap_err();
        error.cause().to_owned()
    };
    let whole = protein(rng, 8);
    let line = edited(&whole, |k, residue| {
        residue.alpha_carbon =
            [2.1937, 1.7321, 2.5714].map(|step| (step * k as f64 * 1e3).round() / 1e3);
    });
    assert!(cause(&whole, &protein(rng, 3)).contains("at least 4"));
    assert!(cause(&whole, &line).contains("collinear"));
    assert!(cause(&line, &whole).contains("collinear"));
    assert!(cause(&bare(&[[1.0; 3]; 8]), &whole).contains("collinear"));
    assert!(cause(&whole, &Structure::default()).contains("empty"));
    for bad in [f64::NAN, f64::INFINITY, 1e200] {
        assert!(cause(&whole, &bare(&[[bad; 3]; 8])).contains("coordinate"));
    }
    let error = superpose(&whole, &whole, whole.alignment()).unwrap_err();
    assert!(error.cause().contains("does not hold"));
    for dcutoff in [0.0, -1.0, f64::NAN] {
        let error =
            run_overlay(&whole, &whole, &side_by_side(&whole, &whole), dcutoff).unwrap_err();
        assert!(error.cause().contains("DCUTOFF must"));
    }
}

#[test]
fn equivalence_tests_distance_angle_and_runs() {
    let fixed = protein(&mut seeded(7), 20);
    let mobile = edited(&fixed, |k, residue| match k {
        3 => shift(residue, [4.6, 0.0, 0.0]),
        5 => shift(residue, [4.4, 0.0, 0.0]),
        9 | 12 => {
            let degrees = if k == 9 { 44.0 } else { 46.0 };
            let centre = Transform::from_axis_angle([0.0; 3], 0.0, residue.alpha_carbon);
            let turn = centre
                * Transform::from_axis_angle([1.0, 2.0, 3.0], degrees, [0.0; 3])
                * centre.inverse();
            residue.backbone = residue.backbone.map(|atoms| atoms.map(|atom| turn.apply(atom)));
        }
        _ => {}
    });
    let motion = random_motion(&mut seeded(8));
    let (mobile, placed) = (mobile.transformed(&motion), motion.inverse());
    let mark = |alignment: &Alignment, useangle, runlength| {
        let criteria = Criteria { useangle, runlength, ..Criteria::default() };
        equivalence(&fixed, &mobile, alignment, &placed, &criteria).unwrap()
    };
    let plain = side_by_side(&fixed, &mobile);
    assert_eq!(pattern(&mark(&plain, true, 4)), "....########.#######");
    assert_eq!(pattern(&mark(&plain, false, 4)), "....################");
    assert_eq!(pattern(&mark(&plain, true, 3)), "###.########.#######");
    assert_eq!(pattern(&mark(&plain, true, 8)), "....########........");
    let fit = mark(&plain, true, 4);
    assert_near(fit.pairs()[3].distance, 4.6, 1e-9);
    assert_near(fit.pairs()[12].angle, 46.0, 1e-6);
    assert_eq!(fit.pairs()[12].mobile.number, 23);

    let gapped: Vec<_> = (0..20).filter(|&k| k != 16).map(|k| (k, k)).collect();
    let gapped = fixed.alignment().joined(mobile.alignment(), &gapped);
    let fit = mark(&gapped, true, 4);
    assert_eq!(pattern(&fit), "....########.......");
    let capitals = fit.alignment().rows()[0].letters().filter(u8::is_ascii_uppercase);
    assert_eq!(capitals.count(), 8);
}

#[test]
fn a_bare_trace_makes_its_partner_use_trace_frames() {
    let rng = &mut seeded(9);
    let fixed = protein(rng, 30);
    let mobile = bare(&points(&fixed, 0)).transformed(&random_motion(rng));
    let fit = run_overlay(&fixed, &mobile, &side_by_side(&fixed, &mobile), 4.5).unwrap();
    assert_eq!(fit.equivalences(), 30);
    assert!(fit.pairs().iter().all(|pair| pair.angle < 1e-4));
}

#[test]
fn overlay_finds_a_deletion_and_then_stays() {
    let rng = &mut seeded(10);
    let fixed = protein(rng, 120);
    let mobile = shaken(&without(&fixed, 85..92), rng, 0.4).transformed(&random_motion(rng));
    let fit = run_overlay(&fixed, &mobile, &side_by_side(&fixed, &mobile), 4.5).unwrap();
    assert!(fit.converged() && fit.cycles() > 1);
    assert_eq!(fit.equivalences(), 113);
    let skipped = |index| if index < 85 { 0 } else { 7 };
    assert!(
        (fit.pairs().iter()).all(|p| p.fixed_index == p.mobile_index + skipped(p.mobile_index))
    );
    let again = run_overlay(&fixed, &mobile, fit.alignment(), 4.5).unwrap();
    assert_eq!((again.alignment(), again.cycles()), (fit.alignment(), 1));
}

#[test]
fn overlay_says_how_to_mend_lost_equivalences() {
    let rng = &mut seeded(11);
    let (fixed, mobile) = (protein(rng, 80), protein(rng, 80));
    let error = run_overlay(&fixed, &mobile, &side_by_side(&fixed, &mobile), 1.0).unwrap_err();
    assert!(error.cause().contains("lost its equivalences"));
    assert_eq!(error.hint(), Some("raise DCUTOFF, or use OVERLAY AUTO"));
}

#[test]
fn rows_are_recognised_through_case_gaps_and_unknown_letters() {
    let rng = &mut seeded(12);
    let (fixed, mobile) = (protein(rng, 12), protein(rng, 9));
    let alignment = side_by_side(&fixed, &mobile);
    let lenient = with_text(&alignment, 1, |text| {
        text[2] = b'X';
        text.make_ascii_lowercase();
        text.rotate_right(2);
    });
    assert!(holds_rows(&lenient, &fixed, &mobile));
    assert!(!holds_rows(&alignment, &mobile, &fixed));
    for (column, letter) in [(0, b'W'), (8, b'-'), (11, b'A')] {
        let changed = with_text(&alignment, 1, |text| text[column] = letter);
        assert!(!holds_rows(&changed, &fixed, &mobile));
    }
    let overlay = measure(&fixed, &mobile, &lenient, &Transform::default()).unwrap().overlay();
    let expected = format!("--{}-", mobile.alignment().rows()[0].text().to_lowercase());
    assert_eq!(overlay.alignment().rows()[1].text(), expected);
}

#[test]
fn a_placement_is_read_back_from_a_moved_and_rounded_overlay() {
    let rng = &mut seeded(13);
    let (fixed, mobile) = (protein(rng, 50), protein(rng, 40));
    let (placed, whole) = (random_motion(rng), random_motion(rng));
    let rounded = |structure: &Structure, motion: Transform| {
        edited(&structure.transformed(&motion), |_, residue| {
            residue.alpha_carbon = residue.alpha_carbon.map(|x| (x * 1e3).round() / 1e3);
        })
    };
    let (first, second) = (rounded(&fixed, whole), rounded(&mobile, whole * placed));
    let overlay = together(&first, &second, side_by_side(&fixed, &mobile));
    assert_same_motion(&placement_in(&overlay, &fixed, &mobile).unwrap(), &placed, 1e-4);
    assert_eq!(placement_in(&overlay, &fixed, &shaken(&mobile, rng, 0.1)), None);
    assert_eq!(placement_in(&overlay, &mobile, &fixed), None);
    assert_eq!(placement_in(&first, &fixed, &mobile), None);
}

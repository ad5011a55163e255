use rand::seq::SliceRandom;

use super::*;
use crate::superpose::pairing::pairs::{IndexPair, Pairing};
use crate::superpose::{Criteria, Fit, measure};

fn fit_of(fixed: &Structure, mobile: &Structure, pairing: Pairing) -> Fit {
    Fit::from_pairing(fixed, mobile, pairing, Scale::PROTEIN, &Criteria::default())
}

#[test]
fn the_rows_of_a_pairing_give_it_back() {
    let rng = &mut seeded(50);
    let fixed = protein(rng, 60);
    let mobile = edited(&without(&fixed, 20..26), |k, residue| {
        shift(residue, [if k == 30 { 9.0 } else { 1.0 }, 0.0, 0.0])
    });
    let matches: Vec<_> = (2..54).map(|j| (if j < 20 { j } else { j + 6 }, j)).collect();
    let fit = fit_of(&fixed, &mobile, Pairing::rigid(&matches, Transform::default()));
    assert_eq!(fit.equivalences(), matches.len() - 1);
    let again = measure(&fixed, &mobile, fit.alignment(), &fit.transform()).unwrap();
    assert_eq!(again.pairing(), fit.pairing());
}

#[test]
fn pairs_in_any_order_share_their_columns() {
    let rng = &mut seeded(51);
    let (fixed, mobile) = (protein(rng, 30), protein(rng, 40));
    for count in [2, 10, 30] {
        let mut partners: Vec<usize> = (0..40).collect();
        partners.shuffle(rng);
        let matches: Vec<_> = (0..count).rev().zip(partners).collect();
        let fit = fit_of(&fixed, &mobile, Pairing::rigid(&matches, Transform::default()));
        let overlay = fit.overlay();
        let columns: Vec<usize> = overlay.alignment().rows()[1].columns().collect();
        assert_eq!((fit.aligned(), columns.len()), (count, 40));
        for pair in fit.pairs() {
            assert!(matches.contains(&(pair.fixed_index, pair.mobile_index)));
            let place = columns.binary_search(&pair.column).unwrap();
            assert_eq!(overlay.members()[1].residues[place].number, pair.mobile);
        }
    }
}

#[test]
fn each_body_is_measured_under_its_own_motion() {
    let rng = &mut seeded(52);
    let (fixed, turn) = (bare(&coil(rng, 120)), random_motion(rng));
    let mut bent = points(&fixed, 0);
    bent[70..].iter_mut().for_each(|point| *point = turn.apply(*point));
    let pair = |k| IndexPair { fixed: k, mobile: k, equivalent: false, body: usize::from(k >= 70) };
    let motions = vec![Transform::default(), turn.inverse()];
    let fit = fit_of(&fixed, &bare(&bent), Pairing::new((0..120).map(pair).collect(), motions));
    assert_near(fit.tm_score(), 1.0, 1e-9);
    assert_near(fit.rmsd_all(), 0.0, 1e-9);
    assert!(fit.equivalences() >= 118);
}

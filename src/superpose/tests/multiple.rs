use super::*;
use crate::model::Monitor;
use crate::superpose::{
    Criteria, Fit, MultipleFit, auto_overlay, measure, overlay_many, summarize,
};

fn auto(fixed: &Structure, mobile: &Structure, start: Option<&Alignment>) -> Fit {
    auto_overlay(fixed, mobile, start, &Criteria::default(), &Monitor::default()).unwrap()
}

fn many(structures: &[Structure]) -> MultipleFit {
    overlay_many(structures, &Criteria::default(), &Monitor::default()).unwrap()
}

/// Shaken and moved copies of one chain, each without four residues from one of three places.
/// Residue numbers tell which residues are the same.
fn family(seed: u64, count: usize) -> Vec<Structure> {
    let rng = &mut seeded(seed);
    let parent = protein(rng, 70);
    let child = |k: usize| {
        let cut = 15 * (k % 3 + 1);
        shaken(&without(&parent, cut..cut + 4), rng, 0.4).transformed(&random_motion(rng))
    };
    (0..count).map(child).collect()
}

/// Each column holds the copies of one residue of the parent, and all of them.
#[track_caller]
fn assert_true_alignment(members: &[Member], rows: &[Sequence]) {
    let mut places = std::collections::BTreeSet::new();
    for (member, row) in members.iter().zip(rows) {
        assert_eq!(row.len(), member.residues.len());
        places.extend(row.columns().zip(member.residues.iter().map(Residue::number)));
    }
    assert_eq!(places.len(), 70);
}

fn rows_alone(rows: &[Sequence]) -> Vec<String> {
    let alone = Alignment::new(rows.to_vec()).without_empty_columns();
    alone.rows().iter().map(|row| row.text().to_uppercase()).collect()
}

#[test]
fn auto_overlay_keeps_each_side_intact() {
    let family = family(40, 5);
    let fixed = auto(&auto(&family[0], &family[1], None).overlay(), &family[2], None).overlay();
    let mobile = auto(&family[3], &family[4], None).overlay();
    let overlay = auto(&fixed, &mobile, None).overlay();
    let rows = overlay.alignment().rows();
    assert_eq!(rows_alone(&rows[..3]), rows_alone(fixed.alignment().rows()));
    assert_eq!(rows_alone(&rows[3..]), rows_alone(mobile.alignment().rows()));
    assert_true_alignment(overlay.members(), rows);
    assert!(summarize(&overlay, &Monitor::default()).unwrap().core_rmsd < 0.7);
}

#[test]
fn auto_overlay_never_loses_to_its_start() {
    let rng = &mut seeded(41);
    for length in [1, 2, 5, 12, 30, 60] {
        let (first, second, mobile) = (protein(rng, length), protein(rng, 40), protein(rng, 45));
        let start = auto(&first, &mobile, None);
        assert!(
            auto(&first, &mobile, Some(start.alignment())).tm_score() >= start.tm_score() - 1e-4
        );

        // The first member's best alignment is not the best for two that are unlike each other.
        let fixed = together(&first, &second, side_by_side(&first, &second));
        let matches: Vec<_> =
            start.pairs().iter().map(|p| (p.fixed_index, p.mobile_index)).collect();
        let start = fixed.alignment().joined(mobile.alignment(), &matches);
        let given = measure(&fixed, &mobile, &start, &Transform::default()).unwrap();
        assert!(auto(&fixed, &mobile, Some(&start)).tm_score() >= given.tm_score() - 1e-4);
    }
}

#[test]
fn unrelated_chains_are_chance_and_relatives_are_not() {
    let relatives = family(42, 2);
    assert!(!auto(&relatives[0], &relatives[1], None).is_chance());
    assert!(auto(&relatives[0], &protein(&mut seeded(43), 90), None).is_chance());
}

#[test]
fn a_family_is_aligned_in_order_round_its_first_member() {
    for count in [3, 40] {
        let family = family(44, count);
        let fit = many(&family);
        assert_eq!(fit.overlay.members()[0], family[0].members()[0]);
        for (row, given) in fit.overlay.alignment().rows().iter().zip(&family) {
            assert_eq!(row.residues().to_uppercase(), given.alignment().rows()[0].text());
        }
        assert_true_alignment(fit.overlay.members(), fit.overlay.alignment().rows());
        assert_eq!(fit.core, 70 - 12);
        // Two uniform shifts of up to 0.4 along three axes differ by 0.4 x √2, root mean square.
        assert_near(fit.core_rmsd, 0.566, 0.05);
    }
}

#[test]
fn the_summary_is_over_all_pairs_of_members() {
    for count in [2, 5, 6] {
        let fit = many(&family(45, count));
        let (members, rows) = (fit.overlay.members(), fit.overlay.alignment().rows());
        let alone = |k: usize| Structure::new(vec![members[k].clone()], rows[k].clone().into());
        let compare = |(a, b): (usize, usize)| {
            let alignment = Alignment::new(vec![rows[a].clone(), rows[b].clone()]);
            measure(&alone(a), &alone(b), &alignment, &Transform::default()).unwrap()
        };
        let pairs: Vec<Fit> =
            (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).map(compare).collect();
        let mean = |of: fn(&Fit) -> f64| pairs.iter().map(of).sum::<f64>() / pairs.len() as f64;
        assert_near(fit.mean_tm, mean(Fit::tm_score), 1e-5);
        assert_near(fit.core_rmsd, mean(|pair| pair.rmsd().powi(2)).sqrt(), 1e-9);
        assert_eq!(fit.core, pairs[0].equivalences());
    }
}

#[test]
fn strangers_and_scraps_do_not_spoil_a_family() {
    let rng = &mut seeded(46);
    let mut structures = vec![protein(rng, 66), protein(rng, 1), protein(rng, 150)];
    structures.extend(family(47, 7));
    let fit = on_threads(1, || many(&structures));
    assert_true_alignment(&fit.overlay.members()[3..], &fit.overlay.alignment().rows()[3..]);
    let again = on_threads(3, || many(&structures));
    assert_eq!((fit.overlay, fit.mean_tm), (again.overlay, again.mean_tm));
}

#[test]
fn chains_with_no_sequence_are_placed_by_their_shape() {
    let unknown = |structure: &Structure| edited(structure, |_, residue| residue.letter = b'X');
    let fit = many(&family(49, 4).iter().map(unknown).collect::<Vec<_>>());
    assert_true_alignment(fit.overlay.members(), fit.overlay.alignment().rows());
}

#[test]
fn degenerate_chains_cause_no_panic() {
    let line: Vec<Point> = (0..30).map(|k| [3.8 * f64::from(k), 0.0, 0.0]).collect();
    let sparse: Vec<Point> = (0..9).map(|k| offset(&mut seeded(k), 9e4)).collect();
    let shapes = [&line[..1], &line[..2], &line, &[[5.0; 3]; 12], &sparse].map(bare);
    for (fixed, mobile) in shapes.iter().flat_map(|a| shapes.iter().map(move |b| (a, b))) {
        let fit = auto(fixed, mobile, None);
        let again = auto(&fit.overlay(), fixed, None);
        let both = many(&[fixed.clone(), mobile.clone()]);
        for score in [fit.tm1(), fit.tm2(), fit.lddt(), again.tm_score(), both.mean_tm] {
            assert!((0.0..=1.0).contains(&score), "{score}");
        }
    }
    assert_eq!(many(&shapes).overlay.len(), shapes.len());
}

#[test]
fn too_few_structures_and_an_interruption_are_errors() {
    let (family, criteria, monitor) = (family(48, 3), Criteria::default(), Monitor::default());
    for count in [0, 1] {
        let error = overlay_many(&family[..count], &criteria, &monitor).unwrap_err();
        assert!(error.cause().contains("at least 2"));
    }
    assert!(summarize(&Structure::default(), &Monitor::default()).is_err());
    monitor.interrupt();
    assert!(overlay_many(&family, &criteria, &monitor).unwrap_err().is_interrupted());
}

use super::super::anchors::anchors;
use super::super::band::Band;
use super::super::distance::LocalScorer;
use super::super::{align_all, encode, merge};
use super::{Evolution, accuracy, rows};
use crate::{Alignment, Monitor};

fn anchors_of(first: &str, second: &str) -> Vec<(usize, usize)> {
    let [first, second] = [first, second].map(|text| text.bytes().map(encode).collect::<Vec<_>>());
    anchors(&first, &second, &LocalScorer::new().scores)
}

#[test]
fn a_band_holds_the_rectangles_between_its_points() {
    let band = Band::around(&[(2, 2), (3, 3), (4, 4), (5, 8), (6, 9)], (8, 12), 0);
    assert_eq!(band.rows, [0..3, 0..3, 0..4, 2..5, 3..9, 4..10, 8..12, 9..12]);
    assert!(band.is_near_edge((3, 3), 1) && !Band::whole(8, 12).is_near_edge((7, 0), 3));
    assert_eq!(Band::around(&[], (8, 12), 1), Band::whole(8, 12));
}

#[test]
fn anchors_are_true_matches_even_among_repeats() {
    let mut source = Evolution::new(1);
    let unit = source.protein(100);
    let first: String = (0..20).map(|_| source.mutated(&unit, 0.4)).collect();
    let second = source.mutated(&[&first[..900], &first[1000..]].concat(), 0.3);
    let found = anchors_of(&first, &second);
    let is_true = |&&(i, j): &&(usize, usize)| i == j + if i < 950 { 0 } else { 100 };
    assert!(found.iter().filter(is_true).count() > 1700.max(found.len() * 19 / 20));
    assert_eq!(anchors_of(&source.protein(2000), &source.protein(2000)), []);
    assert_eq!(anchors_of(&"Q".repeat(2000), &"Q".repeat(2000)), []);
}

#[test]
fn long_relatives_with_gaps_of_all_sizes_are_aligned() {
    let mut source = Evolution::new(2);
    let family = source.family(4, 2500, 0.2);
    let with_gap = |(text, gap): (&str, std::ops::Range<usize>)| {
        [&text[..gap.start], &"-".repeat(gap.len()), &text[gap.end..]].concat()
    };
    let gaps = [0..300, 700..1500, 1800..1830, 2100..2500];
    let truth =
        rows(&super::texts(&family).into_iter().zip(gaps).map(with_gap).collect::<Vec<_>>());
    assert!(accuracy(&align_all(&truth, &Monitor::default()).unwrap(), &truth) > 0.98);
}

#[test]
fn a_band_widens_where_an_anchor_misleads() {
    // A short exact copy lies off the true path, which is too faint there to hold an anchor.
    let mut source = Evolution::new(3);
    let [before, faint, after] = [300, 600, 300].map(|length| source.protein(length));
    let mut other = source.mutated(&faint, 0.72);
    other.replace_range(300..320, &faint[280..300]);
    let truth = rows(&[&faint, &other].map(|middle| format!("{before}{middle}{after}")));
    let [first, second] = [0, 1].map(|row| Alignment::from(truth.rows()[row].clone()));
    assert!(
        accuracy(&merge(&first, &second, &Monitor::default()).unwrap().alignment, &truth) > 0.9
    );
}

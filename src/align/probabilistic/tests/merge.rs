use super::super::row::MOST_RESIDUES;
use super::super::{Merged, merge, similarity};
use super::{Evolution, accuracy, confidence, mean, pairs, rows, texts};
use crate::{Alignment, Monitor};

fn merged(first: &Alignment, second: &Alignment) -> Merged {
    merge(first, second, &Monitor::default()).unwrap()
}

fn merged_pair(first: &str, second: &str) -> Merged {
    merged(&rows(&[first]), &rows(&[second]))
}

fn halves(alignment: &Alignment, middle: usize) -> [Alignment; 2] {
    let (first, second) = alignment.rows().split_at(middle);
    [first, second].map(|rows| Alignment::new(rows.to_vec()).without_empty_columns())
}

#[test]
fn inputs_stay_intact_whatever_they_hold() {
    let mut source = Evolution::new(1);
    for _ in 0..300 {
        let (first, second) = (source.oddity(), source.oddity());
        let found = merged(&first, &second);
        confidence(&found.alignment);
        assert!(found.score.is_finite() && found.score >= 0.0);
        let inputs = [first.without_empty_columns(), second.without_empty_columns()];
        for (found, input) in halves(&found.alignment, first.len()).iter().zip(inputs) {
            assert_eq!(found.rows(), input.rows());
        }
    }
}

#[test]
fn an_evolved_family_is_put_together_again() {
    let truth = Evolution::new(2).family(12, 150, 0.4);
    let [first, second] = halves(&truth, 5);
    let found = merged(&first, &second);
    assert_eq!(texts(&found.alignment), texts(&truth));
    assert!(mean(confidence(&found.alignment)) > 0.95);
}

#[test]
fn score_and_gaps_describe_the_alignment() {
    let found = merged_pair("MKWVTFHCYEQRWMCHFYDGSGNPWHCFMYKWEC", "WVTFHCYEQRWMCHFYWHCFMYKWEC");
    assert_eq!(texts(&found.alignment)[1], "--WVTFHCYEQRWMCHFY------WHCFMYKWEC");
    assert_eq!(found.gaps, 1);
    assert!((24.0..=26.0).contains(&found.score), "{}", found.score);
}

#[test]
fn the_heavier_row_decides() {
    let mut source = Evolution::new(3);
    let [motif, a, b] = [(); 3].map(|()| source.protein(20));
    for copies in [1, 10] {
        for heavy in [0, 1] {
            let kinds = [format!("{motif}{a}"), format!("{b}{motif}")];
            let mut group =
                rows(&kinds.iter().cycle().take(2 * copies).collect::<Vec<_>>()).rows().to_vec();
            group[heavy].set_weight(10.0 * copies as f64).unwrap();
            let found = merged(&Alignment::new(group), &rows(&[&motif])).alignment;
            assert_eq!(texts(&found)[2 * copies].find(&motif), Some(20 * heavy));
        }
    }
}

#[test]
fn confidence_is_low_where_the_rows_are_unrelated() {
    let mut source = Evolution::new(4);
    let shared = source.protein(60);
    let [first, second] =
        [70, 90].map(|length| source.mutated(&shared, 0.2) + &*source.protein(length));
    let found = merged_pair(&first, &second).alignment;
    let (related, unrelated) = confidence(&found).split_at(60);
    let (related, unrelated) = (mean(related), mean(unrelated));
    assert!(related > 0.9 && unrelated < 0.6, "{related} {unrelated}");
}

#[test]
fn a_fragment_finds_its_own_repeat_on_either_side() {
    let mut source = Evolution::new(5);
    let repeat = source.protein(200);
    let whole =
        [source.mutated(&repeat, 0.1), source.protein(3000), repeat.clone(), source.protein(50)]
            .concat();
    assert_eq!(texts(&merged_pair(&whole, &repeat).alignment)[1].find(&repeat), Some(3200));
    assert_eq!(texts(&merged_pair(&repeat, &whole).alignment)[0].find(&repeat), Some(3200));
}

#[test]
fn insertions_of_whole_domains_are_bridged_in_both_rows() {
    let mut source = Evolution::new(6);
    let [a, b, c] = [(); 3].map(|()| source.protein(200));
    let [x, y] = [1200, 1300].map(|length| source.protein(length));
    let gap = |insertion: &String| "-".repeat(insertion.len());
    let truth = rows(&[format!("{a}{x}{b}{}{c}", gap(&y)), format!("{a}{}{b}{y}{c}", gap(&x))]);
    let [first, second] = halves(&truth, 1);
    assert!(accuracy(&merged(&first, &second).alignment, &truth) > 0.98);
}

#[test]
fn a_run_of_one_letter_matches_itself() {
    for letter in ["W", "P", "X", "A"] {
        let run = letter.repeat(400);
        let found = merged_pair(&run, &run).alignment;
        confidence(&found);
        assert_eq!(pairs(&found.rows()[0], &found.rows()[1]).len(), 400, "{letter}");
    }
}

#[test]
fn bad_input_and_interruption_are_errors() {
    let (good, monitor) = (rows(&["ACD"]), Monitor::default());
    let too_long = rows(&["A".repeat(MOST_RESIDUES + 1)]);
    let cases = [
        (Alignment::default(), "empty"),
        (rows(&["--"]), "empty"),
        (rows(&["AC", "A"]), "not aligned"),
        (too_long, "at most 50000"),
    ];
    for (bad, cause) in cases {
        assert!(merge(&good, &bad, &monitor).unwrap_err().cause().contains(cause));
        assert!(merge(&bad, &good, &monitor).unwrap_err().cause().contains(cause));
    }
    monitor.interrupt();
    assert!(merge(&good, &good, &monitor).unwrap_err().is_interrupted());
}

#[test]
fn similarity_falls_with_divergence() {
    let mut source = Evolution::new(7);
    let protein = source.protein(120);
    let alignment = rows(&[source.protein(120), protein.clone()]);
    let of = |text: &str| similarity(&rows(&[text]).rows()[0], &alignment);
    let found = [0.0, 0.2, 0.5, 1.0].map(|rate| of(&source.mutated(&protein, rate)));
    assert_eq!(found[0], 1.0);
    assert!(found.is_sorted_by(|a, b| a > b));
    assert_eq!(of("--"), 0.0);
    assert_eq!(similarity(&alignment.rows()[0], &Alignment::default()), 0.0);
    let tryptophan = rows(&["W".repeat(4000)]);
    assert_eq!(similarity(&tryptophan.rows()[0], &tryptophan), 1.0);
}

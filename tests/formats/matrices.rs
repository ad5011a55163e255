//! Comparison matrices in each layout.

use sequoia::formats::parse_matrix;

use crate::support::*;

#[test]
fn every_layout_gives_the_same_scores() {
    for (text, name) in [
        ("# NCBI\n  A  W  *\nA 4 -2.5 -4\nW -2.5 11 -4\n* -4 -4 1\n", "mine"),
        ("My matrix\nA W\nA 4\nW -2.5 11\nA W\n", "My matrix"),
        ("PAM 250\n aw\n\nw\t-2.5\t11\na\t4\t\u{2212}2.5\n", "PAM 250"),
        ("A W\n4 -2.5\n-2.5 11\n", "mine"),
    ] {
        let matrix = parse_matrix(text.as_bytes(), "folder/mine.mat").unwrap();
        let scores = ["AA", "AW", "WA", "WW", "AC"]
            .map(|pair| matrix.score(pair.as_bytes()[0].into(), pair.as_bytes()[1].into()));
        assert_eq!((matrix.name(), scores), (name, [4.0, -2.5, -2.5, 11.0, 0.0]));
    }
}

#[test]
fn a_faulty_table_is_refused_with_its_line() {
    for (text, part) in [
        ("A W\nA 4 1\nW 1\n", "line 3: row W has 1 scores, not 2"),
        ("A W\nA 4\nW 1,5 2\n", "line 3: '1,5' is not a score"),
        ("A W\nA 4\nW nan 2\n", "'nan' is not a score"),
        ("A W\nA 4 1\n", "no row for W"),
        ("A W\nA 4 1\nA 4 1\n", "two rows for A"),
        ("A A\nA 4 1\n", "two columns for A"),
        (">a\nMKV\n", "FASTA sequence file, not a matrix"),
    ] {
        assert_has(&parse_matrix(text.as_bytes(), "m").unwrap_err().to_string(), part);
    }
    assert_has(&messages(|| parse_matrix(b"A W\nA 4 1\nW 2 4\n", "m").unwrap()), "not symmetric");
}

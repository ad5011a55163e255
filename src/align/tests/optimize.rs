//! SPLIT, OPTIMIZE and the sum of pairs.

use super::plain::{PlainTable, parted};
use super::{Cases, assert_near, penalties, rows, texts};
use crate::align::{Draws, Penalties, align, optimize, sp_score, split};
use crate::{Alignment, Matrix, Monitor, Sequence};

fn optimized(alignment: &Alignment, matrix: &Matrix, penalties: &Penalties) -> Alignment {
    optimize(alignment, matrix, penalties, &mut Draws::new(1), &Monitor::default()).unwrap()
}

fn with_row_moved(alignment: &Alignment, from: usize, to: usize) -> Alignment {
    let mut rows = alignment.rows().to_vec();
    let row = rows.remove(from);
    rows.insert(to, row);
    Alignment::new(rows)
}

#[test]
fn split_takes_out_one_row_and_the_columns_only_it_had() {
    let alignment = rows(&["AC--E", "a-Dw-", "-C-WE"]);
    let (taken, rest) = split(&alignment, 1).unwrap();
    assert_eq!((texts(&taken), texts(&rest)), (vec!["aDw"], vec!["AC-E", "-CWE"]));
    assert_eq!(taken.rows()[0].name(), "r1");
    assert_eq!(split(&alignment, 3).unwrap_err().cause(), "there is no row 4: the last is row 3");
    assert!(split(&taken, 0).unwrap_err().cause().contains("one row"));
}

#[test]
fn optimize_is_split_and_align_for_each_row() {
    let mut cases = Cases::new(7);
    let (matrix, monitor) = (Matrix::default(), Monitor::default());
    for _ in 0..100 {
        let start = cases.alignment(6, 40);
        // Sums of these weights are exact, so both ways round alike and meet the same ties.
        let start = super::reweighted(&start, &[1.0, 2.5, 1.0, 0.25, 1.0, 3.0]);
        if start.len() < 3 || start.rows().iter().any(Sequence::is_empty) {
            continue;
        }
        let penalties = Penalties { suboptimal: 0.5, ..cases.penalties() };
        let mut draws = Draws::new(1);
        let mut turns = vec![0; start.len()];
        draws.permute(&(0..start.len()).collect::<Vec<_>>(), &mut turns);
        let by_hand = turns.iter().fold(start.clone(), |alignment, &row| {
            let (taken, rest) = split(&alignment, row).unwrap();
            let found = align(&taken, &rest, &matrix, &penalties, &mut draws, &monitor).unwrap();
            with_row_moved(&found.alignment, 0, row)
        });
        assert_eq!(optimized(&start, &matrix, &penalties), by_hand);
    }
}

#[test]
fn optimize_mends_a_stray_residue_and_raises_the_score() {
    let (matrix, penalties) = (Matrix::default(), Penalties::default());
    let start = rows(&["MKWVTFHCYWLL", "MKWVTFHCYWLL", "MKWVTFHCYWLL", "M---K--CYWLL"]);
    let start = start.joined(&rows(&["KWVTFHCYW"]), &[(5, 0)]);
    let end = optimized(&start, &matrix, &penalties);
    assert_eq!(texts(&end)[4], "-KWVTFHCYW--");
    assert!(texts(&end)[3].ends_with("MKCYWLL"));
    let score = |alignment| sp_score(alignment, &matrix, &penalties, &Monitor::default()).unwrap();
    assert!(score(&end) > score(&start));
}

#[test]
fn rows_with_nothing_to_align_to_are_only_tidied() {
    let (matrix, penalties) = (Matrix::default(), Penalties::default());
    for (start, wanted) in [(&["A-c"][..], &["Ac"][..]), (&["---", "A-c"], &["--", "Ac"])] {
        assert_eq!(texts(&optimized(&rows(start), &matrix, &penalties)), wanted);
        assert_eq!(sp_score(&rows(start), &matrix, &penalties, &Monitor::default()), Ok(0.0));
    }
}

#[test]
fn the_sum_of_pairs_is_half_the_sum_of_each_row_against_the_rest() {
    let mut cases = Cases::new(8);
    for _ in 0..200 {
        let (alignment, matrix) = (cases.alignment(5, 25), cases.matrix());
        let penalties = penalties(2.0, 0.3, 0.0);
        let against_rest = |row| match parted(&with_row_moved(&alignment, row, 0), 1) {
            (_, matches) if matches.is_empty() => 0.0,
            ([own, rest], matches) => {
                PlainTable::new(&own, &rest, &matrix).score(&matches, &penalties)
            }
        };
        let wanted = (0..alignment.len()).map(against_rest).sum::<f64>() / 2.0;
        assert_near(
            sp_score(&alignment, &matrix, &penalties, &Monitor::default()).unwrap(),
            wanted,
            1e-6,
        );
    }
}

#[test]
fn the_sum_of_pairs_of_two_rows_is_their_alignment_score() {
    let (first, second) = (rows(&["MKWVTFHCYAAGSWLLHP"]), rows(&["KWVTFHCYWLLHPQ"]));
    let (matrix, penalties) = (Matrix::default(), penalties(2.0, 0.1, 0.0));
    let found =
        align(&first, &second, &matrix, &penalties, &mut Draws::new(1), &Monitor::default())
            .unwrap();
    assert_eq!(found.gaps, 1);
    assert_near(
        sp_score(&found.alignment, &matrix, &penalties, &Monitor::default()).unwrap(),
        found.score,
        1e-9,
    );
}

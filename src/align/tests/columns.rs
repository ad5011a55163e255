//! WEIGHT and CONSENSUS.

use super::{Cases, assert_near, reweighted, rows};
use crate::align::weights::identity_sums;
use crate::align::{consensus, weighted};
use crate::{Alignment, Matrix, Monitor, Sequence, simd};

fn consensus_text(alignment: &Alignment, sigma: f64) -> String {
    consensus(alignment, &Matrix::default(), sigma).unwrap().residues()
}

#[test]
fn the_odd_row_weighs_most_and_the_least_weight_is_one() {
    let alignment = reweighted(&rows(&["ACDE", "acde", "AWW-"]), &[5.0]);
    let found = weighted(&alignment, &Monitor::default()).unwrap();
    let weights: Vec<f64> = found.rows().iter().map(Sequence::weight).collect();
    assert_eq!(weights[..2], [1.0, 1.0]);
    assert_near(weights[2], (2.0 + 1.0 / 3.0) / (1.0 + 2.0 / 3.0), 1e-9);
}

#[test]
fn every_instruction_set_sums_the_identities() {
    let mut cases = Cases::new(9);
    for _ in 0..20 {
        let (count, width) = cases.pick(&[(3, 2), (5, 900), (150, 40)]);
        let alignment = cases.alignment(count, width);
        let all = alignment.rows();
        for level in simd::levels() {
            let sums = identity_sums(level, &alignment, &Monitor::default()).unwrap();
            assert_eq!(sums.len(), all.len());
            for (index, sum) in sums.into_iter().enumerate() {
                let others = (0..all.len()).filter(|&other| other != index);
                let wanted: f64 = others.map(|other| all[index].identity(&all[other])).sum();
                assert_near(sum, 1.0 + wanted, 1e-9);
            }
        }
    }
}

#[test]
fn one_row_is_its_own_consensus_under_every_protein_matrix() {
    let text = "ARNDCQEGHILKMFPSTWYV";
    for name in Matrix::BUILTIN_NAMES.into_iter().filter(|&name| name != Matrix::NUCLEOTIDE) {
        let matrix = Matrix::builtin(name).unwrap();
        assert_eq!(
            consensus(&rows(&[&text.to_lowercase()]), &matrix, 1.2).unwrap().text(),
            text,
            "{name}"
        );
    }
}

#[test]
fn weights_decide_the_residue_and_which_columns_stay() {
    let alignment = rows(&["AKC-", "A-C-", "G-SW", "GK--"]);
    assert_eq!(consensus_text(&alignment, 1.2), "GKC");
    assert_eq!(consensus_text(&reweighted(&alignment, &[1.0, 1.0, 9.0]), 1.2), "GSW");
}

#[test]
fn a_residue_that_does_not_stand_out_is_x() {
    // Under BLOSUM62, W stands 3.88 deviations above the mean of its row, and I 2.41.
    let alignment = rows(&["WIX"]);
    assert_eq!(consensus_text(&alignment, 2.4), "WIX");
    assert_eq!(consensus_text(&alignment, 2.5), "WXX");
    assert_eq!(consensus_text(&alignment, 4.0), "XXX");
}

#[test]
fn a_consensus_that_cannot_be_made_is_an_error() {
    let cause =
        |texts, sigma| consensus(&rows(texts), &Matrix::default(), sigma).unwrap_err().to_string();
    assert!(cause(&["A--", "-C-", "--D"], 1.2).contains("mostly gap"));
    assert!(cause(&["A"], f64::NAN).contains("finite"));
    assert!(cause(&[], 1.2).contains("empty"));
}

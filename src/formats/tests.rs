use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

#[test]
fn a_printed_matrix_reads_back() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let scores: Vec<f64> = (0..9).map(|_| random.random_range(-100.0..100.0)).collect();
    let fractional = Matrix::from_fn("A C W", b"WAU", |i, j| scores[3 * i + j]);
    let builtins = Matrix::BUILTIN_NAMES.into_iter().flat_map(Matrix::builtin);
    for matrix in builtins.chain([fractional]) {
        assert_eq!(parse_matrix(matrix_text(&matrix).as_bytes(), "m"), Ok(matrix));
    }
}

#[test]
fn text_for_scripts_is_only_decoded() {
    assert_eq!(decode_text(b"", "s").unwrap(), "");
    assert_eq!(
        decode_text("\u{feff}\"a\u{a0}b\"\r\n\r\nc".as_bytes(), "s").unwrap(),
        "\"a\u{a0}b\"\n\nc"
    );
}

#[test]
fn every_listed_format_has_its_name() {
    for &format in SEQUENCE_FORMATS.iter().chain(STRUCTURE_FORMATS) {
        assert_eq!(format_named(format), Some(format));
    }
}

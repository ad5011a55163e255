use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::Matrix;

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
fn every_name_and_extension_belongs_to_one_format() {
    for &format in Format::ALL {
        for name in format.spec().names {
            assert_eq!(Format::named(&name.to_uppercase()), Some(format));
            assert_eq!(Format::of_path(Path::new(&format!("a.b/c.{name}.gz"))), Some(format));
        }
    }
}

//! Seeded tests of the classic commands against the plain versions in [`plain`].

mod columns;
mod optimize;
mod pairwise;
mod plain;
mod shuffle;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Penalties;
use crate::{Alignment, Matrix, Sequence};

fn rows(texts: &[&str]) -> Alignment {
    let row = |(index, text): (usize, &&str)| Sequence::new(&format!("r{index}"), text).unwrap();
    Alignment::new(texts.iter().enumerate().map(row).collect())
}

fn texts(alignment: &Alignment) -> Vec<&str> {
    alignment.rows().iter().map(Sequence::text).collect()
}

fn reweighted(alignment: &Alignment, weights: &[f64]) -> Alignment {
    let mut rows = alignment.rows().to_vec();
    for (row, &weight) in rows.iter_mut().zip(weights) {
        row.set_weight(weight).unwrap();
    }
    Alignment::new(rows)
}

fn penalties(gpen: f64, epen: f64, suboptimal: f64) -> Penalties {
    Penalties { gpen, epen, suboptimal }
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found} is not within {tolerance} of {wanted}");
}

/// A source of inputs.
struct Cases(ChaCha8Rng);

impl Cases {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.0.random_range(0..items.len())]
    }

    /// Up to `most_rows` weighted rows of up to `most_columns`, with no empty column.
    fn alignment(&mut self, most_rows: usize, most_columns: usize) -> Alignment {
        let letters = self.pick(&[&b"ARNDCQEGHILKMFPSTWYVacdwXBUO"[..], b"AWl"]);
        let count = self.0.random_range(1..=most_rows);
        let mut texts = vec![Vec::new(); count];
        for _ in 0..self.0.random_range(1..=most_columns) {
            let filled = self.0.random_range(0..count);
            for (index, text) in texts.iter_mut().enumerate() {
                let gap = index != filled && self.0.random_bool(0.3);
                text.push(if gap { b'-' } else { self.pick(letters) });
            }
        }
        let row = |text| {
            let mut row = Sequence::from_letters("row", text);
            row.set_weight(self.pick(&[1.0, 1.0, 0.3, 7.25])).unwrap();
            row
        };
        Alignment::new(texts.into_iter().map(row).collect())
    }

    /// A published matrix, or one that is fractional, lopsided and lacks most letters.
    fn matrix(&mut self) -> Matrix {
        Matrix::builtin(self.pick(&["blosum62", "gonnet", "odd"])).unwrap_or_else(|| {
            let scores: [f64; 25] = std::array::from_fn(|_| self.0.random_range(-2.0..3.0));
            Matrix::from_fn("odd", b"AWLCD", |i, j| scores[5 * i + j])
        })
    }

    /// From free gaps to forbidden ones, with SUBOPTIMAL at 0.
    fn penalties(&mut self) -> Penalties {
        let gpen = self.pick(&[0.0, 0.0, 0.3, 0.3, 1.0, 2.0, 10.0, 1e200]);
        penalties(gpen, self.pick(&[0.0, 0.01, 0.01, 0.3, 1.0, 20.0, 1e200]), 0.0)
    }
}

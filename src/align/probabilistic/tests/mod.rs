//! Seeded tests: the kernels against plain versions, and the commands on evolved sequences.

mod band;
mod family;
mod kernels;
mod merge;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::model::AMINO_ACIDS;
use crate::{Alignment, Sequence};

fn rows<T: AsRef<str>>(texts: &[T]) -> Alignment {
    let row = |(number, text): (usize, &T)| Sequence::new(&format!("s{number}"), text.as_ref());
    Alignment::new(texts.iter().enumerate().flat_map(row).collect())
}

fn texts(alignment: &Alignment) -> Vec<&str> {
    alignment.rows().iter().map(Sequence::text).collect()
}

/// The residue pairs, by their numbers, that two rows put in one column.
fn pairs(first: &Sequence, second: &Sequence) -> Vec<(usize, usize)> {
    let (mut i, mut j, mut found) = (0, 0, Vec::new());
    for (&a, &b) in first.bytes().iter().zip(second.bytes()) {
        if a != b'-' && b != b'-' {
            found.push((i, j));
        }
        i += usize::from(a != b'-');
        j += usize::from(b != b'-');
    }
    found
}

/// The share of the true pairs between each row and the next that were found.
fn accuracy(found: &Alignment, truth: &Alignment) -> f64 {
    let (mut right, mut all) = (0, 0);
    for (found, truth) in found.rows().windows(2).zip(truth.rows().windows(2)) {
        let (found, truth) = (pairs(&found[0], &found[1]), pairs(&truth[0], &truth[1]));
        right += truth.iter().filter(|pair| found.binary_search(pair).is_ok()).count();
        all += truth.len();
    }
    right as f64 / all as f64
}

#[track_caller]
fn confidence(alignment: &Alignment) -> &[f32] {
    let confidence = alignment.confidence().unwrap();
    assert!(alignment.is_aligned());
    assert_eq!(confidence.len(), alignment.width());
    assert!(confidence.iter().all(|value| (0.0..=1.0).contains(value)));
    confidence
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

struct Evolution(ChaCha8Rng);

impl Evolution {
    fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    fn residue(&mut self) -> char {
        AMINO_ACIDS[self.0.random_range(0..AMINO_ACIDS.len())].into()
    }

    fn protein(&mut self, length: usize) -> String {
        (0..length).map(|_| self.residue()).collect()
    }

    fn mutated(&mut self, text: &str, rate: f64) -> String {
        let letter = |letter| {
            if letter != '-' && self.0.random_bool(rate) { self.residue() } else { letter }
        };
        text.chars().map(letter).collect()
    }

    /// The true alignment of descendants of one protein, each with a deletion of its own.
    fn family(&mut self, count: usize, length: usize, rate: f64) -> Alignment {
        let ancestor = self.protein(length);
        let descendant = |_| {
            let mut text = self.mutated(&ancestor, rate);
            let (start, size) = (self.0.random_range(0..length - 4), self.0.random_range(1..=4));
            text.replace_range(start..start + size, &"-".repeat(size));
            text
        };
        rows(&(0..count).map(descendant).collect::<Vec<_>>())
    }

    /// A few rows of one width, of odd letters, many gaps and extreme weights. Some are all gaps.
    fn oddity(&mut self) -> Alignment {
        let alphabets =
            ["WW-", "XXXX-", "PG", "acdXUBZOJ--", "K--------", "ARNDCQEGHILKMFPSTWYV---"];
        let letters = alphabets[self.0.random_range(0..alphabets.len())].as_bytes();
        let width = self.0.random_range(1..60);
        let mut rows = Vec::new();
        for number in 0..self.0.random_range(1..7) {
            let mut text: Vec<u8> =
                (0..width).map(|_| letters[self.0.random_range(0..letters.len())]).collect();
            if number == 0 {
                text[width / 2] = letters[0];
            }
            let mut row = Sequence::from_letters(&format!("odd{number} and its title"), text);
            row.set_weight([1e-6, 1.0, 1.0, 1e6][self.0.random_range(0..4)]).unwrap();
            row.set_first(number - 3);
            rows.push(row);
        }
        Alignment::new(rows)
    }
}

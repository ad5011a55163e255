//! Turns a chain into what the search compares: a vector for each residue, and for each segment of
//! three residues a letter in each of eight structural alphabets.
//!
//! Two vectors score their dot product, except that their last numbers are added. That is the
//! log-odds, in nats, that the two would be aligned in related structures. Indexes hold the vectors
//! and the letters, so other weights make another version of the format.

use fearless_simd::{Level, dispatch, f32x16, prelude::*, u32x16};

use super::descriptors::describe;
use super::network::{Layer, tables};
use crate::superpose::geometry::lanes::Position;

pub(super) const VECTOR: usize = 16;
/// A residue's vector is kept in whole numbers, this many to one.
pub(super) const VECTOR_UNITS: i16 = 20;
/// The same for its last number, which ranges further.
pub(super) const ADDED_UNITS: i16 = 4;
pub(super) const SEGMENT: usize = 3;
pub(super) const ALPHABETS: usize = 8;
pub(super) const LETTERS: usize = 16;

/// Signed bytes.
pub(super) type ResidueVector = [u8; VECTOR];
pub(super) type SegmentVector = [f32; VECTOR];
/// Two letters to a byte, the first in the low half.
pub(super) type SegmentLetters = [u8; ALPHABETS / 2];

pub(super) struct Encoder {
    residues: [Layer; 3],
    segments: [Layer; 2],
    /// Each alphabet divides the plane of two of a segment's numbers: the centres of its letters,
    /// number by number (product quantisation; Jégou et al. 2011, IEEE TPAMI 33:117).
    pub(super) centres: [[f32; LETTERS]; VECTOR],
}

impl Encoder {
    pub(super) fn parse(residues: &str, segments: &str) -> Self {
        let (residues, segments) = (tables(residues), tables(segments));
        Self {
            residues: std::array::from_fn(|k| Layer::new(&residues[k])),
            segments: std::array::from_fn(|k| Layer::new(&segments[k])),
            centres: std::array::from_fn(|k| segments[2][k].as_chunks().0[0]),
        }
    }

    /// There must be a segment's worth of residues. Those beyond the last whole one are in none.
    pub(super) fn encode(
        &self,
        level: Level,
        positions: &[Position],
        amino_acids: &[u8],
    ) -> (Vec<ResidueVector>, Vec<SegmentVector>) {
        let [first, second, last] = &self.residues;
        let hidden = first.rectified(level, &describe(level, positions, amino_acids));
        let hidden = second.rectified(level, &hidden);
        let vectors = last.linear(level, &hidden);
        let vectors = vectors.as_chunks().0.iter().map(in_bytes);

        let [first, last] = &self.segments;
        let hidden = first.rectified(level, &segment_inputs(&hidden, second.outputs()));
        (vectors.collect(), last.linear(level, &hidden).as_chunks().0.to_vec())
    }

    /// For each segment, the nearest letter of each alphabet.
    pub(super) fn letters(&self, level: Level, segments: &[SegmentVector]) -> Vec<SegmentLetters> {
        let mut all = vec![SegmentLetters::default(); segments.len()];
        dispatch!(level, simd => {
            let names = u32x16::from_fn(simd, |letter| letter as u32);
            for (index, vector) in segments.iter().enumerate() {
                for k in 0..ALPHABETS {
                    let x = f32x16::simd_from(simd, self.centres[2 * k]) - vector[2 * k];
                    let y = f32x16::simd_from(simd, self.centres[2 * k + 1]) - vector[2 * k + 1];
                    // A positive number's bits sort as it does, and its last four can carry the letter.
                    let ranked = (x * x + y * y).bitcast::<u32x16<_>>() & !15 | names;
                    all[index][k / 2] |= (ranked.reduce_min() as u8 & 15) << (k % 2 * 4);
                }
            }
        });
        all
    }

    /// What each letter of each alphabet adds to the score against this segment.
    pub(super) fn letter_scores(&self, vector: &SegmentVector) -> [[f32; LETTERS]; ALPHABETS] {
        let term = |k: usize, letter: usize| {
            let centre = self.centres[k][letter];
            if k == VECTOR - 1 { centre + vector[k] } else { centre * vector[k] }
        };
        std::array::from_fn(|k| std::array::from_fn(|to| term(2 * k, to) + term(2 * k + 1, to)))
    }
}

fn in_bytes(vector: &[f32; VECTOR]) -> ResidueVector {
    let mut bytes = [0; VECTOR];
    for (k, &number) in vector.iter().enumerate() {
        let units = if k == VECTOR - 1 { ADDED_UNITS } else { VECTOR_UNITS };
        bytes[k] = (number * f32::from(units) + 0.5f32.copysign(number)) as i8 as u8;
    }
    bytes
}

/// For each segment, the means of the rows over the one before, itself and the one after.
fn segment_inputs(rows: &[f32], width: usize) -> Vec<f32> {
    let mean = |segment: &[f32]| -> Vec<f32> {
        let (first, rest) = segment.split_at(width);
        let (second, third) = rest.split_at(width);
        let columns = first.iter().zip(second).zip(third);
        columns.map(|((a, b), c)| (a + b + c) * (1.0 / SEGMENT as f32)).collect()
    };
    let means: Vec<Vec<f32>> = rows.chunks_exact(SEGMENT * width).map(mean).collect();
    let around = |k: usize| [k.saturating_sub(1), k, (k + 1).min(means.len() - 1)];
    (0..means.len()).flat_map(around).map(|k| means[k].as_slice()).collect::<Vec<_>>().concat()
}

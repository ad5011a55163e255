//! The first stage, which every entry meets: the best local alignment of its segments' letters with
//! the query's, for 32 entries at a time in the bytes of a vector (Rognes 2011, BMC Bioinformatics
//! 12:221). With a cost g for each segment that is passed over,
//!
//! ```text
//! H(i, j) = max(0, H(i-1, j-1) + s(i, j), H(i-1, j) - g, H(i, j-1) - g)
//! ```
//!
//! Each alphabet's share of s is one byte shuffle. Time is in proportion to the table's area.

use fearless_simd::{Level, dispatch, i8x16, i8x32, i16x16, prelude::*, u8x32, u16x16};

use super::encoder::{ALPHABETS, Encoder, LETTERS, SegmentLetters, SegmentVector};

pub(super) const LANES: usize = 32;
/// Scores are whole numbers, this many to the nat.
const UNITS: f32 = 4.0;
pub(super) const GAP: u16 = 3;

/// The bytes of one segment's letters, each for all lanes.
pub(super) type Column = [[u8; LANES]; ALPHABETS / 2];

/// The letters of up to `LANES` entries, side by side.
#[derive(Clone, Copy)]
pub(super) struct Batch<'a> {
    /// How many segments each entry has.
    pub(super) lengths: &'a [u32],
    /// As many as the longest has.
    pub(super) columns: &'a [Column],
}

/// The columns of a batch of these entries.
pub(super) fn side_by_side(entries: &[&[SegmentLetters]]) -> Vec<Column> {
    let longest = entries.iter().map(|letters| letters.len()).max().unwrap_or(0);
    let mut columns = vec![Column::default(); longest];
    for (lane, letters) in entries.iter().enumerate() {
        for (column, letters) in columns.iter_mut().zip(*letters) {
            column.iter_mut().zip(letters).for_each(|(lanes, &byte)| lanes[lane] = byte);
        }
    }
    columns
}

/// For each of the query's segments, the score of each letter of each alphabet.
pub(super) struct ScanProfile(pub(super) Vec<[[i8; LETTERS]; ALPHABETS]>);

impl ScanProfile {
    pub(super) fn new(encoder: &Encoder, segments: &[SegmentVector]) -> Self {
        let scores = |segment| {
            encoder
                .letter_scores(segment)
                .map(|scores| scores.map(|score| (score * UNITS).round() as i8))
        };
        Self(segments.iter().map(scores).collect())
    }

    /// Each entry's score, in nats.
    pub(super) fn scores(&self, level: Level, batch: Batch) -> impl Iterator<Item = f32> {
        let units = dispatch!(level, simd => self.scores_with(simd, batch));
        units.into_iter().take(batch.lengths.len()).map(|units| f32::from(units) / UNITS)
    }

    /// Close relatives would overflow a byte, so H is kept in words: the even lanes, and the odd.
    #[inline(always)]
    fn scores_with<S: Simd>(&self, simd: S, batch: Batch) -> [i16; LANES] {
        let (zero, gap) = ([i16x16::splat(simd, 0); 2], u16x16::splat(simd, GAP));
        let (profile, mut cells) = (self.0.as_slice(), vec![zero; self.0.len()]);
        let cells = &mut cells[..profile.len()];
        let (mut best, mut scores, mut ended) = (zero, [0; LANES], 0);
        for (index, column) in batch.columns.iter().enumerate() {
            let mut letters = [u8x32::splat(simd, 0); ALPHABETS];
            for (k, &bytes) in column.iter().enumerate() {
                let bytes = u8x32::simd_from(simd, bytes);
                (letters[2 * k], letters[2 * k + 1]) = (bytes & 15, bytes >> 4);
            }
            let (mut diagonal, mut above) = (zero, zero);
            for (row, tables) in profile.iter().enumerate() {
                // The last share is far below zero, so it goes first, lest the others saturate.
                let mut score = look_up(simd, tables[ALPHABETS - 1], letters[ALPHABETS - 1]);
                for k in 0..ALPHABETS - 1 {
                    score = score.saturating_add(look_up(simd, tables[k], letters[k]));
                }
                let words: i16x16<S> = score.bitcast();
                let halves = [(words << 8) >> 8, words >> 8];
                for half in 0..2 {
                    let matched = diagonal[half].saturating_add(halves[half]);
                    best[half] = best[half].max(matched);
                    diagonal[half] = cells[row][half];
                    // Without a sign, saturation is the floor of zero.
                    let beside: u16x16<S> = diagonal[half].max(above[half]).bitcast();
                    above[half] = matched.max(beside.saturating_sub(gap).bitcast::<i16x16<S>>());
                }
                cells[row] = above;
            }
            // The entries end in order, and what follows in their lanes is padding.
            while batch.lengths.get(ended).is_some_and(|&length| length as usize == index + 1) {
                scores[ended] = { best }[ended % 2][ended / 2];
                ended += 1;
            }
        }
        scores
    }
}

#[inline(always)]
fn look_up<S: Simd>(simd: S, table: [i8; LETTERS], letters: u8x32<S>) -> i8x32<S> {
    i8x32::block_splat(i8x16::simd_from(simd, table)).swizzle_dyn_within_blocks(letters)
}

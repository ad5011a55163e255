//! Stretches of two long sequences that are so alike that any good alignment passes near them.
//!
//! Words that both hold are extended without gaps until the score drops, as in BLAST (Altschul et
//! al. 1990). The segments that chance cannot explain are chained, and lose their doubtful ends.

use super::expected_accuracy::{Match, heaviest_path};
use super::scoring::TYPES;

const WORD: usize = 3;
/// A word that a sequence holds more often than this is of low complexity, and starts nothing.
const COMMONEST_WORD: usize = 200;
/// An extension ends when it has fallen this far below its best, in half bits.
const X_DROP: i32 = 16;
/// A segment must score this many half bits more than the size of the table, which chance gives
/// about once in a hundred tables.
const SIGNIFICANT: f32 = 8.0;
/// Chance extends a segment past a gap by a few residues, so this many go from each end.
const TRIMMED: usize = 6;
/// A shorter stretch between two anchors is not searched again.
const SMALLEST_REGION: usize = 60;

type Scores = [[i16; TYPES + 1]; TYPES + 1];

/// Rising pairs of residues. `scores` are in half bits.
pub(super) fn anchors(first: &[u8], second: &[u8], scores: &Scores) -> Vec<(usize, usize)> {
    let strong = chained_segments(first, second, scores);
    if strong.is_empty() {
        return strong;
    }
    // Between two anchors there is less room for chance, so a weaker segment will do.
    let (mut all, mut from) = (Vec::new(), (0, 0));
    for upto in strong.into_iter().chain([(first.len(), second.len())]) {
        if (upto.0 - from.0).min(upto.1 - from.1) >= SMALLEST_REGION {
            let weak = chained_segments(&first[from.0..upto.0], &second[from.1..upto.1], scores);
            all.extend(weak.into_iter().map(|(i, j)| (from.0 + i, from.1 + j)));
        }
        all.push(upto);
        from = (upto.0 + 1, upto.1 + 1);
    }
    all.pop();
    all
}

fn chained_segments(first: &[u8], second: &[u8], scores: &Scores) -> Vec<(usize, usize)> {
    let least = 2.0 * (first.len() as f32 * second.len() as f32).log2() + SIGNIFICANT;
    let index = WordIndex::new(second);
    // For each diagonal, the row up to which it has been looked at.
    let mut explored = vec![0; first.len() + second.len()];
    let mut matches = Vec::new();
    for (i, word) in words(first) {
        for j in index.places(word) {
            let explored = &mut explored[j + first.len() - i];
            if i < *explored {
                continue;
            }
            let score = |(&a, &b): (&u8, &u8)| scores[usize::from(a)][usize::from(b)].into();
            let room = i - *explored;
            let before = first[..i].iter().rev().zip(second[..j].iter().rev()).take(room);
            let (back, back_score) = extension(before.map(score));
            let (forth, forth_score) = extension(first[i..].iter().zip(&second[j..]).map(score));
            *explored = i + forth;
            let (length, total) = (back + forth, (back_score + forth_score) as f32);
            if total >= least {
                matches.extend((TRIMMED..length.saturating_sub(TRIMMED)).map(|k| Match {
                    first: (i - back + k) as u32,
                    second: (j - back + k) as u32,
                    weight: total / length as f32,
                }));
            }
            // Among so many repeats, none is safe.
            if matches.len() > COMMONEST_WORD * first.len() {
                return Vec::new();
            }
        }
    }
    matches.sort_by_key(|pair| pair.first);
    heaviest_path(&matches, second.len()).iter().map(Match::indices).collect()
}

/// The length and the sum of the best start of these scores.
fn extension(scores: impl Iterator<Item = i32>) -> (usize, i32) {
    let (mut best, mut sum) = ((0, 0), 0);
    for (length, score) in (1..).zip(scores) {
        sum += score;
        if sum > best.1 {
            best = (length, sum);
        } else if sum < best.1 - X_DROP {
            break;
        }
    }
    best
}

/// The place and the number of each word of known residues.
fn words(residues: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    let number = |word: &[u8]| {
        let mut digits = word.iter().map(|&residue| usize::from(residue));
        digits.try_fold(0, |number, digit| (digit < TYPES).then_some(number * TYPES + digit))
    };
    residues.windows(WORD).enumerate().filter_map(move |(place, word)| Some((place, number(word)?)))
}

/// The places of each word in a sequence, as linked lists.
struct WordIndex {
    /// For each word, its count and its last place.
    heads: Vec<(u32, u32)>,
    /// For each place, the one before it with the same word.
    earlier: Vec<u32>,
}

impl WordIndex {
    fn new(residues: &[u8]) -> Self {
        let mut heads = vec![(0, 0); TYPES.pow(WORD as u32)];
        let mut earlier = vec![0; residues.len()];
        for (place, word) in words(residues) {
            let (count, last) = heads[word];
            (earlier[place], heads[word]) = (last, (count + 1, place as u32));
        }
        Self { heads, earlier }
    }

    fn places(&self, word: usize) -> impl Iterator<Item = usize> {
        let (count, last) = self.heads[word];
        let count = if count as usize > COMMONEST_WORD { 0 } else { count as usize };
        std::iter::successors(Some(last as usize), |&place| Some(self.earlier[place] as usize))
            .take(count)
    }
}

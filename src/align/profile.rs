//! An alignment reduced to the weight of each letter in each column.

use fearless_simd::dispatch;

use crate::{Alignment, Matrix, Sequence, simd};

/// Letters are numbered from A in either case.
pub(super) const LETTERS: usize = 26;

/// The weight of each letter in one column.
pub(super) type Counts = [f64; LETTERS];

/// The number of a letter, or `None` for a gap.
#[inline]
pub(super) fn letter_index(letter: u8) -> Option<usize> {
    let index = usize::from((letter | 0x20).wrapping_sub(b'a'));
    (index < LETTERS).then_some(index)
}

/// The weighted counts of every column. Costs rows x columns.
pub(super) fn column_counts(alignment: &Alignment) -> Vec<Counts> {
    let mut columns = vec![[0.0; LETTERS]; alignment.width()];
    for row in alignment.rows() {
        for (counts, &letter) in columns.iter_mut().zip(row.bytes()) {
            if let Some(index) = letter_index(letter) {
                counts[index] += row.weight();
            }
        }
    }
    columns
}

/// One letter of a column, with the summed weight of the rows that have it there.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Share {
    pub letter: usize,
    pub weight: f64,
}

/// Columns that list only the letters they hold. Columns of one kind are alike, and work is done
/// once for each kind: a single row has one for each letter and one for the gap.
#[derive(Debug)]
pub(super) struct CountProfile {
    /// The kind of each column.
    pub kinds: Vec<u32>,
    /// How many columns are of each kind.
    pub uses: Vec<u32>,
    /// The weight of the only row, if there is just one. Its kinds are the letters' numbers.
    pub single: Option<f64>,
    shares: Vec<Share>,
    /// Kind `k` is `shares[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<usize>,
}

impl CountProfile {
    pub(super) fn new(alignment: &Alignment) -> Self {
        match alignment.rows() {
            [only] => Self::of_row(only),
            _ => Self::of_columns(alignment),
        }
    }

    pub(super) fn of_row(row: &Sequence) -> Self {
        let kind = |&letter: &u8| letter_index(letter).unwrap_or(LETTERS) as u32;
        let kinds: Vec<u32> = row.bytes().iter().map(kind).collect();
        let mut uses = vec![0; LETTERS + 1];
        for &kind in &kinds {
            uses[kind as usize] += 1;
        }
        let weight = row.weight();
        Self {
            kinds,
            uses,
            single: Some(weight),
            shares: (0..LETTERS).map(|letter| Share { letter, weight }).collect(),
            bounds: (0..=LETTERS).chain([LETTERS]).collect(),
        }
    }

    /// Each column is a kind of its own.
    pub(super) fn of_columns(alignment: &Alignment) -> Self {
        let columns = column_counts(alignment);
        let mut shares = Vec::new();
        let mut bounds = vec![0];
        let mut held = [Share::default(); LETTERS];
        for counts in &columns {
            // Written without a branch, since which letters are present cannot be predicted.
            let mut len = 0;
            for (letter, &weight) in counts.iter().enumerate() {
                held[len] = Share { letter, weight };
                len += usize::from(weight > 0.0);
            }
            shares.extend_from_slice(&held[..len]);
            bounds.push(shares.len());
        }
        Self {
            kinds: (0..columns.len() as u32).collect(),
            uses: vec![1; columns.len()],
            single: None,
            shares,
            bounds,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    pub(super) fn kind(&self, kind: usize) -> &[Share] {
        &self.shares[self.bounds[kind]..self.bounds[kind + 1]]
    }
}

/// A score for each letter, then zeros: the gap's, and padding up to whole vectors.
pub(super) type LetterScores = [f64; SLOTS];
pub(super) const SLOTS: usize = 32;

/// A matrix as the scores of all letters against each letter of one side.
pub(super) struct OrientedMatrix([LetterScores; LETTERS]);

impl OrientedMatrix {
    /// For a table with the first alignment across. A matrix need not be symmetric.
    pub(super) fn against_first(matrix: &Matrix) -> Self {
        Self::from_fn(|across, down| matrix.table()[across][down])
    }

    pub(super) fn against_second(matrix: &Matrix) -> Self {
        Self::from_fn(|across, down| matrix.table()[down][across])
    }

    fn from_fn(score: impl Fn(usize, usize) -> f64) -> Self {
        let mut scores = [[0.0; SLOTS]; LETTERS];
        for (across, scores) in scores.iter_mut().enumerate() {
            for (down, slot) in scores[..LETTERS].iter_mut().enumerate() {
                *slot = score(across, down);
            }
        }
        Self(scores)
    }

    /// Adds what a share of a column gives each letter.
    #[inline(always)]
    pub(super) fn add(&self, share: Share, sums: &mut LetterScores) {
        for (sum, score) in sums.iter_mut().zip(&self.0[share.letter]) {
            *sum += share.weight * score;
        }
    }
}

/// A profile with the matrix applied: what each letter scores against each kind of column.
#[derive(Debug)]
pub(super) struct ScoredProfile {
    pub kinds: Vec<u32>,
    pub uses: Vec<u32>,
    pub scores: Vec<LetterScores>,
}

impl ScoredProfile {
    /// Kinds that no column has are dropped, and the rest renumbered.
    pub(super) fn new(profile: CountProfile, comparison: &OrientedMatrix) -> Self {
        let mut scores = Vec::with_capacity(profile.uses.len());
        let mut numbers = vec![0; profile.uses.len()];
        dispatch!(simd::level(), _ => for (kind, number) in numbers.iter_mut().enumerate() {
            if profile.uses[kind] > 0 {
                let mut sums = [0.0; SLOTS];
                for &share in profile.kind(kind) {
                    comparison.add(share, &mut sums);
                }
                *number = scores.len() as u32;
                scores.push(sums);
            }
        });
        let CountProfile { mut kinds, mut uses, .. } = profile;
        for kind in &mut kinds {
            *kind = numbers[*kind as usize];
        }
        uses.retain(|&uses| uses > 0);
        Self { kinds, uses, scores }
    }

    pub(super) fn width(&self) -> usize {
        self.kinds.len()
    }
}

//! An alignment reduced to the weight of each letter in each column.

use crate::Alignment;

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

/// Columns that list only the letters they hold, which for a single sequence is one each.
#[derive(Debug)]
pub(super) struct Profile {
    shares: Vec<Share>,
    /// Column `c` is `shares[bounds[c]..bounds[c + 1]]`.
    bounds: Vec<usize>,
}

impl Profile {
    pub fn new(alignment: &Alignment) -> Self {
        match alignment.rows() {
            [only] => Self::of_row(only.bytes(), only.weight()),
            _ => Self::of_counts(column_counts(alignment).iter()),
        }
    }

    pub fn of_row(letters: &[u8], weight: f64) -> Self {
        let mut shares = Vec::with_capacity(letters.len());
        let mut bounds = Vec::with_capacity(letters.len() + 1);
        bounds.push(0);
        for &letter in letters {
            shares.extend(letter_index(letter).map(|letter| Share { letter, weight }));
            bounds.push(shares.len());
        }
        Self { shares, bounds }
    }

    pub fn of_counts<'a>(columns: impl Iterator<Item = &'a Counts>) -> Self {
        let mut shares = Vec::new();
        let mut bounds = vec![0];
        let mut held = [Share::default(); LETTERS];
        for counts in columns {
            // Written without a branch, since which letters are present cannot be predicted.
            let mut len = 0;
            for (letter, &weight) in counts.iter().enumerate() {
                held[len] = Share { letter, weight };
                len += usize::from(weight > 0.0);
            }
            shares.extend_from_slice(&held[..len]);
            bounds.push(shares.len());
        }
        Self { shares, bounds }
    }

    pub fn width(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn column(&self, index: usize) -> &[Share] {
        &self.shares[self.bounds[index]..self.bounds[index + 1]]
    }

    #[inline]
    pub fn columns(&self) -> impl Iterator<Item = &[Share]> {
        self.bounds
            .windows(2)
            .map(|bounds| &self.shares[bounds[0]..bounds[1]])
    }
}

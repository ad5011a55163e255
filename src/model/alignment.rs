//! Rows that belong together: an alignment, or a set that is not aligned yet.

use std::sync::Arc;

use super::{Error, GAP, Result, Sequence};

/// Rows of equal width, or an unaligned set whose rows differ in length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alignment {
    rows: Arc<Vec<Sequence>>,
    confidence: Option<Arc<[f32]>>,
}

impl Alignment {
    /// Takes the rows as they are.
    pub fn new(rows: Vec<Sequence>) -> Self {
        Self { rows: Arc::new(rows), confidence: None }
    }

    /// The rows, in order.
    pub fn rows(&self) -> &[Sequence] {
        &self.rows
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The number of columns; in an unaligned set, the length of the longest row.
    pub fn width(&self) -> usize {
        self.rows.iter().map(Sequence::width).max().unwrap_or(0)
    }

    /// Whether all rows have the same width.
    pub fn is_aligned(&self) -> bool {
        self.rows.windows(2).all(|pair| pair[0].width() == pair[1].width())
    }

    /// For each column, from 0 to 1, how sure the method that made it was, if it says.
    pub fn confidence(&self) -> Option<&[f32]> {
        self.confidence.as_deref()
    }

    /// `confidence` holds one value for each column.
    pub(crate) fn with_confidence(mut self, confidence: Vec<f32>) -> Self {
        self.confidence = Some(confidence.into());
        self
    }

    /// Each row changed in a way that leaves its residues in their columns.
    pub(crate) fn map_rows(&self, change: impl FnMut(&Sequence) -> Sequence) -> Self {
        let rows = Arc::new(self.rows.iter().map(change).collect());
        Self { rows, confidence: self.confidence.clone() }
    }

    /// Replaces a row. The confidence is dropped when the row's letters or gaps change.
    pub(crate) fn set_row(&mut self, index: usize, row: Sequence) {
        if self.rows[index].bytes() != row.bytes() {
            self.confidence = None;
        }
        Arc::make_mut(&mut self.rows)[index] = row;
    }

    /// Fails unless this holds residues in rows of one width. `name` is what the user calls it.
    pub(crate) fn require_aligned(&self, name: &str) -> Result<()> {
        if self.rows.iter().all(Sequence::is_empty) {
            return Err(Error::new(format!("{name} is empty")));
        }
        let first = &self.rows[0];
        let Some(odd) = self.rows.iter().find(|row| row.width() != first.width()) else {
            return Ok(());
        };
        Err(Error::new(format!(
            "{name} is not aligned: '{}' has {} columns and '{}' has {}",
            first.name(),
            first.width(),
            odd.name(),
            odd.width()
        ))
        .with_hint("ALIGN ALL aligns such a set, and add_sequences adds it to an alignment"))
    }

    /// These columns of every row, in the order given. A short row counts as padded with gaps.
    pub(crate) fn keep_columns(&self, columns: &[usize]) -> Self {
        Self {
            rows: Arc::new(self.rows.iter().map(|row| row.keep_columns(columns)).collect()),
            confidence: self.confidence().map(|all| columns.iter().map(|&c| all[c]).collect()),
        }
    }

    /// The alignment without the columns that hold only gaps.
    #[must_use]
    pub fn without_empty_columns(&self) -> Self {
        let mut used = vec![false; self.width()];
        for row in self.rows() {
            for (used, &letter) in used.iter_mut().zip(row.bytes()) {
                *used |= letter != GAP;
            }
        }
        if used.iter().all(|&used| used) {
            return self.clone();
        }
        self.keep_columns(&(0..used.len()).filter(|&column| used[column]).collect::<Vec<_>>())
    }

    /// The rows of `self` and then those of `other`, with whole gap columns put in so that each
    /// of `matches`, a rising list of (own column, other's column), shares a column.
    pub(crate) fn joined(&self, other: &Self, matches: &[(usize, usize)]) -> Self {
        let (mut own_places, mut other_places) = (Vec::new(), Vec::new());
        let mut width = 0;
        let end = (self.width(), other.width());
        for &(i, j) in matches.iter().chain([&end]) {
            for (places, upto) in [(&mut own_places, i), (&mut other_places, j)] {
                let unmatched = upto - places.len();
                places.extend(width..width + unmatched);
                width += unmatched;
            }
            if (i, j) != end {
                own_places.push(width);
                other_places.push(width);
                width += 1;
            }
        }
        let spread = |row: &Sequence, places: &[usize]| {
            row.spread(row.columns().map(|column| places[column]), width)
        };
        let own = self.rows.iter().map(|row| spread(row, &own_places));
        Self::new(own.chain(other.rows.iter().map(|row| spread(row, &other_places))).collect())
    }
}

impl From<Sequence> for Alignment {
    fn from(row: Sequence) -> Self {
        Self::new(vec![row])
    }
}

impl IntoIterator for Alignment {
    type Item = Sequence;
    type IntoIter = std::vec::IntoIter<Sequence>;

    fn into_iter(self) -> Self::IntoIter {
        Arc::unwrap_or_clone(self.rows).into_iter()
    }
}

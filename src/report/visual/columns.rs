//! What the page and the figure show about each column of an alignment.

use std::ops::Range;

use nalgebra::Vector3;

use super::Subject;
use super::palette::{Colour, classes};
use super::parts::Parts;
use super::text::row_name;
use crate::model::polymer::alphabet::column_polymers;
use crate::model::{Polymer, pairs_among};
use crate::report::residue_class::ResidueClass;
use crate::{Alignment, Monitor, Result, Structure};

/// How many rows have each letter, from A to Z, in one column.
pub(super) struct LetterCounts {
    counts: [usize; 26],
    rows: usize,
    pub(super) polymer: Polymer,
}

fn slot(letter: u8) -> usize {
    usize::from(letter.to_ascii_uppercase() - b'A')
}

impl LetterCounts {
    fn of(alignment: &Alignment, columns: Range<usize>) -> Vec<Self> {
        let empty = |polymer| Self { counts: [0; 26], rows: alignment.len(), polymer };
        let mut all: Vec<Self> =
            column_polymers(alignment, columns.clone()).into_iter().map(empty).collect();
        for row in alignment.rows() {
            let letters = all.iter_mut().zip(row.bytes().iter().skip(columns.start));
            for (column, &letter) in letters.filter(|it| it.1.is_ascii_alphabetic()) {
                column.counts[slot(letter)] += 1;
            }
        }
        all
    }

    /// How well the other rows agree with a residue of this column, from 0 to 1: each counts 1
    /// for the same letter, a half for another of its class, and 0 for any other or a gap.
    fn agreement(&self, letter: u8) -> f64 {
        let same = self.counts[slot(letter)];
        if same == 0 || self.rows == 1 {
            return same as f64;
        }
        let class = ResidueClass::of(letter, self.polymer);
        let is_alike =
            |&other: &u8| class.is_some() && ResidueClass::of(other, self.polymer) == class;
        let alike: usize = (b'A'..=b'Z').filter(is_alike).map(|l| self.counts[slot(l)]).sum();
        ((same - 1) as f64 + 0.5 * alike.saturating_sub(same) as f64) / (self.rows - 1) as f64
    }

    /// The mean agreement over all rows.
    pub(super) fn conservation(&self) -> f64 {
        let share = |letter| self.counts[slot(letter)] as f64 * self.agreement(letter);
        (b'A'..=b'Z').map(share).sum::<f64>() / self.rows as f64
    }

    /// From 0 to 3. Of two rows, identical residues get 3 and similar ones 2.
    pub(super) fn shade(&self, letter: u8) -> usize {
        let agreement = self.agreement(letter);
        [0.25, 0.5, 0.8].iter().filter(|&&step| agreement >= step).count()
    }

    /// Among the pairs of rows that both have a residue here: the identical ones, and all.
    pub(super) fn pairs(&self) -> (usize, usize) {
        let identical = self.counts.into_iter().map(pairs_among).sum();
        (identical, pairs_among(self.counts.iter().sum()))
    }

    /// The share of the rows that have a residue here.
    pub(super) fn occupancy(&self) -> f64 {
        self.counts.iter().sum::<usize>() as f64 / self.rows as f64
    }

    pub(super) fn is_invariant(&self) -> bool {
        self.counts.contains(&self.rows)
    }
}

/// [`LetterCounts::conservation`] for these columns of rows that are aligned.
pub(crate) fn conservation(alignment: &Alignment, columns: Range<usize>) -> Vec<f64> {
    LetterCounts::of(alignment, columns).iter().map(LetterCounts::conservation).collect()
}

pub(super) struct Columns {
    pub(super) letter_counts: Vec<LetterCounts>,
    /// For structures, the share of rows that are upper case; 1 in the core.
    pub(super) equivalent: Option<Vec<f64>>,
    /// For several structures, the root-mean-square C-alpha distance over the column's pairs.
    pub(super) distance: Option<Vec<Option<f64>>>,
    /// The columns that the ruler labels, and their labels.
    pub(super) ticks: Vec<(usize, String)>,
    /// What the ruler counts.
    pub(super) ruler: String,
    pub(super) parts: Option<Parts>,
}

impl Columns {
    pub(super) fn of(subject: &Subject, monitor: &Monitor) -> Result<Self> {
        let alignment = subject.alignment();
        let letter_counts = LetterCounts::of(alignment, 0..alignment.width());
        monitor.check()?;
        let overlay = subject.overlay();
        let (ticks, ruler) = match overlay {
            Some(overlay) => {
                let name = row_name(0, &overlay.alignment().rows()[0]);
                (author_ticks(overlay), format!("numbered as {name}"))
            }
            None => {
                let tenths = (10..=letter_counts.len()).step_by(10);
                let ticks = tenths.map(|number| (number - 1, number.to_string()));
                (ticks.collect(), "numbered by column".to_owned())
            }
        };
        Ok(Self {
            letter_counts,
            equivalent: overlay.map(|overlay| upper_case_shares(overlay.alignment())),
            distance: overlay.filter(|overlay| overlay.len() > 1).map(distances),
            ticks,
            ruler,
            parts: subject.fit().and_then(Parts::of),
        })
    }

    /// The name and the colour of each class of the polymers that are shown.
    pub(super) fn class_key(&self) -> impl Iterator<Item = (&'static str, Colour)> {
        let is_shown = |kind: &Polymer| self.letter_counts.iter().any(|it| it.polymer == *kind);
        let shown = [Polymer::Protein, Polymer::Nucleic].into_iter().filter(is_shown);
        shown.flat_map(classes).map(|&(_, name, colour)| (name, colour))
    }
}

fn upper_case_shares(alignment: &Alignment) -> Vec<f64> {
    let mut counts = vec![0_usize; alignment.width()];
    for row in alignment.rows() {
        for (count, letter) in counts.iter_mut().zip(row.bytes()) {
            *count += usize::from(letter.is_ascii_uppercase());
        }
    }
    let share = |count| count as f64 / alignment.len() as f64;
    counts.into_iter().map(share).collect()
}

/// The squared distances of all pairs among n points sum to n Σ|x|² - |Σx|², so one pass will do.
fn distances(overlay: &Structure) -> Vec<Option<f64>> {
    let mut sums = vec![(0, Vector3::zeros(), 0.0); overlay.alignment().width()];
    for (member, row) in overlay.members().iter().zip(overlay.alignment().rows()) {
        for (residue, column) in member.residues().iter().zip(row.columns()) {
            let position = Vector3::from(residue.position());
            let (count, sum, squares) = &mut sums[column];
            *count += 1;
            *sum += position;
            *squares += position.norm_squared();
        }
    }
    let spread = |(count, sum, squares): (usize, Vector3<f64>, f64)| {
        let total = count as f64 * squares - sum.norm_squared();
        (count > 1).then(|| (total.max(0.0) / pairs_among(count) as f64).sqrt())
    };
    sums.into_iter().map(spread).collect()
}

/// The first member's round numbers, but for those that a jump in its numbering would crowd.
fn author_ticks(overlay: &Structure) -> Vec<(usize, String)> {
    let residues = overlay.members()[0].residues().iter();
    let mut ticks: Vec<(usize, String)> = Vec::new();
    for (residue, column) in residues.zip(overlay.alignment().rows()[0].columns()) {
        let number = residue.number();
        let has_room = ticks.last().is_none_or(|(last, _)| column >= last + 4);
        if number.number % 10 == 0 && number.insertion.is_none() && has_room {
            ticks.push((column, number.to_string()));
        }
    }
    ticks
}

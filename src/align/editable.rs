//! An alignment from which one row at a time is taken out and put back.
//!
//! Columns have lasting numbers, so one can come or go without any row being rewritten, and their
//! scores are updated by the one row that moves.

use fearless_simd::dispatch;

use super::profile::{CountProfile, OrientedMatrix, SLOTS, ScoredProfile, Share};
use super::table::ScoreTable;
use crate::{Alignment, Matrix, Result, Sequence, simd};

type PathMatches = Vec<(usize, usize)>;

pub(super) struct EditableAlignment {
    comparison: OrientedMatrix,
    /// A column's number is its kind, so `kinds` lists the numbers from left to right.
    columns: ScoredProfile,
    /// How many residues each column holds.
    residues: Vec<u32>,
    /// Numbers that are free for a new column.
    free: Vec<u32>,
    /// The rows without their gaps, and the column of each residue.
    rows: Vec<(Sequence, Vec<u32>)>,
}

impl EditableAlignment {
    pub(super) fn new(alignment: &Alignment, matrix: &Matrix) -> Self {
        let (comparison, width) = (OrientedMatrix::against_second(matrix), alignment.width());
        let mut residues = vec![0; width];
        let settle = |row: &Sequence| {
            let numbers: Vec<u32> = row.columns().map(|column| column as u32).collect();
            for &number in &numbers {
                residues[number as usize] += 1;
            }
            (row.ungapped(), numbers)
        };
        Self {
            rows: alignment.rows().iter().map(settle).collect(),
            columns: ScoredProfile::new(CountProfile::of_columns(alignment), &comparison),
            comparison,
            residues,
            free: Vec::new(),
        }
    }

    /// Moves a row to the path that `find` picks through its table against the other rows.
    pub(super) fn realign(
        &mut self,
        index: usize,
        find: impl FnOnce(&ScoreTable) -> Result<PathMatches>,
    ) -> Result<()> {
        self.take_out(index);
        let empty =
            self.columns.kinds.extract_if(.., |number| self.residues[*number as usize] == 0);
        self.free.extend(empty);
        let matches = self.with_table(index, find)?;
        self.place(index, &matches);
        self.count(index, 1);
        Ok(())
    }

    /// Shows `look` a row's table against the other rows, and the path on which the row lies.
    pub(super) fn visit(
        &mut self,
        index: usize,
        look: impl FnOnce(&ScoreTable, PathMatches),
    ) -> Result<()> {
        self.take_out(index);
        let all = std::mem::take(&mut self.columns.kinds);
        let mut numbers = self.rows[index].1.iter().enumerate().peekable();
        let mut matches = Vec::with_capacity(numbers.len());
        for &number in &all {
            let own = numbers.next_if(|&(_, &place)| place == number);
            if self.residues[number as usize] > 0 {
                matches.extend(own.map(|(residue, _)| (residue, self.columns.width())));
                self.columns.kinds.push(number);
            }
        }
        self.with_table(index, |table| {
            look(table, matches);
            Ok(())
        })?;
        self.columns.kinds = all;
        self.count(index, 1);
        Ok(())
    }

    /// Gives the default if the row or the rest has no residue.
    fn with_table<T: Default>(
        &self,
        index: usize,
        work: impl FnOnce(&ScoreTable) -> Result<T>,
    ) -> Result<T> {
        let own = CountProfile::of_row(&self.rows[index].0);
        if own.width() == 0 || self.columns.width() == 0 {
            return Ok(T::default());
        }
        work(&ScoreTable::new(&own, &self.columns)?)
    }

    fn take_out(&mut self, index: usize) {
        self.count(index, -1);
        for (uses, &residues) in self.columns.uses.iter_mut().zip(&self.residues) {
            *uses = residues.min(1);
        }
    }

    /// Adds a row to its columns, or with a `sign` of -1 takes it off them.
    fn count(&mut self, index: usize, sign: i32) {
        let (row, numbers) = &self.rows[index];
        let weight = f64::from(sign) * row.weight();
        dispatch!(simd::level(), _ => for (&number, &letter) in numbers.iter().zip(row.bytes()) {
            let letter = usize::from(letter.to_ascii_uppercase() - b'A');
            let residues = &mut self.residues[number as usize];
            let scores = &mut self.columns.scores[number as usize];
            *residues = residues.wrapping_add_signed(sign);
            if *residues == 0 {
                // Rounding must not be handed on to the next column with this number.
                *scores = [0.0; SLOTS];
            } else {
                self.comparison.add(Share { letter, weight }, scores);
            }
        });
    }

    /// `matches` pairs residues with columns from the left. Any other residue gets a new column.
    fn place(&mut self, index: usize, matches: &[(usize, usize)]) {
        let old = std::mem::take(&mut self.columns.kinds);
        let mut order = Vec::with_capacity(old.len());
        let mut matches = matches.iter().peekable();
        let mut copied = 0;
        for residue in 0..self.rows[index].1.len() {
            let number = if let Some(&(_, place)) = matches.next_if(|pair| pair.0 == residue) {
                order.extend(&old[copied..place]);
                copied = place + 1;
                old[place]
            } else {
                self.new_column()
            };
            order.push(number);
            self.rows[index].1[residue] = number;
        }
        order.extend(&old[copied..]);
        self.columns.kinds = order;
    }

    fn new_column(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.columns.scores.push([0.0; SLOTS]);
            self.columns.uses.push(0);
            self.residues.push(0);
            self.residues.len() as u32 - 1
        })
    }

    pub(super) fn alignment(&self) -> Alignment {
        let mut places = vec![0; self.residues.len()];
        for (place, &number) in self.columns.kinds.iter().enumerate() {
            places[number as usize] = place;
        }
        let lay_out = |(row, numbers): &(Sequence, Vec<u32>)| {
            row.spread(numbers.iter().map(|&number| places[number as usize]), self.columns.width())
        };
        Alignment::new(self.rows.iter().map(lay_out).collect())
    }
}

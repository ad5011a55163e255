//! SPLIT and OPTIMIZE: taking a row out of an alignment, and aligning it again.

use super::pairwise::draw_path;
use super::profile::{Counts, LETTERS, Profile, letter_index};
use super::table::Table;
use super::{Draws, Penalties};
use crate::model::GAP;
use crate::{Alignment, Error, Matrix, Monitor, Result, Sequence, simd};

/// One row, counted from 0, without its gaps; and the others, without the columns left empty.
pub(crate) fn split(alignment: &Alignment, row: usize) -> Result<(Alignment, Alignment)> {
    alignment.require_aligned("the alignment")?;
    let count = alignment.len();
    if row >= count {
        let number = row.saturating_add(1);
        return Err(Error::new(format!(
            "there is no row {number}: the last is row {count}"
        )));
    }
    if count == 1 {
        return Err(Error::new("an alignment of one row cannot be split"));
    }
    let mut rest = alignment.rows().to_vec();
    let taken = rest.remove(row).ungapped();
    Ok((taken.into(), Alignment::new(rest).without_empty_columns()))
}

/// Takes each row out once, in random order, and aligns it with the others as
/// [`align`](super::align) would. The rows keep their order.
///
/// The column counts are updated, not rebuilt, so a row costs one table however many rows there are.
pub fn optimize(
    alignment: &Alignment,
    matrix: &Matrix,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Alignment> {
    alignment.require_aligned("the alignment")?;
    penalties.check()?;
    let rows = alignment.rows();
    let mut layout = Layout::new(alignment, monitor)?;
    let mut turns = vec![0; rows.len()];
    draws.permute(&mut turns);
    // With few rows, each table is long enough to report on by itself.
    let inner = if rows.len() > 8 {
        monitor.silent()
    } else {
        monitor.clone()
    };
    for (done, &index) in turns.iter().enumerate() {
        monitor.progress("optimizing", done, rows.len())?;
        let row = rows[index].ungapped();
        layout.take_out(index, &row);
        let mut matches = Vec::new();
        if row.width() > 0 && !layout.order.is_empty() {
            let (own, rest) = (Profile::of_row(row.bytes(), row.weight()), layout.profile());
            let table = Table::new(&own, &rest, matrix.table())?;
            matches = draw_path(simd::level(), &table, penalties, draws, &inner)?.matches;
        }
        layout.put_in(index, &row, &matches);
    }
    Ok(layout.alignment(rows))
}

#[derive(Clone, Default)]
struct Column {
    weights: Counts,
    /// How many rows have each letter. When none has, its weight is 0 whatever rounding has left.
    holders: [u32; LETTERS],
    residues: u32,
}

impl Column {
    fn add(&mut self, letter: u8, weight: f64) {
        if let Some(index) = letter_index(letter) {
            self.weights[index] += weight;
            self.holders[index] += 1;
            self.residues += 1;
        }
    }

    fn remove(&mut self, letter: u8, weight: f64) {
        if let Some(index) = letter_index(letter) {
            self.holders[index] -= 1;
            self.residues -= 1;
            let left = self.weights[index] - weight;
            self.weights[index] = if self.holders[index] > 0 { left } else { 0.0 };
        }
    }
}

/// An alignment whose columns have lasting numbers, so that one can come or go without any row
/// being rewritten.
struct Layout {
    columns: Vec<Column>,
    /// The numbers of the columns in use, from left to right, and of those free for reuse.
    order: Vec<u32>,
    free: Vec<u32>,
    /// For each row, the column of each residue.
    homes: Vec<Vec<u32>>,
}

impl Layout {
    fn new(alignment: &Alignment, monitor: &Monitor) -> Result<Self> {
        let mut columns = vec![Column::default(); alignment.width()];
        let mut homes = Vec::with_capacity(alignment.len());
        for row in alignment.rows() {
            monitor.check()?;
            let residues = (0..).zip(row.bytes()).filter(|&(_, &letter)| letter != GAP);
            let settle = |(number, &letter): (u32, &u8)| {
                columns[number as usize].add(letter, row.weight());
                number
            };
            homes.push(residues.map(settle).collect());
        }
        Ok(Self {
            order: (0..columns.len() as u32).collect(),
            free: Vec::new(),
            columns,
            homes,
        })
    }

    fn take_out(&mut self, index: usize, row: &Sequence) {
        for (number, &letter) in self.homes[index].drain(..).zip(row.bytes()) {
            self.columns[number as usize].remove(letter, row.weight());
        }
        let empty = |number: &mut u32| self.columns[*number as usize].residues == 0;
        self.free.extend(self.order.extract_if(.., empty));
    }

    fn profile(&self) -> Profile {
        let weights = |&number: &u32| &self.columns[number as usize].weights;
        Profile::of_counts(self.order.iter().map(weights))
    }

    /// `matches` pairs residues with places in `order`. Any other residue gets a new column.
    fn put_in(&mut self, index: usize, row: &Sequence, matches: &[(usize, usize)]) {
        let old = std::mem::take(&mut self.order);
        let mut matches = matches.iter().peekable();
        let mut copied = 0;
        for (residue, &letter) in row.bytes().iter().enumerate() {
            let number = if let Some(&(_, place)) = matches.next_if(|pair| pair.0 == residue) {
                self.order.extend(&old[copied..place]);
                copied = place + 1;
                old[place]
            } else {
                self.free.pop().unwrap_or_else(|| {
                    self.columns.push(Column::default());
                    self.columns.len() as u32 - 1
                })
            };
            self.order.push(number);
            self.homes[index].push(number);
            self.columns[number as usize].add(letter, row.weight());
        }
        self.order.extend(&old[copied..]);
    }

    fn alignment(&self, rows: &[Sequence]) -> Alignment {
        let mut places = vec![0; self.columns.len()];
        for (place, &number) in self.order.iter().enumerate() {
            places[number as usize] = place;
        }
        let lay_out = |(row, homes): (&Sequence, &Vec<u32>)| {
            let mut letters = vec![GAP; self.order.len()];
            for (&number, letter) in homes.iter().zip(row.letters()) {
                letters[places[number as usize]] = letter;
            }
            row.with_letters(letters)
        };
        Alignment::new(rows.iter().zip(&self.homes).map(lay_out).collect())
    }
}

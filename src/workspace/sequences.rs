//! The commands over SEQ1, SEQ2 and ALIGN.

use std::sync::Arc;

use super::results::{Optimized, Shuffled};
use super::{Contents, Register, Workspace};
use crate::align::{self, Aligned, Merged, TableSummary};
use crate::model::Polymer;
use crate::model::polymer::alphabet::{Composition, polymer_of};
use crate::{Alignment, Error, Matrix, Monitor, Result, Sequence};

/// Turns a printed row number, counted from 1, into an index.
fn row_index(number: i64, register: Register, alignment: &Alignment) -> Result<usize> {
    let rows = alignment.len();
    let index = usize::try_from(number).ok().filter(|n| (1..=rows).contains(n)).map(|n| n - 1);
    index.ok_or_else(|| {
        Error::new(format!("{register} has no row {number}: its rows are numbered 1 to {rows}"))
    })
}

impl Workspace {
    fn sequence_pair(&self) -> Result<(Alignment, Alignment)> {
        Ok((self.aligned(Register::Seq1)?, self.aligned(Register::Seq2)?))
    }

    /// The built-in matrix for nucleotides, if these rows are that and MATRIX is for proteins.
    fn fitting_matrix(&self, rows: &[&Alignment]) -> Result<Option<Matrix>> {
        let is_unfit = polymer_of(rows)? == Polymer::Nucleic && self.matrix.is_for_proteins();
        Ok(is_unfit.then(Matrix::nucleotide))
    }

    /// The matrix for a command on these rows, with a word if MATRIX does not suit them.
    fn matrix_for(&self, rows: &[&Alignment]) -> Result<Matrix> {
        let (name, fitting) = (self.matrix.name(), self.fitting_matrix(rows)?);
        let letters = rows.iter().flat_map(|own| own.rows()).map(Sequence::bytes);
        if fitting.is_some() {
            log::info!("the rows are DNA or RNA, so the matrix `nucleotide` is used, not {name}");
        } else if name == Matrix::NUCLEOTIDE && Composition::of(letters) == Composition::Protein {
            log::warn!(
                "the rows are protein, but MATRIX is for nucleotides; try `read matrix blosum62`"
            );
        }
        Ok(fitting.unwrap_or_else(|| self.matrix.clone()))
    }

    pub(crate) fn tabulate(&self) -> Result<TableSummary> {
        let (first, second) = self.sequence_pair()?;
        align::tabulate(&first, &second, &self.matrix_for(&[&first, &second])?)
    }

    pub(crate) fn align_values(
        &mut self,
        first: &Alignment,
        second: &Alignment,
        monitor: &Monitor,
    ) -> Result<Aligned> {
        let (matrix, penalties) = (self.matrix_for(&[first, second])?, &self.variables.penalties);
        align::align(first, second, &matrix, penalties, &mut self.draws, monitor)
    }

    pub(crate) fn align(&mut self, monitor: &Monitor) -> Result<Aligned> {
        let (first, second) = self.sequence_pair()?;
        let aligned = self.align_values(&first, &second, monitor)?;
        self.align = aligned.alignment.clone();
        Ok(aligned)
    }

    pub(crate) fn merge(&mut self, monitor: &Monitor) -> Result<Merged> {
        let (first, second) = self.sequence_pair()?;
        let merged = align::merge(&first, &second, monitor)?;
        self.align = merged.alignment.clone();
        Ok(merged)
    }

    pub(crate) fn align_all(&mut self, monitor: &Monitor) -> Result<Alignment> {
        self.align = align::align_all(self.filled(Register::Seq1)?.alignment(), monitor)?;
        Ok(self.align.clone())
    }

    pub(crate) fn sp_score(&self, alignment: &Alignment, monitor: &Monitor) -> Result<f64> {
        let matrix = self.fitting_matrix(&[alignment])?;
        align::sp_score(
            alignment,
            matrix.as_ref().unwrap_or(&self.matrix),
            &self.variables.penalties,
            monitor,
        )
    }

    pub(crate) fn optimize(&mut self, monitor: &Monitor) -> Result<Optimized> {
        let before = self.aligned(Register::Align)?;
        let (matrix, penalties) = (self.matrix_for(&[&before])?, &self.variables.penalties);
        self.align = align::optimize(&before, &matrix, penalties, &mut self.draws, monitor)?;
        Ok(Optimized {
            alignment: self.align.clone(),
            score: self.sp_score(&self.align, monitor)?,
            previous: self.sp_score(&before, monitor)?,
        })
    }

    pub(crate) fn random(&mut self, shuffles: usize, monitor: &Monitor) -> Result<Shuffled> {
        let (first, second) = self.sequence_pair()?;
        let (penalties, seed) = (&self.variables.penalties, self.variables.random_seed);
        let matrix = self.matrix_for(&[&first, &second])?;
        let test =
            align::shuffle_test(&first, &second, &matrix, penalties, seed, shuffles, monitor)?;
        let test = Arc::new(test);
        let earlier = self.last_shuffles.replace(Arc::clone(&test));
        Ok(Shuffled { delta_sigma: earlier.and_then(|earlier| test.delta_sigma(&earlier)), test })
    }

    pub(crate) fn consensus(&mut self, sigma: f64) -> Result<Sequence> {
        let consensus = align::consensus(&self.aligned(Register::Align)?, &self.matrix, sigma)?;
        self.seq2 = consensus.clone().into();
        Ok(consensus)
    }

    /// Returns the row that went to SEQ1.
    pub(crate) fn split(&mut self, number: i64) -> Result<Sequence> {
        let alignment = self.aligned(Register::Align)?;
        let index = row_index(number, Register::Align, &alignment)?;
        (self.seq1, self.seq2) = align::split(&alignment, index)?;
        Ok(alignment.rows()[index].ungapped())
    }

    /// Weights one register, or all sequence registers that hold an alignment. Returns which.
    pub(crate) fn weight(
        &mut self,
        only: Option<Register>,
        monitor: &Monitor,
    ) -> Result<Vec<Register>> {
        let mut registers = vec![Register::Seq1, Register::Seq2, Register::Align];
        registers.retain(|&register| self.aligned(register).is_ok());
        if only.is_some() || registers.is_empty() {
            registers = vec![only.unwrap_or(Register::Seq1)];
        }
        for &register in &registers {
            let weighted = align::weighted(&self.aligned(register)?, monitor)?;
            self.fill_weighted(register, weighted)?;
        }
        Ok(registers)
    }

    pub(crate) fn set_weight(
        &mut self,
        register: Register,
        number: i64,
        weight: f64,
    ) -> Result<()> {
        let mut alignment = self.filled(register)?.alignment().clone();
        let index = row_index(number, register, &alignment)?;
        let mut row = alignment.rows()[index].clone();
        row.set_weight(weight)?;
        alignment.set_row(index, row);
        self.fill_weighted(register, alignment)
    }

    fn fill_weighted(&mut self, register: Register, rows: Alignment) -> Result<()> {
        if register.holds_structure() {
            return Err(Error::new(format!("{register} holds structures, which have no weights"))
                .with_hint("weight SEQ1, SEQ2 or ALIGN"));
        }
        self.fill(register, Contents::Sequences(rows))
    }
}

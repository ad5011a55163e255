//! What the columns of an alignment say about its residues.

use super::{Alignment, Error, GAP, ResidueNumber, Result, Sequence};

impl Alignment {
    /// The share of the rows that have a residue in a column.
    pub(crate) fn occupancy(&self, column: usize) -> f64 {
        let filled = self.rows().iter().filter(|row| row.bytes()[column] != GAP);
        filled.count() as f64 / self.len() as f64
    }

    /// Without the columns whose occupancy is less than `least`. The residues keep their numbers.
    pub(crate) fn trimmed(&self, least: f64) -> Result<Self> {
        self.require_aligned("the alignment")?;
        let kept: Vec<usize> =
            (0..self.width()).filter(|&it| self.occupancy(it) >= least).collect();
        if kept.is_empty() {
            return Err(Error::new(format!("no column has an occupancy of {least} or more")));
        }
        let mut whole = self.rows().iter();
        let renumbered =
            |cut: &Sequence| whole.next().map_or(cut.clone(), |it| cut.numbered_as(it, &kept));
        Ok(self.keep_columns(&kept).map_rows(renumbered))
    }

    /// For each row, which of its residues shares a column with the residue of `row` that has this
    /// number, and lies in this chain if one is named.
    pub(crate) fn equivalents(
        &self,
        row: usize,
        chain: Option<&str>,
        number: ResidueNumber,
    ) -> Result<Vec<Option<usize>>> {
        self.require_aligned("the alignment")?;
        let column = column_of(&self.rows()[row], chain, number)?;
        Ok(self.rows().iter().map(|row| row.columns().position(|it| it == column)).collect())
    }
}

impl Sequence {
    /// The chain of a residue, which counts from 0, if the row came from a structure.
    pub(crate) fn chain_of(&self, residue: usize) -> Option<&str> {
        self.origin().map(|origin| origin.residue(residue).chain())
    }
}

fn column_of(row: &Sequence, chain: Option<&str>, number: ResidueNumber) -> Result<usize> {
    let in_chain =
        |residue| chain.is_none() || row.chain_of(residue).map(super::atoms::chain_label) == chain;
    let mut found =
        row.columns().enumerate().filter(|&(it, _)| row.number(it) == number && in_chain(it));
    let (name, place) =
        (row.name(), chain.map(|chain| format!(" in chain {chain}")).unwrap_or_default());
    match (found.next(), found.next()) {
        (Some((_, column)), None) => Ok(column),
        (Some((residue, _)), Some(_)) => {
            let chain = super::atoms::chain_label(row.chain_of(residue).unwrap_or_default());
            Err(Error::new(format!("'{name}' has several residues numbered {number}{place}"))
                .with_hint(format!("name the chain too, as in \"{chain}:{number}\"")))
        }
        (None, _) => {
            let ends = row.numbers().min().zip(row.numbers().max());
            let hint = ends.map_or("it has none".into(), |(low, high)| {
                format!("its numbers run from {low} to {high}")
            });
            Err(Error::new(format!("'{name}' has no residue {number}{place}")).with_hint(hint))
        }
    }
}

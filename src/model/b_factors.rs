//! Putting values of one's own in the B-factor column, by which viewers colour.

use std::sync::Arc;

use super::atoms::Atoms;
use super::{Error, Member, Result, Sequence, Structure};

impl Structure {
    /// `values` holds one for each residue, each column of the alignment or each atom of the model.
    /// Atoms that get no value get 0, so that their old B-factors do not spoil the colours.
    pub(crate) fn with_b(&self, values: &[f32]) -> Result<Self> {
        let (members, rows) = (self.members(), self.alignment().rows());
        let all_have =
            |count: fn(&Member) -> usize| members.iter().all(|it| count(it) == values.len());
        let is_by_column = values.len() == self.alignment().width();
        let is_by_residue = all_have(|member| member.residues.len());
        if !is_by_column && !is_by_residue && !all_have(|member| member.atoms.atoms.len()) {
            return Err(self.wrong_count(values.len()));
        }
        let changed = |(member, row): (&Member, &Sequence)| {
            let mut model = Atoms::clone(&member.atoms);
            // A tensor would contradict the new value.
            model.tensors.clear();
            if is_by_column || is_by_residue {
                model.atoms.iter_mut().for_each(|atom| atom.b_factor = 0.0);
                for (index, (&site, column)) in member.sites.iter().zip(row.columns()).enumerate() {
                    let value = values[if is_by_column { column } else { index }];
                    let atoms = &mut model.atoms[member.atoms.atoms_of(site)];
                    atoms.iter_mut().for_each(|atom| atom.b_factor = value);
                }
            } else {
                model.atoms.iter_mut().zip(values).for_each(|(atom, &value)| atom.b_factor = value);
            }
            Member { atoms: Arc::new(model), ..member.clone() }
        };
        Ok(Self::new(members.iter().zip(rows).map(changed).collect(), self.alignment().clone()))
    }

    fn wrong_count(&self, given: usize) -> Error {
        let wanted = match self.members() {
            [only] => {
                let (residues, atoms) = (only.residues.len(), only.atoms.atoms.len());
                format!("{residues} residues, or of the {atoms} atoms")
            }
            _ => format!("{} columns", self.alignment().width()),
        };
        Error::new(format!("with_b needs a value for each of the {wanted}, and has {given}"))
    }
}

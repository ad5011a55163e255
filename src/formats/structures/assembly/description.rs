//! What a file says of its assemblies. Nothing is checked until one is asked for, so that a fault
//! here costs no other reading.

use std::collections::HashMap;

use compact_str::CompactString;

use super::operators::OperatorRows;
use crate::formats::structures::cif::Category;
use crate::formats::structures::numbers::coordinate;
use crate::model::atoms::Group;
use crate::model::limits::push;
use crate::model::{ResidueNumber, Result};

/// A group's chain, number and name, all the author's.
pub(super) type GroupKey = (CompactString, ResidueNumber, CompactString);

#[derive(Default)]
pub(in crate::formats::structures) struct Assemblies {
    pub(super) parts: Vec<AssemblyPart>,
    pub(super) matrices: HashMap<String, OperatorRows>,
    /// In mmCIF, parts list molecules by `label_asym_id`, and this is each group's.
    pub(super) labels: Vec<(GroupKey, CompactString)>,
    /// The BIOMOLECULE that the remarks of a PDB file have come to.
    current: String,
}

/// Some chains of an assembly, and the operators that copy them.
pub(super) struct AssemblyPart {
    pub(super) assembly: String,
    /// Parted by commas.
    pub(super) chains: String,
    pub(super) operators: String,
}

impl Assemblies {
    pub(in crate::formats::structures) fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    /// Takes what follows `REMARK 350` on a line.
    pub(in crate::formats::structures) fn add_remark(&mut self, text: &str) {
        // Columns 73 to 80 of an old file hold its code and the number of the line.
        let text = text.get(..62).unwrap_or(text).trim();
        if let Some(name) = text.strip_prefix("BIOMOLECULE:") {
            self.current = name.trim().to_owned();
        } else if let Some((words, chains)) = text.split_once("CHAINS:") {
            let chains = chains.replace("NULL", "_").replace(' ', ",");
            match self.parts.last_mut() {
                Some(part) if words.trim() == "AND" => part.chains += &format!(",{chains}"),
                _ => {
                    let assembly = if self.current.is_empty() { "1" } else { &self.current }.into();
                    self.parts.push(AssemblyPart { assembly, chains, operators: String::new() });
                }
            }
        } else if let Some(row) = text.strip_prefix("BIOMT") {
            self.add_matrix_row(row);
        }
    }

    /// Each part numbers its operators afresh, so they are given names of their own.
    fn add_matrix_row(&mut self, text: &str) -> Option<()> {
        let count = self.parts.len();
        let (part, mut words) = (self.parts.last_mut()?, text.split_whitespace());
        let row = words.next()?.parse::<usize>().ok()?.checked_sub(1)?;
        let name = format!("{} of list {count}", words.next()?).replace(' ', "_");
        let matrix = self.matrices.entry(name).or_insert_with_key(|name| {
            part.operators +=
                &format!("{}{name}", if part.operators.is_empty() { "" } else { "," });
            [[f64::NAN; 4]; 3]
        });
        *matrix.get_mut(row)? =
            [(); 4].map(|()| words.next().and_then(coordinate).unwrap_or(f64::NAN));
        Some(())
    }

    /// Takes `_pdbx_struct_assembly_gen`.
    pub(in crate::formats::structures) fn add_parts(
        &mut self,
        table: Category<'_, '_>,
    ) -> Result<()> {
        let columns =
            ["assembly_id", "asym_id_list", "oper_expression"].map(|item| table.column(item));
        table.for_each_row(|row| {
            let [assembly, chains, operators] = columns.map(|column| row[column].to_owned());
            push(&mut self.parts, AssemblyPart { assembly, chains, operators })
        })
    }

    /// Takes `_pdbx_struct_oper_list`.
    pub(in crate::formats::structures) fn add_operators(
        &mut self,
        table: Category<'_, '_>,
    ) -> Result<()> {
        let item = |i: usize, j: usize| match j {
            4 => table.column(&format!("vector[{i}]")),
            _ => table.column(&format!("matrix[{i}][{j}]")),
        };
        let (id, columns) =
            (table.column("id"), [1, 2, 3].map(|i| [1, 2, 3, 4].map(|j| item(i, j))));
        table.for_each_row(|row| {
            let number = |column: usize| coordinate(row[column]).unwrap_or(f64::NAN);
            self.matrices.insert(row[id].to_owned(), columns.map(|columns| columns.map(number)));
            Ok(())
        })
    }

    /// Remembers a group's `label_asym_id`.
    pub(in crate::formats::structures) fn label(
        &mut self,
        group: &Group,
        label: &str,
    ) -> Result<()> {
        push(&mut self.labels, (key_of(group), label.into()))
    }
}

pub(super) fn key_of(group: &Group) -> GroupKey {
    (group.chain.clone(), group.number, group.name.clone())
}

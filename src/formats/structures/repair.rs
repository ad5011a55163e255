//! Finishes an entry, working out what its file leaves unsaid: frames, the places of residues, chains.

use std::collections::HashSet;
use std::sync::Arc;

use compact_str::CompactString;

use super::models::{EntryBuilder, Model, ModelBuilder, StructureEntry};
use super::{frames, late_residues, unnamed_chains};
use crate::Result;
use crate::model::atoms::chain_label;
use crate::model::limits::require_memory;
use crate::model::selection::list_chains;

impl EntryBuilder {
    pub(super) fn finish(mut self, name: &str) -> Result<StructureEntry> {
        /// Finding a residue and making it a member's takes at most this many bytes.
        const PER_RESIDUE: usize = 400;
        let alphas = |model: &ModelBuilder| {
            let centres = model.content.atoms.iter().map(|atom| atom.name);
            centres.filter(|&name| name == "CA" || name == "C3'" || name == "C3*").count()
        };
        require_memory(PER_RESIDUE * self.models.iter().map(alphas).sum::<usize>())?;
        let header = Arc::new(std::mem::take(&mut self.header));
        for model in &mut self.models {
            model.content.header = Arc::clone(&header);
        }
        find_residues(&mut self, name)?;
        let mut seen = HashSet::new();
        let numbered =
            self.models.iter().all(|model| model.number.is_some_and(|number| seen.insert(number)));
        let finish = |(model, place): (ModelBuilder, i32)| Model {
            number: model.number.filter(|_| numbered).unwrap_or(place),
            atoms: Arc::new(model.content),
            gaps: model.gaps,
        };
        let models = self.models.into_iter().zip(1..).map(finish).collect();
        Ok(StructureEntry {
            models,
            notes: self.notes,
            classic: self.classic,
            passed_over: self.passed_over,
            assemblies: self.assemblies,
        })
    }
}

/// Finds the residues of every model. An overlay's are left as they are, since its alignment counts
/// them as they were written.
fn find_residues(entry: &mut EntryBuilder, name: &str) -> Result<()> {
    if !entry.notes.is_empty() || entry.models.iter().any(|model| !model.gaps.is_empty()) {
        entry.models.iter_mut().for_each(|model| model.content.find_residues());
        return Ok(());
    }
    if entry.loosely_labelled {
        split_frames(entry, name)?;
    }
    for (index, model) in entry.models.iter_mut().enumerate() {
        if let Some(order) = late_residues::chain_order(&mut model.content) {
            *model = ModelBuilder { number: model.number, ..model.with_groups(order)? };
            if index == 0 {
                log::info!("{name}: HETATM residues listed apart are put back in their chain");
            }
        }
        let atoms = &mut model.content;
        atoms.find_residues();
        let renamed = if entry.loosely_labelled { unnamed_chains::rename(atoms) } else { vec![] };
        if !renamed.is_empty() {
            unnamed_chains::mark_detached(&mut atoms.groups);
            // A SEQRES for one name cannot be told apart.
            Arc::make_mut(&mut atoms.header)
                .sequences
                .retain(|chain, _| renamed.iter().all(|[old, _]| old != chain));
            atoms.groups.iter_mut().for_each(|group| group.polymer = false);
            atoms.find_residues();
            if index == 0 {
                note_renamed(&renamed, name);
            }
        }
    }
    Ok(())
}

fn split_frames(entry: &mut EntryBuilder, name: &str) -> Result<()> {
    let count = entry.models.len();
    for model in std::mem::take(&mut entry.models) {
        if model.number.is_some() {
            entry.add_model(model)?;
            continue;
        }
        for (index, mut frame) in frames::split(model)?.into_iter().enumerate() {
            if index > 0 {
                unnamed_chains::mark_detached(&mut frame.content.groups);
            }
            entry.add_model(frame)?;
        }
    }
    if entry.models.len() > count {
        log::info!("{name}: the atoms repeat with no MODEL record, so each repeat is a model");
    }
    Ok(())
}

fn note_renamed(renamed: &[[CompactString; 2]], name: &str) {
    for pairs in renamed.chunk_by(|a, b| a[0] == b[0]) {
        let names: Vec<&str> = pairs.iter().map(|[_, new]| new.as_str()).collect();
        log::info!(
            "{name}: chain {} is {} molecules, parted by TER or by their numbers; after the first they are named {}",
            chain_label(&pairs[0][0]),
            pairs.len() + 1,
            list_chains(&names)
        );
    }
}

//! The models of a file, and the builders that every reader fills.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::assembly::Assemblies;
use super::notes::Note;
use crate::formats::paths::stem;
use crate::model::atoms::{Atom, Atoms, Group, Header};
use crate::model::limits::{MODELS, push, require_memory};
use crate::{Error, Result};

/// Everything that is kept of a structure file.
pub(in crate::formats) struct StructureEntry {
    /// None of them is empty.
    pub(super) models: Vec<Model>,
    pub(super) notes: Vec<Note>,
    pub(super) assemblies: Assemblies,
    /// The MODEL records are spelled as the original SEQUOIA spells them.
    pub(super) classic: bool,
    /// The kinds of record that say something of the atoms and were passed over, in words.
    pub(super) passed_over: BTreeSet<&'static str>,
}

pub(super) struct Model {
    /// The file's number, or the place in the file if the file's numbers are missing or repeat.
    pub(super) number: i32,
    pub(super) atoms: Arc<Atoms>,
    /// For each `REMARK GAP`, how many atoms come before it.
    pub(super) gaps: Vec<usize>,
}

impl StructureEntry {
    /// The models that have a chain to compare.
    pub(super) fn polymers(&self) -> Vec<&Model> {
        self.models.iter().filter(|model| !model.atoms.sites.is_empty()).collect()
    }

    /// Those with protein, if any has. Every model of a saved overlay is a member.
    pub(super) fn usual_models(&self) -> Vec<&Model> {
        let mut models = self.polymers();
        if self.notes.is_empty() && models.iter().any(|model| model.atoms.has_protein()) {
            models.retain(|model| model.atoms.has_protein());
        }
        models
    }

    /// The stem of the file's name, with the model's number if there are several.
    pub(super) fn title_of(&self, model: &Model, name: &str) -> String {
        let stem = stem(name);
        if self.models.len() > 1 {
            format!("{stem}_model{}", model.number)
        } else {
            stem.to_owned()
        }
    }
}

/// A model that is being read.
#[derive(Default)]
pub(super) struct ModelBuilder {
    pub(super) number: Option<i32>,
    pub(super) content: Atoms,
    pub(super) gaps: Vec<usize>,
}

impl ModelBuilder {
    pub(super) fn start_group(&mut self, group: Group) -> Result<()> {
        let start = self.content.atoms.len();
        push(&mut self.content.groups, Group { atoms: start..start, ..group })
    }

    /// Adds an atom to the group that was started last.
    #[inline(always)]
    pub(super) fn add_atom(&mut self, atom: Atom) -> Result<()> {
        if let Some(group) = self.content.groups.last_mut() {
            group.atoms.end += 1;
        }
        push(&mut self.content.atoms, atom)
    }

    /// A model of these groups, in the order given, with their tensors and the bonds among them.
    pub(super) fn with_groups(&self, groups: impl IntoIterator<Item = usize>) -> Result<Self> {
        Self::part_of(&self.content, groups, |_| true)
    }

    /// The same, with only those atoms of the groups that are wanted.
    pub(super) fn part_of(
        old: &Atoms,
        groups: impl IntoIterator<Item = usize>,
        is_wanted: impl Fn(&usize) -> bool,
    ) -> Result<Self> {
        let mut new = Self::default();
        new.content.header = Arc::clone(&old.header);
        let mut places = HashMap::new();
        for group in groups.into_iter().map(|index| &old.groups[index]) {
            new.start_group(group.clone())?;
            for index in group.atoms.clone().filter(&is_wanted) {
                let place = new.content.atoms.len();
                if let Some(tensor) = old.tensor_of(index) {
                    push(&mut new.content.tensors, (place, tensor))?;
                }
                if !old.bonds.is_empty() {
                    places.insert(index, place);
                }
                new.add_atom(old.atoms[index].clone())?;
            }
        }
        let moved = |[a, b]: &[usize; 2]| Some([*places.get(a)?, *places.get(b)?]);
        new.content.bonds = old.bonds.iter().filter_map(moved).collect();
        Ok(new)
    }

    /// The index of each serial number that only one atom has.
    pub(super) fn by_serial(&self) -> Result<HashMap<u32, Option<usize>>> {
        require_memory(64 * self.content.atoms.len())?;
        let mut places = HashMap::with_capacity(self.content.atoms.len());
        for (index, atom) in self.content.atoms.iter().enumerate() {
            places.entry(atom.serial).and_modify(|place| *place = None).or_insert(Some(index));
        }
        Ok(places)
    }
}

/// What a reader has gathered so far.
#[derive(Default)]
pub(super) struct EntryBuilder {
    pub(super) models: Vec<ModelBuilder>,
    pub(super) header: Header,
    pub(super) notes: Vec<Note>,
    pub(super) assemblies: Assemblies,
    pub(super) classic: bool,
    pub(super) passed_over: BTreeSet<&'static str>,
    /// The format lets chains go without names, and models without numbers.
    pub(super) loosely_labelled: bool,
}

impl EntryBuilder {
    pub(super) fn add_model(&mut self, model: ModelBuilder) -> Result<()> {
        if self.models.len() == MODELS {
            return Err(Error::new(format!("there are more models than the limit of {MODELS}")));
        }
        push(&mut self.models, model)
    }
}

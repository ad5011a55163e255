//! The molecules of a structure as mmCIF labels them, and the categories that list them.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use compact_str::{CompactString, format_compact};

use super::cif::{push_row, push_value, start_loop};
use super::mmcif_read::SEGMENT;
use super::seqres;
use crate::model::atoms::{Atoms, Group};
use crate::model::residue_names::{is_nucleotide, is_water};
use crate::{ResidueNumber, Structure};

/// A chain's polymer, its water, or its ligands of one name. Each is an entity with one instance.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Entity<'a> {
    chain: CompactString,
    kind: EntityKind<'a>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum EntityKind<'a> {
    Polymer {
        /// The place, from 0, name and number of each residue that has atoms.
        residues: Vec<(usize, &'a str, ResidueNumber)>,
        /// The whole sequence, if the file gave one that fits.
        whole: Option<&'a [CompactString]>,
    },
    Water,
    Ligand(&'a str),
}

/// What `_atom_site` says of a group, besides what the author called it.
#[derive(Clone, Copy, Default)]
pub(super) struct Label {
    /// Counted from 1.
    pub(super) entity: usize,
    /// The place in a polymer, counted from 1.
    pub(super) place: Option<usize>,
}

#[derive(Default)]
pub(super) struct Entities<'a> {
    list: Vec<Entity<'a>>,
    ids: HashMap<Entity<'a>, usize>,
    /// The chain's name that stands for a chain and segment, in order of first use.
    segments: Vec<[CompactString; 3]>,
    /// For each member, the label of each group.
    pub(super) labels: Vec<Vec<Label>>,
}

impl<'a> Entities<'a> {
    pub(super) fn of(structure: &'a Structure) -> Self {
        let models = || structure.members().iter().map(|member| &*member.atoms);
        let chains = models().flat_map(|model| model.groups.chunk_by(Group::same_chain));
        let mut taken: HashSet<CompactString> = chains.map(|run| run[0].chain.clone()).collect();
        let mut entities = Self::default();
        let mut names = HashMap::new();
        for model in models() {
            let mut own = HashMap::new();
            for key @ (chain, segment) in clashing_segments(model) {
                let name = names.entry(key).or_insert_with(|| {
                    let numbered = (2..).map(|number| format_compact!("{chain}{number}"));
                    let mut choices = std::iter::once(segment.into()).chain(numbered);
                    let name = choices.find(|name| !name.is_empty() && taken.insert(name.clone()));
                    let name = name.unwrap_or_default();
                    entities.segments.push([name.clone(), chain.into(), segment.into()]);
                    name
                });
                own.insert(key, name.clone());
            }
            entities.add_model(model, &own);
        }
        entities
    }

    /// The `auth_asym_id` of a group with this label.
    pub(super) fn chain(&self, label: Label) -> &str {
        &self.list[label.entity - 1].chain
    }

    fn id(&mut self, entity: Entity<'a>) -> usize {
        *self.ids.entry(entity).or_insert_with_key(|entity| {
            self.list.push(entity.clone());
            self.list.len()
        })
    }

    fn add_model(&mut self, model: &'a Atoms, renamed: &HashMap<(&str, &str), CompactString>) {
        let chain_of = |group: &Group| {
            let name = renamed.get(&(group.chain.as_str(), group.segment.as_str()));
            name.unwrap_or(&group.chain).clone()
        };
        let mut polymers: HashMap<CompactString, Vec<usize>> = HashMap::new();
        for (index, group) in model.groups.iter().enumerate().filter(|(_, group)| group.polymer) {
            polymers.entry(chain_of(group)).or_default().push(index);
        }
        let mut labels = vec![Label::default(); model.groups.len()];
        for (index, group) in model.groups.iter().enumerate() {
            let chain = chain_of(group);
            if !group.polymer {
                let kind = if is_water(&group.name) {
                    EntityKind::Water
                } else {
                    EntityKind::Ligand(&group.name)
                };
                labels[index].entity = self.id(Entity { chain, kind });
            } else if let Some(indices) = polymers.remove(&chain) {
                let (kind, places) = polymer(model, &chain, &indices);
                let entity = self.id(Entity { chain, kind });
                for (index, place) in indices.into_iter().zip(places) {
                    labels[index] = Label { entity, place: Some(place + 1) };
                }
            }
        }
        self.labels.push(labels);
    }

    pub(super) fn push_categories(&self, out: &mut String) {
        let all = || self.list.iter().zip(1_usize..);
        start_loop(out, "entity", ["id", "type"]);
        for (entity, id) in all() {
            let _ = match entity.kind {
                EntityKind::Polymer { .. } => writeln!(out, "{id} polymer"),
                EntityKind::Water => writeln!(out, "{id} water"),
                EntityKind::Ligand(_) => writeln!(out, "{id} non-polymer"),
            };
        }
        start_loop(out, "struct_asym", ["id", "entity_id"]);
        for (_, id) in all() {
            let _ = writeln!(out, "{} {id}", asym_id(id));
        }
        let [mut types, mut sequences, mut scheme] = [const { String::new() }; 3];
        for (entity, id) in all() {
            if let EntityKind::Polymer { residues, whole } = &entity.kind {
                push_row(&mut types, [&*id.to_string(), polymer_type(residues), &entity.chain]);
                for (name, number) in whole.unwrap_or_default().iter().zip(1..) {
                    let _ = write!(sequences, "{id} {number} ");
                    push_row(&mut sequences, [name.as_str()]);
                }
                push_scheme(&mut scheme, id, &entity.chain, residues, whole.unwrap_or_default());
            }
        }
        let mut segments = String::new();
        for names in &self.segments {
            push_row(&mut segments, names.iter().map(CompactString::as_str));
        }
        for (category, items, rows) in [
            ("entity_poly", "entity_id type pdbx_strand_id", types),
            ("entity_poly_seq", "entity_id num mon_id", sequences),
            ("pdbx_poly_seq_scheme", SCHEME_ITEMS, scheme),
            ("sequoia_segment", &SEGMENT.join(" "), segments),
        ] {
            if !rows.is_empty() {
                start_loop(out, category, items.split(' '));
                *out += &rows;
            }
        }
    }
}

/// The segments that use a residue number which their chain has used already. Other readers know a
/// residue by its chain and number, and would merge the two, so each needs a chain of its own.
fn clashing_segments(model: &Atoms) -> Vec<(&str, &str)> {
    let (mut owners, mut seen, mut clashing) = (HashMap::new(), HashSet::new(), Vec::new());
    if model.groups.iter().all(|group| group.segment.is_empty()) {
        return clashing;
    }
    for group in &model.groups {
        let key = (group.chain.as_str(), group.segment.as_str());
        let owner = *owners.entry((key.0, group.number)).or_insert(key.1);
        if owner != key.1 && seen.insert(key) {
            clashing.push(key);
        }
    }
    clashing
}

/// The polymer of these groups, and the place of each in it.
fn polymer<'a>(model: &'a Atoms, chain: &str, indices: &[usize]) -> (EntityKind<'a>, Vec<usize>) {
    let groups: Vec<&Group> = indices.iter().map(|&index| &model.groups[index]).collect();
    let positions: Vec<&[&Group]> = groups.chunk_by(|a, b| a.number == b.number).collect();
    let declared = model.header.sequences.get(chain).map(Vec::as_slice);
    let fitted = declared.and_then(|whole| seqres::places(whole, &positions));
    if declared.is_some() && fitted.is_none() {
        log::info!("the SEQRES of chain {chain} does not fit its atoms, and is left out");
    }
    let whole = declared.filter(|_| fitted.is_some());
    let places = fitted.unwrap_or_else(|| (0..positions.len()).collect());
    let placed = || positions.iter().zip(&places);
    let residues = placed().map(|(own, &place)| (place, own[0].name.as_str(), own[0].number));
    let each = placed().flat_map(|(own, &place)| std::iter::repeat_n(place, own.len()));
    (EntityKind::Polymer { residues: residues.collect(), whole }, each.collect())
}

fn polymer_type(residues: &[(usize, &str, ResidueNumber)]) -> &'static str {
    let bases = || residues.iter().map(|residue| residue.1).filter(|name| is_nucleotide(name));
    if 2 * bases().count() < residues.len() {
        "polypeptide(L)"
    } else if bases().any(|name| name.starts_with(['D', 'T'])) {
        "polydeoxyribonucleotide"
    } else {
        "polyribonucleotide"
    }
}

const SCHEME_ITEMS: &str = "asym_id entity_id seq_id mon_id ndb_seq_num pdb_seq_num auth_seq_num \
    pdb_mon_id auth_mon_id pdb_strand_id pdb_ins_code hetero";

/// A row for each place. DSSP finds the residues through this category, and not among the atoms.
fn push_scheme(
    out: &mut String,
    id: usize,
    chain: &str,
    residues: &[(usize, &str, ResidueNumber)],
    whole: &[CompactString],
) {
    let (asym, mut next, mut nearest) = (asym_id(id), residues.iter().peekable(), &residues[0]);
    for place in 0..residues.len().max(whole.len()) {
        let present = next.next_if(|residue| residue.0 == place);
        nearest = present.unwrap_or(nearest);
        // A residue with no atoms is numbered on from its neighbour.
        let number = i64::from(nearest.2.number) + place as i64 - nearest.0 as i64;
        let (name, author, code) = match present {
            Some((_, name, own)) => (*name, number.to_string(), own.insertion.map(String::from)),
            None => (whole.get(place).map_or("", CompactString::as_str), "?".to_owned(), None),
        };
        let _ = write!(out, "{asym} {id} {} ", place + 1);
        push_value(out, name, "''");
        let _ = write!(out, "{} {number} {author} ", place + 1);
        for _ in 0..2 {
            push_value(out, present.map_or("", |_| name), "?");
        }
        push_value(out, chain, "' '");
        push_value(out, &code.unwrap_or_default(), ".");
        *out += "n\n";
    }
}

/// A, B ... Z, AA, BA and so on, as the wwPDB counts from 1.
pub(super) fn asym_id(mut entity: usize) -> String {
    let mut label = String::new();
    while entity > 0 {
        label.push(char::from(b'A' + ((entity - 1) % 26) as u8));
        entity = (entity - 1) / 26;
    }
    label
}

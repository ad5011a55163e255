//! Reading mmCIF. Chains and numbers are the author's; the labels stand in where those are missing.

use std::collections::HashMap;

use compact_str::CompactString;

use super::cif::{Category, CifReader};
use super::models::{EntryBuilder, ModelBuilder, StructureEntry};
use super::notes::Note;
use super::numbers::{coordinate, decimal_or};
use crate::formats::text::{excerpt, starts_with_any_case};
use crate::model::atoms::{Atom, AtomName, Crystal, FullSequences, Group};
use crate::model::elements;
use crate::model::limits::{out_of_memory, push, require_memory};
use crate::model::residue_names::{is_nucleotide, standard_letter};
use crate::{Error, ResidueNumber, Result};

pub(super) const CELL: [&str; 6] =
    ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];
pub(super) const TENSOR: [&str; 6] =
    ["U[1][1]", "U[2][2]", "U[3][3]", "U[1][2]", "U[1][3]", "U[2][3]"];
pub(super) const NOTE: [&str; 3] = ["model", "key", "value"];
/// The chain and segment that SEQUOIA wrote as a chain of its own.
pub(super) const SEGMENT: [&str; 3] = ["auth_asym_id", "chain", "segment"];

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    (starts_with_any_case(line, "data_") && !line.contains(' '))
        || starts_with_any_case(line, "_atom_site.")
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<StructureEntry> {
    let mut builder = read_from(text, 0)?;
    // A text field in the header that lacks its closing `;` swallows the atoms. Start again at them.
    if builder.models.is_empty()
        && let Some(start) =
            text.find("\n_atom_site.").and_then(|atoms| text[..atoms].rfind("loop_"))
    {
        builder = read_from(text, start)?;
    }
    builder.header.long_names = true;
    builder.finish(name)
}

/// What one `data_` block says of its own atoms. Others may follow it: restraints, or joined files.
#[derive(Default)]
struct DataBlock<'a> {
    number: usize,
    /// Its first model's place among those of the file.
    first_model: usize,
    cell: Option<[f64; 6]>,
    space_group: &'a str,
    tensors: HashMap<u32, [f64; 6]>,
    /// The residue names of each entity, with the number of the last.
    sequences: HashMap<&'a str, (Vec<CompactString>, &'a str)>,
    entities: ChainEntities<'a>,
    segments: HashMap<&'a str, [&'a str; 2]>,
}

/// The polymer entity of each of the author's chains; `None` if it has several.
type ChainEntities<'a> = HashMap<&'a str, Option<&'a str>>;

fn read_from(text: &str, offset: usize) -> Result<EntryBuilder> {
    let mut reader = CifReader::new(text, offset);
    let (mut builder, mut block) = (EntryBuilder::default(), DataBlock::default());
    while let Some(table) = reader.table() {
        if table.block() != block.number {
            block.apply(&mut builder)?;
            block = DataBlock {
                number: table.block(),
                first_model: builder.models.len(),
                ..DataBlock::default()
            };
        }
        let category = table.name();
        builder.passed_over.extend(match category.as_str() {
            "_struct_conn" => Some("disulfides and links"),
            "_struct_ncs_oper" => Some("NCS operators"),
            "_struct_conf" | "_struct_sheet_range" => Some("secondary structure"),
            _ => None,
        });
        // A fault in any table but the atoms' costs only the rest of that table.
        let _ = match category.as_str() {
            "_atom_site" => Ok(read_atoms(table, &mut builder, &mut block.entities)?),
            "_atom_site_anisotrop" => read_tensors(table, &mut block.tensors),
            "_cell" => for_each(table, CELL, |values| block.cell = numbers(values)),
            "_symmetry" | "_space_group" => {
                for_each(table, ["space_group_name_H-M", "name_H-M_alt"], |[old, new]| {
                    block.space_group = either(old, either(block.space_group, new));
                })
            }
            "_entity_poly_seq" => {
                for_each(table, ["entity_id", "num", "mon_id"], |[entity, number, name]| {
                    let (names, last) = block.sequences.entry(entity).or_default();
                    // Alternative residue types share a number.
                    if std::mem::replace(last, number) != number {
                        names.push(name.into());
                    }
                })
            }
            "_pdbx_struct_mod_residue" => for_each(
                table,
                ["label_comp_id", "auth_comp_id", "parent_comp_id"],
                |[label, author, parent]| {
                    builder.header.parents.insert(either(author, label).into(), parent.into());
                },
            ),
            "_pdbx_struct_assembly_gen" => builder.assemblies.add_parts(table),
            "_pdbx_struct_oper_list" => builder.assemblies.add_operators(table),
            "_sequoia_note" => {
                for_each(table, NOTE, |words| builder.notes.extend(Note::from_words(words)))
            }
            "_sequoia_segment" => for_each(table, SEGMENT, |[written, chain, segment]| {
                block.segments.insert(written, [chain, segment]);
            }),
            _ => Ok(()),
        };
    }
    block.apply(&mut builder)?;
    Ok(builder)
}

impl DataBlock<'_> {
    fn apply(&self, builder: &mut EntryBuilder) -> Result<()> {
        let models = &mut builder.models[self.first_model..];
        if models.is_empty() {
            return Ok(());
        }
        for model in models.iter_mut().map(|model| &mut model.content) {
            if !self.tensors.is_empty() {
                for (index, atom) in model.atoms.iter().enumerate() {
                    if let Some(&tensor) = self.tensors.get(&atom.serial) {
                        push(&mut model.tensors, (index, tensor))?;
                    }
                }
            }
            for group in model.groups.iter_mut().filter(|_| !self.segments.is_empty()) {
                if let Some(&[chain, segment]) = self.segments.get(group.chain.as_str()) {
                    (group.chain, group.segment) = (chain.into(), segment.into());
                }
            }
        }
        let crystal = self.cell.map(|cell| Crystal { cell, space_group: self.space_group.into() });
        let sequences = self.full_sequences()?;
        // The header serves every model, so joined files keep only what they agree on.
        let (header, is_first) = (&mut builder.header, self.first_model == 0);
        header.crystal = crystal.filter(|own| is_first || header.crystal.as_ref() == Some(own));
        let agree = is_first || header.sequences == sequences;
        header.sequences = if agree { sequences } else { FullSequences::new() };
        Ok(())
    }

    fn full_sequences(&self) -> Result<FullSequences> {
        let known = self
            .entities
            .iter()
            .filter_map(|(&chain, &entity)| Some((chain, &self.sequences.get(entity?)?.0)));
        let count: usize = known.clone().map(|(_, names)| names.len()).sum();
        require_memory(count * size_of::<CompactString>())?;
        Ok(known.map(|(chain, names)| (chain.trim_ascii().into(), names.clone())).collect())
    }
}

fn for_each<'a, const N: usize>(
    table: Category<'_, 'a>,
    items: [&str; N],
    mut take: impl FnMut([&'a str; N]),
) -> Result<()> {
    let columns = items.map(|item| table.column(item));
    table.for_each_row(|row| {
        take(columns.map(|column| row[column]));
        Ok(())
    })
}

fn numbers(values: [&str; 6]) -> Option<[f64; 6]> {
    let numbers = values.map(coordinate);
    numbers.iter().all(Option::is_some).then(|| numbers.map(Option::unwrap_or_default))
}

fn either<'a>(author: &'a str, label: &'a str) -> &'a str {
    if author.is_empty() { label } else { author }
}

fn read_tensors(table: Category<'_, '_>, tensors: &mut HashMap<u32, [f64; 6]>) -> Result<()> {
    let (id, columns) = (table.column("id"), TENSOR.map(|item| table.column(item)));
    table.for_each_row(|row| {
        tensors.try_reserve(1).map_err(|_| out_of_memory())?;
        let serial = row[id].parse().ok().filter(|&serial| serial > 0);
        tensors.extend(serial.zip(numbers(columns.map(|column| row[column]))));
        Ok(())
    })
}

/// The items that say which group an atom is in.
const GROUP_ITEMS: [&str; 9] = [
    "label_seq_id",
    "auth_seq_id",
    "pdbx_PDB_ins_code",
    "label_comp_id",
    "auth_comp_id",
    "label_asym_id",
    "auth_asym_id",
    "group_PDB",
    "pdbx_PDB_model_num",
];

fn read_atoms<'a>(
    table: Category<'_, 'a>,
    builder: &mut EntryBuilder,
    entities: &mut ChainEntities<'a>,
) -> Result<()> {
    let needed: [&[&str]; 5] = [
        &["Cartn_x"],
        &["Cartn_y"],
        &["Cartn_z"],
        &["label_atom_id", "auth_atom_id"],
        &["label_comp_id", "auth_comp_id"],
    ];
    if let Some(items) = needed.iter().find(|items| !items.iter().any(|item| table.has(item))) {
        return Err(Error::new(format!("the atoms have no column _atom_site.{}", items[0])));
    }
    let group_columns = GROUP_ITEMS.map(|item| table.column(item));
    let axes = ["Cartn_x", "Cartn_y", "Cartn_z"].map(|item| table.column(item));
    let [id, symbol, label, author, alternate, occupancy, b_factor, charge] = [
        "id",
        "type_symbol",
        "label_atom_id",
        "auth_atom_id",
        "label_alt_id",
        "occupancy",
        "B_iso_or_equiv",
        "pdbx_formal_charge",
    ]
    .map(|item| table.column(item));
    let (entity, mut last_polymer) = (table.column("label_entity_id"), None);
    let first_model = builder.models.len();
    let (mut places, mut current) = (HashMap::new(), 0);
    let mut group_key: Option<[&str; 9]> = None;
    table.for_each_row(|row| {
        let [Some(x), Some(y), Some(z)] = axes.map(|axis| coordinate(row[axis])) else {
            let values = excerpt(&axes.map(|axis| either(row[axis], "?")).join(" "));
            return Err(Error::new(format!("cannot read '{values}' as an atom's coordinates"))
                .with_hint("this row, or one above it, may have too few or too many values"));
        };
        let key = group_columns.map(|column| row[column]);
        if !group_key.is_some_and(|last| last.iter().zip(key).all(|(a, b)| a.bytes().eq(b.bytes())))
        {
            let [place, .., label_chain, chain, _, model] = key;
            let polymer = (either(chain, label_chain), row[entity]);
            if !place.is_empty() && last_polymer.replace(polymer) != Some(polymer) {
                let known = entities.entry(polymer.0).or_insert(Some(polymer.1));
                *known = known.filter(|&known| known == polymer.1);
            }
            if group_key.is_none_or(|[.., last]| last != model) {
                current = *places.entry(model).or_insert(builder.models.len());
                if current == builder.models.len() {
                    builder.add_model(ModelBuilder {
                        number: model.parse().ok(),
                        ..ModelBuilder::default()
                    })?;
                }
            }
            let group = group(key)?;
            if current == 0 {
                builder.assemblies.label(&group, label_chain)?;
            }
            builder.models[current].start_group(group)?;
            group_key = Some(key);
        }
        builder.models[current].add_atom(Atom {
            name: atom_name(either(row[author], row[label]).trim_ascii())?,
            position: [x, y, z],
            occupancy: decimal_or(row[occupancy], 1.0),
            b_factor: decimal_or(row[b_factor], 0.0),
            serial: row[id].parse().unwrap_or(0),
            element: elements::parse(row[symbol]),
            alternate: row[alternate].bytes().next().filter(u8::is_ascii_graphic).unwrap_or(b' '),
            charge: row[charge].parse().unwrap_or(0),
        })
    })?;
    for groups in builder.models[first_model..].iter_mut().map(|model| &mut model.content.groups) {
        // A program that never fills `label_seq_id` says nothing by leaving it out.
        if groups.iter().all(|group| group.detached) {
            groups.iter_mut().for_each(|group| group.detached = false);
        }
    }
    Ok(())
}

fn atom_name(name: &str) -> Result<AtomName> {
    let fault =
        || format!("the atom name '{}' is longer than the limit of 8 characters", excerpt(name));
    AtomName::new(name).ok_or_else(|| Error::new(fault()))
}

fn group(key: [&str; 9]) -> Result<Group> {
    let [label_number, number, code, label_name, name, label_chain, chain, record, _] = key;
    let name = either(name, label_name).trim_ascii();
    let typed = either(either(number, label_number), "0");
    let fault = || Error::new(format!("'{}' is not a residue number", excerpt(typed)));
    let mut number = ResidueNumber::parse(typed).ok_or_else(fault)?;
    number.insertion = code.trim_ascii().chars().next().or(number.insertion);
    Ok(Group {
        chain: either(chain, label_chain).trim_ascii().into(),
        name: name.into(),
        number,
        hetero: match record {
            "" => standard_letter(name).is_none() && !is_nucleotide(name),
            record => record.starts_with(['H', 'h']),
        },
        detached: label_number.is_empty(),
        ..Group::default()
    })
}

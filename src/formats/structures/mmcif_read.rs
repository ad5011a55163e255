//! Reading mmCIF. Chains and numbers are the author's; the labels stand in where those are missing.

use std::collections::HashMap;

use super::cif::{Category, Reader};
use super::elements;
use super::models::{Entry, EntryBuilder, ModelBuilder};
use super::notes::Note;
use super::numbers::{coordinate, decimal_or};
use crate::formats::text::{excerpt, starts_with_any_case};
use crate::model::atoms::{Atom, AtomName, Crystal, Group};
use crate::model::limits::{out_of_memory, push};
use crate::model::residue_names::{is_nucleotide, standard_letter};
use crate::{Error, ResidueNumber, Result};

pub(super) const CELL: [&str; 6] =
    ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];
pub(super) const TENSOR: [&str; 6] =
    ["U[1][1]", "U[2][2]", "U[3][3]", "U[1][2]", "U[1][3]", "U[2][3]"];
pub(super) const NOTE: [&str; 3] = ["model", "key", "value"];

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    (starts_with_any_case(line, "data_") && !line.contains(' '))
        || starts_with_any_case(line, "_atom_site.")
}

pub(in crate::formats) fn read(text: &str, _name: &str) -> Result<Entry> {
    let mut builder = read_from(text, 0)?;
    // A text field in the header that lacks its closing `;` swallows the atoms. Start again at them.
    if builder.models.is_empty()
        && let Some(start) =
            text.find("\n_atom_site.").and_then(|atoms| text[..atoms].rfind("loop_"))
    {
        builder = read_from(text, start)?;
    }
    builder.finish()
}

fn read_from(text: &str, offset: usize) -> Result<EntryBuilder> {
    let mut reader = Reader::new(text, offset);
    let mut builder = EntryBuilder::default();
    let (mut cell, mut space_group, mut tensors) = (None, "", HashMap::new());
    while let Some(table) = reader.table() {
        // A fault in any table but the atoms' costs only the rest of that table.
        let _ = match table.name().as_str() {
            "_atom_site" => Ok(read_atoms(table, &mut builder)?),
            "_atom_site_anisotrop" => read_tensors(table, &mut tensors),
            "_cell" => for_each(table, CELL, |values| cell = numbers(values)),
            "_symmetry" => for_each(table, ["space_group_name_H-M"], |[name]| space_group = name),
            "_pdbx_struct_mod_residue" => for_each(
                table,
                ["label_comp_id", "auth_comp_id", "parent_comp_id"],
                |[label, author, parent]| {
                    builder.header.parents.insert(either(author, label).into(), parent.into());
                },
            ),
            "_sequoia_note" => {
                for_each(table, NOTE, |words| builder.notes.extend(Note::from_words(words)))
            }
            _ => Ok(()),
        };
    }
    // Each block of a joined file has its own lattice, and numbers its atoms afresh.
    if reader.blocks <= 1 {
        builder.header.crystal = cell.map(|cell| Crystal { cell, space_group: space_group.into() });
        for model in builder
            .models
            .iter_mut()
            .filter(|_| !tensors.is_empty())
            .map(|model| &mut model.content)
        {
            for (index, atom) in model.atoms.iter().enumerate() {
                if let Some(&tensor) = tensors.get(&atom.serial) {
                    push(&mut model.tensors, (index, tensor))?;
                }
            }
        }
    }
    Ok(builder)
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

fn read_atoms(table: Category<'_, '_>, builder: &mut EntryBuilder) -> Result<()> {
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
            let [.., model] = key;
            if group_key.is_none_or(|[.., last]| last != model) {
                current = *places.entry(model).or_insert(builder.models.len());
                if current == builder.models.len() {
                    builder.add_model(ModelBuilder {
                        number: model.parse().ok(),
                        ..ModelBuilder::default()
                    })?;
                }
            }
            builder.models[current].start_group(group(key)?)?;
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

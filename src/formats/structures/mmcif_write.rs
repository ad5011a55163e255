//! Writing mmCIF, which has room for any name and number.

use std::fmt::Write;

use super::cif::{push_row, push_value, start_loop};
use super::entities::{Entities, asym_id};
use super::mmcif_read::{CELL, NOTE, TENSOR};
use super::numbers::push_fixed;
use super::{overlay, transformed};
use crate::model::atoms::Group;
use crate::model::elements;
use crate::{Member, Result, Structure, Transform};

/// In the order of the wwPDB's files, which some readers take for granted.
const ATOM_ITEMS: &str = "group_PDB id type_symbol label_atom_id label_alt_id label_comp_id \
    label_asym_id label_entity_id label_seq_id pdbx_PDB_ins_code Cartn_x Cartn_y Cartn_z occupancy \
    B_iso_or_equiv pdbx_formal_charge auth_seq_id auth_comp_id auth_asym_id auth_atom_id \
    pdbx_PDB_model_num";

pub(in crate::formats) fn write(structure: &Structure) -> Result<String> {
    let mut out = transformed::text_for(structure)?;
    out += "data_sequoia\n#\n_entry.id sequoia\n";
    push_header(&mut out, structure);
    let entities = Entities::of(structure);
    entities.push_categories(&mut out);
    start_loop(&mut out, "atom_site", ATOM_ITEMS.split(' '));
    let mut atoms_before = 0;
    for (member, model) in structure.members().iter().zip(1..) {
        push_model(&mut out, member, model, atoms_before, &entities)?;
        atoms_before += member.atoms.atoms.len();
    }
    push_tensors(&mut out, structure);
    Ok(out + "#\n")
}

fn push_header(out: &mut String, structure: &Structure) {
    if let Some(crystal) = transformed::crystal(structure) {
        *out += "#\n_cell.entry_id sequoia\n";
        for (item, value) in CELL.iter().zip(crystal.cell) {
            let _ = writeln!(out, "_cell.{item} {value}");
        }
        *out += "#\n_symmetry.entry_id sequoia\n_symmetry.space_group_name_H-M ";
        push_row(out, [crystal.space_group.as_str()]);
    }
    for (index, note) in overlay::notes(structure).iter().enumerate() {
        if index == 0 {
            start_loop(out, "sequoia_note", NOTE);
        }
        push_row(out, [&note.model.to_string(), &note.key, &note.value].map(String::as_str));
    }
    for (id, (group, parent)) in (1..).zip(transformed::modified(structure)) {
        if id == 1 {
            let items = [
                "id",
                "auth_seq_id",
                "PDB_ins_code",
                "auth_asym_id",
                "label_comp_id",
                "auth_comp_id",
                "parent_comp_id",
            ];
            start_loop(out, "pdbx_struct_mod_residue", items);
        }
        let _ = write!(out, "{id} {} ", group.number.number);
        push_row(out, [&insertion_code(group), &*group.chain, &group.name, &group.name, parent]);
    }
}

fn insertion_code(group: &Group) -> String {
    group.number.insertion.map(String::from).unwrap_or_default()
}

fn push_model(
    out: &mut String,
    member: &Member,
    model: usize,
    atoms_before: usize,
    entities: &Entities<'_>,
) -> Result<()> {
    let unmoved = member.placement == Transform::default();
    for (group, &label) in member.atoms.groups.iter().zip(&entities.labels[model - 1]) {
        let (mut labels, mut authors) = (String::new(), format!("{} ", group.number.number));
        push_value(&mut labels, &group.name, "''");
        let _ = write!(labels, "{} {} ", asym_id(label.entity), label.entity);
        push_value(
            &mut labels,
            &label.place.map(|place| place.to_string()).unwrap_or_default(),
            ".",
        );
        push_value(&mut labels, &insertion_code(group), "?");
        push_value(&mut authors, &group.name, "''");
        push_value(&mut authors, entities.chain(label), "' '");
        for index in group.atoms.clone() {
            let atom = &member.atoms.atoms[index];
            let _ = write!(
                out,
                "{} {} ",
                if group.hetero { "HETATM" } else { "ATOM" },
                atoms_before + index + 1
            );
            push_value(out, elements::symbol(atom, group), "X");
            push_value(out, atom.name.as_str(), "''");
            push_value(out, char::from(atom.alternate).encode_utf8(&mut [0; 4]).trim(), ".");
            *out += &labels;
            for value in transformed::position(member, atom)? {
                // Coordinates that have not moved keep every digit that their file gave.
                if unmoved && (value * 1e3).round() / 1e3 != value {
                    let _ = write!(out, "{value}");
                } else {
                    push_fixed(out, value, 3, 0);
                }
                out.push(' ');
            }
            let _ = match atom.charge {
                0 => write!(out, "{:?} {:?} ? {authors}", atom.occupancy, atom.b_factor),
                charge => {
                    write!(out, "{:?} {:?} {charge} {authors}", atom.occupancy, atom.b_factor)
                }
            };
            push_value(out, atom.name.as_str(), "''");
            let _ = writeln!(out, "{model}");
        }
    }
    Ok(())
}

fn push_tensors(out: &mut String, structure: &Structure) {
    if structure.members().iter().any(|member| !member.atoms.tensors.is_empty()) {
        start_loop(out, "atom_site_anisotrop", ["id", "type_symbol"].into_iter().chain(TENSOR));
    }
    let atoms = structure.members().iter().flat_map(|member| {
        let groups = member.atoms.groups.iter();
        groups.flat_map(move |group| group.atoms.clone().map(move |atom| (member, group, atom)))
    });
    for (id, (member, group, atom)) in (1_usize..).zip(atoms) {
        if let Some(tensor) = transformed::tensor(member, atom) {
            let _ = write!(out, "{id} ");
            push_value(out, elements::symbol(&member.atoms.atoms[atom], group), "X");
            for value in tensor {
                push_fixed(out, value, 4, 0);
                out.push(' ');
            }
            out.push('\n');
        }
    }
}

//! Writing PDB files. What does not fit its columns is refused, never cut.

use std::fmt::{Display, Write};

use super::numbers::{push_fixed, push_hybrid36};
use super::{overlay, seqres, transformed};
use crate::model::atoms::{Atom, Group, Header};
use crate::model::elements;
use crate::{Error, Member, Result, Structure};

pub(in crate::formats) fn write(structure: &Structure) -> Result<String> {
    let mut out = transformed::text_for(structure)?;
    // DSSP knows a PDB file by this record.
    let _ = writeln!(out, "{:80}", "HEADER");
    for note in overlay::notes(structure) {
        let _ = writeln!(out, "{}", note.to_remark());
    }
    seqres::push_records(&mut out, structure);
    for (group, parent) in transformed::modified(structure) {
        let _ = write!(out, "MODRES      {:>3} {:1} ", group.name, group.chain);
        push_number(&mut out, group)?;
        let _ = writeln!(out, " {parent:>3}");
    }
    if let Some(crystal) = transformed::crystal(structure) {
        let ([a, b, c, alpha, beta, gamma], group) = (crystal.cell, &crystal.space_group);
        let line =
            format!("CRYST1{a:9.3}{b:9.3}{c:9.3}{alpha:7.2}{beta:7.2}{gamma:7.2} {group:11}\n");
        // A cell that overflows its columns would be misread, and the atoms do not need it.
        if line.len() == 67 {
            out += &line;
        }
    }
    if let [member] = structure.members() {
        let serials = push_model(&mut out, member)?;
        push_bonds(&mut out, &member.atoms.bonds, &serials);
    } else {
        // CONECT records would apply to every model alike, so an overlay has none.
        for (member, number) in structure.members().iter().zip(1..) {
            let _ = writeln!(out, "MODEL {number:8}");
            push_model(&mut out, member)?;
            out += "ENDMDL\n";
        }
    }
    let _ = writeln!(out, "{:80}", "END");
    let mut groups = structure.members().iter().flat_map(|member| &member.atoms.groups);
    if let Some(long) = groups.find(|group| group.name.len() > 3) {
        log::warn!(
            "residue names such as {} fill column 21, as CHARMM and GROMACS write them; other programs read that as the chain, so give those mmCIF",
            long.name
        );
    }
    Ok(out)
}

fn require(fits: bool, what: &str, value: impl Display) -> Result<()> {
    if fits {
        return Ok(());
    }
    Err(Error::new(format!("the {what} {value} does not fit the columns of a PDB file"))
        .with_hint("write mmCIF instead, with a name that ends in .cif"))
}

fn require_text(text: &str, width: usize, what: &str) -> Result<()> {
    let plain = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    require(plain && text.len() <= width, what, text.escape_debug())
}

fn push_number(out: &mut String, group: &Group) -> Result<()> {
    let code = group.number.insertion.unwrap_or(' ');
    let fits =
        push_hybrid36(out, group.number.number, 4) && code.is_ascii() && !code.is_ascii_digit();
    out.push(code);
    require(fits, "residue number", group.number)
}

/// Columns 18 to 27. Only a name from a force field's own file may take the spare column 21.
fn residue_columns(group: &Group, header: &Header) -> Result<String> {
    require_text(&group.name, if header.long_names { 3 } else { 4 }, "residue name")?;
    require_text(&group.chain, 1, "chain name")?;
    let mut columns = format!("{:4}{:1}", format!("{:>3}", group.name), group.chain);
    push_number(&mut columns, group)?;
    Ok(columns)
}

/// Returns the serial number that each atom was given.
fn push_model(out: &mut String, member: &Member) -> Result<Vec<i32>> {
    let model = &member.atoms;
    let mut serials = Vec::with_capacity(model.atoms.len());
    let mut serial = 0;
    let mut start_record = |out: &mut String, record: &str| {
        serial += 1;
        *out += record;
        require(push_hybrid36(out, serial, 5), "atom number", serial).map(|()| serial)
    };
    for chain in model.groups.chunk_by(Group::same_chain) {
        let polymer_end = chain.iter().rposition(|group| group.polymer);
        for (place, group) in chain.iter().enumerate() {
            let residue = residue_columns(group, &model.header)?;
            for index in group.atoms.clone() {
                let start = out.len();
                serials.push(start_record(out, if group.hetero { "HETATM" } else { "ATOM  " })?);
                push_atom(out, member, &model.atoms[index], group, &residue)?;
                if let Some(tensor) = transformed::tensor(member, index) {
                    push_tensor(out, start, tensor)?;
                }
            }
            if group.terminated || polymer_end == Some(place) {
                start_record(out, "TER   ")?;
                let _ = writeln!(out, "      {residue:63}");
            }
        }
    }
    Ok(serials)
}

/// Columns 12 to 80.
fn push_atom(
    out: &mut String,
    member: &Member,
    atom: &Atom,
    group: &Group,
    residue: &str,
) -> Result<()> {
    let name = atom.name.as_str();
    require_text(name, 4, "atom name")?;
    let element = elements::symbol(atom, group);
    // A one-letter element stands in column 14, which is what tells a C-alpha from calcium.
    let flush =
        name.len() == 4 || element.len() == 2 || name.starts_with(|c: char| c.is_ascii_digit());
    let (indent, width) = if flush { (" ", 4) } else { ("  ", 3) };
    let _ = write!(out, "{indent}{:width$}{}{residue}   ", name, char::from(atom.alternate));
    for value in transformed::position(member, atom)? {
        require(push_fixed(out, value, 3, 8), "coordinate", format_args!("{value:.3}"))?;
    }
    for (value, what) in [(atom.occupancy, "occupancy"), (atom.b_factor, "B factor")] {
        let places = if (-99.99..=999.99).contains(&value) { 2 } else { 1 };
        require(push_fixed(out, value.into(), places, 6), what, value)?;
    }
    let _ = write!(out, "      {:4}{element:>2}", group.segment);
    require(atom.charge.unsigned_abs() < 10, "charge", atom.charge)?;
    let _ = match atom.charge {
        0 => writeln!(out, "  "),
        charge => writeln!(out, "{}{}", charge.abs(), if charge > 0 { '+' } else { '-' }),
    };
    Ok(())
}

/// An ANISOU record repeats both ends of the atom's line, which begins at `start`.
fn push_tensor(out: &mut String, start: usize, tensor: [f64; 6]) -> Result<()> {
    let end = out.len();
    *out += "ANISOU";
    out.extend_from_within(start + 6..start + 28);
    for value in tensor {
        require(push_fixed(out, value * 1e4, 0, 7), "displacement", value)?;
    }
    out.extend_from_within(start + 70..end);
    Ok(())
}

fn push_bonds(out: &mut String, bonds: &[[usize; 2]], serials: &[i32]) {
    for record in bonds.chunk_by(|a, b| a[0] == b[0]).flat_map(|partners| partners.chunks(4)) {
        *out += "CONECT";
        for atom in std::iter::once(record[0][0]).chain(record.iter().map(|bond| bond[1])) {
            push_hybrid36(out, serials[atom], 5);
        }
        out.push('\n');
    }
}

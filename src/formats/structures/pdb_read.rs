//! Reading PDB files. Only a coordinate line can be an error; any other is used or passed over.

use std::ops::Range;

use super::models::{EntryBuilder, ModelBuilder, StructureEntry};
use super::notes::Note;
use super::numbers::{coordinate, decimal_or, from_hybrid36, serial, usual_column};
use super::pdb_free_format::free_format_atom;
use super::{seqres, unnamed_chains, wide_chains};
use crate::formats::text::{excerpt, numbered_lines};
use crate::model::atoms::{Atom, AtomName, Crystal, Group};
use crate::model::elements;
use crate::model::limits::push;
use crate::{Error, Point, ResidueNumber, Result};

/// Whether a file that starts with this line has a PDB header, whose free text may hold anything.
pub(in crate::formats) fn starts_header(line: &str) -> bool {
    matches!(
        line.split_whitespace().next(),
        Some("HEADER" | "REMARK" | "TITLE" | "CRYST1" | "COMPND")
    )
}

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    is_atom_record(line)
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<StructureEntry> {
    let mut reader = PdbReader::default();
    // Spares a small file the copying of a growing list.
    reader.model.content.atoms.reserve((text.len() / 66).min(10_000));
    for (number, line) in numbered_lines(text) {
        reader.line(line.trim_ascii_start()).map_err(|error| error.at_line(number))?;
    }
    reader.finish(name)
}

/// Whether this is ATOM or HETATM and a serial number, which may run into the name of the record.
fn is_atom_record(line: &str) -> bool {
    let numbered =
        |rest: &str| rest.trim_ascii_start().starts_with(|c: char| c.is_ascii_digit() || c == '*');
    let rest = line.strip_prefix("ATOM").or_else(|| line.strip_prefix("HETATM"));
    rest.is_some_and(|rest| numbered(rest) || fixed_position(line).is_some())
}

#[derive(Default)]
struct PdbReader<'a> {
    builder: EntryBuilder,
    model: ModelBuilder,
    /// The columns that name the current group, so that they are parsed only when they change.
    group_key: Option<(bool, &'a str)>,
    /// The groups of this model that fill both column 21 and the chain's.
    in_column_21: Vec<usize>,
    /// Files were joined, so no SEQRES holds for every model.
    has_several_headers: bool,
    bonds: Vec<[u32; 2]>,
}

/// The columns without their padding; as much of them as a short line has.
#[inline(always)]
fn field(line: &str, columns: Range<usize>) -> &str {
    line.get(columns.start..columns.end.min(line.len())).unwrap_or("").trim_ascii()
}

impl<'a> PdbReader<'a> {
    fn line(&mut self, line: &'a str) -> Result<()> {
        if line.starts_with("ATOM") || line.starts_with("HETATM") {
            return self.atom(line);
        }
        let name_end =
            line.bytes().position(|byte| !byte.is_ascii_uppercase()).unwrap_or(line.len());
        let (record, rest) = line.split_at(name_end);
        match record {
            "TER" => {
                self.group_key = None;
                if let Some(group) = self.model.content.groups.last_mut() {
                    group.terminated = true;
                }
            }
            "MODEL" => {
                self.end_model()?;
                self.model.number =
                    rest.split_whitespace().next().and_then(|number| number.parse().ok());
                self.builder.classic |= rest.trim_end() == " 1";
            }
            "ENDMDL" | "END" => self.end_model()?,
            "REMARK" if rest.trim() == "GAP" => {
                push(&mut self.model.gaps, self.model.content.atoms.len())?
            }
            "REMARK" if rest.starts_with(" 350") => self.builder.assemblies.add_remark(&rest[4..]),
            "REMARK" => self.builder.notes.extend(Note::from_remark(line)),
            "MODRES" => {
                self.builder
                    .header
                    .parents
                    .insert(field(line, 12..15).into(), field(line, 24..27).into());
            }
            "SEQRES" => {
                let is_new = seqres::add_record(&mut self.builder.header.sequences, line);
                self.has_several_headers |= !is_new || !self.builder.models.is_empty();
            }
            "SSBOND" => _ = self.builder.passed_over.insert("disulfides"),
            "LINK" | "LINKR" => _ = self.builder.passed_over.insert("links"),
            "MTRIX" => _ = self.builder.passed_over.insert("NCS operators"),
            "HELIX" | "SHEET" => _ = self.builder.passed_over.insert("secondary structure"),
            "CRYST" => self.builder.header.crystal = crystal(line),
            _ if record.starts_with("ANISOU") => self.tensor(line)?,
            _ if record.starts_with("CONECT") => {
                let serial = |start| serial(field(line, start..start + 5));
                for partner in
                    [11, 16, 21, 26].map(serial).into_iter().filter(|&partner| partner > 0)
                {
                    push(&mut self.bonds, [serial(6), partner])?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn atom(&mut self, line: &'a str) -> Result<()> {
        let Some(position) = fixed_position(line) else {
            return self.loose_atom(line);
        };
        let tail = tail_of(line);
        let key = (line.starts_with('H'), line.get(17..27).unwrap_or(""));
        if self.group_key != Some(key) {
            let (name, chain) = (field(line, 17..21), field(line, 21..22));
            if !chain.is_empty() && !field(line, 20..21).is_empty() {
                push(&mut self.in_column_21, self.model.content.groups.len())?;
            }
            let number = self.residue_number(line)?;
            self.start_group(line, name, chain, field(tail, 0..4), number)?;
            self.group_key = Some(key);
        }
        let alternate = line.as_bytes()[16];
        let column_or = |start, usual| match usual_column::<6, 2>(line, start) {
            Some(value) => value as f32,
            None => decimal_or(field(line, start..start + 6), usual),
        };
        self.model.add_atom(Atom {
            name: AtomName::new(field(line, 12..16)).unwrap_or_default(),
            position,
            occupancy: column_or(54, 1.0),
            b_factor: column_or(60, 0.0),
            serial: usual_column::<5, 0>(line, 6)
                .map_or_else(|| serial(field(line, 6..11)), |serial| serial as u32),
            element: elements::parse(field(tail, 4..6)),
            alternate: if alternate.is_ascii_graphic() { alternate } else { b' ' },
            charge: match *field(tail, 6..8).as_bytes() {
                [size @ b'0'..=b'9', b'+'] | [b'+', size @ b'0'..=b'9'] => (size - b'0') as i8,
                [size @ b'0'..=b'9', b'-'] | [b'-', size @ b'0'..=b'9'] => -((size - b'0') as i8),
                _ => 0,
            },
        })
    }

    #[cold]
    fn loose_atom(&mut self, line: &str) -> Result<()> {
        // A header in free text may have a line that starts with the word.
        if !is_atom_record(line) && self.model.content.atoms.is_empty() {
            return Ok(());
        }
        let last = self.model.content.groups.last();
        let last_chain = last.map_or("", |last| &last.chain);
        let Some(((name, chain, number), atom)) = free_format_atom(line, last_chain) else {
            return Err(Error::new(format!("cannot read the coordinates in '{}'", excerpt(line)))
                .with_hint("x, y and z belong in columns 31 to 54; the file may be cut off or its columns shifted"));
        };
        if last.is_none_or(|last| (&*last.name, &*last.chain, last.number) != (name, chain, number))
        {
            self.start_group(line, name, chain, "", number)?;
        }
        self.group_key = None;
        self.model.add_atom(atom)
    }

    fn start_group(
        &mut self,
        line: &str,
        name: &str,
        chain: &str,
        segment: &str,
        number: ResidueNumber,
    ) -> Result<()> {
        self.model.start_group(Group {
            chain: chain.into(),
            segment: segment.into(),
            name: name.into(),
            number,
            hetero: line.starts_with('H'),
            ..Group::default()
        })
    }

    fn residue_number(&self, line: &str) -> Result<ResidueNumber> {
        let (digits, code) = (field(line, 22..26), line.as_bytes()[26]);
        let insertion = (code.is_ascii_graphic() && !code.is_ascii_digit()).then_some(code.into());
        let number = if code.is_ascii_digit() {
            // CHARMM lets a fifth digit take the place of the insertion code.
            field(line, 22..27).parse().ok()
        } else if digits.bytes().all(|byte| byte == b'*') {
            // Fortran's overflow, or no number at all.
            let last = self.model.content.groups.last();
            Some(last.map_or(1, |last| last.number.number.saturating_add(1)))
        } else {
            // VMD goes on in hexadecimal after 9999.
            from_hybrid36(digits, 4).or_else(|| i32::from_str_radix(digits, 16).ok())
        };
        let fault =
            || Error::new(format!("'{}' is not a residue number", excerpt(field(line, 22..27))));
        Ok(ResidueNumber { number: number.ok_or_else(fault)?, insertion })
    }

    /// An ANISOU record belongs to the atom above it.
    fn tensor(&mut self, line: &str) -> Result<()> {
        let content = &mut self.model.content;
        let values =
            [28, 35, 42, 49, 56, 63].map(|start| coordinate(field(line, start..start + 7)));
        let owner = content.atoms.last().filter(|atom| atom.name == field(line, 12..16));
        let fresh = content.tensors.last().is_none_or(|last| last.0 + 1 < content.atoms.len());
        if owner.is_some() && fresh && values.iter().all(Option::is_some) {
            let tensor = values.map(|value| value.unwrap_or(0.0) / 1e4);
            push(&mut content.tensors, (content.atoms.len() - 1, tensor))?;
        }
        Ok(())
    }

    fn end_model(&mut self) -> Result<()> {
        if self.model.content.atoms.is_empty() {
            return Ok(());
        }
        self.group_key = None;
        let groups = &mut self.model.content.groups;
        wide_chains::settle(groups, &std::mem::take(&mut self.in_column_21));
        unnamed_chains::mark_detached(groups);
        self.builder.add_model(std::mem::take(&mut self.model))
    }

    fn finish(mut self, name: &str) -> Result<StructureEntry> {
        self.end_model()?;
        // CONECT records follow the last model, but number the atoms of the first.
        if let Some(first) = self.builder.models.first_mut().filter(|_| !self.bonds.is_empty()) {
            let places = first.by_serial()?;
            let place = |serial| places.get(&serial).copied().flatten();
            first.content.bonds =
                self.bonds.iter().filter_map(|&[a, b]| Some([place(a)?, place(b)?])).collect();
        }
        if self.has_several_headers {
            self.builder.header.sequences.clear();
        }
        self.builder.loosely_labelled = true;
        self.builder.finish(name)
    }
}

/// Columns 73 to 80, unless they hold something other than the segment, element and charge.
fn tail_of(line: &str) -> &str {
    match line.as_bytes().get(70..).unwrap_or_default() {
        // Until 1996: the entry's code and the number of the line.
        [_, _, _, _, _, _, _, b' ' | b'0'..=b'9', b' ' | b'0'..=b'9', b'0'..=b'9', ..] => "",
        [b' ', b' ', ..] => &line[72..],
        // AutoDock's partial charge.
        _ => "",
    }
}

/// The coordinates, if the line has them in their columns.
#[inline(always)]
fn fixed_position(line: &str) -> Option<Point> {
    let bytes = line.as_bytes().get(..54)?;
    // Numbers that end short of their columns show that the whole line has slipped.
    let in_place = [37, 45, 53].iter().all(|&last| bytes[last] != b' ')
        && matches!(bytes[29], b' ' | b'A'..=b'z');
    let usual = [
        usual_column::<8, 3>(line, 30),
        usual_column::<8, 3>(line, 38),
        usual_column::<8, 3>(line, 46),
    ];
    let axis = |start| coordinate(field(line, start..start + 8));
    match usual {
        _ if !in_place => None,
        [Some(x), Some(y), Some(z)] => Some([x, y, z]),
        // A digit after z shows that the line has slipped the other way.
        _ if line.as_bytes().get(54).is_some_and(u8::is_ascii_digit) => None,
        _ => Some([axis(30)?, axis(38)?, axis(46)?]),
    }
}

fn crystal(line: &str) -> Option<Crystal> {
    let mut cell = [0.0; 6];
    for (value, columns) in cell.iter_mut().zip([6..15, 15..24, 24..33, 33..40, 40..47, 47..54]) {
        *value = coordinate(field(line, columns))?;
    }
    Some(Crystal { cell, space_group: field(line, 55..66).into() })
}

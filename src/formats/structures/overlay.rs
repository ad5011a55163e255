//! What a structure file needs beyond its atoms to come back as an overlay.
//!
//! Each member's title, compared residues and row are kept as notes, which are remarks in PDB and a
//! table in mmCIF. The original SEQUOIA's files, which mark gaps among the atoms, are read too.

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use super::models::{Model, StructureEntry};
use super::notes::Note;
use crate::model::atoms::{Atoms, Site};
use crate::model::limits::require_cells;
use crate::model::selection::Selection;
use crate::{Alignment, Member, Residue, Result, Sequence, Structure};

/// A longer value goes on in further notes, so that a remark keeps to 80 columns.
const NOTE_WIDTH: usize = 45;

/// The notes to write; none for a lone member that a plain read would give anyway, or for ligands.
pub(super) fn notes(structure: &Structure) -> Vec<Note> {
    let mut notes = Vec::new();
    if structure.members().iter().any(|member| member.sites.is_empty()) {
        return notes;
    }
    let members = structure.members().iter().zip(structure.alignment().rows());
    for ((member, row), model) in members.zip(1..) {
        let mut add = |key: &str, value: String| {
            for start in (0..value.len().max(1)).step_by(NOTE_WIDTH) {
                let value = value[start..value.len().min(start + NOTE_WIDTH)].to_owned();
                notes.push(Note { model, key: key.to_owned(), value });
            }
        };
        let (sites, plain) = (&*member.sites, member.plain_row(row.title()));
        // A lone member takes its title from its file, like any structure.
        if structure.len() > 1 {
            add("TITLE", escape(row.title()));
        } else if plain == *row && sites == first_chain(&member.atoms) {
            break;
        }
        let runs = sites.chunk_by(|a, b| a + 1 == *b);
        let runs: Vec<String> =
            runs.map(|run| format!("{}-{}", run[0] + 1, run[0] + run.len())).collect();
        add("RESIDUES", runs.join(","));
        add("ROW", row.text().to_owned());
        if row.first() != plain.first() {
            add("FIRST", row.first().to_string());
        }
        if row.weight() != plain.weight() {
            add("WEIGHT", row.weight().to_string());
        }
    }
    notes
}

/// The sites that a plain read compares.
pub(super) fn first_chain(model: &Atoms) -> Vec<usize> {
    Selection::default().sites(model, model.chains().first().unwrap_or(&"")).unwrap_or_default()
}

/// These models as the members of an overlay, if the file is one.
pub(super) fn restore(
    entry: &StructureEntry,
    models: &[&Model],
    name: &str,
) -> Result<Option<Structure>> {
    let mut facts: HashMap<(i32, &str), String> = HashMap::new();
    for note in &entry.notes {
        facts.entry((note.model, &note.key)).or_default().push_str(&note.value);
    }
    let titled = |model: &Model| entry.title_of(model, name);
    let noted =
        |model: &&Model| noted_member(model, &titled(model), |key| facts.get(&(model.number, key)));
    let has_gaps = entry.models.iter().any(|model| !model.gaps.is_empty());
    let found: Option<Vec<(Member, Sequence)>> = if !facts.is_empty() {
        models.iter().map(noted).collect()
    } else if has_gaps || (entry.classic && entry.models.len() > 1) {
        Some(models.iter().map(|model| classic_member(model, &titled(model))).collect())
    } else {
        return Ok(None);
    };
    let Some((members, rows)): Option<(Vec<Member>, Vec<Sequence>)> =
        found.map(|all| all.into_iter().unzip())
    else {
        log::warn!(
            "{name}: the atoms no longer match the alignment that was saved with them, so that is ignored"
        );
        return Ok(None);
    };
    let mut alignment = Alignment::new(rows);
    if !alignment.is_aligned() {
        if facts.is_empty() && !has_gaps {
            return Ok(None);
        }
        log::warn!(
            "{name}: the rows of the overlay differ in length, so the short ones are padded with gaps"
        );
        require_cells(alignment.len(), alignment.width())?;
        alignment = alignment.keep_columns(&(0..alignment.width()).collect::<Vec<_>>());
    }
    if members.len() < entry.models.len() {
        alignment = alignment.without_empty_columns();
    }
    if facts.is_empty() && members.len() > 1 {
        log::info!("{name}: read as an overlay of {} members", members.len());
    }
    Ok(Some(Structure::new(members, alignment)))
}

fn noted_member<'a>(
    model: &Model,
    title: &str,
    fact: impl Fn(&'static str) -> Option<&'a String>,
) -> Option<(Member, Sequence)> {
    let (mut sites, mut is_taken) = (Vec::new(), vec![false; model.atoms.sites.len()]);
    for run in fact("RESIDUES")?.split(',') {
        let (first, last) = run.split_once('-')?;
        let (start, end) = (first.parse::<usize>().ok()?.checked_sub(1)?, last.parse().ok()?);
        if start >= end || end > model.atoms.sites.len() {
            return None;
        }
        // The runs may come in any order, but no residue twice.
        if is_taken[start..end].iter_mut().any(|taken| std::mem::replace(taken, true)) {
            return None;
        }
        sites.extend(start..end);
    }
    let member = Member::from_sites(Arc::clone(&model.atoms), &sites);
    let plain =
        member.plain_row(&fact("TITLE").map_or_else(|| title.to_owned(), |title| unescape(title)));
    let saved = Sequence::new("", fact("ROW")?).ok()?;
    // Another member's MODRES record may give a parent to a residue that had none.
    let agree = |(letter, residue): (u8, &Residue)| {
        [residue.letter, residue.polymer.unknown_letter()].contains(&letter.to_ascii_uppercase())
    };
    if saved.len() != plain.len() || !saved.letters().zip(member.residues()).all(agree) {
        return None;
    }
    let mut row = plain.with_letters(saved.bytes());
    if let Some(first) = fact("FIRST") {
        row.set_first(first.parse().ok()?);
    }
    if let Some(weight) = fact("WEIGHT") {
        row.set_weight(weight.parse().ok()?).ok()?;
    }
    Some((member, row))
}

/// The original compared every residue of a model, whatever its chain.
fn classic_member(model: &Model, title: &str) -> (Member, Sequence) {
    let sites = &model.atoms.sites[model.atoms.usual_sites()];
    let gaps_before = |site: &Site| model.gaps.partition_point(|&atoms| atoms <= site.alpha_carbon);
    let columns = sites.iter().enumerate().map(|(index, site)| index + gaps_before(site));
    let member =
        Member::from_sites(Arc::clone(&model.atoms), &(0..sites.len()).collect::<Vec<_>>());
    let row = member.plain_row(title).spread(columns, sites.len() + model.gaps.len());
    (member, row)
}

/// Percent-encodes all that could need quoting, or be lost at the end of a line.
fn escape(title: &str) -> String {
    let mut word = String::new();
    for byte in title.bytes() {
        if byte.is_ascii_graphic() && !b"%'\"".contains(&byte) {
            word.push(byte.into());
        } else {
            let _ = write!(word, "%{byte:02X}");
        }
    }
    word
}

fn unescape(word: &str) -> String {
    let mut pieces = word.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2).unwrap_or(("", piece));
        bytes.extend(u8::from_str_radix(code, 16).into_iter().chain(rest.bytes()));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

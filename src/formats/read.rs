//! Hands a file to the reader of its format.

use std::path::Path;

use super::format::{Codec, Format};
use super::identify::{Identity, identify};
use super::input::{copy_bytes, read_bytes};
use super::sequences::records::Layout;
use super::sequences::{checks, records};
use super::structures::models::StructureEntry;
use super::structures::protein_chains::protein_chains;
use super::structures::{conversion, members};
use super::{matrix, paths};
use crate::model::selection::Selection;
use crate::{Alignment, Error, Matrix, Member, Result, Structure};

/// Reads sequences or an alignment in any known format. A structure file gives its sequence.
///
/// ```
/// let trypsin = sequoia::formats::read_sequences("scripts/data/trypsin.pdb")?;
/// assert!(trypsin.rows()[0].text().starts_with("IVGGY"));
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn read_sequences(path: impl AsRef<Path>) -> Result<Alignment> {
    read_with(path.as_ref(), sequences_in)
}

/// Reads a PDB, mmCIF, BinaryCIF or GROMACS file. `selection` is like `B`, `A:10-200`, `*` or
/// `model=all`; without one, the first protein chain of the first model is compared, or every
/// member of an overlay.
///
/// ```
/// let start = sequoia::formats::read_structure("scripts/data/trypsin.pdb", Some("A:16-25"))?;
/// assert_eq!(start.members()[0].residues().len(), 10);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn read_structure(path: impl AsRef<Path>, selection: Option<&str>) -> Result<Structure> {
    read_with(path.as_ref(), |text, identity, name| structure_in(text, identity, name, selection))
}

/// Reads a matrix in NCBI's layout or SEQUOIA's.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("small.txt");
/// std::fs::write(&path, "   A  W\nA  4 -3\nW -3 11\n")?;
/// assert_eq!(sequoia::formats::read_matrix(&path)?.score('W', 'W'), 11.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_matrix(path: impl AsRef<Path>) -> Result<Matrix> {
    read_with(path.as_ref(), matrix_in)
}

/// [`read_sequences`] for the contents of a file. `name` stands for the file in titles and errors.
///
/// ```
/// let pair = sequoia::formats::parse_sequences(b">a\nMKVLE\n>b\nMK-LE\n", "pair")?;
/// assert_eq!((pair.len(), pair.width()), (2, 5));
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn parse_sequences(bytes: &[u8], name: &str) -> Result<Alignment> {
    parse_with(copy_bytes(bytes), name, sequences_in)
}

/// [`read_structure`] for the contents of a file. `name` stands for the file in titles and errors.
///
/// ```
/// let line = b"ATOM      1  CA  TRP A   7       1.000   2.000   3.000";
/// let one = sequoia::formats::parse_structure(line, "one.pdb", None)?;
/// assert_eq!(one.alignment().rows()[0].text(), "W");
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn parse_structure(bytes: &[u8], name: &str, selection: Option<&str>) -> Result<Structure> {
    parse_with(copy_bytes(bytes), name, |text, identity, name| {
        structure_in(text, identity, name, selection)
    })
}

/// [`read_matrix`] for the contents of a file. `name` stands for the file in titles and errors.
///
/// ```
/// let triangle = sequoia::formats::parse_matrix(b"   A  W\nA  4\nW -3 11\n", "triangle")?;
/// assert_eq!(triangle.score('A', 'W'), -3.0);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn parse_matrix(bytes: &[u8], name: &str) -> Result<Matrix> {
    parse_with(copy_bytes(bytes), name, matrix_in)
}

/// Reads a file of either kind. Of a structure it takes the usual chain as READ would, or if
/// `is_whole`, every model.
pub(crate) fn read_either<T>(
    path: &Path,
    is_whole: bool,
    from_structure: fn(Structure) -> T,
    from_sequences: fn(Alignment) -> T,
) -> Result<T> {
    read_with(path, |text, identity, name| match identity.codec() {
        Some(Codec::Structure(read, _)) if is_whole => {
            members::every_model(&read(text, name)?, name).map(from_structure)
        }
        Some(Codec::Structure(..)) => structure_in(text, identity, name, None).map(from_structure),
        Some(Codec::Sequences(..) | Codec::Matrix) | None => {
            sequences_in(text, identity, name).map(from_sequences)
        }
    })
}

/// Reads what is to be written as `format`, or else in a format of the file's own kind. A structure
/// that this gives is only for writing.
pub(crate) fn read_to_convert<T>(
    path: &Path,
    selection: &str,
    format: Option<Format>,
    from_structure: fn(Structure) -> T,
    from_sequences: fn(Alignment) -> T,
) -> Result<T> {
    read_with(path, |text, identity, name| {
        let selection = Selection::parse(selection.trim())?;
        if selection == Selection::default()
            && !matches!(identity.codec(), Some(Codec::Structure(..)))
        {
            let sequences = sequences_in(text, identity, name)?;
            if let Some(format) = format.filter(|format| format.holds_structure()) {
                let format = format.name().unwrap_or_default();
                let cause = format!("it holds sequences, which have no atoms to write as {format}");
                return Err(Error::new(cause));
            }
            return Ok(from_sequences(sequences));
        }
        let entry = entry_in(text, identity, name)?;
        if let Some(Codec::Sequences(layout, ..)) = format.map(|format| &format.spec().codec) {
            let must_align = *layout == Layout::Columns;
            return conversion::rows(&entry, &selection, must_align, name).map(from_sequences);
        }
        let atoms = conversion::atoms(&entry, &selection, name)?;
        conversion::note_losses(&entry, atoms.len() == 1 && format != Some(Format::Mmcif), name);
        Ok(from_structure(atoms))
    })
}

/// Each protein chain of a structure file, with its title.
pub(crate) fn read_chains(path: &Path) -> Result<Vec<(String, Member)>> {
    read_with(path, chains_in)
}

/// [`read_chains`] for the contents of a file.
pub(crate) fn parse_chains(bytes: &[u8], name: &str) -> Result<Vec<(String, Member)>> {
    parse_with(copy_bytes(bytes), name, chains_in)
}

fn read_with<T>(path: &Path, parse: impl FnOnce(&str, Identity, &str) -> Result<T>) -> Result<T> {
    let hint = |(file, selection): (&Path, &str)| {
        format!(
            "here a selection is an argument of its own, as in structure({file:?}, {selection:?})"
        )
    };
    let bytes = read_bytes(path)
        .map_err(|error| error.with_any_hint(paths::split_selection(path).map(hint)));
    parse_with(bytes, &path.to_string_lossy(), parse)
}

fn parse_with<T>(
    bytes: Result<Vec<u8>>,
    name: &str,
    parse: impl FnOnce(&str, Identity, &str) -> Result<T>,
) -> Result<T> {
    let opened = bytes.and_then(|bytes| identify(bytes, name));
    let parsed = opened.and_then(|(text, identity)| parse(&text, identity, name));
    parsed.map_err(|error| error.in_file(name))
}

fn sequences_in(text: &str, identity: Identity, name: &str) -> Result<Alignment> {
    match identity.codec() {
        Some(Codec::Sequences(layout, read, _)) => {
            records::require_room(text)?;
            checks::finish(read(text, name)?, *layout, name)
        }
        Some(Codec::Structure(read, _)) => {
            let structure = members::select(&read(text, name)?, &Selection::default(), name)?;
            Ok(structure.alignment().clone())
        }
        Some(Codec::Matrix) | None => Err(identity.mistaken_for("sequences", text)),
    }
}

fn structure_in(
    text: &str,
    identity: Identity,
    name: &str,
    selection: Option<&str>,
) -> Result<Structure> {
    let selection = Selection::parse(selection.unwrap_or(""))?;
    members::select(&entry_in(text, identity, name)?, &selection, name)
}

fn entry_in(text: &str, identity: Identity, name: &str) -> Result<StructureEntry> {
    match identity.codec() {
        Some(Codec::Structure(read, _)) => read(text, name),
        _ => Err(identity.mistaken_for("a structure (PDB or mmCIF)", text)),
    }
}

fn chains_in(text: &str, identity: Identity, name: &str) -> Result<Vec<(String, Member)>> {
    protein_chains(&entry_in(text, identity, name)?, name)
}

fn matrix_in(text: &str, identity: Identity, name: &str) -> Result<Matrix> {
    matrix::read(text, name).unwrap_or_else(|| Err(identity.mistaken_for("a matrix", text)))
}

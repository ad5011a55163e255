//! Hands a value to the writer of the format that a name or an extension asks for.

use std::path::Path;

use super::format::{Codec, Format};
use super::output::write_file;
use super::sequences::records::Layout;
use super::{foreign, paths};
use crate::{Alignment, Error, Member, ResidueNumber, Result, Structure, Transform};

/// Writes sequences as `sequoia`, `fasta`, `a2m`, `a3m`, `pir`, `clustal`, `stockholm`, `msf`,
/// `phylip` or `nexus`. Without a `format` the extension decides. A failure leaves an existing file
/// as it was.
///
/// ```
/// use sequoia::formats::{parse_sequences, write_sequences};
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("pair.aln");
/// write_sequences(&parse_sequences(b">a\nMKVLE\n>b\nMK-LE\n", "pair")?, &path, None)?;
/// assert!(std::fs::read_to_string(&path)?.starts_with("CLUSTAL"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_sequences(
    alignment: &Alignment,
    path: impl AsRef<Path>,
    format: Option<&str>,
) -> Result<()> {
    let path = path.as_ref();
    let implied = name_implied_by(path, Format::holds_sequences);
    write_text(path, sequences_text(alignment, format.or(implied)))?;
    // The host has advice of its own for sequences under the name of a structure.
    if format.or(implied).is_none() && !Format::of_path(path).is_some_and(Format::holds_structure) {
        warn_of_extension(path, Format::Sequoia);
    }
    Ok(())
}

/// Writes a structure as `pdb` or `mmcif`, or its alignment in a format for sequences.
/// Without a `format` the extension decides. A failure leaves an existing file as it was.
///
/// ```
/// use sequoia::formats::{read_structure, write_structure};
///
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("trypsin.cif.gz");
/// let trypsin = read_structure("scripts/data/trypsin.pdb", None)?;
/// write_structure(&trypsin, &path, None)?;
/// assert_eq!(read_structure(&path, None)?.alignment().width(), trypsin.alignment().width());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_structure(
    structure: &Structure,
    path: impl AsRef<Path>,
    format: Option<&str>,
) -> Result<()> {
    let path = path.as_ref();
    let format = format.or(name_implied_by(path, |_| true));
    write_text(path, structure_text(structure, format))?;
    if format.is_none() {
        warn_of_extension(path, Format::Pdb);
    }
    let has_atoms = matches!(codec(format, Format::Pdb), Some(Codec::Structure(..)));
    if has_atoms && structure.len() > 1 && !is_ensemble(structure) {
        log::info!(
            "{}: PyMOL takes these models for states of one molecule, and loses bonds; for PyMOL use report x.pml",
            path.display()
        );
    }
    Ok(())
}

/// Whether the members are states of one molecule, where their file put them.
fn is_ensemble(structure: &Structure) -> bool {
    fn polymer(member: &Member) -> impl Iterator<Item = (&str, ResidueNumber)> {
        let groups = member.atoms.groups.iter().filter(|group| group.polymer);
        groups.map(|group| (group.name.as_str(), group.number))
    }
    let members = structure.members();
    members
        .iter()
        .all(|it| it.placement == Transform::default() && polymer(it).eq(polymer(&members[0])))
}

/// The text of a sequence file; in SEQUOIA's own format unless another is named.
pub(crate) fn sequences_text(alignment: &Alignment, format: Option<&str>) -> Result<String> {
    let Some(Codec::Sequences(layout, _, Some(write))) = codec(format, Format::Sequoia) else {
        return Err(no_format(format, "sequences", Format::holds_sequences));
    };
    if alignment.is_empty() {
        return Err(Error::new("there are no sequences to write"));
    }
    if *layout == Layout::Columns {
        let hint = "this format holds only alignments: write FASTA, or run ALIGN ALL first";
        alignment.require_aligned("the set").map_err(|error| error.with_hint(hint))?;
    }
    Ok(write(alignment))
}

/// The text of a structure file; PDB unless another format is named.
pub(crate) fn structure_text(structure: &Structure, format: Option<&str>) -> Result<String> {
    match codec(format, Format::Pdb) {
        Some(Codec::Structure(_, Some(_))) if structure.is_empty() => {
            Err(Error::new("there is no structure to write"))
        }
        Some(Codec::Structure(_, Some(write))) => write(structure),
        Some(Codec::Sequences(..)) => sequences_text(structure.alignment(), format),
        Some(Codec::Structure(_, None) | Codec::Matrix) | None => {
            Err(no_format(format, "structures", Format::holds_structure))
        }
    }
}

fn codec(name: Option<&str>, default: Format) -> Option<&'static Codec> {
    name.map_or(Some(default), Format::named).map(|format| &format.spec().codec)
}

/// The format that the extension asks for, if it can be written and `suits` the value.
fn name_implied_by(path: &Path, suits: fn(Format) -> bool) -> Option<&'static str> {
    let format = Format::of_path(path).filter(|&format| format.is_writable() && suits(format))?;
    format.name()
}

/// Warns if the file's name promises something other than the format that it was given by default.
fn warn_of_extension(path: &Path, written: Format) {
    let known = Format::of_path(path).map(|format| format.spec().description);
    if let Some(promised) = known.or_else(|| foreign::extension_kind(paths::extension(path)?)) {
        let (path, written) = (path.display(), written.spec().description);
        log::warn!("{path}: the extension suggests {promised}, but what is written is {written}");
    }
}

fn no_format(typed: Option<&str>, what: &str, suits: fn(Format) -> bool) -> Error {
    let formats = Format::ALL.iter().filter(|&&format| format.is_writable() && suits(format));
    let names: Vec<&str> = formats.flat_map(|format| format.name()).collect();
    Error::new(format!("'{}' is not a format for {what}", typed.unwrap_or_default()))
        .with_hint(format!("the formats are {}", names.join(", ")))
}

fn write_text(path: &Path, text: Result<String>) -> Result<()> {
    write_file(path, text.map_err(|error| error.in_file(path.display()))?.as_bytes())
}

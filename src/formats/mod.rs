//! Reading and writing sequences, structures and matrices.
//!
//! The content decides how a file is read, and the extension how it is written. Warnings and notes
//! go through [`log`].

mod identify;
mod input;
mod matrix;
mod output;
mod sequences;
mod structures;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::{Alignment, Error, Matrix, Result, Structure};
use identify::{Kind, identify};
pub(crate) use input::{decode_text, read_text};
pub(crate) use matrix::matrix_text;
pub(crate) use output::write_file;

/// The names of the formats that sequences can be written in.
pub(crate) const SEQUENCE_FORMATS: &[&str] =
    &["sequoia", "fasta", "a2m", "pir", "clustal", "stockholm", "msf", "phylip"];

/// The names of the formats that structures can be written in.
pub(crate) const STRUCTURE_FORMATS: &[&str] = &["pdb", "mmcif"];

/// Reads sequences or an alignment in any known format. A structure file gives its sequence.
pub fn read_sequences(path: impl AsRef<Path>) -> Result<Alignment> {
    read_with(path.as_ref(), sequences_in)
}

/// Reads a PDB or mmCIF file. `selection` is like `B`, `A:10-200`, `*` or `model=all`; without one,
/// the first protein chain of the first model is compared, or every member of an overlay.
pub fn read_structure(path: impl AsRef<Path>, selection: Option<&str>) -> Result<Structure> {
    read_with(path.as_ref(), |text, name| structure_in(text, name, selection))
}

/// Reads a matrix in NCBI's layout or SEQUOIA's.
pub fn read_matrix(path: impl AsRef<Path>) -> Result<Matrix> {
    read_with(path.as_ref(), matrix_in)
}

/// [`read_sequences`] for the contents of a file. `name` stands for the file in titles and errors.
pub fn parse_sequences(bytes: &[u8], name: &str) -> Result<Alignment> {
    parse_with(decode_text(bytes, name)?, name, sequences_in)
}

/// [`read_structure`] for the contents of a file. `name` stands for the file in titles and errors.
pub fn parse_structure(bytes: &[u8], name: &str, selection: Option<&str>) -> Result<Structure> {
    parse_with(decode_text(bytes, name)?, name, |text, name| structure_in(text, name, selection))
}

/// [`read_matrix`] for the contents of a file. `name` stands for the file in titles and errors.
pub fn parse_matrix(bytes: &[u8], name: &str) -> Result<Matrix> {
    parse_with(decode_text(bytes, name)?, name, matrix_in)
}

/// Writes sequences as `sequoia`, `fasta`, `a2m`, `pir`, `clustal`, `stockholm`, `msf` or `phylip`.
/// Without a `format` the extension decides. A failure leaves an existing file as it was.
pub fn write_sequences(
    alignment: &Alignment,
    path: impl AsRef<Path>,
    format: Option<&str>,
) -> Result<()> {
    let path = path.as_ref();
    let by_name = format_of(path).filter(|format| SEQUENCE_FORMATS.contains(format));
    write_text(path, sequences_text(alignment, format.or(by_name)))
}

/// Writes a structure as `pdb` or `mmcif`, or its alignment in a format for sequences.
/// Without a `format` the extension decides. A failure leaves an existing file as it was.
pub fn write_structure(
    structure: &Structure,
    path: impl AsRef<Path>,
    format: Option<&str>,
) -> Result<()> {
    let path = path.as_ref();
    write_text(path, structure_text(structure, format.or(format_of(path))))
}

/// The text of a sequence file; in SEQUOIA's own format unless another is named.
pub(crate) fn sequences_text(alignment: &Alignment, format: Option<&str>) -> Result<String> {
    let typed = format.unwrap_or("sequoia");
    let format = format_named(typed).filter(|format| SEQUENCE_FORMATS.contains(format));
    sequences::write(
        alignment,
        format.ok_or_else(|| no_format(typed, "sequences", SEQUENCE_FORMATS))?,
    )
}

/// The text of a structure file; PDB unless another format is named.
pub(crate) fn structure_text(structure: &Structure, format: Option<&str>) -> Result<String> {
    let typed = format.unwrap_or("pdb");
    match format_named(typed) {
        Some(format) if STRUCTURE_FORMATS.contains(&format) => structures::write(structure, format),
        Some(format) => sequences::write(structure.alignment(), format),
        None => Err(no_format(typed, "structures", STRUCTURE_FORMATS)),
    }
}

fn read_with<T>(path: &Path, parse: impl FnOnce(&str, &str) -> Result<T>) -> Result<T> {
    parse_with(read_text(path)?, &path.to_string_lossy(), parse)
}

fn parse_with<T>(
    text: String,
    name: &str,
    parse: impl FnOnce(&str, &str) -> Result<T>,
) -> Result<T> {
    let text = input::without_typography(text).map_err(|error| error.in_file(name))?;
    parse(&text, name).map_err(|error| error.in_file(name))
}

fn write_text(path: &Path, text: Result<String>) -> Result<()> {
    write_file(path, text.map_err(|error| error.in_file(path.display()))?.as_bytes())
}

fn sequences_in(text: &str, name: &str) -> Result<Alignment> {
    match identify(text) {
        Kind::Pdb | Kind::Mmcif => Ok(structure_in(text, name, None)?.alignment().clone()),
        kind => sequences::read(text, kind, name),
    }
}

fn structure_in(text: &str, name: &str, selection: Option<&str>) -> Result<Structure> {
    structures::read(text, identify(text), name, selection.unwrap_or(""))
}

fn matrix_in(text: &str, name: &str) -> Result<Matrix> {
    matrix::read(text, name).unwrap_or_else(|| Err(identify(text).mistaken_for("a matrix", text)))
}

/// The format with this name or extension, in any case.
fn format_named(name: &str) -> Option<&'static str> {
    Some(match name.trim_start_matches('.').to_ascii_lowercase().as_str() {
        "sequoia" => "sequoia",
        "fasta" | "fa" | "faa" | "afa" => "fasta",
        "a2m" => "a2m",
        "pir" => "pir",
        "clustal" | "aln" => "clustal",
        "stockholm" | "sto" => "stockholm",
        "msf" => "msf",
        "phylip" | "phy" => "phylip",
        "pdb" | "ent" => "pdb",
        "mmcif" | "cif" => "mmcif",
        _ => return None,
    })
}

fn format_of(path: &Path) -> Option<&'static str> {
    format_named(without_gz(path).extension()?.to_str()?)
}

fn no_format(typed: &str, what: &str, known: &[&str]) -> Error {
    Error::new(format!("'{typed}' is not a format for {what}"))
        .with_hint(format!("the formats are {}", known.join(", ")))
}

fn is_gz(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn without_gz(path: &Path) -> &Path {
    path.file_stem().filter(|_| is_gz(path)).map_or(path, Path::new)
}

/// A file's name without its folder, `.gz` and extension.
fn stem(name: &str) -> &str {
    without_gz(Path::new(name)).file_stem().and_then(|stem| stem.to_str()).unwrap_or(name)
}

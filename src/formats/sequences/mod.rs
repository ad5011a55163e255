//! Sequence and alignment files, one module for each format.

mod a3m;
mod bare;
mod blocks;
mod clustal;
mod fasta;
mod flat_file;
mod msf;
mod phylip;
mod pir;
mod records;
mod stockholm;

use super::identify::Kind;
use crate::{Alignment, Error, Result};
pub(super) use bare::is_bare;
pub(super) use pir::is_pir;
use records::{Layout, finish};

pub(super) fn read(text: &str, kind: Kind, name: &str) -> Result<Alignment> {
    records::require_room(text)?;
    let (records, layout) = match kind {
        Kind::Fasta => (fasta::read(text, name)?, Layout::Free),
        Kind::Pir => (pir::read(text)?, Layout::Free),
        Kind::FlatFile => (flat_file::read(text)?, Layout::Free),
        Kind::Clustal => (clustal::read(text)?, Layout::Columns),
        Kind::Stockholm => (stockholm::read(text, name)?, Layout::Columns),
        Kind::Msf => (msf::read(text)?, Layout::Columns),
        Kind::Phylip => (phylip::read(text, name)?, Layout::Columns),
        Kind::Unmarked if is_bare(text) => (bare::read(text, name)?, Layout::Free),
        Kind::Unmarked => {
            let records = clustal::read_unmarked(text);
            (records.ok_or_else(|| kind.mistaken_for("sequences", text))?, Layout::Columns)
        }
        _ => return Err(kind.mistaken_for("sequences", text)),
    };
    finish(records, layout, name)
}

/// `format` is one of [`super::SEQUENCE_FORMATS`].
pub(super) fn write(alignment: &Alignment, format: &str) -> Result<String> {
    if alignment.is_empty() {
        return Err(Error::new("there are no sequences to write"));
    }
    let in_columns = |write: fn(&Alignment) -> String| {
        let hint = "this format holds only alignments: write FASTA, or run ALIGN ALL first";
        alignment.require_aligned("the set").map_err(|error| error.with_hint(hint))?;
        Ok(write(alignment))
    };
    match format {
        "fasta" => Ok(fasta::write(alignment)),
        "a2m" => in_columns(a3m::write_a2m),
        "pir" => Ok(pir::write(alignment)),
        "clustal" => in_columns(clustal::write),
        "stockholm" => in_columns(stockholm::write),
        "msf" => in_columns(msf::write),
        "phylip" => in_columns(phylip::write),
        _ => Ok(fasta::write_sequoia(alignment)),
    }
}

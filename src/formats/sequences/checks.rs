//! The checks that turn the records of any sequence file into an alignment.

use std::collections::HashSet;

use super::records::{Layout, Record, list};
use super::signs;
use crate::model::limits::require_cells;
use crate::model::polymer::alphabet::Composition;
use crate::model::{GAP, Polymer};
use crate::{Alignment, Error, Result, Sequence};

pub(in crate::formats) fn finish(
    mut records: Vec<Record>,
    layout: Layout,
    name: &str,
) -> Result<Alignment> {
    signs::resolve(&mut records, layout, name);
    drop_empty(&mut records, name)?;
    if records.iter().flat_map(|record| &record.letters).all(|&letter| letter == GAP) {
        return Err(Error::new("the file holds no residues, only gaps"));
    }
    let polymer = polymer_of_file(&records, name);
    let width = records.iter().map(|record| record.letters.len()).max().unwrap_or(0);
    let short = || records.iter().filter(|record| record.letters.len() < width);
    let gapped =
        || layout == Layout::Columns || records.iter().any(|record| record.letters.contains(&GAP));
    if short().next().is_some() && gapped() {
        require_cells(records.len(), width)?;
        log::warn!("{name}: padded with gaps at the end, to {width} columns: {}", list(short()));
        for record in &mut records {
            record.letters.reserve_exact(width - record.letters.len());
            record.letters.resize(width, GAP);
        }
    }
    let mut names = HashSet::new();
    let repeats: Vec<&Record> =
        records.iter().filter(|record| !names.insert(record.name())).collect();
    if !repeats.is_empty() {
        log::warn!("{name}: duplicate names, all kept: {}", list(repeats.into_iter()));
    }
    let row = |record: Record| {
        let own = if is_declared_nucleic(&record) { Some(Polymer::Nucleic) } else { polymer };
        let mut row = Sequence::from_letters(&record.title, record.letters);
        row.set_polymer(own);
        row.set_first(record.first.unwrap_or(row.implied_first()));
        row.set_weight(record.weight.unwrap_or(1.0))?;
        row.set_marked_gaps(record.marked_gaps);
        Ok(row)
    };
    records.into_iter().map(row).collect::<Result<_>>().map(Alignment::new)
}

fn drop_empty(records: &mut Vec<Record>, name: &str) -> Result<()> {
    let empty = list(records.iter().filter(|record| record.letters.is_empty()));
    records.retain(|record| !record.letters.is_empty());
    match (records.is_empty(), empty.is_empty()) {
        (true, true) => return Err(Error::new("the file holds no sequences")),
        (true, false) => return Err(Error::new(format!("every record is empty: {empty}"))),
        (false, false) => log::warn!("{name}: empty records, left out: {empty}"),
        (false, true) => {}
    }
    Ok(())
}

/// Some programs call anything nucleic acid, so the letters must allow it.
fn is_declared_nucleic(record: &Record) -> bool {
    record.is_nucleic && Composition::of([&*record.letters]) != Composition::Protein
}

/// What the rows are taken for, if they look like nucleotides and the file does not say that they are.
fn polymer_of_file(records: &[Record], name: &str) -> Option<Polymer> {
    if records.iter().any(is_declared_nucleic) {
        return None;
    }
    let is_declared_protein = records.iter().all(|record| record.is_protein);
    match Composition::of(records.iter().map(|record| &*record.letters)) {
        Composition::Protein | Composition::Either => None,
        seems @ (Composition::Dna | Composition::Rna)
            if seems == Composition::Rna || !is_declared_protein =>
        {
            log::info!("{name}: read as DNA or RNA (nucleotides), not protein");
            Some(Polymer::Nucleic)
        }
        _ => {
            log::warn!(
                "{name}: this looks like DNA or RNA, but is read as protein; `read matrix nucleotide` \
                 scores it as nucleotides"
            );
            is_declared_protein.then_some(Polymer::Protein)
        }
    }
}

//! The checks that turn the records of any sequence file into an alignment.

use std::collections::HashSet;

use super::records::{Layout, Record, list};
use super::signs;
use crate::model::GAP;
use crate::model::limits::require_cells;
use crate::{Alignment, Error, Result, Sequence};

/// A peptide of only A, C, G, T and N is credible below this length, and no longer from it on.
const SHORTEST_DNA: usize = 24;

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
    refuse_nucleotides(&records, name)?;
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
        let mut row = Sequence::from_letters(&record.title, record.letters);
        row.set_first(record.first.unwrap_or(1));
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

/// Every nucleotide code is also an amino acid's, so this goes by composition and length.
fn refuse_nucleotides(records: &[Record], name: &str) -> Result<()> {
    let (mut counts, mut longest) = ([0_usize; 256], 0);
    for record in records {
        let mut length = 0;
        for letter in
            record.letters.iter().filter(|&&letter| letter != GAP).map(u8::to_ascii_uppercase)
        {
            if b"EFIJLOPQZ".contains(&letter) {
                return Ok(());
            }
            counts[usize::from(letter)] += 1;
            length += 1;
        }
        longest = longest.max(length);
    }
    let count =
        |letters: &[u8]| letters.iter().map(|&letter| counts[usize::from(letter)]).sum::<usize>();
    let kinds = [&b"A"[..], b"C", b"G", b"TU"].into_iter().filter(|base| count(base) > 0).count();
    if kinds < 3 || 10 * count(b"ACGTUN") < 9 * counts.iter().sum::<usize>() {
        return Ok(());
    }
    if longest >= SHORTEST_DNA && !records.iter().all(|record| record.is_protein) {
        return Err(Error::new("this seems to be DNA or RNA (nucleotides), not protein")
            .with_hint(
                "translate it first; if it is protein, end each sequence of a FASTA file with *",
            ));
    }
    if longest >= SHORTEST_DNA / 3 {
        log::warn!("{name}: this looks like DNA or RNA, but is read as protein");
    }
    Ok(())
}

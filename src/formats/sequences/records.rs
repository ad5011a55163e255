//! What every sequence reader produces, and the checks that turn it into an alignment.

use std::collections::HashSet;

use crate::formats::text::excerpt;
use crate::model::GAP;
use crate::model::limits::{ROWS, out_of_memory, require_cells, require_memory};
use crate::{Alignment, Error, Result, Sequence};

/// A peptide of only A, C, G, T and N is credible below this length, and no longer from it on.
const SHORTEST_DNA: usize = 24;

#[derive(Default)]
pub(in crate::formats) struct Record {
    pub(super) title: String,
    /// ASCII letters and [`GAP`].
    pub(super) letters: Vec<u8>,
    pub(super) first: Option<i32>,
    pub(super) weight: Option<f64>,
    /// A `*` has ended it.
    pub(super) terminated: bool,
}

/// Whether a format can hold sequences that are not aligned.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Layout {
    Free,
    Columns,
}

impl Record {
    pub(super) fn titled(title: &str) -> Self {
        Self { title: title.trim().to_owned(), ..Self::default() }
    }

    pub(super) fn name(&self) -> &str {
        self.title.split_whitespace().next().unwrap_or("")
    }

    /// Adds letters and gaps. Spaces and numbers are layout, as in lines pasted from a database.
    pub(super) fn extend(&mut self, text: &str) -> Result<()> {
        self.letters.try_reserve(text.len()).map_err(|_| out_of_memory())?;
        for character in text.chars() {
            match character {
                'A'..='Z' | 'a'..='z' => self.letters.push(character as u8),
                // A stop within a column of an alignment holds no residue.
                '-' | '.' | '~' | '*' => self.letters.push(GAP),
                _ if character.is_ascii_digit() || character.is_whitespace() => {}
                _ => {
                    let name = excerpt(self.name());
                    return Err(Error::new(format!(
                        "{character:?} in '{name}' is neither a letter nor a gap"
                    )));
                }
            }
        }
        Ok(())
    }
}

/// Checks that there is memory for the letters, which are held twice for a moment.
pub(in crate::formats) fn require_room(text: &str) -> Result<()> {
    require_memory(2 * text.len())
}

pub(super) fn add(records: &mut Vec<Record>, record: Record) -> Result<()> {
    if records.len() == ROWS {
        return Err(Error::new(format!("there are more sequences than the limit of {ROWS}")));
    }
    if records.len() == records.capacity() {
        // The list is about to double, and each record brings small allocations of its own.
        require_memory(5 * size_of::<Record>() * records.len())?;
    }
    records.push(record);
    Ok(())
}

pub(in crate::formats) fn finish(
    mut records: Vec<Record>,
    layout: Layout,
    name: &str,
) -> Result<Alignment> {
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
        Ok(row)
    };
    records.into_iter().map(row).collect::<Result<_>>().map(Alignment::new)
}

/// The first few names, for a message.
pub(super) fn list<'a>(mut records: impl Iterator<Item = &'a Record>) -> String {
    let quoted = |record: &Record| format!("'{}'", excerpt(record.name()));
    let shown = records.by_ref().take(5).map(quoted).collect::<Vec<_>>().join(", ");
    match records.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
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
    if longest >= SHORTEST_DNA && !records.iter().all(|record| record.terminated) {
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

//! A2M and A3M: FASTA in which lower case marks insertions. A3M leaves out the gaps opposite them.

use super::records::Record;
use super::titled::{push_title, push_wrapped};
use crate::model::GAP;
use crate::model::limits::require_cells;
use crate::{Alignment, Result};

/// Gives insertions columns of their own if the records are A3M: of unequal length, but equal once
/// their lower-case letters are set aside.
pub(super) fn spread_insertions(records: &mut [Record]) -> Result<()> {
    let filled = || records.iter().filter(|record| !record.letters.is_empty());
    let matches = |record: &Record| {
        record.letters.iter().filter(|letter| !letter.is_ascii_lowercase()).count()
    };
    let Some(first) = filled().next() else {
        return Ok(());
    };
    let length = matches(first);
    let ragged = filled().any(|record| record.letters.len() != first.letters.len());
    let has_matches = first.letters.iter().any(u8::is_ascii_uppercase);
    if !(ragged
        && has_matches
        && filled().all(|record| !record.terminated && matches(record) == length))
    {
        return Ok(());
    }
    // The widest insertion before each match column, and after the last.
    let mut widest = vec![0; length + 1];
    for record in filled() {
        for (widest, insertion) in widest.iter_mut().zip(insertions(&record.letters)) {
            *widest = insertion.len().max(*widest);
        }
    }
    let width = length + widest.iter().sum::<usize>();
    require_cells(records.len(), width)?;
    for record in records.iter_mut().filter(|record| !record.letters.is_empty()) {
        let mut row = Vec::with_capacity(width);
        let mut matched = record.letters.iter().filter(|letter| !letter.is_ascii_lowercase());
        for (&widest, insertion) in widest.iter().zip(insertions(&record.letters)) {
            row.extend_from_slice(insertion);
            row.resize(row.len() + widest - insertion.len(), GAP);
            row.extend(matched.next());
        }
        record.letters = row;
    }
    Ok(())
}

fn insertions(letters: &[u8]) -> impl Iterator<Item = &[u8]> {
    letters.split(|letter| !letter.is_ascii_lowercase())
}

/// Gaps are dots in the columns that hold only lower case. No letter changes its case.
pub(in crate::formats) fn write_a2m(alignment: &Alignment) -> String {
    let mut cases = vec![(false, false); alignment.width()];
    for row in alignment.rows() {
        for ((lower, upper), letter) in cases.iter_mut().zip(row.bytes()) {
            *lower |= letter.is_ascii_lowercase();
            *upper |= letter.is_ascii_uppercase();
        }
    }
    let spell = |(&letter, &(lower, upper)): (&u8, &(bool, bool))| {
        if letter == GAP && lower && !upper { '.' } else { char::from(letter) }
    };
    let mut out = String::new();
    for row in alignment.rows() {
        push_title(&mut out, row);
        out.push('\n');
        push_wrapped(&mut out, &row.bytes().iter().zip(&cases).map(spell).collect::<String>());
    }
    out
}

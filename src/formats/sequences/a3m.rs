//! A2M and A3M: FASTA in which lower case marks insertions. A3M leaves out the gaps opposite them.

use super::records::Record;
use super::titled::{push_title, push_wrapped};
use crate::formats::text::excerpt;
use crate::model::GAP;
use crate::model::limits::require_cells;
use crate::{Alignment, Result};

/// The number of match columns.
fn matches(record: &Record) -> usize {
    record.letters.iter().filter(|letter| !letter.is_ascii_lowercase()).count()
}

/// ColabFold joins the alignments of several queries in one file, and numbers the queries from 101.
pub(super) fn keep_first_query(records: &mut Vec<Record>, name: &str) {
    let is_query = |record: &Record| {
        !record.letters.is_empty() && record.letters.iter().all(u8::is_ascii_uppercase)
    };
    let has = |record: &Record, test: fn(&u8) -> bool| record.letters.iter().any(test);
    if !records.first().is_some_and(is_query) {
        return;
    }
    let is_hit = |record: &Record| has(record, |&sign| sign == GAP || sign.is_ascii_lowercase());
    let numbered = records.iter().position(|record| record.title == "102").filter(|&next| {
        records[0].title == "101" && is_query(&records[next]) && records[..next].iter().any(is_hit)
    });
    let blocks = || records.chunk_by(|a, b| matches(a) == matches(b));
    // Without numbers, only a gap tells this from a set of sequences, and an insertion from rows that
    // fall short.
    let by_length = || {
        let inserts = |block: &[Record]| block.iter().any(|hit| has(hit, u8::is_ascii_lowercase));
        let has_gap = records.iter().any(|record| record.letters.contains(&GAP));
        let is_a3m = has_gap && blocks().all(|block| is_query(&block[0])) && blocks().any(inserts);
        blocks().next().map(<[Record]>::len).filter(|&next| is_a3m && next < records.len())
    };
    if let Some(next) = numbered.or_else(by_length) {
        log::warn!(
            "{name}: the file holds the alignments of several queries, and only the first is read; the second starts at '{}'",
            excerpt(records[next].name())
        );
        records.truncate(next);
    }
}

/// Gives insertions columns of their own if the records are A3M: of unequal length, but equal once
/// their lower-case letters are set aside.
pub(super) fn spread_insertions(records: &mut [Record]) -> Result<()> {
    let filled = || records.iter().filter(|record| !record.letters.is_empty());
    let Some(first) = filled().next() else {
        return Ok(());
    };
    let length = matches(first);
    let ragged = filled().any(|record| record.letters.len() != first.letters.len());
    let has_matches = first.letters.iter().any(u8::is_ascii_uppercase);
    if !(ragged
        && has_matches
        && filled().all(|record| !record.ends_with_stop() && matches(record) == length))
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

/// A column is a match or an insertion in every row. It is an insertion if all its letters are in
/// lower case, unless that would leave no match.
pub(in crate::formats) fn write_a2m(alignment: &Alignment) -> String {
    let mut cases = vec![(false, false); alignment.width()];
    for row in alignment.rows() {
        for ((lower, upper), letter) in cases.iter_mut().zip(row.bytes()) {
            *lower |= letter.is_ascii_lowercase();
            *upper |= letter.is_ascii_uppercase();
        }
    }
    let any_upper = cases.iter().any(|&(_, upper)| upper);
    let is_match: Vec<bool> =
        cases.iter().map(|&(lower, upper)| upper || !lower || !any_upper).collect();
    let raised = cases.iter().zip(&is_match).filter(|&(&(lower, _), &is_match)| lower && is_match);
    if let count @ 1.. = raised.count() {
        log::info!(
            "A2M keeps lower case for insertions, so {count} column(s) are written in capitals"
        );
    }
    write_states(alignment, &is_match, Some('.'))
}

/// The matches are the residues of the first row, the query, as HH-suite and AlphaFold expect.
pub(in crate::formats) fn write_a3m(alignment: &Alignment) -> String {
    let rows = alignment.rows();
    let has_query = !rows[0].is_empty();
    let is_match: Vec<bool> =
        rows[0].bytes().iter().map(|&letter| letter != GAP || !has_query).collect();
    let is_shared =
        |column: usize| rows.iter().filter(|row| row.bytes()[column] != GAP).nth(1).is_some();
    if (0..is_match.len()).any(|column| !is_match[column] && is_shared(column)) {
        log::info!("A3M does not keep how rows align where the first has a gap; A2M and FASTA do");
    }
    write_states(alignment, &is_match, None)
}

/// `padding` is what stands opposite an insertion.
fn write_states(alignment: &Alignment, is_match: &[bool], padding: Option<char>) -> String {
    let spell = |(&letter, &is_match): (&u8, &bool)| match (letter, is_match) {
        (GAP, false) => padding,
        (_, false) => Some(letter.to_ascii_lowercase().into()),
        (_, true) => Some(letter.to_ascii_uppercase().into()),
    };
    let mut out = String::new();
    for row in alignment.rows() {
        push_title(&mut out, row);
        out.push('\n');
        let text: String = row.bytes().iter().zip(is_match).filter_map(spell).collect();
        if padding.is_some() {
            push_wrapped(&mut out, &text);
        } else {
            // Many readers of A3M take a row to be one line.
            out.extend([&text, "\n"]);
        }
    }
    out
}

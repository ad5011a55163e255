//! What MODELLER adds to PIR: a description of ten fields, `/` between chains, and `.` for a ligand.

use super::records::CHAIN_BREAK;
use crate::model::{GAP, MarkedGap, Residue};
use crate::{Alignment, ResidueNumber, Sequence};

/// `structureX:1abc:17:A:120:A:name:source:resolution:R`, or `sequence:` and the like.
pub(super) fn is_description(line: &str) -> bool {
    (line.starts_with("structure") || line.starts_with("sequence")) && line.contains(':')
}

pub(super) fn first_number(description: &str) -> Option<i32> {
    ResidueNumber::parse(description.split(':').nth(2)?.trim()).map(|first| first.number)
}

/// The description by which MODELLER finds a row's atoms, or knows that it has none.
pub(super) fn description(row: &Sequence, text: &str) -> String {
    let (code, text) = (row.name().replace(':', "_"), text.replace(':', ";"));
    let ends = row.origin().and_then(|origin| {
        let last = origin.len().checked_sub(1)?;
        Some((origin.member(), origin.residue(0), origin.residue(last)))
    });
    let Some((member, first, last)) = ends else {
        return format!("sequence:{code}:::::{text}:::");
    };
    let file = code.strip_suffix(&member.chain_suffix()).unwrap_or(&code);
    let end = |residue: &Residue| format!("{}:{:1}", residue.number(), residue.chain());
    format!("structureX:{file}:{}:{}:{text}:::", end(first), end(last))
}

/// The rows with their signs back in their gaps. A sign whose gap has been closed, or that a
/// structure's chains call for, gets a new column.
pub(super) fn marked_rows(alignment: &Alignment) -> Vec<String> {
    let plans: Vec<Vec<Insertion>> = alignment.rows().iter().map(insertions).collect();
    let mut added = vec![0; alignment.width() + 1];
    for insertion in plans.iter().flatten() {
        added[insertion.column] = added[insertion.column].max(insertion.shortfall());
    }
    let is_aligned = alignment.is_aligned();
    let spell = |(row, plan): (&Sequence, &Vec<Insertion>)| {
        let (mut text, mut plan) = (Vec::new(), plan.iter().peekable());
        let mut places = Vec::new();
        for (column, &shared) in added[..=row.width()].iter().enumerate() {
            let own = plan.next_if(|insertion| insertion.column == column);
            places.extend(own.map(|insertion| (text.len(), &insertion.signs)));
            let gaps = if is_aligned { shared } else { own.map_or(0, Insertion::shortfall) };
            text.resize(text.len() + gaps, GAP);
            text.extend(row.bytes().get(column));
        }
        for (start, signs) in places {
            text[start..start + signs.len()].copy_from_slice(signs);
        }
        text.into_iter().map(char::from).collect()
    };
    alignment.rows().iter().zip(&plans).map(spell).collect()
}

/// Signs that belong in the gap which starts at `column`.
struct Insertion {
    column: usize,
    gap_length: usize,
    signs: Vec<u8>,
}

impl Insertion {
    fn shortfall(&self) -> usize {
        self.signs.len().saturating_sub(self.gap_length)
    }
}

fn insertions(row: &Sequence) -> Vec<Insertion> {
    let breaks = chain_breaks(row);
    let marked = if breaks.is_empty() { row.marked_gaps() } else { &breaks };
    if marked.is_empty() {
        return Vec::new();
    }
    let columns: Vec<usize> = row.columns().chain([row.width()]).collect();
    let insertion = |gap: &MarkedGap| {
        let column = gap.residues_before.checked_sub(1).map_or(0, |last| columns[last] + 1);
        let gap_length = columns[gap.residues_before] - column;
        let mut signs = gap.signs.to_vec();
        if signs.len() != gap_length {
            signs.retain(|&sign| sign != GAP);
        }
        Insertion { column, gap_length, signs }
    };
    marked.iter().map(insertion).collect()
}

fn chain_breaks(row: &Sequence) -> Vec<MarkedGap> {
    let Some(origin) = row.origin() else {
        return Vec::new();
    };
    let chain = |letter| origin.residue(letter).chain();
    let starts = (1..origin.len()).filter(|&letter| chain(letter - 1) != chain(letter));
    starts
        .map(|residues_before| MarkedGap { residues_before, signs: [CHAIN_BREAK].into() })
        .collect()
}

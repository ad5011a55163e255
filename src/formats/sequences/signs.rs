//! Signs other than letters and gaps, whose meaning shows only once a whole file has been read.

use super::records::{self, CHAIN_BREAK, DOT, Layout, Record, STOP, UNKNOWN, list};
use crate::Result;
use crate::model::{GAP, MarkedGap};

/// Makes a row of each chain, unless the records are an alignment, in which a break is a column.
pub(super) fn split_chains(records: Vec<Record>, name: &str) -> Result<Vec<Record>> {
    let is_complex = |record: &&Record| record.letters.contains(&CHAIN_BREAK);
    let complexes = list(records.iter().filter(is_complex));
    let is_alignment = || {
        records.iter().any(|record| record.letters.contains(&GAP))
            && records.iter().all(|record| record.letters.len() == records[0].letters.len())
    };
    if complexes.is_empty() || is_alignment() {
        return Ok(records);
    }
    log::info!("{name}: complexes are read as one row for each chain: {complexes}");
    let mut rows = Vec::new();
    for record in records {
        if !is_complex(&&record) {
            records::add(&mut rows, record)?;
            continue;
        }
        let (own, description) = record.title.split_at(record.name().len());
        let chains = record.letters.split(|&sign| sign == CHAIN_BREAK);
        for (letters, number) in chains.filter(|letters| !letters.is_empty()).zip(1..) {
            let mut chain = Record::titled(&format!("{own}_{number}{description}"));
            chain.letters = letters.to_vec();
            chain.first = record.first.filter(|_| number == 1);
            (chain.weight, chain.is_protein) = (record.weight, record.is_protein);
            chain.is_nucleic = record.is_nucleic;
            records::add(&mut rows, chain)?;
        }
    }
    Ok(rows)
}

/// Leaves only letters and gaps, and says where an X stands for a sign.
pub(super) fn resolve(records: &mut [Record], layout: Layout, name: &str) {
    let is_sign = |sign: &u8| !sign.is_ascii_alphabetic() && *sign != GAP;
    let mut with_unknowns = Vec::new();
    for (index, record) in records.iter_mut().enumerate() {
        // Where rows may differ in length, a stop at the end takes no column.
        while layout == Layout::Free && record.letters.pop_if(|last| *last == STOP).is_some() {}
        if !record.letters.iter().any(is_sign) {
            continue;
        }
        let is_residue = |sign: &u8| sign.is_ascii_alphabetic() || *sign == UNKNOWN;
        let end = record.letters.iter().rposition(is_residue).map_or(0, |last| last + 1);
        for (place, sign) in record.letters.iter_mut().enumerate() {
            if *sign == STOP && place >= end {
                *sign = GAP;
            } else if *sign == STOP || *sign == UNKNOWN {
                *sign = b'X';
                with_unknowns.push(index);
            }
        }
        with_unknowns.dedup();
        record.marked_gaps = marked_gaps(&record.letters);
        record.letters.iter_mut().filter(|sign| is_sign(sign)).for_each(|sign| *sign = GAP);
    }
    if !with_unknowns.is_empty() {
        let rows = list(with_unknowns.iter().map(|&index| &records[index]));
        log::warn!("{name}: a stop (*) within a row, ? and ! are read as X: {rows}");
    }
}

fn marked_gaps(letters: &[u8]) -> Vec<MarkedGap> {
    let gaps = letters.split(u8::is_ascii_alphabetic).enumerate();
    let marked = gaps.filter(|(_, signs)| signs.iter().any(|&sign| sign != GAP));
    marked
        .map(|(residues_before, signs)| MarkedGap { residues_before, signs: signs.into() })
        .collect()
}

/// Replaces each dot by what the first row has in its column. If that row has dots too, they are gaps.
pub(super) fn repeat_first_row(records: &mut [Record], name: &str) {
    let Some(first) = records.first().map(|first| first.letters.clone()) else {
        return;
    };
    let (are_gaps, mut found) = (first.contains(&DOT), false);
    for record in records {
        let signs = record.letters.iter_mut().enumerate();
        for (column, sign) in signs.filter(|(_, sign)| **sign == DOT) {
            *sign = first.get(column).copied().filter(|_| !are_gaps).unwrap_or(GAP);
            found = true;
        }
    }
    if found && !are_gaps {
        log::info!("{name}: a dot is read as the first row's residue, not as a gap");
    }
}

//! The whole sequence of a chain, with the residues that have no atoms: SEQRES in PDB, and
//! `_entity_poly_seq` in mmCIF.

use std::collections::HashSet;
use std::fmt::Write;

use compact_str::CompactString;

use crate::Structure;
use crate::model::atoms::{FullSequences, Group};

const NAMES_PER_RECORD: usize = 13;
const MOST_RESIDUES: usize = 9999;

/// Adds a SEQRES record. Returns false if it starts a chain again, as in files that were joined.
pub(super) fn add_record(sequences: &mut FullSequences, line: &str) -> bool {
    let field = |range| line.get(range).unwrap_or("").trim_ascii();
    let known = sequences.entry(field(10..12).into()).or_default();
    let starts_again = field(6..10) == "1" && !known.is_empty();
    // Until 1996 the entry's code and the line's number followed column 70.
    let names = line.get(17..line.len().min(71)).unwrap_or("");
    known.extend(names.split_ascii_whitespace().map(CompactString::from));
    !starts_again
}

/// SEQRES holds for every model, so it is written only if the members agree on it.
pub(super) fn push_records(out: &mut String, structure: &Structure) {
    let mut models = structure.members().iter().map(|member| &member.atoms);
    let Some(first) = models.next() else {
        return;
    };
    let sequences = &first.header.sequences;
    if sequences.is_empty() || models.any(|other| other.header.sequences != *sequences) {
        return;
    }
    let mut seen = HashSet::new();
    let polymers = first.groups.iter().filter(|group| group.polymer);
    for chain in polymers.map(|group| &group.chain).filter(|&chain| seen.insert(chain)) {
        let fits = |names: &&Vec<CompactString>| {
            names.len() <= MOST_RESIDUES && names.iter().all(|name| name.len() <= 3)
        };
        let names = sequences.get(chain).filter(fits).map_or(&[][..], Vec::as_slice);
        for (record, number) in names.chunks(NAMES_PER_RECORD).zip(1..) {
            let record: String =
                record.iter().map(|name| format!(" {:>3}", name.as_str())).collect();
            let _ = writeln!(out, "SEQRES {number:3} {chain:1} {:4} {record:62}", names.len());
        }
    }
}

/// The index into the whole sequence of each position that has atoms, or `None` if the two disagree.
/// A position is several groups where residue types alternate.
pub(super) fn places(whole: &[CompactString], positions: &[&[&Group]]) -> Option<Vec<usize>> {
    let number = |position: &[&Group]| i64::from(position[0].number.number);
    let stretches = || positions.chunk_by(|a, b| (0..=1).contains(&(number(b) - number(a))));
    let attempt = |stretches: &mut dyn Iterator<Item = &[&[&Group]]>, trust_numbers: bool| {
        let (mut places, mut free, mut last_number) = (Vec::new(), 0, 0);
        for stretch in stretches {
            let fits = |&start: &usize| {
                let names = whole.get(start..start + stretch.len()).unwrap_or_default();
                let agree = |(name, groups): (&CompactString, &&[&Group])| {
                    groups.iter().any(|group| group.name == *name)
                };
                !names.is_empty() && names.iter().zip(stretch).all(agree)
            };
            let skipped = usize::try_from(number(stretch[0]) - last_number - 1).ok();
            let by_number = skipped.filter(|_| trust_numbers).map(|skipped| free + skipped);
            let start = by_number.into_iter().chain(free..whole.len()).find(fits)?;
            free = start + stretch.len();
            places.extend(start..free);
            last_number = number(stretch[stretch.len() - 1]);
        }
        Some(places)
    };
    // Numbers say which copy of a repeat has the atoms, unless the chain was numbered afresh.
    attempt(&mut stretches(), true)
        .or_else(|| attempt(&mut stretches(), false))
        .or_else(|| attempt(&mut positions.chunks(1), false))
}

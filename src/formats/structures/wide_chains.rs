//! Column 21 of a PDB file is spare. Force fields put a fourth letter of the residue's name there
//! (LYSH, TIP3), and cctbx and gemmi the first of two letters of the chain's.
//!
//! One line cannot tell which: `HISAA` is HISA of chain A, or HIS of chain AA. Its model can.

use std::collections::HashSet;

use compact_str::{CompactString, format_compact};

use crate::model::atoms::Group;
use crate::model::residue_names::{is_nucleotide, is_water, letter};

/// Moves the fourth character of names to the chain, where that is what it is. The groups come with
/// columns 18 to 21 as their name, and `doubtful` lists those that fill both columns 21 and 22.
pub(super) fn settle(groups: &mut [Group], doubtful: &[usize]) {
    let is_known = |name: &str| letter(name).is_some() || is_nucleotide(name) || is_water(name);
    let split = |group: &Group| {
        let (name, last) = group.name.split_at(group.name.char_indices().last()?.0);
        Some((CompactString::from(name.trim_end()), format_compact!("{last}{}", group.chain)))
    };
    let continues = |index: usize| {
        let pair = groups.get(index.wrapping_sub(1)).zip(groups.get(index));
        pair.is_some_and(|(a, b)| a.same_chain(b) && a.number.number.abs_diff(b.number.number) == 1)
    };
    let in_narrow_chain = |run: &[usize]| continues(run[0]) && continues(run[run.len() - 1] + 1);
    let mut wide = HashSet::new();
    for &index in
        doubtful.chunk_by(|a, b| a + 1 == *b).filter(|run| !in_narrow_chain(run)).flatten()
    {
        let group = &groups[index];
        let certain = |name: &str| is_known(name) && !is_known(&group.name);
        wide.extend(split(group).filter(|(name, _)| certain(name)).map(|(_, chain)| chain));
    }
    if wide.is_empty() {
        return;
    }
    for &index in doubtful {
        let group = &mut groups[index];
        // A file with such chains has them for its ligands too.
        if let Some((name, chain)) = split(group)
            && (wide.contains(&chain) || !is_known(&group.name))
        {
            (group.name, group.chain) = (name, chain);
        }
    }
}

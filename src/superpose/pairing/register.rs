//! The register of two models of one molecule: which residue is which, whatever their numbers, and
//! whichever loops each lacks.

use std::collections::BTreeMap;

use crate::model::{Alignment, Member, Residue};

/// The letters in a word. Eight fill a `u64`, and seldom recur by chance.
const WORD: usize = 8;
/// A long chain with fewer distinct words than this, such as a backbone written as all glycine,
/// does not say what molecule it is.
const FEWEST_WORDS: usize = 25;
/// The share of the pairs that must be identical, which leaves room for point mutants.
const LEAST_IDENTITY: f64 = 0.95;
/// The share of the shorter chain that must be paired. Fusion proteins may share a large domain.
const LEAST_COVERAGE: f64 = 0.8;
/// The most residues times residues; the traceback takes a byte for each.
const MOST_CELLS: usize = 1 << 28;

const IDENTICAL: i32 = 10;
const DIFFERENT: i32 = -1;
/// For a pair whose numbers differ as most pairs' do. It decides what the letters cannot.
const IN_STEP: i32 = 2;
/// For a gap of any length, unless it lies at a break or an end of the chain.
const GAP_COST: i32 = 25;

/// The `(first, second)` indices of the same residues, if the two are models of one molecule.
pub(crate) fn register(first: &Member, second: &Member) -> Option<Vec<(usize, usize)>> {
    let (a, b) = (&*first.residues, &*second.residues);
    let (own, other) = (word_places(a), word_places(b));
    let is_telling = |words: &BTreeMap<u64, usize>, length: usize| {
        words.len() >= (length.saturating_sub(WORD) / 2).clamp(1, FEWEST_WORDS)
    };
    if !is_telling(&own, a.len()) || !is_telling(&other, b.len()) {
        return None;
    }
    if a.iter().map(|residue| residue.letter).eq(b.iter().map(|residue| residue.letter)) {
        return Some((0..a.len()).map(|index| (index, index)).collect());
    }
    let mut votes: BTreeMap<i64, usize> = BTreeMap::new();
    for (&i, &j) in own.iter().filter_map(|(word, i)| Some((i, other.get(word)?))) {
        *votes.entry(number_offset(&a[i], &b[j])).or_default() += 1;
    }
    // Each difference spoils WORD words, so the least identity and coverage leave about half.
    let shared: usize = votes.values().sum();
    if 3 * shared < own.len().min(other.len()) || a.len() * b.len() > MOST_CELLS {
        return None;
    }
    let (&offset, _) = votes.iter().max_by_key(|(_, count)| **count)?;
    let matches = best_path(a, b, offset);
    let differs = |&&(i, j): &&(usize, usize)| !agree(&a[i], &b[j]);
    let (paired, different) = (matches.len() as f64, matches.iter().filter(differs).count() as f64);
    (paired - different >= LEAST_IDENTITY * paired
        && paired >= LEAST_COVERAGE * a.len().min(b.len()) as f64)
        .then_some(matches)
}

/// Two alignments joined by the register of their first rows, which are these members, if the two
/// are one molecule and a chain of it is broken.
pub(crate) fn across_breaks(members: [&Member; 2], rows: [&Alignment; 2]) -> Option<Alignment> {
    let is_broken = |member: &&Member| member.residues.windows(2).any(is_break);
    let matches = members.iter().any(is_broken).then(|| register(members[0], members[1]))??;
    let columns: [Vec<usize>; 2] = rows.map(|rows| rows.rows()[0].columns().collect());
    let shared: Vec<_> = matches.iter().map(|&(i, j)| (columns[0][i], columns[1][j])).collect();
    Some(rows[0].joined(rows[1], &shared))
}

/// The distinct words of a member's sequence, which two models of one molecule mostly share.
pub(crate) fn words(member: &Member) -> Vec<u64> {
    word_places(&member.residues).into_keys().collect()
}

/// Each word that has no unknown letter, and where it last starts. A peptide is one word.
fn word_places(residues: &[Residue]) -> BTreeMap<u64, usize> {
    let packed = |word: &[Residue]| {
        let add = |packed: u64, residue: &Residue| {
            (residue.letter != b'X').then_some(packed << 8 | u64::from(residue.letter))
        };
        word.iter().try_fold(0, add)
    };
    let words = residues.windows(residues.len().clamp(1, WORD)).enumerate();
    words.filter_map(|(place, word)| Some((packed(word)?, place))).collect()
}

fn agree(a: &Residue, b: &Residue) -> bool {
    a.letter == b.letter || a.letter == b'X' || b.letter == b'X'
}

fn number_offset(a: &Residue, b: &Residue) -> i64 {
    i64::from(a.number.number) - i64::from(b.number.number)
}

/// Whether something may be missing between two residues, by their numbers or their distance.
fn is_break(two: &[Residue]) -> bool {
    number_offset(&two[1], &two[0]) > 1 || !two[1].follows(&two[0])
}

/// What a gap costs before each residue, and after the last.
fn gap_costs(residues: &[Residue]) -> Vec<i32> {
    let inner = residues.windows(2).map(|two| if is_break(two) { 0 } else { GAP_COST });
    [0].into_iter().chain(inner).chain([0]).collect()
}

/// Gotoh's recurrence, with gaps that cost nothing to extend and whose opening costs by position.
fn best_path(a: &[Residue], b: &[Residue], offset: i64) -> Vec<(usize, usize)> {
    /// The best path to a cell ends by skipping a residue of `a`, or of `b`.
    const SKIPS: [u8; 2] = [1, 2];
    /// The best such skip goes on from one before it.
    const EXTENDS: [u8; 2] = [4, 8];

    let (costs_a, costs_b, width) = (gap_costs(a), gap_costs(b), b.len() + 1);
    let mut steps = vec![0_u8; (a.len() + 1) * width];
    let (mut best, mut skipping_a) = (vec![0; width], vec![i32::MIN; width]);
    for i in 1..=a.len() {
        let (mut diagonal, mut skipping_b) = (0, i32::MIN);
        for j in 1..=b.len() {
            let (x, y) = (&a[i - 1], &b[j - 1]);
            let in_step = number_offset(x, y) == offset && x.number.insertion == y.number.insertion;
            let letters = if x.letter == y.letter { IDENTICAL } else { DIFFERENT };
            let mut score = diagonal + letters + if in_step { IN_STEP } else { 0 };
            let openings = [best[j] - costs_b[j], best[j - 1] - costs_a[i]];
            let (mut skip, mut extends) = (0, 0);
            for (side, gap) in [&mut skipping_a[j], &mut skipping_b].into_iter().enumerate() {
                extends |= if *gap > openings[side] { EXTENDS[side] } else { 0 };
                *gap = openings[side].max(*gap);
                if *gap > score {
                    (score, skip) = (*gap, SKIPS[side]);
                }
            }
            steps[i * width + j] = skip | extends;
            diagonal = std::mem::replace(&mut best[j], score);
        }
    }

    let (mut matches, mut at, mut open_gap) = (Vec::new(), [a.len(), b.len()], None);
    while at[0] > 0 && at[1] > 0 {
        let step = steps[at[0] * width + at[1]];
        if let Some(side) = open_gap.or((0..2).find(|&side| step & SKIPS[side] != 0)) {
            open_gap = (step & EXTENDS[side] != 0).then_some(side);
            at[side] -= 1;
        } else {
            at = at.map(|place| place - 1);
            matches.push((at[0], at[1]));
        }
    }
    matches.reverse();
    matches
}

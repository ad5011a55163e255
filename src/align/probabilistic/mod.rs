//! MERGE and ALIGN ALL: alignment by match probabilities, with nothing for the user to tune.
//!
//! Two groups of rows become `profile`s. A few rows of each become `query_profile`s, for which the
//! `pair_hmm` gives match probabilities. Their mean is the `posterior`, and its path of greatest
//! `expected_accuracy` is the `profile_alignment`. A `family` is joined in this way along a `tree`.
//! Long rows are aligned in a `band` round `anchors`, and structures add their `evidence`.

mod anchors;
mod band;
mod distance;
mod evidence;
mod expected_accuracy;
mod family;
mod leaves;
mod mean_posterior;
mod pair_hmm;
mod parameters;
mod posterior;
mod profile;
mod profile_alignment;
mod query_profile;
mod row;
mod scoring;
#[cfg(test)]
mod tests;
mod tree;

use std::ops::Range;

pub(crate) use band::Band;
use distance::LocalScorer;
pub(crate) use evidence::{Environment, EvidenceWeights, StructuralEvidence};
pub(crate) use expected_accuracy::{Match, heaviest_path, summed};
use posterior::PosteriorEstimator;
use profile::GroupProfile;
use profile_alignment::ProfileAlignment;
use row::Row;
pub(crate) use scoring::{LetterOdds, encode};

use crate::model::polymer::alphabet::require_protein;
use crate::{Alignment, Error, Monitor, Result, Sequence};

/// The most memory for a result and its profiles.
const MOST_BYTES: u64 = 1 << 32;

/// About what a column takes in the profiles, beside its letters.
const COLUMN_BYTES: u64 = 400;

/// The most rows with which [`similarity`] compares a sequence.
const MOST_COMPARED: usize = 64;

/// Two alignments joined by [`merge`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merged {
    /// The rows of the first input and then those of the second, with a confidence for each column.
    pub alignment: Alignment,
    /// The expected number of rightly aligned residue pairs, for one row from each input.
    pub score: f64,
    /// The number of gaps put in, those at the ends not counted.
    pub gaps: usize,
}

/// Aligns two alignments by putting in whole columns of gaps, so as to get the most residue pairs
/// right. The rows' weights count. A row may have up to 50,000 residues.
///
/// ```
/// use sequoia::{Monitor, Sequence, align::merge};
///
/// let first = Sequence::new("long", "MKWVTFISLLHHCYEQ")?.into();
/// let second = Sequence::new("short", "WVTFLSLLHHC")?.into();
/// let merged = merge(&first, &second, &Monitor::default())?;
/// assert_eq!(merged.alignment.rows()[1].text(), "--WVTFLSLLHHC---");
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn merge(first: &Alignment, second: &Alignment, monitor: &Monitor) -> Result<Merged> {
    first.require_aligned("the first alignment")?;
    second.require_aligned("the second alignment")?;
    require_protein(&[first, second], "MERGE")?;
    require_room(first.len() + second.len(), first.width().max(second.width()))?;
    let rows = [Row::all(first)?, Row::all(second)?];
    let profiles = rayon::join(
        || GroupProfile::new(&rows[0], first.width()),
        || GroupProfile::new(&rows[1], second.width()),
    )
    .into();
    let posterior = PosteriorEstimator::new(None, monitor.clone()).estimate(&profiles)?;
    let aligned = ProfileAlignment::new(&posterior, &profiles);
    Ok(Merged {
        score: aligned.score,
        gaps: aligned.gaps(),
        alignment: first.joined(second, &aligned.matches).with_confidence(aligned.certainty),
    })
}

/// Aligns a set of sequences, and gives each column a confidence. Gaps in the input are ignored.
/// The rows keep their order and all else. A row may have up to 50,000 residues.
pub fn align_all(sequences: &Alignment, monitor: &Monitor) -> Result<Alignment> {
    require_protein(&[sequences], "ALIGN ALL")?;
    align_with_evidence(sequences, &[], None, monitor)
}

/// [`align_all`], with what structures say of some rows. Each range of rows in `kept` is an
/// alignment that stays intact.
pub(crate) fn align_with_evidence(
    sequences: &Alignment,
    kept: &[Range<usize>],
    structures: Option<&dyn StructuralEvidence>,
    monitor: &Monitor,
) -> Result<Alignment> {
    require_room(sequences.len(), sequences.rows().iter().map(Sequence::len).max().unwrap_or(0))?;
    let mut rows = Row::all(sequences)?;
    if rows.is_empty() {
        return Err(Error::new("there are no residues to align"));
    }
    for row in &mut rows {
        row.environments = structures.and_then(|structures| structures.environments(row.index));
    }
    let (leaves, copies) = leaves::leaves(&rows, kept);
    let group = family::align(&leaves, structures, monitor)?;
    let width = group.confidence.len();
    require_room(sequences.len(), width)?;
    let mut columns: Vec<&[u32]> = vec![&[]; sequences.len()];
    for row in &group.rows {
        columns[row.index] = &row.columns;
    }
    let aligned = sequences.rows().iter().enumerate().map(|(index, sequence)| {
        let columns = columns[*copies.get(&index).unwrap_or(&index)];
        sequence.spread(columns.iter().map(|&column| column as usize), width)
    });
    Ok(Alignment::new(aligned.collect()).with_confidence(group.confidence))
}

fn require_room(rows: usize, width: usize) -> Result<()> {
    if (rows as u64 + COLUMN_BYTES).saturating_mul(width as u64) <= MOST_BYTES {
        return Ok(());
    }
    let cause =
        format!("an alignment of {rows} rows and {width} columns would need more than 4 GB");
    Err(Error::new(cause).with_hint("leave out the longest sequences"))
}

/// From 0 to 1, how like `sequence` is to the nearest of a sample of the alignment's rows.
pub(crate) fn similarity(sequence: &Sequence, alignment: &Alignment) -> f64 {
    let encoded = |row: &Sequence| row.letters().map(encode).collect::<Vec<u8>>();
    let step = alignment.len().div_ceil(MOST_COMPARED).max(1);
    let rows: Vec<Vec<u8>> = alignment.rows().iter().step_by(step).map(encoded).collect();
    let rows: Vec<&[u8]> = rows.iter().map(Vec::as_slice).collect();
    let unwatched = Monitor::default();
    let counter = unwatched.counter("", rows.len());
    let distances = LocalScorer::new().distances(&rows, &[&encoded(sequence)], |_| 1, &counter);
    let nearest = distances.iter().flatten().flatten().copied().fold(1.0, f32::min);
    f64::from(1.0 - nearest)
}

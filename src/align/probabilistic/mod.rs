//! MERGE and ALIGN ALL: alignment by match probabilities, with nothing for the user to tune.

mod chain;
mod distance;
mod family;
mod group;
mod join;
mod knobs;
mod pair_hmm;
mod profile;
mod scoring;
mod tree;

use group::{Group, Layout};

use crate::model::GAP;
use crate::{Alignment, Error, Monitor, Result, Sequence};

/// Two alignments joined by [`merge`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merged {
    /// The rows of the first input and then those of the second, with a confidence for each column.
    pub alignment: Alignment,
    /// The expected number of rightly aligned residue pairs, for one row from each input.
    pub score: f64,
    /// The runs of gap columns put into either input, those at the ends not counted.
    pub gaps: usize,
}

/// Aligns two alignments with each other as accurately as possible, keeping both intact.
pub fn merge(first: &Alignment, second: &Alignment, monitor: &Monitor) -> Result<Merged> {
    first.require_aligned("the first alignment")?;
    second.require_aligned("the second alignment")?;
    let groups = [first, second].map(Group::new);
    let path =
        join::Joiner::new(monitor).path([&groups[0], &groups[1]], knobs::k!(mb, 2) as usize)?;
    let layout = Layout::new(&path, [first.width(), second.width()]);
    let mut confidence = vec![0.0; layout.width];
    for link in &path {
        confidence[layout.places[0][link.first as usize] as usize] = link.weight.min(1.0);
    }
    let matches: Vec<_> = path
        .iter()
        .map(|link| (link.first as usize, link.second as usize))
        .collect();
    let gaps = |pair: &[(usize, usize)]| {
        usize::from(pair[1].0 > pair[0].0 + 1) + usize::from(pair[1].1 > pair[0].1 + 1)
    };
    Ok(Merged {
        alignment: first.joined(second, &matches).with_confidence(confidence),
        score: path.iter().map(|link| f64::from(link.weight)).sum(),
        gaps: matches.windows(2).map(gaps).sum(),
    })
}

/// Aligns a set of sequences. Gaps in the input are ignored; all else about the rows is kept.
pub fn align_all(sequences: &Alignment, monitor: &Monitor) -> Result<Alignment> {
    let rows = Group::new(sequences).rows;
    if rows.is_empty() {
        return Err(Error::new("there are no residues to align"));
    }
    let group = family::align(&rows, monitor)?;
    let mut texts = vec![vec![GAP; group.width]; sequences.len()];
    for row in &group.rows {
        for (&column, letter) in row
            .columns
            .iter()
            .zip(sequences.rows()[row.index].letters())
        {
            texts[row.index][column as usize] = letter;
        }
    }
    let confidence = profile::Profile::new(&group)
        .columns
        .iter()
        .map(|c| c.present.min(1.0))
        .collect();
    let rows = sequences
        .rows()
        .iter()
        .zip(texts)
        .map(|(row, text)| row.with_letters(text));
    Ok(Alignment::new(rows.collect()).with_confidence(confidence))
}

/// From 0 to 1, how like `sequence` is to the nearest of a sample of the alignment's rows.
pub(crate) fn similarity(sequence: &Sequence, alignment: &Alignment) -> f64 {
    let encoded = |row: &Sequence| row.letters().map(scoring::encode).collect::<Vec<u8>>();
    let step = alignment.len().div_ceil(64).max(1);
    let rows: Vec<Vec<u8>> = alignment.rows().iter().step_by(step).map(encoded).collect();
    let rows: Vec<&[u8]> = rows.iter().map(Vec::as_slice).collect();
    let distances =
        distance::Scorer::new().distances(&rows, &[&encoded(sequence)], |_| 1, &Monitor::default());
    let nearest = distances
        .iter()
        .flatten()
        .flatten()
        .fold(1.0_f32, |least, &d| least.min(d));
    f64::from(1.0 - nearest)
}

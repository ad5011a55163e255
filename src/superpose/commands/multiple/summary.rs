//! The common core of an overlay, and the figures that describe it.

use rayon::prelude::*;

use crate::model::{Alignment, Monitor, Result, Sequence, Structure, Transform};
use crate::superpose::criteria::Criteria;
use crate::superpose::pairing::columns::{Cloud, clouds, require_usable};
use crate::superpose::pairing::pairs::{Counted, Pairing};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::reported_tm_score;

/// Many structures, superposed and aligned.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MultipleFit {
    /// The members in one frame, with their alignment.
    pub overlay: Structure,
    /// The number of columns in which every member has an upper-case residue.
    pub core: usize,
    /// The C-alpha RMSD over those columns and all pairs of members, as they lie; 0 with no core.
    pub core_rmsd: f64,
    /// The mean over pairs of members of the TM-score of their rows, by the shorter chain. Above
    /// 256 members it is taken from an even sample of the pairs.
    pub mean_tm: f64,
}

/// The figures of any overlay, as it stands.
pub(crate) fn summarize(overlay: &Structure, monitor: &Monitor) -> Result<MultipleFit> {
    require_usable(overlay, "the overlay")?;
    let mut core = clouds(overlay.members(), overlay.alignment().rows(), Counted::Equivalent);
    core.retain(|cloud| cloud.count == overlay.len());
    let squares = core.iter().fold(0.0, |sum, cloud| sum + mean_square_distance(cloud));
    Ok(MultipleFit {
        overlay: overlay.clone(),
        core: core.len(),
        core_rmsd: (squares / core.len().max(1) as f64).sqrt(),
        mean_tm: mean_tm(overlay, monitor)?,
    })
}

/// Over all pairs of the cloud's points.
fn mean_square_distance(cloud: &Cloud) -> f64 {
    2.0 * cloud.spread / (cloud.count.max(2) - 1) as f64
}

/// With the members in a ring, each step round it gives every member one partner, and the steps up
/// to half way give all pairs. A large set takes only some of the steps.
fn mean_tm(overlay: &Structure, monitor: &Monitor) -> Result<f64> {
    const MOST_PAIRS: usize = 256 * 128;

    let (members, rows, count) = (overlay.members(), overlay.alignment().rows(), overlay.len());
    let score = |a: usize, b: usize| {
        monitor.check()?;
        let pairing = Pairing::of_rows(&rows[a], &rows[b], Transform::default());
        let points = pairing.points(0, &members[a], &members[b]);
        let shorter = members[a].residues.len().min(members[b].residues.len());
        let scale = Scale::for_members([&members[a], &members[b]]);
        Ok(reported_tm_score(&points, shorter, &scale, &Transform::default()).score)
    };
    let steps = (count / 2).min(MOST_PAIRS.div_ceil(count));
    let (mut sum, mut pairs) = (0.0, 0);
    for done in 0..steps {
        monitor.progress("scoring", done, steps)?;
        let step = (2 * done + 1) * (count / 2) / (2 * steps) + 1;
        // Half way round, the second half of the ring would repeat the pairs of the first.
        let firsts = if 2 * step == count { step } else { count };
        let scores = (0..firsts).into_par_iter().map(|a| score(a, (a + step) % count));
        sum += scores.collect::<Result<Vec<f64>>>()?.iter().sum::<f64>();
        pairs += firsts;
    }
    Ok(if pairs == 0 { 1.0 } else { sum / pairs as f64 })
}

/// The overlay with its core in upper case and all else in lower case. An insertion in fewer than
/// half of the members does not end a run: in a large set, few runs would be left.
pub(crate) fn with_core_marked(overlay: &Structure, criteria: &Criteria) -> Structure {
    let rows = overlay.alignment().rows();
    let clouds = clouds(overlay.members(), rows, Counted::All);
    let is_tight = |&column: &usize| {
        let cloud = &clouds[column];
        cloud.count == overlay.len() && mean_square_distance(cloud) < criteria.dcutoff.powi(2)
    };
    let common: Vec<usize> =
        (0..clouds.len()).filter(|&column| 2 * clouds[column].count >= overlay.len()).collect();
    let runs = common.split(|column| !is_tight(column));
    let core: Vec<&usize> = runs.filter(|run| run.len() >= criteria.runlength).flatten().collect();

    let mark = |row: &Sequence| {
        let mut text = row.bytes().to_ascii_lowercase();
        core.iter().for_each(|&&column| text[column].make_ascii_uppercase());
        row.with_letters(text)
    };
    Structure::new(overlay.members().to_vec(), Alignment::new(rows.iter().map(mark).collect()))
}

//! How two groups fit together: which columns meet, where all columns go, and how sure that is.

use super::expected_accuracy::{Match, heaviest_path};
use super::mean_posterior::MeanPosterior;
use super::profile::GroupProfile;
use crate::align::gap_lengths;

pub(super) struct ProfileAlignment {
    /// The columns that meet, rising on both sides.
    pub matches: Vec<(usize, usize)>,
    /// For each side, the new place of each column.
    pub places: [Vec<u32>; 2],
    /// For each new column, the probability that it is right: for a match its own, and for a column
    /// that meets none the lesser of those of the matches on either side.
    pub certainty: Vec<f32>,
    /// The expected number of rightly aligned pairs between a row from each side.
    pub score: f64,
}

impl ProfileAlignment {
    /// The alignment that gets the most residue pairs right.
    pub(super) fn new(posterior: &MeanPosterior, profiles: &[GroupProfile; 2]) -> Self {
        let path = heaviest_path(&posterior.links, profiles[1].columns.len());
        Self::along(&path, posterior, profiles)
    }

    pub(super) fn along(
        path: &[Match],
        posterior: &MeanPosterior,
        profiles: &[GroupProfile; 2],
    ) -> Self {
        let widths = profiles.each_ref().map(|profile| profile.columns.len());
        let mut aligned = Self {
            matches: Vec::new(),
            places: [Vec::new(), Vec::new()],
            certainty: Vec::new(),
            score: path.iter().map(|link| f64::from(link.weight)).sum(),
        };
        let mut before = 1.0_f32;
        for link in with_leftovers(path, profiles) {
            let probability = posterior.probability(&link);
            let columns = [link.first as usize, link.second as usize];
            aligned.pass_over(columns, before.min(probability));
            for places in &mut aligned.places {
                places.push(aligned.certainty.len() as u32);
            }
            aligned.certainty.push(probability);
            aligned.matches.push(columns.into());
            before = probability;
        }
        aligned.pass_over(widths, before);
        aligned
    }

    /// Gives places of their own to each side's columns up to these.
    fn pass_over(&mut self, columns: [usize; 2], certainty: f32) {
        for (places, column) in self.places.iter_mut().zip(columns) {
            while places.len() < column {
                places.push(self.certainty.len() as u32);
                self.certainty.push(certainty);
            }
        }
    }

    /// The runs of gap columns put into either side, those at the ends not counted.
    pub(super) fn gaps(&self) -> usize {
        gap_lengths(self.matches.iter().copied()).count()
    }
}

/// The path, and between its matches as many more as fit, of weight 0.
///
/// The posterior says nothing of a column that no sampled row has. Were such columns never to meet,
/// a large family would grow many times wider than it need be. Residues of two structures meet
/// only on evidence.
fn with_leftovers(path: &[Match], profiles: &[GroupProfile; 2]) -> Vec<Match> {
    let end = profiles.each_ref().map(|profile| profile.columns.len() as u32);
    let mut links = Vec::with_capacity(path.len());
    let mut from = [0, 0];
    for next in path.iter().map(Some).chain([None]) {
        let upto = next.map_or(end, |link| [link.first, link.second]);
        let [first, second] = [0, 1].map(|side| {
            let columns = &profiles[side].columns;
            (from[side]..upto[side]).filter(|&column| columns[column as usize].count > 0)
        });
        let link = |(first, second)| Match { first, second, weight: 0.0 };
        let may_meet = |link: &Match| {
            let (first, second) = link.indices();
            profiles[0].columns[first].structured == 0.0
                || profiles[1].columns[second].structured == 0.0
        };
        if from == [0, 0] {
            // Leading columns keep close to the first match, as the others do to the one before
            // them.
            links.extend(first.rev().zip(second.rev()).map(link).filter(may_meet));
            links.reverse();
        } else {
            links.extend(first.zip(second).map(link).filter(may_meet));
        }
        links.extend(next);
        from = upto.map(|column| column + 1);
    }
    links
}

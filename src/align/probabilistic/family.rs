//! Progressive alignment along a guide tree, and then a second look at the doubtful joins.

use std::ops::Range;

use super::evidence::StructuralEvidence;
use super::expected_accuracy::{Match, heaviest_path, summed};
use super::leaves::Leaf;
use super::posterior::PosteriorEstimator;
use super::profile::GroupProfile;
use super::profile_alignment::ProfileAlignment;
use super::row::Row;
use super::tree::GuideTree;
use crate::model::Counter;
use crate::{Monitor, Result};

/// A join is looked at again if more than this share of its posterior lies off its path.
const DOUBTFUL: f32 = 0.07;

/// The most clades that are realigned. Each costs a pass over all rows.
const MOST_REALIGNED: usize = 200;

/// With a longer sequence, joins are made one at a time, so that memory does not grow with threads.
const LONGEST_IN_PARALLEL: usize = 5000;

/// The weight that holds a column together against new evidence. It also keeps the columns of which
/// the sample says nothing.
const KEEP_BONUS: f32 = 0.1;

/// Aligned rows, in the order of the tree's leaves.
pub(super) struct AlignedGroup {
    pub rows: Vec<Row>,
    /// For each column, the mean probability that a residue there is rightly placed against
    /// another row.
    pub confidence: Vec<f32>,
    /// Children before their parents.
    doubtful: Vec<Clade>,
}

struct Clade {
    rows: Range<usize>,
    doubt: f32,
}

/// Aligns one or more leaves.
pub(super) fn align(
    leaves: &[Leaf],
    structures: Option<&dyn StructuralEvidence>,
    monitor: &Monitor,
) -> Result<AlignedGroup> {
    let sequences: Vec<&[u8]> = leaves.iter().map(Leaf::representative).collect();
    let tree = GuideTree::new(&sequences, monitor)?;
    let progressive = Progressive {
        leaves,
        estimator: PosteriorEstimator::new(structures, monitor.silent()),
        joins: monitor.counter("aligning", leaves.len() - 1),
        parallel: sequences.iter().all(|sequence| sequence.len() <= LONGEST_IN_PARALLEL),
    };
    let mut group = progressive.follow(&tree)?;
    // Two leaves have been aligned with all there is to know.
    let clades = if leaves.len() > 2 { group.take_doubtful() } else { Vec::new() };
    for (done, clade) in clades.iter().enumerate() {
        monitor.progress("refining", done, clades.len())?;
        group.realign(clade.rows.clone(), &progressive.estimator)?;
    }
    Ok(group)
}

struct Progressive<'a> {
    leaves: &'a [Leaf],
    estimator: PosteriorEstimator<'a>,
    joins: Counter<'a>,
    parallel: bool,
}

impl Progressive<'_> {
    fn follow(&self, tree: &GuideTree) -> Result<AlignedGroup> {
        let [left, right] = match tree {
            GuideTree::Leaf(leaf) => return Ok(AlignedGroup::of(&self.leaves[*leaf])),
            GuideTree::Fork(branches) => &**branches,
        };
        let (first, second) = if self.parallel {
            rayon::join(|| self.follow(left), || self.follow(right))
        } else {
            (self.follow(left), self.follow(right))
        };
        let group = first?.joined(second?, &self.estimator)?;
        self.joins.advance(1)?;
        Ok(group)
    }
}

impl AlignedGroup {
    fn of(leaf: &Leaf) -> Self {
        Self { rows: leaf.rows.clone(), confidence: vec![1.0; leaf.width], doubtful: Vec::new() }
    }

    fn joined(mut self, mut other: Self, estimator: &PosteriorEstimator) -> Result<Self> {
        let profiles =
            [&self, &other].map(|group| GroupProfile::new(&group.rows, group.confidence.len()));
        let posterior = estimator.estimate(&profiles)?;
        let aligned = ProfileAlignment::new(&posterior, &profiles);
        let confidence = confidence(&aligned, &profiles, [&self.confidence, &other.confidence]);
        for (group, places) in [&mut self, &mut other].into_iter().zip(&aligned.places) {
            group.rows.iter_mut().for_each(|row| row.move_to(places));
        }
        self.confidence = confidence.into_iter().flatten().collect();

        let middle = self.rows.len();
        self.rows.append(&mut other.rows);
        for Clade { rows, doubt } in other.doubtful {
            self.doubtful.push(Clade { rows: rows.start + middle..rows.end + middle, doubt });
        }
        let all: f32 = posterior.links.iter().map(|link| link.weight).sum();
        let doubt = 1.0 - aligned.score as f32 / all;
        if doubt > DOUBTFUL {
            self.doubtful
                .extend([0..middle, middle..self.rows.len()].map(|rows| Clade { rows, doubt }));
        }
        Ok(self)
    }

    /// The clades to realign, children first. If there are too many, those with most at stake.
    fn take_doubtful(&mut self) -> Vec<Clade> {
        let mut clades: Vec<(usize, Clade)> = self.doubtful.drain(..).enumerate().collect();
        let stake = |clade: &Clade| clade.doubt * clade.rows.len() as f32;
        clades.sort_by(|a, b| stake(&b.1).total_cmp(&stake(&a.1)));
        clades.truncate(MOST_REALIGNED);
        clades.sort_by_key(|clade| clade.0);
        clades.into_iter().map(|clade| clade.1).collect()
    }

    /// Aligns a clade afresh with all other rows (Hirosawa et al. 1995). They tell more than its
    /// sister alone did, and the present alignment shows which of them are its near relatives.
    fn realign(&mut self, clade: Range<usize>, estimator: &PosteriorEstimator) -> Result<()> {
        let width = self.confidence.len();
        let others = self.rows[..clade.start].iter().chain(&self.rows[clade.end..]);
        let (inside, outside) = rayon::join(
            || GroupProfile::new(&self.rows[clade.clone()], width),
            || GroupProfile::new(others, width),
        );
        let profiles: [GroupProfile; 2] =
            rayon::join(|| inside.near(&outside), || outside.near(&inside)).into();
        let posterior = estimator.estimate(&profiles)?;
        let shared =
            |&column: &usize| inside.columns[column].count > 0 && outside.columns[column].count > 0;
        let held = (0..width).filter(shared).map(|column| Match {
            first: column as u32,
            second: column as u32,
            weight: KEEP_BONUS,
        });
        let links: Vec<Match> = held.chain(posterior.links.iter().copied()).collect();
        let mut path = heaviest_path(&summed(&links, [width; 2]), width);
        // The bonus steers the path, but is no ground for confidence.
        for link in path.iter_mut().filter(|link| link.first == link.second) {
            link.weight = (link.weight - KEEP_BONUS).max(0.0);
        }
        let aligned = ProfileAlignment::along(&path, &posterior, &profiles);

        // Each side brought the other's columns along as empty ones, which now go.
        let confidence = confidence(&aligned, &profiles, [&self.confidence; 2]);
        let kept_before = confidence.iter().scan(0, |kept, column| {
            Some(std::mem::replace(kept, *kept + u32::from(column.is_some())))
        });
        let kept_before: Vec<u32> = kept_before.collect();
        let places = aligned.places.map(|places| {
            places.into_iter().map(|place| kept_before[place as usize]).collect::<Vec<u32>>()
        });
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.move_to(&places[usize::from(!clade.contains(&index))]);
        }
        self.confidence = confidence.into_iter().flatten().collect();
        Ok(())
    }
}

/// The confidence of each new column that holds a residue: against the rows of its own side a
/// residue is as sure as it was, and against those of the other as sure as the join.
fn confidence(
    aligned: &ProfileAlignment,
    profiles: &[GroupProfile; 2],
    old: [&[f32]; 2],
) -> Vec<Option<f32>> {
    let mut sums = vec![(0.0, 0.0); aligned.certainty.len()];
    for side in 0..2 {
        let own = (profiles[side].rows.len() - 1) as f32;
        let other = profiles[1 - side].rows.len() as f32;
        let columns = profiles[side].columns.iter().zip(old[side]);
        for ((column, old), &place) in columns.zip(&aligned.places[side]) {
            let (sure, all) = &mut sums[place as usize];
            *sure += column.count as f32 * (own * old + other * aligned.certainty[place as usize]);
            *all += column.count as f32 * (own + other);
        }
    }
    sums.into_iter().map(|(sure, all)| (all > 0.0).then(|| (sure / all).min(1.0))).collect()
}

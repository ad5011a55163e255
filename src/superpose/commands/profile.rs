//! Superposed chains taken column by column, so that another chain can be aligned with all of
//! them at once.

use fearless_simd::dispatch;

use super::salign::MOST_STORED_CELLS;
use crate::align::{Draws, Penalties, trace_table};
use crate::model::{Monitor, Point, Result, Structure, Transform, squared_distance};
use crate::simd;
use crate::superpose::pairing::columns::{Cloud, trace};
use crate::superpose::scores::scale::Scale;
use crate::superpose::scores::tm_score::climb_tm_score;
use crate::superpose::search::search;

/// A fuller column is represented by this many of its residues, which keeps the cost of aligning
/// one chain from growing with the number of the others.
const MOST_SAMPLES: usize = 8;

/// The cost of a gap, where a residue that lies exactly on every chain scores 1.
const GAP_COST: f64 = 0.15;

/// A residue that is farther than this many d0 from all of a column is left out of it.
const REACH_PER_D0: f64 = 2.5;

/// A chain's C-alpha atoms, where they are to be moved, and the column of each.
#[derive(Clone, Debug)]
pub(super) struct PlacedChain {
    pub(super) points: Vec<Point>,
    pub(super) motion: Transform,
    pub(super) columns: Vec<usize>,
}

impl PlacedChain {
    /// Each member as it lies, in the structure's own alignment.
    pub(super) fn all_of(structure: &Structure) -> impl Iterator<Item = Self> {
        let rows = structure.alignment().rows();
        (structure.members().iter().zip(rows)).map(|(member, row)| Self {
            points: trace(member),
            motion: Transform::default(),
            columns: row.columns().collect(),
        })
    }

    pub(super) fn add_to(&self, clouds: &mut [Cloud]) {
        for (&column, &point) in self.columns.iter().zip(&self.points) {
            clouds[column].add(self.motion.apply(point));
        }
    }

    /// Each residue with the centre of its column, if that holds `least` residues.
    pub(super) fn pairs(&self, clouds: &[Cloud], least: usize) -> Vec<(Point, Point)> {
        let pair = |(&column, &point): (&usize, &Point)| {
            (clouds[column].count >= least).then_some((clouds[column].centre, point))
        };
        self.columns.iter().zip(&self.points).filter_map(pair).collect()
    }
}

/// The number of columns in the chains' alignment.
pub(super) fn width<'a>(chains: impl Iterator<Item = &'a PlacedChain>) -> usize {
    let last_columns = chains.filter_map(|chain| chain.columns.last());
    last_columns.max().map_or(0, |last| last + 1)
}

/// The columns of some chains that hold a residue, in order.
pub(super) struct ChainProfile {
    columns: Vec<SampledColumn>,
    /// The chains' mean length.
    length: usize,
    scale: Scale,
}

#[derive(Default)]
struct SampledColumn {
    /// Its place in the chains' alignment.
    number: usize,
    /// The share of the chains that have a residue here.
    share: f32,
    /// The number and the centre of the samples.
    cloud: Cloud,
    samples: [Point; MOST_SAMPLES],
}

/// How one profile lies on another.
pub(super) struct Placement {
    pub(super) motion: Transform,
    /// (fixed column, mobile column), each by its place in its own alignment.
    pub(super) matches: Vec<(usize, usize)>,
    /// The mean over pairs of chains of the TM-score's sum, less the gaps' cost.
    score: f64,
}

impl Placement {
    pub(super) fn or_better(self, other: Self) -> Self {
        if other.score > self.score { other } else { self }
    }
}

impl ChainProfile {
    pub(super) fn new<'a>(
        chains: impl Iterator<Item = &'a PlacedChain> + Clone,
        scale: &Scale,
    ) -> Self {
        let mut counts = vec![0; width(chains.clone())];
        for &column in chains.clone().flat_map(|chain| &chain.columns) {
            counts[column] += 1;
        }
        let members = chains.clone().count();
        let empty = |(number, &count): (usize, &usize)| SampledColumn {
            number,
            share: count as f32 / members as f32,
            ..SampledColumn::default()
        };
        let mut columns: Vec<SampledColumn> = counts.iter().enumerate().map(empty).collect();

        // Samples are evenly spread, as pixels are along a line, from a start that differs from
        // column to column so that all the chains are heard.
        let start = |(number, &count): (usize, &usize)| number % count.max(1);
        let mut credits: Vec<usize> = counts.iter().enumerate().map(start).collect();
        for chain in chains {
            for (&number, &point) in chain.columns.iter().zip(&chain.points) {
                credits[number] += counts[number].min(MOST_SAMPLES);
                if credits[number] >= counts[number] {
                    credits[number] -= counts[number];
                    columns[number].add(chain.motion.apply(point));
                }
            }
        }
        columns.retain(|column| column.cloud.count > 0);
        Self { columns, length: counts.iter().sum::<usize>() / members.max(1), scale: *scale }
    }

    /// One chain, as it was given.
    pub(super) fn of_points(points: &[Point], scale: &Scale) -> Self {
        let chain = PlacedChain {
            points: points.to_vec(),
            motion: Transform::default(),
            columns: (0..points.len()).collect(),
        };
        Self::new([chain].iter(), scale)
    }

    /// Searches from nothing, between the mean chains of the two.
    pub(super) fn search(&self, mobile: &Self, monitor: &Monitor) -> Result<Transform> {
        Ok(search(&self.mean_chain(), &mobile.mean_chain(), None, &self.scale, monitor)?.transform)
    }

    /// The centres of the columns that are at least half as full as the fullest.
    fn mean_chain(&self) -> Vec<Point> {
        let fullest = self.columns.iter().map(|c| c.share).fold(0.0, f32::max);
        let full = self.columns.iter().filter(|c| 2.0 * c.share >= fullest);
        full.map(|column| column.cloud.centre).collect()
    }

    /// Aligns `mobile` under `start` and then fits it to that alignment, `steps` times over.
    pub(super) fn place(
        &self,
        mobile: &Self,
        start: Transform,
        steps: usize,
        monitor: &Monitor,
    ) -> Result<Placement> {
        let d0 = self.scale.d0(self.length.min(mobile.length));
        let (mut motion, mut matches, mut score) = (start, Vec::new(), 0.0);
        for _ in 0..steps {
            let previous = std::mem::take(&mut matches);
            (matches, score) = self.align(mobile, &motion, d0, monitor)?;
            if matches == previous {
                break;
            }
            let pairs = matches.iter().flat_map(|&(i, j)| {
                let centre = mobile.columns[j].cloud.centre;
                self.columns[i].samples().iter().map(move |&at| (at, centre))
            });
            (_, motion) = climb_tm_score(&pairs.collect::<Vec<_>>(), d0, &motion);
        }
        let numbers = |(i, j): (usize, usize)| (self.columns[i].number, mobile.columns[j].number);
        Ok(Placement { motion, matches: matches.into_iter().map(numbers).collect(), score })
    }

    /// The best path and its score. Two columns score the mean, over the chains, of the TM-score's
    /// term between this one's residue and the mobile one's centre; a gap there scores 0.
    fn align(
        &self,
        mobile: &Self,
        motion: &Transform,
        d0: f64,
        monitor: &Monitor,
    ) -> Result<(Vec<(usize, usize)>, f64)> {
        let moved: Vec<Point> =
            (mobile.columns.iter()).map(|column| motion.apply(column.cloud.centre)).collect();
        let axes: [Vec<f32>; 3] = [0, 1, 2].map(|k| moved.iter().map(|p| p[k] as f32).collect());
        let shares: Vec<f32> = mobile.columns.iter().map(|column| column.share).collect();
        let work_out = |row: usize, scores: &mut [f32]| {
            let column = &self.columns[row];
            dispatch!(simd::level(), _ => column.score(&axes, &shares, (d0 * d0) as f32, scores));
        };
        // The path asks for each row several times.
        let width = moved.len();
        let mut stored = vec![0.0; self.columns.len().min(MOST_STORED_CELLS / width) * width];
        for (row, scores) in stored.chunks_mut(width).enumerate() {
            monitor.check()?;
            work_out(row, scores);
        }
        let fill_row = |row: usize, scores: &mut [f32]| match stored.chunks(width).nth(row) {
            Some(kept) => scores.copy_from_slice(kept),
            None => work_out(row, scores),
        };
        let penalties = Penalties { gpen: GAP_COST, epen: 0.0, suboptimal: 0.0 };
        let (rows, unused) = (self.columns.len(), &mut Draws::new(0));
        let mut path = trace_table(rows, width, fill_row, 1.0, &penalties, unused, monitor)?;

        // No term is negative, so the path also pairs residues that have nothing in common.
        let reach = (REACH_PER_D0 * d0).max(self.scale.least_reach).powi(2);
        path.matches.retain(|&(i, j)| {
            (self.columns[i].samples().iter()).any(|&at| squared_distance(at, moved[j]) < reach)
        });
        Ok((path.matches, path.score))
    }
}

impl SampledColumn {
    fn add(&mut self, sample: Point) {
        self.samples[self.cloud.count] = sample;
        self.cloud.add(sample);
    }

    fn samples(&self) -> &[Point] {
        &self.samples[..self.cloud.count]
    }

    /// A plain loop over whole slices, which the compiler turns into vector code.
    #[inline(always)]
    fn score(
        &self,
        [x, y, z]: &[Vec<f32>; 3],
        shares: &[f32],
        d0_squared: f32,
        scores: &mut [f32],
    ) {
        let weight = d0_squared * self.share / self.cloud.count as f32;
        scores.fill(0.0);
        for sample in self.samples() {
            let at = sample.map(|coordinate| coordinate as f32);
            for ((score, share), ((x, y), z)) in
                scores.iter_mut().zip(shares).zip(x.iter().zip(y).zip(z))
            {
                let (dx, dy, dz) = (x - at[0], y - at[1], z - at[2]);
                *score += weight * share / (d0_squared + dx * dx + dy * dy + dz * dz);
            }
        }
    }
}

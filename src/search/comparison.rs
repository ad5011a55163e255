//! The later stages, for one query and one entry: an alignment by the residues' vectors, then a
//! superposition from that alignment, and an alignment by the superposition.

use std::ops::Range;

use fearless_simd::Level;

use super::encoder::{Encoder, ResidueVector};
use super::local_alignment::{Cells, GapCosts, LocalAligner, Path};
use super::scan::ScanProfile;
use super::similarity::{Closeness, ResidueProfile, UNITS};
use crate::superpose::geometry::lanes::{BLOCK, Motion, Position};
use crate::superpose::scores::tm_objective::TmObjective;

/// A longer target is compared in overlapping windows, so that a table has about this many cells.
const MOST_CELLS: usize = 12_000_000;
const LEAST_WINDOW: usize = 1000;
/// Fewer pairs decide no superposition.
const LEAST_PAIRS: usize = 4;
/// At this d0 every pair counts alike.
const PLAIN_FIT: f32 = 1e4;

const VECTOR_GAPS: GapCosts = gap_costs(5.0, 0.3);
const SUPERPOSED_GAPS: GapCosts = gap_costs(2.0, 0.05);
const CLOSENESS: Closeness = Closeness { d0: 4.0, height: 3.0, toll: 0.6, vector_share: 0.25 };
/// The first motion is rough, so it is judged more mildly.
const FIRST_D0: f32 = 5.0;

/// The residues of a chain that are compared.
#[derive(Clone, Copy)]
pub(super) struct Trace<'a> {
    /// Round the origin.
    pub(super) positions: &'a [Position],
    pub(super) amino_acids: &'a [u8],
    pub(super) vectors: &'a [ResidueVector],
}

/// A chain, ready to be compared with many.
pub(super) struct QueryProfile {
    positions: Vec<Position>,
    amino_acids: Vec<u8>,
    vectors: Vec<ResidueVector>,
    residues: ResidueProfile,
    pub(super) segments: ScanProfile,
}

impl QueryProfile {
    pub(super) fn new(
        level: Level,
        encoder: &Encoder,
        positions: Vec<Position>,
        amino_acids: Vec<u8>,
    ) -> Self {
        let (vectors, segments) = encoder.encode(level, &positions, &amino_acids);
        Self {
            residues: ResidueProfile::new(&vectors, &positions),
            segments: ScanProfile::new(encoder, &segments),
            positions,
            amino_acids,
            vectors,
        }
    }

    pub(super) fn trace(&self) -> Trace<'_> {
        Trace { positions: &self.positions, amino_acids: &self.amino_acids, vectors: &self.vectors }
    }
}

/// An alignment, with its score in nats.
#[derive(Default)]
pub(super) struct Scored {
    pub(super) path: Path,
    pub(super) score: f32,
}

pub(super) struct Comparison {
    pub(super) by_vectors: Scored,
    pub(super) superposed: Scored,
    /// Moves the target onto the query.
    pub(super) motion: Motion,
    /// The part of the target that was compared.
    window: Range<usize>,
}

/// Room for one comparison after another.
pub(super) struct Comparer {
    pub(super) level: Level,
    aligner: LocalAligner,
    by_vectors: Vec<Cells>,
    by_distances: Vec<Cells>,
    /// After `compare`, it holds the final pairs.
    pub(super) objective: TmObjective,
}

const fn gap_costs(open: f32, extend: f32) -> GapCosts {
    GapCosts { open: (open * UNITS) as i32, extend: (extend * UNITS) as i32 }
}

/// The first `size` cells of a table, which grows if it must.
fn room(table: &mut Vec<Cells>, size: usize) -> &mut [Cells] {
    if table.len() < size {
        table.resize(size, Cells::default());
    }
    &mut table[..size]
}

impl Comparer {
    pub(super) fn new(level: Level) -> Self {
        let (aligner, by_vectors, by_distances) = Default::default();
        Self { level, aligner, by_vectors, by_distances, objective: TmObjective::new(level) }
    }

    /// The score of the best alignment by vectors, in nats.
    pub(super) fn vector_score(&mut self, query: &QueryProfile, target: &[ResidueVector]) -> f32 {
        let scores = windows(query, target.len()).map(|window| self.fill(query, &target[window]));
        scores.max().unwrap_or(0) as f32 / UNITS
    }

    fn fill(&mut self, query: &QueryProfile, target: &[ResidueVector]) -> i32 {
        let depth = query.residues.depth();
        let table = room(&mut self.by_vectors, depth * target.len());
        query.residues.by_vectors(self.level, target, table);
        self.aligner.fill(self.level, table, depth, VECTOR_GAPS)
    }

    /// None if the chains have next to nothing in common.
    pub(super) fn compare(&mut self, query: &QueryProfile, target: Trace) -> Option<Comparison> {
        let mut window = 0..target.vectors.len();
        if windows(query, window.end).count() > 1 {
            window = windows(query, window.end)
                .max_by_key(|window| self.fill(query, &target.vectors[window.clone()]))?;
        }
        let (depth, positions) = (query.residues.depth(), &target.positions[window.clone()]);
        let score = self.fill(query, &target.vectors[window.clone()]) as f32 / UNITS;
        let path = self.aligner.path(&self.by_vectors[..depth * window.len()], depth, VECTOR_GAPS);
        let motion = self.first_motion(query, positions, &path)?;
        let by_vectors = Scored { path: shifted(path, window.start), score };
        let mut found = Comparison { by_vectors, superposed: Scored::default(), motion, window };
        self.realign(query, target, &mut found);
        (!found.superposed.path.is_empty()).then_some(found)
    }

    /// Aligns under the motion of the last comparison, and fits the motion to that alignment.
    pub(super) fn realign(&mut self, query: &QueryProfile, target: Trace, found: &mut Comparison) {
        let (depth, positions) = (query.residues.depth(), &target.positions[found.window.clone()]);
        let table = room(&mut self.by_distances, depth * positions.len());
        let placed = (positions, &found.motion);
        query.residues.by_distances(self.level, placed, CLOSENESS, &self.by_vectors, table);
        let score = self.aligner.fill(self.level, table, depth, SUPERPOSED_GAPS) as f32 / UNITS;
        let path = self.aligner.path(table, depth, SUPERPOSED_GAPS);
        if path.len() >= LEAST_PAIRS {
            self.objective.load(positions, &query.positions, &path);
            self.objective.climb(&mut found.motion, CLOSENESS.d0, 2);
            found.superposed = Scored { path: shifted(path, found.window.start), score };
        }
    }

    /// Part of a path may be wrong or lie beyond a hinge, so its pieces are fitted too.
    fn first_motion(
        &mut self,
        query: &QueryProfile,
        target: &[Position],
        path: &Path,
    ) -> Option<Motion> {
        const SHORTEST_PIECE: usize = 20;
        const LONGEST_PIECE: usize = 80;

        if path.len() < LEAST_PAIRS {
            return None;
        }
        let length = (path.len() / 3).clamp(SHORTEST_PIECE, LONGEST_PIECE);
        let pieces = path.chunks(length).filter(|piece| piece.len() >= SHORTEST_PIECE / 2);
        let mut fit = |piece: &[(usize, usize)]| {
            let mut motion = Motion::from(crate::Transform::default());
            self.objective.load(target, &query.positions, piece);
            self.objective.climb(&mut motion, PLAIN_FIT, 1);
            motion
        };
        let starts: Vec<Motion> = pieces.chain([path.as_slice()]).map(&mut fit).collect();
        let climbed = starts
            .into_iter()
            .map(|mut motion| (self.objective.climb(&mut motion, FIRST_D0, 2), motion));
        let (_, mut motion) = climbed.max_by(|a, b| a.0.total_cmp(&b.0))?;
        self.objective.climb(&mut motion, FIRST_D0, 1);
        Some(motion)
    }
}

/// A path through a window that starts at this residue of the target.
fn shifted(mut path: Path, start: usize) -> Path {
    path.iter_mut().for_each(|(i, _)| *i += start);
    path
}

/// The stretches of a target that are compared one at a time. Each overlaps the next by half.
fn windows(query: &QueryProfile, length: usize) -> impl Iterator<Item = Range<usize>> + use<> {
    let size = (MOST_CELLS / (query.residues.depth() * BLOCK)).max(LEAST_WINDOW);
    let starts = (0..=length.saturating_sub(size).next_multiple_of(size / 2)).step_by(size / 2);
    starts.map(move |start| start..length.min(start + size))
}

//! First guesses: each pair of similar fragments proposes the motion that lays one on the other.

use fearless_simd::{Level, Simd, dispatch, f32x8, i32x8, prelude::*};
use nalgebra::Matrix3;

use crate::superpose::geometry::lanes::{BLOCK, Motion, NOWHERE, Position, put, squared_distances};
use crate::superpose::scores::scale::{Scale, SearchDistances};

/// Residues on each side of a fragment's middle one.
const ARM: usize = 4;
/// Residues beyond each end of a fragment whose centroid says where the chain goes next. All
/// helices look alike, but from the right turn and side of one the rest of the fold does too.
const FLANK: usize = 18;
const FLANK_WEIGHT: f32 = 0.35;
/// The share of a fragment's lowest cost that all its pairs are let off, so that loops, which
/// seldom agree closely, are not crowded out by helices, which always do.
const ALLOWANCE: f32 = 0.7;

/// A shorter chain than this gives every fragment. Any other gives about `FRAGMENTS`, at a stride
/// within `STRIDES`.
const SHORTEST_SAMPLED: usize = 32;
const FRAGMENTS: usize = 40;
const STRIDES: (usize, usize) = (2, 8);

/// Four points: a fragment's two ends and the centroids of its flanks.
const FEATURES: usize = 12;

/// A short piece of chain: where it lies, and what it and its flanks look like from there.
struct Fragment {
    middle: usize,
    origin: Position,
    /// The columns point along the chain, into its bend, and across both.
    axes: Matrix3<f32>,
    features: [f32; FEATURES],
}

/// Right-handed axes, even for a chain that is straight or stands still.
fn axes(along: Position, bend: Position) -> Matrix3<f32> {
    const TINY: f32 = 1e-3;

    let x = along.try_normalize(TINY).unwrap_or_else(Position::x);
    let across = (x.cross(&bend).try_normalize(TINY + TINY * bend.amax()))
        .unwrap_or_else(|| x.cross(&Position::ith(x.iamin(), 1.0)).normalize());
    Matrix3::from_columns(&[x, across.cross(&x), across])
}

fn fragments(chain: &[Position], arm: usize, flank: usize, stride: usize) -> Vec<Fragment> {
    let mut sums = vec![Position::zeros(); chain.len() + 1];
    for (i, position) in chain.iter().enumerate() {
        sums[i + 1] = sums[i] + position;
    }
    let mean =
        |first: usize, last: usize| (sums[last + 1] - sums[first]) / (last + 1 - first) as f32;
    let describe = |middle: usize| {
        let (first, last, step) = (middle - arm, middle + arm, arm.min(1));
        let origin = mean(first, last);
        let bend = chain[middle - step] + chain[middle + step] - chain[middle] * 2.0;
        let axes = axes(mean(middle, last) - mean(first, middle), bend);
        let offsets = [
            chain[first] - origin,
            chain[last] - origin,
            (mean(first.saturating_sub(flank), first) - origin) * FLANK_WEIGHT,
            (mean(last, (last + flank).min(chain.len() - 1)) - origin) * FLANK_WEIGHT,
        ];
        let (inward, mut features) = (axes.transpose(), [0.0; FEATURES]);
        for (features, offset) in features.chunks_exact_mut(3).zip(&offsets) {
            features.copy_from_slice((inward * offset).as_slice());
        }
        Fragment { middle, origin, axes, features }
    };
    (arm..chain.len() - arm).step_by(stride).map(describe).collect()
}

/// The pairs of fragments, handed out from the most alike down.
pub(super) struct Seeds {
    rows: Vec<Fragment>,
    columns: Vec<Fragment>,
    order: std::vec::IntoIter<u32>,
}

impl Seeds {
    pub(super) fn new(level: Level, short: &[Position], long: &[Position], scale: &Scale) -> Self {
        let (n, m) = (short.len(), long.len());
        let arm = ARM.min((n - 1) / 2);
        let flank = FLANK.min((n - 1) / 2 - arm);
        // Pairs next to each other on a diagonal propose much the same motion.
        let stride =
            if n < SHORTEST_SAMPLED { 1 } else { (n / FRAGMENTS).clamp(STRIDES.0, STRIDES.1) };
        let rows = fragments(short, arm, flank, stride);
        let columns = fragments(long, arm, flank, 1);
        let grades = dispatch!(level, simd => grade(simd, &rows, &columns, (n, m), &scale.search));
        Self { rows, columns, order: counting_sort(&grades).into_iter() }
    }

    pub(super) fn left(&self) -> usize {
        self.order.len()
    }

    /// The next `count` motions, or as many as are left.
    pub(super) fn take(&mut self, count: usize) -> Vec<Motion> {
        let width = self.columns.len() as u32;
        let motion = |pair: u32| {
            let row = &self.rows[(pair / width) as usize];
            let column = &self.columns[(pair % width) as usize];
            let rotation = column.axes * row.axes.transpose();
            Motion { rotation, shift: column.origin - rotation * row.origin }
        };
        self.order.by_ref().take(count).map(motion).collect()
    }
}

/// The indices of the grades, lowest grade first.
fn counting_sort(grades: &[u8]) -> Vec<u32> {
    let mut places = [0; 256];
    for &grade in grades {
        places[usize::from(grade)] += 1;
    }
    let mut total = 0;
    for place in &mut places {
        (*place, total) = (total, total + *place);
    }
    let mut order = vec![0; grades.len()];
    for (index, &grade) in (0..).zip(grades) {
        let place = &mut places[usize::from(grade)];
        order[*place] = index;
        *place += 1;
    }
    order
}

/// How unlike each pair of fragments is, row by row, for chains of `n` and `m` residues.
#[inline(always)]
fn grade<S: Simd>(
    simd: S,
    rows: &[Fragment],
    columns: &[Fragment],
    (n, m): (usize, usize),
    distances: &SearchDistances,
) -> Vec<u8> {
    let mut blocks = vec![[[NOWHERE.x; BLOCK]; FEATURES]; columns.len().div_ceil(BLOCK)];
    for (j, column) in columns.iter().enumerate() {
        put(&mut blocks[j / BLOCK], j % BLOCK, &column.features);
    }
    let mut grades = Vec::with_capacity(rows.len() * columns.len());
    let mut costs = vec![[0.0; BLOCK]; blocks.len()];
    let mut row_grades = vec![[0; BLOCK]; blocks.len()];
    let first_middles = f32x8::from_fn(simd, |lane| (columns[0].middle + lane) as f32);
    for row in rows {
        let mut least = f32x8::splat(simd, f32::MAX);
        let mut diagonals = first_middles - row.middle as f32;
        for (costs, block) in costs.iter_mut().zip(&blocks) {
            let overhang = (-diagonals).max(diagonals - (m - n) as f32).max(0.0);
            let cost = squared_distances(simd, &row.features, block).sqrt()
                + overhang * (distances.overhang_cost / n as f32);
            diagonals += BLOCK as f32;
            least = least.min(cost);
            *costs = cost.into();
        }
        let allowance = least.reduce_min() * ALLOWANCE;
        for (grades, &costs) in row_grades.iter_mut().zip(&costs) {
            let scaled =
                (f32x8::simd_from(simd, costs) - allowance) * distances.grades_per_angstrom;
            *grades = scaled.min(f32::from(u8::MAX)).to_int::<i32x8<S>>().into();
        }
        grades.extend(
            row_grades.as_flattened()[..columns.len()].iter().map(|&grade: &i32| grade as u8),
        );
    }
    grades
}

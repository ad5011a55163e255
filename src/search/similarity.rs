//! The tables of scores that residues are aligned by: from their vectors alone, and from their
//! vectors and their distances once the chains are superposed.

use fearless_simd::{Level, dispatch, f32x8, i8x16, i16x16, i32x8, prelude::*, u8x16};

use super::encoder::{ADDED_UNITS, ResidueVector, VECTOR, VECTOR_UNITS};
use super::local_alignment::{Cells, NEVER, striped};
use crate::superpose::geometry::lanes::{
    BLOCK, Motion, NOWHERE, PointBlock, Position, blocks, squared_distances,
};

/// Scores are whole numbers, this many to the nat.
pub(super) const UNITS: f32 = (VECTOR_UNITS * VECTOR_UNITS) as f32;
/// What a vector's last number is multiplied by.
const ADDED_FACTOR: i16 = VECTOR_UNITS * VECTOR_UNITS / ADDED_UNITS;
/// Neighbours are alike, so their scores count the same evidence twice. Each pair pays this back.
pub(super) const TOLL: i32 = (0.2 * UNITS) as i32;

/// Eight of the query's vectors.
struct VectorBlock {
    /// Two numbers of each vector to a line.
    factors: [[i16; 2 * BLOCK]; VECTOR / 2],
    added: Cells,
}

/// The query's residues, striped as the cells of a row are.
pub(super) struct ResidueProfile {
    vectors: Vec<VectorBlock>,
    points: Vec<PointBlock>,
}

/// How a pair's distance counts: `height / (1 + (d / d0)²) - toll`, in nats, beside a share of its
/// vectors' score.
#[derive(Clone, Copy)]
pub(super) struct Closeness {
    pub(super) d0: f32,
    pub(super) height: f32,
    pub(super) toll: f32,
    pub(super) vector_share: f32,
}

/// The score of two residues, in units.
pub(super) fn vector_score(a: &ResidueVector, b: &ResidueVector) -> i32 {
    let number = |byte: u8| i32::from(byte as i8);
    let last = VECTOR - 1;
    let products: i32 = a.iter().zip(b).map(|(&a, &b)| number(a) * number(b)).sum();
    products - number(a[last]) * number(b[last])
        + (number(a[last]) + number(b[last])) * i32::from(ADDED_FACTOR)
}

impl ResidueProfile {
    pub(super) fn new(vectors: &[ResidueVector], positions: &[Position]) -> Self {
        let lanes = striped(&vectors.iter().map(Some).collect::<Vec<_>>(), None);
        let block = |lanes: &[Option<&ResidueVector>]| {
            let number =
                |lane: usize, k: usize| lanes[lane].map(|vector| i16::from(vector[k] as i8));
            let factor =
                |lane, k| if k == VECTOR - 1 { ADDED_FACTOR } else { number(lane, k).unwrap_or(0) };
            let added = |lane| {
                number(lane, VECTOR - 1).map_or(NEVER, |x| i32::from(x * ADDED_FACTOR) - TOLL)
            };
            VectorBlock {
                factors: std::array::from_fn(|k| {
                    std::array::from_fn(|at| factor(at / 2, 2 * k + at % 2))
                }),
                added: Cells(std::array::from_fn(added)),
            }
        };
        Self {
            vectors: lanes.chunks(BLOCK).map(block).collect(),
            points: blocks(&striped(positions, NOWHERE)),
        }
    }

    /// The vectors of cells in a row.
    pub(super) fn depth(&self) -> usize {
        self.vectors.len()
    }

    /// Fills a row for each of the target's vectors.
    pub(super) fn by_vectors(&self, level: Level, target: &[ResidueVector], table: &mut [Cells]) {
        dispatch!(level, simd => self.by_vectors_with(simd, target, table));
    }

    #[inline(always)]
    fn by_vectors_with<S: Simd>(&self, simd: S, target: &[ResidueVector], table: &mut [Cells]) {
        let blocks = self.vectors.as_slice();
        for (index, vector) in target.iter().enumerate() {
            let row = &mut table[index * blocks.len()..][..blocks.len()];
            let (low, high) = u8x16::simd_from(simd, *vector).bitcast::<i8x16<S>>().widen();
            let wide: i16x16<S> = low.combine(high);
            let twos: i32x8<S> = wide.bitcast();
            let mut pairs = [wide; VECTOR / 2];
            for (k, pair) in pairs.iter_mut().enumerate() {
                *pair = i32x8::splat(simd, twos[k]).bitcast();
            }
            for (place, block) in blocks.iter().enumerate() {
                let mut sum = i32x8::simd_from(simd, block.added.0);
                for (k, pair) in pairs.iter().enumerate() {
                    sum += pair.pairwise_dot_product(block.factors[k]);
                }
                row[place].0 = sum.into();
            }
        }
    }

    /// Fills a row for each of the target's positions, from the table `by_vectors`.
    pub(super) fn by_distances(
        &self,
        level: Level,
        (target, motion): (&[Position], &Motion),
        closeness: Closeness,
        by_vectors: &[Cells],
        table: &mut [Cells],
    ) {
        let Closeness { d0, height, toll, vector_share } = closeness;
        let (blocks, depth) = (self.points.as_slice(), self.points.len());
        dispatch!(level, simd => {
            let numerator = f32x8::splat(simd, UNITS * height * d0 * d0);
            for (index, position) in target.iter().enumerate() {
                let given = &by_vectors[index * depth..][..depth];
                let row = &mut table[index * depth..][..depth];
                let moved = motion.apply(position);
                for (k, points) in blocks.iter().enumerate() {
                    let near = numerator / (squared_distances(simd, moved.as_ref(), points) + d0 * d0);
                    let alike: f32x8<_> = i32x8::simd_from(simd, given[k].0).to_float();
                    row[k].0 = (alike * vector_share - UNITS * toll + near).to_int::<i32x8<_>>().into();
                }
            }
        });
    }
}

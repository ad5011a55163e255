//! Points and motions in the forms that the vector kernels read.

use fearless_simd::{Simd, f32x8, prelude::*};
use nalgebra::{Matrix3, Vector3};

use crate::model::{Point, Transform};

/// Single-precision kernels take this many values at a time on every machine, so that their sums
/// are taken in the same order everywhere.
pub(crate) const BLOCK: usize = 8;

pub(crate) type Position = Vector3<f32>;

/// Too far from any residue to score.
pub(crate) const NOWHERE: Position = Position::new(1e7, 1e7, 1e7);

/// Eight points, coordinate by coordinate.
pub(crate) type PointBlock<const N: usize = 3> = [[f32; BLOCK]; N];

/// A rigid motion in single precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Motion {
    pub(crate) rotation: Matrix3<f32>,
    pub(crate) shift: Position,
}

impl Motion {
    #[inline(always)]
    pub(crate) fn apply(&self, position: &Position) -> Position {
        self.rotation * position + self.shift
    }
}

impl From<Transform> for Motion {
    fn from(transform: Transform) -> Self {
        Self { rotation: transform.rotation.cast(), shift: transform.translation.cast() }
    }
}

impl From<Motion> for Transform {
    fn from(motion: Motion) -> Self {
        Self { rotation: motion.rotation.cast(), translation: motion.shift.cast() }
    }
}

/// The positions measured from their centre, since single precision has no digits to spare, and
/// that centre. It is the median, which a stray atom cannot drag away. There must be a point.
pub(crate) fn centred(points: &[Point]) -> (Vec<Position>, Vector3<f64>) {
    /// No molecule is this wide. Holding strays to it keeps all later arithmetic in range.
    const REACH: f64 = 1e5;

    let centre = Vector3::from_fn(|axis, _| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    });
    let positions = (points.iter())
        .map(|&point| (Vector3::from(point) - centre).map(|x| x.clamp(-REACH, REACH) as f32))
        .collect();
    (positions, centre)
}

pub(crate) fn mean(positions: &[Position]) -> Position {
    positions.iter().sum::<Position>() / positions.len().max(1) as f32
}

/// The positions in blocks. The last block is filled up with `NOWHERE`.
pub(crate) fn blocks(positions: &[Position]) -> Vec<PointBlock> {
    let pack = |positions: &[Position]| {
        let mut block = [[NOWHERE.x; BLOCK]; 3];
        for (lane, position) in positions.iter().enumerate() {
            put(&mut block, lane, position.as_ref());
        }
        block
    };
    positions.chunks(BLOCK).map(pack).collect()
}

/// Writes a point, of any number of dimensions, into one lane of a block.
#[inline(always)]
pub(crate) fn put<const N: usize>(block: &mut PointBlock<N>, lane: usize, point: &[f32; N]) {
    for (coordinates, &value) in block.iter_mut().zip(point) {
        coordinates[lane] = value;
    }
}

/// The squares of the distances from one point to eight.
#[inline(always)]
pub(crate) fn squared_distances<S: Simd, const N: usize>(
    simd: S,
    from: &[f32; N],
    to: &PointBlock<N>,
) -> f32x8<S> {
    let first = f32x8::simd_from(simd, to[0]) - from[0];
    let mut sum = first * first;
    for axis in 1..N {
        let offset = f32x8::simd_from(simd, to[axis]) - from[axis];
        sum += offset * offset;
    }
    sum
}

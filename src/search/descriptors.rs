//! Describes each residue by numbers that no rigid motion changes: the path of the chain through
//! it, what lies around it, and its amino acid. Only C-alphas are needed.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::model::AMINO_ACIDS;
use crate::superpose::geometry::lanes::{BLOCK, PointBlock, Position, blocks};

/// The residues before and after whose places describe the path.
const OFFSETS: [isize; 10] = [-9, -6, -4, -3, -2, 2, 3, 4, 6, 9];
/// Neighbours are shared out among shells with these outer radii, in ångströms.
const SHELLS: [f32; 3] = [7.5, 11.0, 15.0];
/// Residues nearer than this along the chain are its path, not its neighbours.
const LEAST_SEPARATION: usize = 4;
/// The sums over one shell on one side: the count, the distance along the chain, how parallel the
/// neighbours run, and the other five components of their places and directions.
const MOMENTS: usize = 8;
/// The first moments change slowly along the chain, and so are averaged over a window too.
const SLOW_MOMENTS: usize = 3;
const WINDOW: usize = 6;

const PATH: usize = 4 * OFFSETS.len();
const SURROUNDINGS: usize = 2 * SHELLS.len() * MOMENTS;
const CONTEXT: usize = 2 * SHELLS.len() * SLOW_MOMENTS;
pub(super) const DESCRIPTORS: usize = PATH + SURROUNDINGS + 2 * CONTEXT + AMINO_ACIDS.len();

type Surroundings = [f32; SURROUNDINGS];
/// Along the chain, towards the side chain, and across both.
type LocalAxes = [Position; 3];

/// `DESCRIPTORS` numbers for each residue. There must be three residues.
pub(super) fn describe(level: Level, positions: &[Position], letters: &[u8]) -> Vec<f32> {
    let count = positions.len();
    let near = |i: usize, offset: isize| positions[i.saturating_add_signed(offset).min(count - 1)];
    let frames: Vec<LocalAxes> =
        (0..count).map(|i| frame(positions, i.clamp(1, count - 2))).collect();
    // Over this stretch the turns of a helix and the pleats of a strand cancel.
    let axes: Vec<Position> =
        (0..count).map(|i| unit(near(i, 2) + near(i, 1) - near(i, -1) - near(i, -2))).collect();
    let around = dispatch!(level, simd => surroundings(simd, positions, &frames, &axes));
    let slow = running_sums(&around);

    let mut all = Vec::with_capacity(count * DESCRIPTORS);
    for i in 0..count {
        for offset in OFFSETS {
            // Across a break, a residue is taken to be no further than a straight chain reaches.
            let (step, reach) = (near(i, offset) - positions[i], 3.8 * offset.abs() as f32);
            let distance = step.norm();
            let scaled = step / distance.max(reach);
            let [along, outward, across] = &frames[i];
            let (x, y, z) = (along.dot(&scaled), outward.dot(&scaled), across.dot(&scaled));
            all.extend([x, y, z, distance.min(reach) / reach]);
        }
        all.extend(around[i]);
        for (start, end) in [(i.saturating_sub(WINDOW), i + 1), (i, count.min(i + WINDOW + 1))] {
            let share = 1.0 / (end - start) as f32;
            all.extend((0..CONTEXT).map(|k| (slow[end][k] - slow[start][k]) * share));
        }
        all.extend(AMINO_ACIDS.iter().map(|&letter| f32::from(letter == letters[i])));
    }
    all
}

fn unit(vector: Position) -> Position {
    vector / vector.norm().max(1e-3)
}

fn frame(positions: &[Position], i: usize) -> LocalAxes {
    let (before, after) =
        (unit(positions[i] - positions[i - 1]), unit(positions[i + 1] - positions[i]));
    let (along, outward) = (unit(before + after), unit(before - after));
    [along, outward, along.cross(&outward)]
}

/// Entry i holds the sums of the slow moments of the residues before i.
fn running_sums(around: &[Surroundings]) -> Vec<[f32; CONTEXT]> {
    let mut sums = vec![[0.0; CONTEXT]; around.len() + 1];
    for (i, own) in around.iter().enumerate() {
        let slow = |k: usize| own[k / SLOW_MOMENTS * MOMENTS + k % SLOW_MOMENTS];
        sums[i + 1] = std::array::from_fn(|k| sums[i][k] + slow(k));
    }
    sums
}

/// Eight residues at a time meet every other, first those before them and then those after.
#[inline(always)]
fn surroundings<S: Simd>(
    simd: S,
    positions: &[Position],
    frames: &[LocalAxes],
    axes: &[Position],
) -> Vec<Surroundings> {
    let mut all = vec![[0.0; SURROUNDINGS]; positions.len()];
    let (zero, outermost) = (f32x8::splat(simd, 0.0), SHELLS[SHELLS.len() - 1]);
    for (block, points) in blocks(positions).iter().enumerate() {
        let first = block * BLOCK;
        let last = positions.len().min(first + BLOCK);
        let own = f32x8::from_fn(simd, |lane| (first + lane) as f32);
        for (side, others) in [0..last, first..positions.len()].into_iter().enumerate() {
            let mut sums = [[zero; MOMENTS]; SHELLS.len()];
            for j in others {
                let [x, y, z] = offsets(simd, points, &positions[j]);
                let squared = x * x + y * y + z * z;
                let separation = if side == 0 { own - j as f32 } else { -own + j as f32 };
                let counts = squared.simd_lt(outermost * outermost)
                    & separation.simd_ge(LEAST_SEPARATION as f32);
                if !counts.any_true() {
                    continue;
                }
                let distance = squared.sqrt().max(1.0);
                let inverse = (zero + 1.0) / distance;
                let remoteness = separation / (separation.abs() + 25.0);
                let axis = axes[j];
                let place = [x * inverse, y * inverse, z * inverse];
                let mut inner = zero;
                for (shell, sums) in sums.iter_mut().enumerate() {
                    // Each shell fades out over its last three ångströms.
                    let within = ((-distance + SHELLS[shell]) * (1.0 / 3.0)).max(zero).min(1.0);
                    let weight = counts.select(within - inner, zero);
                    inner = within;
                    sums[0] += weight;
                    sums[1] += weight * remoteness;
                    for k in 0..3 {
                        sums[2 + k] += weight * axis[k];
                        sums[5 + k] += weight * place[k];
                    }
                }
            }
            for i in first..last {
                let out = &mut all[i].as_chunks_mut().0[side * SHELLS.len()..];
                for (shell, sums) in sums.iter().enumerate() {
                    let mut own = [0.0; MOMENTS];
                    for k in 0..MOMENTS {
                        own[k] = sums[k][i - first];
                    }
                    out[shell] = in_frame(own, &frames[i], &axes[i]);
                }
            }
        }
    }
    all
}

#[inline(always)]
fn offsets<S: Simd>(simd: S, from: &PointBlock, to: &Position) -> [f32x8<S>; 3] {
    [
        -f32x8::simd_from(simd, from[0]) + to.x,
        -f32x8::simd_from(simd, from[1]) + to.y,
        -f32x8::simd_from(simd, from[2]) + to.z,
    ]
}

/// Turns the sums into the residue's own frame, and damps them where neighbours are many.
#[inline(always)]
fn in_frame(sums: [f32; MOMENTS], frame: &LocalAxes, axis: &Position) -> [f32; MOMENTS] {
    let [count, remoteness, a, b, c, x, y, z] = sums;
    let (direction, place) = (Position::new(a, b, c), Position::new(x, y, z));
    let damping = 1.0 / (1.0 + count).sqrt();
    let mut moments = [
        count,
        remoteness,
        direction.dot(axis),
        direction.dot(&frame[1]),
        direction.dot(&axis.cross(&frame[1])),
        place.dot(&frame[0]),
        place.dot(&frame[1]),
        place.dot(&frame[2]),
    ];
    moments.iter_mut().for_each(|moment| *moment *= damping);
    moments
}

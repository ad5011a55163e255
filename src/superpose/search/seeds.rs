//! First guesses: each pair of similar fragments proposes the motion that lays one on the other.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};
use nalgebra::Matrix3;

use super::geometry::{BLOCK, Motion, Position, mean};

/// Residues on each side of a fragment's middle one.
const ARM: usize = 4;
const FEATURES: usize = 15;

/// A short piece of chain: where it lies, and what it and its surroundings look like from there.
struct Fragment {
    middle: usize,
    origin: Position,
    /// The columns point along the chain, into its bend, and across both.
    axes: Matrix3<f32>,
    features: [f32; FEATURES],
}

fn axes(along: Position, bend: Position) -> Matrix3<f32> {
    const TINY: f32 = 1e-3;
    let x = along.try_normalize(TINY).unwrap_or_else(Position::x);
    let z = (x.cross(&bend).try_normalize(TINY))
        .unwrap_or_else(|| x.cross(&Position::ith(x.iamin(), 1.0)).normalize());
    Matrix3::from_columns(&[x, z.cross(&x), z])
}

fn fragments(chain: &[Position], arm: usize, stride: usize) -> Vec<Fragment> {
    let describe = |middle: usize| {
        let (first, last) = (middle - arm, middle + arm);
        let origin = mean(&chain[first..=last]);
        let along = mean(&chain[middle + 1..=last]) - mean(&chain[first..middle]);
        let step = arm.min(1);
        let axes = axes(
            along,
            chain[middle - step] + chain[middle + step] - chain[middle] * 2.0,
        );
        let flank = 12;
        let reach = 12.0_f32.powi(2);
        let (mut around, mut weight) = (Position::zeros(), 1e-6);
        for position in chain {
            let w = (1.0 - (position - origin).norm_squared() / reach).max(0.0);
            around += (position - origin) * w;
            weight += w;
        }
        let seen = [
            (chain[first] - origin),
            (chain[last] - origin),
            (mean(&chain[first.saturating_sub(flank)..=first]) - origin) * 0.4_f32,
            (mean(&chain[last..chain.len().min(last + flank + 1)]) - origin) * 0.4_f32,
            around / weight * 2.0_f32,
        ]
        .map(|offset| axes.tr_mul(&offset));
        Fragment {
            middle,
            origin,
            axes,
            features: std::array::from_fn(|k| seen[k / 3][k % 3]),
        }
    };
    (arm..chain.len() - arm)
        .step_by(stride)
        .map(describe)
        .collect()
}

/// The pairs of fragments, handed out from the most promising down.
pub(super) struct Seeds {
    rows: Vec<Fragment>,
    columns: Vec<Fragment>,
    /// Each pair's cost above its index, so that the keys sort by cost.
    keys: Vec<u64>,
    taken: usize,
}

impl Seeds {
    pub(super) fn new(level: Level, short: &[Position], long: &[Position]) -> Self {
        let arm = (ARM).min((short.len() - 1) / 2);
        let stride = (short.len() / 16).clamp(1, 3).max(short.len() / 128);
        let (rows, columns) = (fragments(short, arm, stride), fragments(long, arm, 1));
        let mut keys = Vec::with_capacity(rows.len() * columns.len());
        dispatch!(level, simd => price(simd, &rows, &columns, short.len(), long.len(), &mut keys));
        Self {
            rows,
            columns,
            keys,
            taken: 0,
        }
    }

    /// The next `count` motions, or as many as are left.
    pub(super) fn take(&mut self, count: usize) -> Vec<Motion> {
        let left = &mut self.keys[self.taken..];
        let count = count.min(left.len());
        if count < left.len() {
            left.select_nth_unstable(count);
        }
        self.taken += count;
        let motion = |&key: &u64| {
            let row = &self.rows[usize::from((key >> 24) as u8)];
            let column = &self.columns[key as usize & 0xff_ffff];
            let rotation = column.axes * row.axes.transpose();
            Motion {
                rotation,
                shift: column.origin - rotation * row.origin,
            }
        };
        left[..count].iter().map(motion).collect()
    }
}

#[inline(always)]
fn price<S: Simd>(
    simd: S,
    rows: &[Fragment],
    columns: &[Fragment],
    n: usize,
    m: usize,
    keys: &mut Vec<u64>,
) {
    let mut packed = vec![[[0.0; BLOCK]; FEATURES]; columns.len().div_ceil(BLOCK)];
    for (j, column) in columns.iter().enumerate() {
        for (k, &feature) in column.features.iter().enumerate() {
            packed[j / BLOCK][k][j % BLOCK] = feature;
        }
    }
    let mut costs = vec![[0.0; BLOCK]; packed.len()];
    let lanes = f32x8::from_fn(simd, |lane| (lane + columns[0].middle) as f32);
    let woff = 30.0_f32 / n as f32;
    for (i, row) in rows.iter().enumerate() {
        for (b, (cost, block)) in costs.iter_mut().zip(&packed).enumerate() {
            let mut sum = f32x8::splat(simd, 0.0);
            for (&values, feature) in block.iter().zip(row.features) {
                let difference = f32x8::simd_from(simd, values) - feature;
                sum += difference * difference;
            }
            let offset = lanes + ((b * BLOCK) as f32 - row.middle as f32);
            let overhang = (-offset).max(offset - (m - n) as f32).max(0.0);
            *cost = (sum.sqrt() + overhang * woff).into();
        }
        let costs = &costs.as_flattened()[..columns.len()];
        let least = costs
            .iter()
            .fold(f32::MAX, |a, &b| if b < a { b } else { a })
            * 0.5_f32;
        keys.extend(costs.iter().enumerate().map(|(j, cost)| {
            u64::from((cost - least).to_bits()) << 32 | (i as u64) << 24 | j as u64
        }));
    }
}

//! A reward for matches that keep a residue's distances to its neighbours, whatever the motion.
//!
//! This is a smooth form of the LDDT (Mariani et al. 2013, Bioinformatics 29:2722). It puts loops
//! and shifted helices in the right register where the superposition alone cannot tell.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};

use super::fine::Fine;
use super::geometry::{BLOCK, Position, blocks, squared_distances};

/// Residues closer than this are neighbours, in ångströms.
const RADIUS: f32 = 15.0;

/// Each residue's neighbours in the shorter chain, and how far away they are.
pub(super) struct Neighbours {
    ends: Vec<usize>,
    all: Vec<(u32, f32)>,
}

impl Neighbours {
    pub(super) fn new(level: Level, chain: &[Position]) -> Self {
        dispatch!(level, simd => Self::new_with(simd, chain))
    }

    #[inline(always)]
    fn new_with<S: Simd>(simd: S, chain: &[Position]) -> Self {
        let blocks = blocks(chain);
        let (mut ends, mut all) = (vec![0], Vec::with_capacity(chain.len() * 64));
        let mut squares = vec![[0.0; BLOCK]; blocks.len()];
        for (i, position) in chain.iter().enumerate() {
            let limit = all.len() + 160;
            for (group, (blocks, squares)) in
                blocks.chunks(8).zip(squares.chunks_mut(8)).enumerate()
            {
                let mut near = 0;
                for (b, (block, squares)) in blocks.iter().zip(squares.iter_mut()).enumerate() {
                    let squared = squared_distances(simd, position, block);
                    near |= squared.simd_lt(RADIUS * RADIUS).to_bitmask() << (b * BLOCK);
                    *squares = squared.into();
                }
                while near != 0 && all.len() < limit {
                    let bit = near.trailing_zeros() as usize;
                    let k = group * 64 + bit;
                    if k != i && k < chain.len() {
                        all.push((k as u32, squares.as_flattened()[bit].sqrt()));
                    }
                    near &= near - 1;
                }
            }
            ends.push(all.len());
        }
        Self { ends, all }
    }

    /// Adds to each score in the band what that match would keep of its row's distances to the
    /// other matches of `path`. A residue with the usual number of neighbours can earn `weight`.
    pub(super) fn reward(&self, table: &mut Fine, path: &[(usize, usize)], weight: f32) {
        dispatch!(table.level, simd => self.reward_with(simd, table, path, weight));
    }

    #[inline(always)]
    fn reward_with<S: Simd>(
        &self,
        simd: S,
        table: &mut Fine,
        path: &[(usize, usize)],
        weight: f32,
    ) {
        let mut partners = vec![Position::repeat(1e6); table.rows.len()];
        for &(row, column) in path {
            partners[row] = table.columns[column];
        }
        let weight = weight * table.rows.len() as f32 / self.all.len().max(1) as f32;
        let (a, b, c) = (0.42_f32, 0.55_f32, 0.1_f32);
        for (span, ends) in table.band.iter().zip(self.ends.windows(2)) {
            let columns = &table.column_blocks[span.blocks.clone()];
            for (cells, block) in table.scores[span.cells.clone()].iter_mut().zip(columns) {
                let zero = f32x8::splat(simd, 0.0);
                let mut kept = zero;
                for &(k, distance) in &self.all[ends[0]..ends[1]] {
                    let error = (squared_distances(simd, &partners[k as usize], block).sqrt()
                        - distance)
                        .abs();
                    kept += (zero + 1.05 - error * a)
                        .max(zero + b - error * c)
                        .max(zero);
                }
                *cells = (kept * weight + f32x8::simd_from(simd, *cells)).into();
            }
        }
    }
}

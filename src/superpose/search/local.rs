//! A reward for matches that keep a residue's distances to its neighbours, whatever the motion.
//!
//! This is a smooth form of the LDDT (Mariani et al. 2013, Bioinformatics 29:2722). It puts loops
//! and shifted helices in the right register where the superposition alone cannot tell.

use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*};

use super::banded::BandedTable;
use crate::superpose::geometry::lanes::{
    BLOCK, NOWHERE, PointBlock, Position, blocks, squared_distances,
};
use crate::superpose::scores::scale::Scale;

/// Each residue looks at one in so many of the others, which tells as much as all of them.
const SAMPLING: usize = 3;
/// Residues this close along the chain would only vote for the register that they are in.
const NEAR_IN_SEQUENCE: usize = 2;
/// More than any protein has, so that a heap of atoms costs no more than a protein.
const MOST_NEIGHBOURS: usize = 64;
const USUAL_NEIGHBOURS: usize = 20;

/// Some of each residue's neighbours in the shorter chain, and how far away they are.
pub(super) struct Neighbours {
    /// Where each residue's neighbours start in `all`, and where the last one's end.
    bounds: Vec<usize>,
    all: Vec<(u32, f32)>,
    /// A distance that is out by this much earns nothing.
    tolerance: f32,
}

impl Neighbours {
    pub(super) fn new(level: Level, chain: &[Position], scale: &Scale) -> Self {
        dispatch!(level, simd => Self::new_with(simd, chain, scale))
    }

    #[inline(always)]
    fn new_with<S: Simd>(simd: S, chain: &[Position], scale: &Scale) -> Self {
        let samples: [Vec<PointBlock>; SAMPLING] = std::array::from_fn(|first| {
            let sample: Vec<_> = chain.iter().skip(first).step_by(SAMPLING).copied().collect();
            blocks(&sample)
        });
        let (mut bounds, mut all) = (vec![0], Vec::with_capacity(chain.len() * USUAL_NEIGHBOURS));
        let mut squares = [[0.0; BLOCK]; u64::BITS as usize / BLOCK];
        for (i, position) in chain.iter().enumerate() {
            let (first, limit) = (SAMPLING - 1 - i % SAMPLING, all.len() + MOST_NEIGHBOURS);
            for (group, blocks) in samples[first].chunks(squares.len()).enumerate() {
                let mut near = 0;
                for (b, (block, squares)) in blocks.iter().zip(&mut squares).enumerate() {
                    let squared = squared_distances(simd, position.as_ref(), block);
                    near |=
                        squared.simd_lt(scale.inclusion_radius.powi(2)).to_bitmask() << (b * BLOCK);
                    *squares = squared.into();
                }
                while near != 0 && all.len() < limit {
                    let bit = near.trailing_zeros() as usize;
                    let k = (group * squares.len() * BLOCK + bit) * SAMPLING + first;
                    if k.abs_diff(i) > NEAR_IN_SEQUENCE && k < chain.len() {
                        all.push((k as u32, squares.as_flattened()[bit].sqrt()));
                    }
                    near &= near - 1;
                }
            }
            bounds.push(all.len());
        }
        Self { bounds, all, tolerance: scale.search.local_tolerance }
    }

    /// Adds to each score in the band what that match would keep of its row's distances to the
    /// other matches of `path`. A residue with the usual number of neighbours can earn `weight`.
    pub(super) fn reward(&self, table: &mut BandedTable, path: &[(usize, usize)], weight: f32) {
        dispatch!(table.level, simd => self.reward_with(simd, table, path, weight));
    }

    #[inline(always)]
    fn reward_with<S: Simd>(
        &self,
        simd: S,
        table: &mut BandedTable,
        path: &[(usize, usize)],
        weight: f32,
    ) {
        let mut partners = vec![NOWHERE; table.rows.len()];
        for &(row, column) in path {
            partners[row] = table.columns[column];
        }
        let weight =
            weight / self.tolerance * table.rows.len() as f32 / self.all.len().max(1) as f32;
        let zero = f32x8::splat(simd, 0.0);
        for (span, bounds) in table.band.iter().zip(self.bounds.windows(2)) {
            let columns = &table.column_blocks[span.blocks.clone()];
            for (cells, block) in table.scores[span.cells.clone()].iter_mut().zip(columns) {
                let mut kept = zero;
                for &(k, distance) in &self.all[bounds[0]..bounds[1]] {
                    let other =
                        squared_distances(simd, partners[k as usize].as_ref(), block).sqrt();
                    kept += (zero + self.tolerance - (other - distance).abs()).max(zero);
                }
                *cells = (kept * weight + f32x8::simd_from(simd, *cells)).into();
            }
        }
    }
}

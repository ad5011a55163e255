//! What is measured once of each chain, from its C-alpha atoms.

use std::sync::Arc;

use fearless_simd::{dispatch, prelude::*};
use nalgebra::Vector3;

use crate::align::{Environment, encode};
use crate::model::{Alignment, Member, Point};
use crate::superpose::geometry::frames::member_frames;
use crate::superpose::geometry::lanes::{
    BLOCK, PointBlock, Position, blocks, centred, squared_distances,
};
use crate::superpose::pairing::columns::trace;

/// The shape of the chain at a residue is where the residues this far before and after it lie.
pub(super) const SHAPE_REACH: usize = 4;

/// A residue's neighbours are the nearest ones within this many ångströms,
pub(super) const NEIGHBOUR_RADIUS: f32 = 16.0;
const MOST_NEIGHBOURS: usize = 32;
/// but for those this near along the chain, which would only vote for the register they are in.
const NEAR_IN_SEQUENCE: usize = 2;

/// Burial counts the residues within this many ångströms of a point this far out along the side
/// chain, and is 0 at the usual count and 1 at one spread more.
const BURIAL_RADIUS: f32 = 10.0;
const SIDE_CHAIN_REACH: f32 = 3.0;
const USUAL_BURIAL: f32 = 17.0;
const BURIAL_SPREAD: f32 = 10.0;

pub(super) struct ResidueShape {
    pub letter: u8,
    /// Out of the chain's bend, about as the side chain points.
    pub facing: Position,
    /// Along the chain.
    pub direction: Position,
    /// Where the chain comes from and goes to, in the residue's own frame.
    pub arms: [Position; 2],
    /// Indices and distances.
    pub neighbours: Vec<(u32, f32)>,
}

pub(super) struct ChainShape {
    /// Measured from the chain's centre, as are `points` and `blocks`.
    pub positions: Vec<Position>,
    pub points: Vec<Point>,
    pub blocks: Vec<PointBlock>,
    pub residues: Vec<ResidueShape>,
    pub environments: Arc<[Environment]>,
    pub sequence: Alignment,
    pub member: Member,
}

impl ChainShape {
    /// The member has a residue.
    pub(super) fn new(member: &Member) -> Self {
        let trace = trace(member);
        let (positions, _) = centred(&trace);
        let blocks = blocks(&positions);
        // Frames from the trace alone tell as much as the backbone's, and every model has them.
        let frames = member_frames(member, false);
        let secondary = member.secondary_structure();
        let describe = |i: usize| {
            let (frame, here) = (frames[i].cast::<f32>(), positions[i]);
            let ends = [i.saturating_sub(SHAPE_REACH), (i + SHAPE_REACH).min(trace.len() - 1)];
            let facing = frame * -Vector3::x();
            let mut neighbours = near(&blocks, &here, NEIGHBOUR_RADIUS);
            let side_chain = here + facing * SIDE_CHAIN_REACH;
            let is_close = |&&(k, _): &&(u32, f32)| {
                (positions[k as usize] - side_chain).norm_squared() < BURIAL_RADIUS.powi(2)
            };
            let count = neighbours.iter().filter(is_close).count() as f32;
            let environment = Environment {
                helix: matches!(secondary[i], b'H' | b'G' | b'I').into(),
                strand: (secondary[i] == b'E').into(),
                burial: (count - USUAL_BURIAL) / BURIAL_SPREAD,
            };
            neighbours.retain(|&(k, _)| i.abs_diff(k as usize) > NEAR_IN_SEQUENCE);
            if neighbours.len() > MOST_NEIGHBOURS {
                neighbours.select_nth_unstable_by(MOST_NEIGHBOURS, |a, b| a.1.total_cmp(&b.1));
            }
            let shape = ResidueShape {
                letter: encode(member.residues[i].letter),
                facing,
                direction: frame * Vector3::y(),
                arms: ends.map(|end| frame.inverse_transform_vector(&(positions[end] - here))),
                neighbours: neighbours[..neighbours.len().min(MOST_NEIGHBOURS)].to_vec(),
            };
            (shape, environment)
        };
        let (residues, environments): (Vec<_>, Vec<_>) = (0..trace.len()).map(describe).unzip();
        Self {
            points: positions.iter().map(|position| position.cast::<f64>().into()).collect(),
            positions,
            blocks,
            residues,
            environments: environments.into(),
            member: member.clone(),
            sequence: member.plain_row("").into(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.positions.len()
    }
}

/// The indices and distances of the points within `radius`.
fn near(blocks: &[PointBlock], from: &Position, radius: f32) -> Vec<(u32, f32)> {
    let mut found = Vec::with_capacity(4 * MOST_NEIGHBOURS);
    dispatch!(crate::simd::level(), simd => for (number, block) in blocks.iter().enumerate() {
        let squares = squared_distances(simd, from.as_ref(), block);
        let mut within = squares.simd_lt(radius * radius).to_bitmask();
        let distances: [f32; BLOCK] = squares.sqrt().into();
        while within != 0 {
            let lane = within.trailing_zeros() as usize % BLOCK;
            found.push(((number * BLOCK + lane) as u32, distances[lane]));
            within &= within - 1;
        }
    });
    found
}

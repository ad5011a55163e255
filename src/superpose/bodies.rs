//! The rigid bodies of a fit, the hinges between them, and the mobile structure bent at those.

use std::ops::Range;

use super::bending::bent;
use super::fit::Fit;
use super::pair::Pair;
use crate::model::{Residue, Structure, Transform};

/// A part of the mobile structure that moves as one. It may be several segments of the chain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RigidBody {
    /// Its paired residues, as the mobile structure gave them.
    pub residues: Vec<Residue>,
    /// Its stretches of [`Fit::pairs`].
    pub segments: Vec<Range<usize>>,
    /// The motion that lays it on the fixed structure.
    pub transform: Transform,
    /// The RMSD over its pairs under that motion, in ångströms.
    pub rmsd: f64,
    /// How far it turns against the first body, in degrees.
    pub angle: f64,
}

impl Fit {
    /// The rigid bodies, the largest first. Only a flexible fit has more than one.
    pub fn bodies(&self) -> Vec<RigidBody> {
        let (motions, (_, mobile)) = (self.pairing().motions(), self.first_members());
        let body = |(index, &transform): (usize, &Transform)| {
            let (mut segments, mut start) = (Vec::new(), 0);
            for run in self.pairs().chunk_by(|p, q| p.body == q.body) {
                segments.extend((run[0].body == index).then_some(start..start + run.len()));
                start += run.len();
            }
            let own = self.pairs().iter().filter(|pair| pair.body == index);
            let squares = own.clone().fold(0.0, |sum, pair| sum + pair.distance.powi(2));
            let residues: Vec<_> =
                own.map(|pair| mobile.residues[pair.mobile_index].clone()).collect();
            RigidBody {
                rmsd: (squares / residues.len().max(1) as f64).sqrt(),
                angle: if index == 0 { 0.0 } else { (motions[0].inverse() * transform).angle() },
                residues,
                segments,
                transform,
            }
        };
        motions.iter().enumerate().map(body).collect()
    }

    /// The first pair after each hinge, in order.
    pub fn hinges(&self) -> Vec<Pair> {
        self.pairs().windows(2).filter(|two| two[0].body != two[1].body).map(|two| two[1]).collect()
    }

    /// As [`overlay`](Self::overlay), but with each rigid body moved by its own transform. A residue
    /// with no partner goes with the nearest along the chain that has one.
    pub fn bent(&self) -> Structure {
        let (overlay, pairing) = (self.overlay(), self.pairing());
        if pairing.motions().len() == 1 {
            return overlay;
        }
        let (pairs, (fixed, mobile)) = (pairing.pairs(), self.first_members());
        let motion_of = |index: usize| {
            let next = pairs.partition_point(|pair| pair.mobile < index);
            let beside = &pairs[next.saturating_sub(1)..pairs.len().min(next + 1)];
            let nearest = beside.iter().min_by_key(|pair| pair.mobile.abs_diff(index));
            pairing.motions()[nearest.map_or(0, |pair| pair.body)]
        };
        let motions: Vec<Transform> = (0..mobile.residues.len()).map(motion_of).collect();
        let members = vec![fixed.clone(), bent(mobile, &motions, &self.transform())];
        Structure::new(members, overlay.alignment().clone())
    }
}

//! EQUIVALENCE: which residues lie on their partners.

use super::aligned::AlignedStructures;
use super::pairs::{Pairing, with_case};
use crate::model::{Alignment, Structure, Transform};
use crate::superpose::criteria::Criteria;
use crate::superpose::geometry::frames::{Frames, turn_of};

/// The criteria, ready to be put to the pairs of two structures.
pub(crate) struct EquivalenceTest<'a> {
    fixed: &'a Structure,
    mobile: &'a Structure,
    criteria: &'a Criteria,
    /// Only if angles count.
    frames: Option<Frames>,
}

impl<'a> EquivalenceTest<'a> {
    pub(crate) fn new(fixed: &'a Structure, mobile: &'a Structure, criteria: &'a Criteria) -> Self {
        let frames = criteria.useangle.then(|| Frames::new(fixed, mobile));
        Self { fixed, mobile, criteria, frames }
    }

    /// Decides which pairs are equivalent, in a pairing of fixed member `a` and mobile member `b`.
    pub(crate) fn mark(&self, pairing: &mut Pairing, a: usize, b: usize) {
        const FULL_TURN: f64 = 360.0;

        let (fixed, mobile) = (&self.fixed.members()[a], &self.mobile.members()[b]);
        let turns: Vec<_> = pairing.motions().iter().map(turn_of).collect();
        // Unit quaternions a turn of t apart have a dot product of ±cos(t / 2).
        let least_cosine = (self.criteria.acutoff.min(FULL_TURN).to_radians() / 2.0).cos();
        let passes = pairing.pairs().iter().map(|pair| {
            let faces_alike = |frames: &Frames| {
                let turned = turns[pair.body] * frames.mobile[b][pair.mobile];
                frames.fixed[a][pair.fixed].dot(&turned).abs() > least_cosine
            };
            pairing.squared_distance(pair, fixed, mobile) < self.criteria.dcutoff.powi(2)
                && self.frames.as_ref().is_none_or(faces_alike)
        });
        pairing.mark_runs(&passes.collect::<Vec<_>>(), self.criteria.runlength);
    }
}

/// The alignment with each residue in upper case that is equivalent to a residue of some member of
/// the other structure, and the rest in lower case.
pub(crate) fn with_equivalences(
    aligned: &AlignedStructures,
    placed: &Transform,
    criteria: &Criteria,
) -> Alignment {
    let AlignedStructures { fixed, mobile, alignment } = aligned;
    let test = EquivalenceTest::new(fixed, mobile, criteria);
    let mut equivalent: Vec<_> =
        alignment.rows().iter().map(|row| vec![false; row.len()]).collect();
    for a in 0..fixed.len() {
        for b in 0..mobile.len() {
            let mut pairing = aligned.pairing(a, b, placed);
            test.mark(&mut pairing, a, b);
            for pair in pairing.pairs().iter().filter(|pair| pair.equivalent) {
                equivalent[a][pair.fixed] = true;
                equivalent[fixed.len() + b][pair.mobile] = true;
            }
        }
    }
    let members = fixed.members().iter().chain(mobile.members());
    let rows = alignment.rows().iter().zip(&equivalent).zip(members);
    let marked =
        rows.map(|((row, equivalent), member)| with_case(row, equivalent).of_member(member));
    Alignment::new(marked.collect())
}

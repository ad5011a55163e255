//! Two structures under one alignment, and how to tell that an alignment or an overlay is theirs.

use std::collections::HashMap;

use super::columns::{Cloud, clouds, require_common_polymer, require_usable};
use super::pairs::{Counted, Deviation, Pairing, with_case};
use crate::model::{
    Alignment, Error, Member, Residue, Result, Sequence, Structure, Transform, squared_distance,
    within,
};
use crate::superpose::geometry::least_squares::fit_points;

/// Two usable structures, and an alignment of the fixed one's rows and then the mobile one's.
#[derive(Clone, Debug)]
pub(crate) struct AlignedStructures {
    pub(crate) fixed: Structure,
    pub(crate) mobile: Structure,
    pub(crate) alignment: Alignment,
}

impl AlignedStructures {
    pub(crate) fn new(
        fixed: &Structure,
        mobile: &Structure,
        alignment: &Alignment,
    ) -> Result<Self> {
        require_both_usable(fixed, mobile)?;
        if !holds_rows(alignment, fixed, mobile) {
            let cause = "the alignment does not hold the residues of these structures";
            let hint = "it needs a row for each member of the first and then of the second, \
                        all of one width; ALIGN makes one";
            return Err(Error::new(cause).with_hint(hint));
        }
        Ok(Self { fixed: fixed.clone(), mobile: mobile.clone(), alignment: alignment.clone() })
    }

    /// The rows that a pairing of two lone members stands for, with the equivalences in upper case.
    /// If its pairs are out of order, the mobile member's residues are put in the order that suits.
    pub(crate) fn from_pairing(fixed: &Structure, mobile: &Structure, pairing: &Pairing) -> Self {
        debug_assert!(fixed.len() == 1 && mobile.len() == 1);
        let mut mobile = mobile.clone();
        let mut places: Vec<usize> = (0..mobile.members()[0].residues.len()).collect();
        if let Some(order) = pairing.mobile_order(&mobile.members()[0]) {
            order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
            mobile = reordered(&mobile, &order);
        }
        // Even a lone member's row may have gaps, if it was taken from an overlay.
        let rows = [fixed, &mobile].map(|structure| &structure.alignment().rows()[0]);
        let columns: [Vec<usize>; 2] = rows.map(|row| row.columns().collect());
        let mut equivalent = columns.each_ref().map(|columns| vec![false; columns.len()]);
        let mut shared = Vec::with_capacity(pairing.pairs().len());
        for pair in pairing.pairs() {
            let (i, j) = (pair.fixed, places[pair.mobile]);
            (equivalent[0][i], equivalent[1][j]) = (pair.equivalent, pair.equivalent);
            shared.push((columns[0][i], columns[1][j]));
        }
        let [first, second] = [0, 1].map(|k| Alignment::from(with_case(rows[k], &equivalent[k])));
        Self { fixed: fixed.clone(), alignment: first.joined(&second, &shared), mobile }
    }

    /// The pairing of a fixed and a mobile member that their rows stand for.
    pub(crate) fn pairing(&self, fixed: usize, mobile: usize, placed: &Transform) -> Pairing {
        let (fixed_rows, mobile_rows) = self.rows();
        Pairing::of_rows(&fixed_rows[fixed], &mobile_rows[mobile], *placed)
    }

    /// The fixed structure's rows, and the mobile one's.
    pub(crate) fn rows(&self) -> (&[Sequence], &[Sequence]) {
        self.alignment.rows().split_at(self.fixed.len())
    }

    /// The fixed and the mobile cloud of each column that has both.
    pub(crate) fn shared_columns(&self, counted: Counted) -> Vec<(Cloud, Cloud)> {
        let (fixed_rows, mobile_rows) = self.rows();
        (clouds(self.fixed.members(), fixed_rows, counted).into_iter())
            .zip(clouds(self.mobile.members(), mobile_rows, counted))
            .filter(|(fixed, mobile)| fixed.count > 0 && mobile.count > 0)
            .collect()
    }

    /// Over every pair of a fixed and a mobile residue in one column.
    pub(crate) fn deviation(&self, counted: Counted, placed: &Transform) -> Deviation {
        let (mut pairs, mut squares) = (0, 0.0);
        for (fixed, mobile) in self.shared_columns(counted) {
            let between = squared_distance(fixed.centre, placed.apply(mobile.centre));
            let (m, n) = (fixed.count as f64, mobile.count as f64);
            squares += m * n * between + n * fixed.spread + m * mobile.spread;
            pairs += fixed.count * mobile.count;
        }
        Deviation::new(pairs, squares)
    }
}

pub(crate) fn require_both_usable(fixed: &Structure, mobile: &Structure) -> Result<()> {
    require_usable(fixed, "the first structure")?;
    require_usable(mobile, "the second structure")?;
    require_common_polymer([fixed, mobile])
}

/// Whether the alignment's rows are the residues of `fixed`'s members and then `mobile`'s, at one
/// width. Case, gaps and titles do not matter.
pub(crate) fn holds_rows(alignment: &Alignment, fixed: &Structure, mobile: &Structure) -> bool {
    let members = fixed.members().iter().chain(mobile.members());
    alignment.len() == fixed.len() + mobile.len()
        && alignment.is_aligned()
        && (members.zip(alignment.rows())).all(|(member, row)| spells(member, row.letters()))
}

/// Programs disagree on modified residues: one writes the parent's letter and the next X, and
/// selenocysteine and pyrrolysine may go by their own letters or by C and K.
fn spells(member: &Member, mut letters: impl Iterator<Item = u8>) -> bool {
    let agree = |a: u8, b: u8| {
        a == b || a == b'X' || b == b'X' || matches!(&[a.min(b), a.max(b)], b"CU" | b"KO")
    };
    member.residues.iter().all(|residue| {
        (letters.next()).is_some_and(|letter| agree(residue.letter, letter.to_ascii_uppercase()))
    }) && letters.next().is_none()
}

/// A lone member with these of its residues, in this order.
pub(crate) fn reordered(structure: &Structure, order: &[usize]) -> Structure {
    let member = structure.members()[0].reordered(order);
    let letters: Vec<u8> = member.residues.iter().map(|residue| residue.letter).collect();
    let mut row = structure.alignment().rows()[0].with_letters(letters);
    row.set_first(member.residues[0].number.number);
    Structure::new(vec![member], row.into())
}

/// Where each of `copy`'s residues stands in `original`, if that is a lone member and `copy` holds
/// the same residues in another order.
pub(crate) fn order_in(copy: &Member, original: &Structure) -> Option<Vec<usize>> {
    let [original] = original.members() else { return None };
    if copy.sites == original.sites || copy.sites.len() != original.sites.len() {
        return None;
    }
    let indices: HashMap<&usize, usize> = original.sites.iter().zip(0..).collect();
    let index_of = |(site, residue): (&usize, &Residue)| {
        indices
            .get(site)
            .copied()
            .filter(|&index| original.residues[index].number == residue.number)
    };
    copy.sites.iter().zip(copy.residues.iter()).map(index_of).collect()
}

/// Where `mobile` lies relative to `fixed`, if `overlay` is these two, each moved rigidly. The
/// mobile residues may have been put in another order.
pub(crate) fn placement_in(
    overlay: &Structure,
    fixed: &Structure,
    mobile: &Structure,
) -> Option<Transform> {
    if overlay.len() != fixed.len() + mobile.len() {
        return None;
    }
    let (fixed_copy, mobile_copy) = overlay.members().split_at(fixed.len());
    let order = mobile_copy.first().and_then(|copy| order_in(copy, mobile));
    let mobile = order.map_or_else(|| mobile.clone(), |order| reordered(mobile, &order));
    let fixed_motion = motion_onto(fixed_copy, fixed.members())?;
    Some(fixed_motion.inverse() * motion_onto(mobile_copy, mobile.members())?)
}

/// The motion that takes `originals` to `copies`, if there is one.
fn motion_onto(copies: &[Member], originals: &[Member]) -> Option<Transform> {
    /// In ångströms: several times what rounding to a file's three decimals can do.
    const TOLERANCE: f64 = 0.005;

    let members = copies.iter().zip(originals);
    let is_same = |(copy, original): (&Member, &Member)| {
        spells(copy, original.residues.iter().map(|residue| residue.letter))
    };
    if !members.clone().all(is_same) {
        return None;
    }
    let mut points = members
        .flat_map(|(copy, original)| copy.residues.iter().zip(original.residues.iter()))
        .map(|(copy, original)| (copy.alpha_carbon, original.alpha_carbon, 1.0));
    let motion = fit_points(points.clone())?;
    points.all(|(to, from, _)| within(to, motion.apply(from), TOLERANCE)).then_some(motion)
}

//! Cheap grounds to doubt a fit, or to think that another mode would do better.

use std::ops::Range;

use super::fit::Fit;
use super::mode::Mode;
use super::pairing::pairs::IndexPair;
use crate::model::{Member, within};

/// Above this TM-score there is too little left to win.
const GOOD_ENOUGH: f64 = 0.85;
/// An LDDT of at least this, and above the TM-score, says that the parts agree better than the whole.
const HIGH_LDDT: f64 = 0.6;
/// Chains whose equivalences are this identical are one protein.
const SAME_PROTEIN: f64 = 0.9;
/// Fewer residues than this are no domain, and prove nothing.
const FEWEST_RESIDUES: usize = 20;
/// Two loose ends lie on each other if this many residues of each, and this share of the shorter,
/// are within `TOUCHING` ångströms of the other.
const FEWEST_TOUCHING: usize = 10;
const TOUCHING_SHARE: f64 = 0.5;
const TOUCHING: f64 = 3.5;

/// Names the command that may do better than a rigid `fit` in order, with the reason.
pub(crate) fn advise(fit: &Fit) {
    let members = <[&Member; 2]>::from(fit.first_members());
    let is_poor = fit.tm_score() < GOOD_ENOUGH;
    if may_have_chains_out_of_order(fit) {
        note_chain_order();
    } else if is_poor && has_crossed_ends(fit) {
        suggest("one chain's start lies on the other's end", Mode::Permuted, "may do better");
    } else if is_poor && may_be_hinged(fit) {
        suggest("the parts agree better than the whole", Mode::Flexible, "may do better");
    } else if members.into_iter().all(leaves_chains_out) {
        suggest("both structures have other chains", Mode::Complex, "compares all of them");
    }
}

/// The same for a fit that was made from ALIGN, where the pairs are the user's affair unless whole
/// chains may be mistaken.
pub(crate) fn advise_on_chains(fit: &Fit) {
    if may_have_chains_out_of_order(fit) {
        note_chain_order();
    }
}

/// For a fit that a script may ask for its RMSD.
pub(crate) fn warn_if_unmeasured(fit: &Fit) {
    if fit.equivalences() == 0 {
        log::warn!("no pair is equivalent, so the fit has no RMSD (its rmsd is 0 in a script)");
    }
}

fn note_chain_order() {
    suggest("the chains were taken in the order of their files", Mode::Complex, "matches them");
}

fn suggest(reason: &str, mode: Mode, promise: &str) {
    log::info!("{reason}; {} (--{}) {promise}", mode.command(), mode.name());
}

pub(super) fn may_have_chains_out_of_order(fit: &Fit) -> bool {
    fit.has_several_chains() && fit.tm_score() < GOOD_ENOUGH
}

/// Chains that the user chose to leave out do not count.
fn leaves_chains_out(member: &Member) -> bool {
    member.is_default && member.atoms.chains.len() > member.chains().len()
}

/// A domain that has swung far is not aligned at all, which lowers the LDDT too. Then the sign is
/// that what does fit is the same protein.
fn may_be_hinged(fit: &Fit) -> bool {
    let (fixed, mobile) = fit.first_members();
    let close = fit.pairing().pairs().iter().filter(|pair| pair.equivalent);
    let is_same = |pair: &&IndexPair| {
        let letter = fixed.residues[pair.fixed].letter;
        letter != b'X' && letter == mobile.residues[pair.mobile].letter
    };
    let (count, same) = (close.clone().count(), close.filter(is_same).count());
    let left = fixed.residues.len().min(mobile.residues.len()) - count;
    (count >= FEWEST_RESIDUES && left >= FEWEST_RESIDUES)
        && (same as f64 >= SAME_PROTEIN * count as f64
            || fit.lddt() >= HIGH_LDDT.max(fit.tm_score()))
}

/// Whether the residues before the first equivalence of one chain lie on those after the last of
/// the other.
fn has_crossed_ends(fit: &Fit) -> bool {
    let ((fixed, mobile), (n, m)) = (fit.first_members(), fit.lengths());
    let mut close = fit.pairing().pairs().iter().filter(|pair| pair.equivalent);
    let (Some(first), Some(last)) = (close.next(), close.next_back()) else { return false };
    let lie_together = |rows: Range<usize>, columns: Range<usize>| {
        let shorter = rows.len().min(columns.len());
        let moved =
            mobile.residues[columns].iter().map(|own| fit.transform().apply(own.position()));
        let touches = |at: &_| {
            fixed.residues[rows.clone()].iter().any(|own| within(own.position(), *at, TOUCHING))
        };
        let touching = moved.filter(touches).count().min(shorter);
        touching >= FEWEST_TOUCHING && touching as f64 >= TOUCHING_SHARE * shorter as f64
    };
    lie_together(0..first.fixed, last.mobile + 1..m)
        || lie_together(last.fixed + 1..n, 0..first.mobile)
}

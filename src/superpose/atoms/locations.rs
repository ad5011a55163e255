//! Which alternate location of a mobile atom is a fixed atom's partner.

use crate::model::Member;
use crate::model::atoms::Atom;
use crate::model::selection::Selection;

pub(super) struct Locations<'a> {
    pub(super) fixed: &'a Member,
    pub(super) selection: Selection,
}

impl Locations<'_> {
    /// A key for the candidates, of which the first with the least is the partner. That is no
    /// location that the selection rules out. Then first locations go together, as the C-alphas of
    /// the members do, and later ones by their letters.
    pub(super) fn rank_for(&self, atom: usize) -> impl Fn(&Atom) -> (bool, bool) {
        let model = &*self.fixed.atoms;
        let own = &model.atoms[atom];
        let is_earlier = |other: &Atom| other.name == own.name && other.alternate != own.alternate;
        let start = || model.groups[self.fixed.group_holding(atom)].atoms.start;
        let is_later = own.alternate != b' ' && model.atoms[start()..atom].iter().any(is_earlier);
        move |other: &Atom| {
            let is_ruled_out = self.selection.rules_out_location(other.alternate);
            (is_ruled_out, is_later && other.alternate != own.alternate)
        }
    }
}

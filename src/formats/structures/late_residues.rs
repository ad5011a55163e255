//! Modified residues that are listed with the ligands, by programs that put every HETATM last.

use std::collections::BTreeMap;

use crate::model::atoms::{Atoms, Group};
use crate::model::residue_names::{letter, standard_letter};

/// Chains with one name may use one number. This many of them are tried, to keep the work linear.
const MOST_NAMESAKES: usize = 64;

/// The groups in the order of their chains, if that is not the file's. Also attaches those that move.
pub(super) fn chain_order(model: &mut Atoms) -> Option<Vec<usize>> {
    let moves = find_moves(model);
    if moves.is_empty() {
        return None;
    }
    for (&index, &place) in &moves {
        // A residue that now ends its chain takes over the TER.
        let ends_chain = place > 0
            && model.groups[place - 1].terminated
            && model.are_linked(&model.groups[place - 1], &model.groups[index]);
        if ends_chain {
            model.groups[place - 1].terminated = false;
        }
        (model.groups[index].detached, model.groups[index].terminated) = (false, ends_chain);
    }
    let mut order: Vec<usize> = (0..model.groups.len()).collect();
    order.sort_by_key(|index| moves.get(index).map_or((*index, true), |&place| (place, false)));
    Some(order)
}

/// For each group that is out of place, the group that it belongs before.
fn find_moves(model: &Atoms) -> BTreeMap<usize, usize> {
    let groups = &model.groups;
    let amino_acids = |hetero: bool| -> Vec<usize> {
        let wanted = |group: &Group| group.hetero == hetero && model.atom_of(group, "CA").is_some();
        (0..groups.len()).filter(|&index| wanted(&groups[index])).collect()
    };
    let linked = |a: usize, b: usize| {
        let pair = groups.get(a).zip(groups.get(b));
        pair.is_some_and(|(a, b)| a.same_chain(b) && model.are_linked(a, b))
    };
    let hetero = amino_acids(true);
    let runs = hetero.chunk_by(|&a, &b| a + 1 == b && linked(a, b));
    let in_place = |run: &[usize]| {
        let (first, last) = (run[0], run[run.len() - 1]);
        linked(first.wrapping_sub(1), first) || linked(last, last + 1)
    };
    let strays: Vec<&[usize]> = runs.filter(|run| !in_place(run)).collect();
    let mut moves = BTreeMap::new();
    if strays.is_empty() {
        return moves;
    }
    let key = |index: usize| (&groups[index].chain, groups[index].number);
    let mut ordinary = amino_acids(false);
    ordinary.sort_by_key(|&index| key(index));
    for run in strays {
        let (first, last) = (run[0], run[run.len() - 1]);
        let (below, above) =
            ordinary.split_at(ordinary.partition_point(|&index| key(index) < key(first)));
        let in_chain = |index: &usize| groups[*index].same_chain(&groups[first]);
        let mut before = below.iter().rev().copied().take(MOST_NAMESAKES).take_while(in_chain);
        let mut after = above.iter().copied().take(MOST_NAMESAKES).take_while(in_chain);
        let modified = |&index: &usize| {
            let name = &groups[index].name;
            letter(name).is_some() && standard_letter(name).is_none()
        };
        // Between two breaks there is no bond to go by, but there is a hole in the numbers.
        let hole = (before.clone().next().zip(after.clone().next()))
            .filter(|&(a, b)| a < b && b < first && key(last) < key(b) && run.iter().all(modified));
        let place = (after.find(|&next| linked(last, next)))
            .or_else(|| before.find(|&previous| linked(previous, first)).map(|index| index + 1))
            .or(hole.map(|(_, next)| next));
        let is_taken = |place: usize| {
            let neighbours = [place.wrapping_sub(1), place].into_iter();
            neighbours.filter(|&other| other < groups.len()).any(|other| key(other) == key(first))
        };
        if let Some(place) = place.filter(|&place| !is_taken(place)) {
            moves.extend(run.iter().map(|&index| (index, place)));
        }
    }
    moves
}

//! Which atom of one ligand is which of another: by their names, or else by their bonds.

use super::bonds::BondGraph;
use super::locations::Locations;
use crate::model::{Member, Transform, elements, squared_distance};

/// A larger group is paired by its names alone.
const MOST_ATOMS: usize = 300;

/// What the pairs of a ligand's atoms rest on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Basis {
    Names,
    Bonds,
    /// The bonds pair nothing, and the names pair few atoms, or atoms that are bonded otherwise.
    DoubtfulNames,
}

/// A fixed group and its partner.
pub(super) struct LigandPair<'a> {
    pub(super) members: [&'a Member; 2],
    pub(super) groups: [usize; 2],
    /// The atoms of the fixed group that are measured, rising; at least one.
    pub(super) chosen: &'a [usize],
    pub(super) locations: &'a Locations<'a>,
    pub(super) motion: &'a Transform,
}

impl LigandPair<'_> {
    /// Partners for the chosen atoms, under whichever symmetry of the bonds brings them closest.
    pub(super) fn atom_pairs(&self) -> (Vec<[usize; 2]>, Basis) {
        let has_hydrogen = self.chosen.iter().any(|&atom| self.is_hydrogen(0, atom));
        let mut named = self.by_name();
        named.retain(|&[own, _]| has_hydrogen || !self.is_hydrogen(0, own));
        let sizes = self.atoms(has_hydrogen).map(|atoms| atoms.len());
        if sizes[0].max(sizes[1]) > MOST_ATOMS || (sizes == [1, 1] && named.len() == 1) {
            return (self.only_chosen(named), Basis::Names);
        }
        let sides = [0, 1].map(|side| named.iter().map(|pair| pair[side]).collect::<Vec<_>>());
        let [own, other] = [0, 1].map(|side| self.graph(side, &sides[side]));
        let are_sound = own.agrees_with(&other);
        if !are_sound || named.len() < sizes[0].min(sizes[1]) {
            // Two files seldom have the same hydrogens.
            let bonded = self.by_bonds(has_hydrogen).or_else(|| self.by_bonds(false));
            if let Some(pairs) = bonded.filter(|all| !are_sound || all.len() > named.len()) {
                return (self.only_chosen(pairs), Basis::Bonds);
            }
        }
        let pairs = self.only_chosen(self.closest([&own, &own], &sides).unwrap_or(named));
        let heavy = self.chosen.iter().filter(|&&atom| !self.is_hydrogen(0, atom)).count();
        let is_doubtful = !are_sound || 2 * pairs.len() < heavy;
        (pairs, if is_doubtful { Basis::DoubtfulNames } else { Basis::Names })
    }

    /// The pairs of all atoms, if the two are bonded alike.
    pub(super) fn by_bonds(&self, with_hydrogens: bool) -> Option<Vec<[usize; 2]>> {
        let atoms = self.atoms(with_hydrogens);
        if atoms[0].len() != atoms[1].len() || !(1..=MOST_ATOMS).contains(&atoms[0].len()) {
            return None;
        }
        self.closest([&self.graph(0, &atoms[0]), &self.graph(1, &atoms[1])], &atoms)
    }

    fn closest(&self, graphs: [&BondGraph; 2], atoms: &[Vec<usize>; 2]) -> Option<Vec<[usize; 2]>> {
        let [fixed, mobile] = self.members;
        let cost = |i: usize, j: usize| {
            let moved = self.motion.apply(mobile.position_of(atoms[1][j]));
            let counts = f64::from(self.is_chosen(atoms[0][i]));
            counts * squared_distance(fixed.position_of(atoms[0][i]), moved)
        };
        let images = graphs[0].cheapest_map(graphs[1], cost)?;
        Some(atoms[0].iter().zip(images).map(|(&own, image)| [own, atoms[1][image]]).collect())
    }

    /// One location of each atom that has a namesake. Atoms that share a name pair in file order.
    fn by_name(&self) -> Vec<[usize; 2]> {
        let [own, other] = self.members.map(|member| &member.atoms.atoms);
        let mut free: Vec<usize> = self.range(1).collect();
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        for atom in self.chosen_first() {
            let (name, alternate) = (own[atom].name, own[atom].alternate);
            if pairs.iter().any(|&[it, _]| own[it].name == name && own[it].alternate != alternate) {
                continue;
            }
            let named = (0..free.len()).filter(|&place| other[free[place]].name == name);
            let rank = self.locations.rank_for(atom);
            if let Some(place) = named.min_by_key(|&place| rank(&other[free[place]])) {
                pairs.push([atom, free.remove(place)]);
            }
        }
        pairs
    }

    /// The atoms of each group, in one location.
    fn atoms(&self, with_hydrogens: bool) -> [Vec<usize>; 2] {
        let [own, other] = self.members.map(|member| &member.atoms.atoms);
        let leader = self.chosen_first().find(|&atom| own[atom].alternate != b' ');
        let leader = leader.unwrap_or(self.chosen[0]);
        let candidates = other[self.range(1)].iter().filter(|atom| atom.alternate != b' ');
        let rank = self.locations.rank_for(leader);
        let partner = candidates.min_by_key(|atom| rank(atom));
        let letters = [own[leader].alternate, partner.map_or(b' ', |atom| atom.alternate)];
        [0, 1].map(|side| {
            let is_wanted = |&atom: &usize| {
                [b' ', letters[side]].contains(&[own, other][side][atom].alternate)
                    && (with_hydrogens || !self.is_hydrogen(side, atom))
            };
            self.range(side).filter(is_wanted).collect()
        })
    }

    fn chosen_first(&self) -> impl Iterator<Item = usize> {
        self.chosen.iter().copied().chain(self.range(0).filter(|&atom| !self.is_chosen(atom)))
    }

    fn only_chosen(&self, mut pairs: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
        pairs.retain(|&[own, _]| self.is_chosen(own));
        pairs
    }

    fn is_chosen(&self, atom: usize) -> bool {
        self.chosen.binary_search(&atom).is_ok()
    }

    fn range(&self, side: usize) -> std::ops::Range<usize> {
        self.members[side].atoms.groups[self.groups[side]].atoms.clone()
    }

    fn is_hydrogen(&self, side: usize, atom: usize) -> bool {
        let model = &self.members[side].atoms;
        elements::is_hydrogen(&model.atoms[atom], &model.groups[self.groups[side]])
    }

    fn graph(&self, side: usize, atoms: &[usize]) -> BondGraph<'_> {
        BondGraph::new(self.members[side], self.groups[side], atoms)
    }
}

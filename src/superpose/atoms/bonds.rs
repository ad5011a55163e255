//! The bonds of a ligand, found from its distances, and the ways to lay one set of them on another.

use crate::model::{Member, Point, elements, within};

/// The search keeps what it has found after this many steps.
const MOST_STEPS: usize = 200_000;
/// A bond that is this many ångströms too long is still no sign of other atoms.
const STRETCH: f64 = 0.4;

/// Some atoms of one group, each known by its place among them.
pub(super) struct BondGraph<'a> {
    elements: Vec<&'a str>,
    positions: Vec<Point>,
    bonds: Vec<Vec<usize>>,
}

/// A little over the covalent radius.
fn reach(element: &str) -> f64 {
    match element {
        "H" | "D" => 0.4,
        "B" | "C" | "N" | "O" | "F" => 0.9,
        "P" | "S" | "CL" => 1.2,
        _ => 1.45,
    }
}

impl<'a> BondGraph<'a> {
    pub(super) fn new(member: &'a Member, group: usize, atoms: &[usize]) -> Self {
        let model = &*member.atoms;
        let element = |&atom: &usize| elements::symbol(&model.atoms[atom], &model.groups[group]);
        let mut graph = Self {
            elements: atoms.iter().map(element).collect(),
            positions: atoms.iter().map(|&atom| model.atoms[atom].position).collect(),
            bonds: Vec::new(),
        };
        let all = 0..atoms.len();
        let bonded = |i| all.clone().filter(|&j| i != j && graph.reaches(i, j, 0.0)).collect();
        graph.bonds = all.clone().map(bonded).collect();
        graph
    }

    fn reaches(&self, i: usize, j: usize, slack: f64) -> bool {
        let limit = reach(self.elements[i]) + reach(self.elements[j]) + slack;
        within(self.positions[i], self.positions[j], limit)
    }

    /// Whether the atoms in the same places of the two are bonded alike.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let is_kept = |from: &Self, to: &Self| {
            let mut atoms = from.bonds.iter().enumerate();
            atoms.all(|(i, bonded)| bonded.iter().all(|&j| to.reaches(i, j, STRETCH)))
        };
        is_kept(self, other) && is_kept(other, self)
    }

    /// The image in `other` of each atom, by the cheapest map that keeps every element and bond.
    pub(super) fn cheapest_map(
        &self,
        other: &Self,
        cost: impl Fn(usize, usize) -> f64,
    ) -> Option<Vec<usize>> {
        let count = self.bonds.len();
        if other.bonds.len() != count {
            return None;
        }
        let shifted = other.bonds.iter().map(|all| all.iter().map(|atom| atom + count).collect());
        let both: Vec<Vec<usize>> = self.bonds.iter().cloned().chain(shifted).collect();
        let kinds = kinds(&[&self.elements[..], &other.elements].concat(), &both);
        let options = |i: usize| {
            let alike = (0..count).filter(|&j| kinds[i] == kinds[count + j]);
            let mut options: Vec<_> = alike.map(|j| (cost(i, j), j)).collect();
            options.sort_by(|a, b| a.0.total_cmp(&b.0));
            (!options.is_empty()).then_some(options)
        };
        let is_alike_in_order = self.elements == other.elements && self.bonds == other.bonds;
        let in_order = || ((0..count).map(|i| cost(i, i)).sum(), (0..count).collect());
        let mut search = MapSearch {
            bonds: [&self.bonds, &other.bonds],
            order: along_bonds(&self.bonds),
            options: (0..count).map(options).collect::<Option<_>>()?,
            images: vec![None; count],
            is_used: vec![false; count],
            best: is_alike_in_order.then(in_order),
            steps: 0,
        };
        search.extend(0, search.options.iter().map(|options| options[0].0).sum());
        search.best.map(|(_, images)| images)
    }
}

/// Branch and bound over the maps that keep every element and bond.
struct MapSearch<'a> {
    bonds: [&'a [Vec<usize>]; 2],
    /// The atoms, each after one that it is bonded to where that can be.
    order: Vec<usize>,
    /// For each atom, the `(cost, image)` of each atom that it might stand for, cheapest first.
    options: Vec<Vec<(f64, usize)>>,
    images: Vec<Option<usize>>,
    is_used: Vec<bool>,
    best: Option<(f64, Vec<usize>)>,
    steps: usize,
}

impl MapSearch<'_> {
    /// `bound` is the cost of the first `depth` atoms, plus the least that each other can have.
    fn extend(&mut self, depth: usize, bound: f64) {
        self.steps += 1;
        let Some(&atom) = self.order.get(depth) else {
            self.best = Some((bound, self.images.iter().flatten().copied().collect()));
            return;
        };
        for option in 0..self.options[atom].len() {
            let (cost, image) = self.options[atom][option];
            let bound = bound + cost - self.options[atom][0].0;
            if self.best.as_ref().is_some_and(|best| bound >= best.0) || self.steps > MOST_STEPS {
                break;
            }
            let mut neighbours = self.bonds[0][atom].iter().filter_map(|&other| self.images[other]);
            if !self.is_used[image] && neighbours.all(|it| self.bonds[1][image].contains(&it)) {
                (self.images[atom], self.is_used[image]) = (Some(image), true);
                self.extend(depth + 1, bound);
                (self.images[atom], self.is_used[image]) = (None, false);
            }
        }
    }
}

/// A number for each atom, shared only by those that their elements and surroundings cannot tell
/// apart (colour refinement).
fn kinds(elements: &[&str], bonds: &[Vec<usize>]) -> Vec<usize> {
    fn first_alike<T: PartialEq>(labels: &[T]) -> Vec<usize> {
        labels.iter().filter_map(|label| labels.iter().position(|it| it == label)).collect()
    }
    let mut kinds = first_alike(elements);
    loop {
        let surroundings = |(atom, neighbours): (usize, &Vec<usize>)| {
            let mut around: Vec<usize> = neighbours.iter().map(|&other| kinds[other]).collect();
            around.sort_unstable();
            (kinds[atom], around)
        };
        let finer = first_alike(&bonds.iter().enumerate().map(surroundings).collect::<Vec<_>>());
        if finer == kinds {
            return kinds;
        }
        kinds = finer;
    }
}

/// The atoms in depth-first order.
fn along_bonds(bonds: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut is_met) = (Vec::new(), vec![false; bonds.len()]);
    let mut waiting: Vec<usize> = (0..bonds.len()).rev().collect();
    while let Some(atom) = waiting.pop() {
        if !std::mem::replace(&mut is_met[atom], true) {
            order.push(atom);
            waiting.extend(&bonds[atom]);
        }
    }
    order
}

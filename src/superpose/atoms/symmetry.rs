//! Atoms whose names could as well be the other way round.

use crate::model::{Member, Point, Transform, elements, squared_distance, within};

/// For each residue letter, the names that a half turn of one group exchanges, all at once.
const FLIPS: [(&[u8], &[[&str; 2]]); 5] = [
    (b"D", &[["OD1", "OD2"]]),
    (b"E", &[["OE1", "OE2"]]),
    (b"FY", &[["CD1", "CD2"], ["CE1", "CE2"], ["HD1", "HD2"], ["HE1", "HE2"]]),
    (b"R", &[["NH1", "NH2"], ["HH11", "HH21"], ["HH12", "HH22"]]),
    (b"ACGTU", &[["OP1", "OP2"], ["O1P", "O2P"]]),
];

/// A larger group is paired by its names alone.
const MOST_ATOMS: usize = 300;
/// The search for a ligand's best symmetry keeps what it has found after this many steps.
const MOST_STEPS: usize = 200_000;

/// The name that an atom of a residue takes in a flip, if that changes it.
pub(super) fn swapped_name(letter: u8, name: &str) -> Option<&'static str> {
    let (_, pairs) = FLIPS.iter().find(|(letters, _)| letters.contains(&letter))?;
    pairs.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|&it| it == name)?]))
}

/// Partners for the `chosen` atoms of a fixed group in a mobile one. Atoms pair by name, and then
/// under whichever symmetry of the fixed group's bonds brings them closest.
pub(super) fn closest_relabelling(
    [fixed, mobile]: [&Member; 2],
    groups: [usize; 2],
    chosen: &[usize],
    motion: &Transform,
) -> Vec<[usize; 2]> {
    let mut pairs = by_name([fixed, mobile], groups, chosen);
    if (2..=MOST_ATOMS).contains(&pairs.len()) {
        let group = &fixed.atoms.groups[groups[0]];
        let node = |&[own, other]: &[usize; 2]| LigandAtom {
            element: elements::symbol(&fixed.atoms.atoms[own], group),
            position: fixed.position_of(own),
            namesake: motion.apply(mobile.position_of(other)),
            counts: chosen.binary_search(&own).is_ok(),
        };
        let images = SymmetrySearch::run(pairs.iter().map(node).collect());
        pairs = pairs.iter().zip(images).map(|(pair, image)| [pair[0], pairs[image][1]]).collect();
    }
    pairs.retain(|[own, _]| chosen.binary_search(own).is_ok());
    pairs
}

/// One location of each atom that has a namesake. Atoms that share a name pair in file order.
fn by_name([fixed, mobile]: [&Member; 2], groups: [usize; 2], chosen: &[usize]) -> Vec<[usize; 2]> {
    let (own, other) = (&fixed.atoms.atoms, &mobile.atoms.atoms);
    let mut free: Vec<usize> = mobile.atoms.groups[groups[1]].atoms.clone().collect();
    let unchosen = fixed.atoms.groups[groups[0]].atoms.clone();
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for atom in
        chosen.iter().copied().chain(unchosen.filter(|it| chosen.binary_search(it).is_err()))
    {
        let (name, alternate) = (own[atom].name, own[atom].alternate);
        if pairs.iter().any(|&[it, _]| own[it].name == name && own[it].alternate != alternate) {
            continue;
        }
        let named = (0..free.len()).filter(|&place| other[free[place]].name == name);
        if let Some(place) = named.min_by_key(|&place| other[free[place]].alternate != alternate) {
            pairs.push([atom, free.remove(place)]);
        }
    }
    pairs
}

struct LigandAtom<'a> {
    element: &'a str,
    position: Point,
    /// Where the mobile atom of the same name lies.
    namesake: Point,
    /// Whether its distance is measured.
    counts: bool,
}

impl LigandAtom<'_> {
    /// A little over the covalent radius.
    fn reach(&self) -> f64 {
        match self.element {
            "H" | "D" => 0.4,
            "B" | "C" | "N" | "O" | "F" => 0.9,
            "P" | "S" | "CL" => 1.2,
            _ => 1.45,
        }
    }
}

/// Branch and bound over the permutations that keep every element and bond.
struct SymmetrySearch {
    bonds: Vec<Vec<usize>>,
    /// The atoms, each after one that it is bonded to where that can be.
    order: Vec<usize>,
    /// For each atom, the `(cost, image)` of each atom that it might stand for, cheapest first.
    options: Vec<Vec<(f64, usize)>>,
    images: Vec<Option<usize>>,
    is_used: Vec<bool>,
    best: (f64, Vec<usize>),
    steps: usize,
}

impl SymmetrySearch {
    /// The image of each atom.
    fn run(nodes: Vec<LigandAtom>) -> Vec<usize> {
        let all = 0..nodes.len();
        let is_bond = |i: usize, j: usize| {
            let (a, b) = (&nodes[i], &nodes[j]);
            i != j && within(a.position, b.position, a.reach() + b.reach())
        };
        let bonds: Vec<Vec<usize>> =
            all.clone().map(|i| all.clone().filter(|&j| is_bond(i, j)).collect()).collect();
        let cost = |i: usize, j: usize| {
            if nodes[i].counts {
                squared_distance(nodes[i].position, nodes[j].namesake)
            } else {
                0.0
            }
        };
        let kinds = kinds(&nodes, &bonds);
        let options = |i: usize| {
            let alike = all.clone().filter(|&j| kinds[i] == kinds[j]);
            let mut options: Vec<_> = alike.map(|j| (cost(i, j), j)).collect();
            options.sort_by(|a, b| a.0.total_cmp(&b.0));
            options
        };
        let mut search = Self {
            order: along_bonds(&bonds),
            options: all.clone().map(options).collect(),
            bonds,
            images: vec![None; nodes.len()],
            is_used: vec![false; nodes.len()],
            best: (all.clone().map(|i| cost(i, i)).sum(), all.collect()),
            steps: 0,
        };
        search.extend(0, search.options.iter().map(|options| options[0].0).sum());
        search.best.1
    }

    /// `bound` is the cost of the first `depth` atoms, plus the least that each other can have.
    fn extend(&mut self, depth: usize, bound: f64) {
        self.steps += 1;
        let Some(&atom) = self.order.get(depth) else {
            self.best = (bound, self.images.iter().flatten().copied().collect());
            return;
        };
        for option in 0..self.options[atom].len() {
            let (cost, image) = self.options[atom][option];
            let bound = bound + cost - self.options[atom][0].0;
            if bound >= self.best.0 || self.steps > MOST_STEPS {
                break;
            }
            let mut neighbours = self.bonds[atom].iter().filter_map(|&other| self.images[other]);
            if !self.is_used[image] && neighbours.all(|it| self.bonds[image].contains(&it)) {
                (self.images[atom], self.is_used[image]) = (Some(image), true);
                self.extend(depth + 1, bound);
                (self.images[atom], self.is_used[image]) = (None, false);
            }
        }
    }
}

/// A number for each atom, shared only by those that their elements and surroundings cannot tell
/// apart (colour refinement).
fn kinds(nodes: &[LigandAtom], bonds: &[Vec<usize>]) -> Vec<usize> {
    fn first_alike<T: PartialEq>(labels: &[T]) -> Vec<usize> {
        labels.iter().filter_map(|label| labels.iter().position(|it| it == label)).collect()
    }
    let mut kinds = first_alike(&nodes.iter().map(|node| node.element).collect::<Vec<_>>());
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

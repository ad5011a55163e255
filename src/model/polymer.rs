//! Tells the residues of protein chains from ligands, ions and free amino acids.
//!
//! Programs disagree on ATOM and HETATM, on TER and on `label_seq_id`, so those only break ties.
//! What decides is whether a group is bonded to its neighbours, which is the same in every format.

pub(crate) mod alphabet;
mod nucleotides;

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::atoms::{AtomName, Atoms, Chain, Group, Site};
use super::residue_names::{self, is_nucleotide, is_water, standard_letter};
use super::{Point, Polymer, squared_distance, within};

/// A peptide bond is 1.33 Å long; the rest is room for poor models.
const PEPTIDE_BOND: f64 = 2.0;
/// Neighbouring C-alphas lie 3.8 Å apart.
pub(crate) const ALPHA_STEP: f64 = 4.3;
/// Closer than this, two C-alphas with one number are copies of one atom.
const SAME_PLACE: f64 = 2.0;
/// How far from a C-alpha, in atoms, its N and C are sought. This keeps the work linear in a file
/// that gives every residue the same number.
const REACH: usize = 100;
/// A HETATM peptide of this length is a chain even where the file sets it apart.
const SHORTEST_HETERO_CHAIN: usize = 4;

/// Something that has the name or the atoms of an amino acid.
struct Candidate {
    site: Site,
    known: bool,
    /// It has OXT, so nothing can follow it.
    free_acid: bool,
}

impl Atoms {
    /// Decides which groups are residues, and of which chains. Call it once all atoms are in.
    pub(crate) fn find_residues(&mut self) {
        let mut sites = find_sites(self);
        sites.extend(nucleotides::find_sites(self, &sites));
        self.sites = sites;
        mark_polymers(&mut self.groups, &self.sites);
        mark_caps(self);
        self.chains = find_chains(self);
    }

    /// Where the group's first atom of this name lies.
    pub(crate) fn atom_of(&self, group: &Group, name: &str) -> Option<Point> {
        let name = AtomName::new(name)?;
        let mut atoms = self.atoms[group.atoms.clone()].iter().take(REACH);
        atoms.find(|atom| atom.name == name).map(|atom| atom.position)
    }

    /// Whether `second` follows `first` in a peptide: by the bond or, in a trace, by the C-alphas.
    pub(crate) fn are_linked(&self, first: &Group, second: &Group) -> bool {
        let near =
            |a, b, limit| Some(within(self.atom_of(first, a)?, self.atom_of(second, b)?, limit));
        near("C", "N", PEPTIDE_BOND).or_else(|| near("CA", "CA", ALPHA_STEP)) == Some(true)
    }

    /// Whether any atom of `second` is bonded to the carbonyl carbon of `first`, as a cap is.
    pub(crate) fn bonds_to_carbonyl(&self, first: &Group, second: &Group) -> bool {
        let mut atoms = self.atoms[second.atoms.clone()].iter().take(REACH);
        let bonded = |carbon| atoms.any(|atom| within(carbon, atom.position, PEPTIDE_BOND));
        first.same_chain(second)
            && !is_water(&second.name)
            && self.atom_of(first, "C").is_some_and(bonded)
    }
}

fn find_chains(model: &Atoms) -> Vec<Chain> {
    let mut chains: Vec<Chain> = Vec::new();
    let mut places = HashMap::new();
    for (index, site) in model.sites.iter().enumerate() {
        let (name, polymer) = (&model.groups[site.group].chain, site.polymer);
        let place = *places.entry((name, polymer)).or_insert_with(|| {
            chains.push(Chain { name: name.clone(), polymer, sites: Vec::new() });
            chains.len() - 1
        });
        chains[place].sites.push(index);
    }
    chains
}

fn find_sites(model: &Atoms) -> Vec<Site> {
    let candidates = find_candidates(model);
    let group = |candidate: &Candidate| &model.groups[candidate.site.group];
    let ordinary = |candidate: &Candidate| candidate.known && !group(candidate).hetero;
    let modified = |candidate: &Candidate| {
        candidate.known && standard_letter(&group(candidate).name).is_none()
    };
    let mut sites = Vec::with_capacity(candidates.len());
    let mut begun = BTreeSet::new();
    for chain in candidates.chunk_by(|a, b| group(a).same_chain(group(b))) {
        // The runs of bonded candidates; between two lies an unmodelled stretch, or the chain's end.
        let runs = chain.chunk_by(|a, b| bonded(model, &a.site, &b.site));
        let last_stretch = runs.clone().rfind(|run| run.len() > 1 && run.iter().any(ordinary));
        let name = &group(&chain[0]).chain;
        let mut previous: Option<&Candidate> = None;
        for run in runs {
            let detached = run.iter().all(|candidate| group(candidate).detached);
            let inside = last_stretch.is_some_and(|last| last[0].site.group > run[0].site.group);
            let follows = previous
                .is_some_and(|last| !last.free_acid && last.site.group + 1 == run[0].site.group);
            let in_polymer = match run {
                // The last residue of a chain may stand alone too, but then it comes next.
                [lone] if lone.free_acid => ordinary(lone) && !detached && follows,
                // AMBER writes TER at every break, and cpptraj after every atom of a C-alpha trace.
                [lone] if ordinary(lone) => !detached || inside || lone.site.backbone.is_none(),
                _ if run.iter().any(ordinary) || run.len() >= SHORTEST_HETERO_CHAIN => true,
                _ if detached => false,
                _ if inside => run.iter().any(|one| one.known || one.site.backbone.is_some()),
                // After the last stretch, a peptide of standard residues written as HETATM is a ligand.
                _ if begun.contains(name) => follows && run.iter().any(modified),
                _ => run.len() > 1,
            };
            if in_polymer {
                sites.extend(run.iter().map(|candidate| candidate.site.clone()));
                begun.insert(name);
            }
            previous = run.last();
        }
    }
    sites
}

fn bonded(model: &Atoms, first: &Site, second: &Site) -> bool {
    let near =
        |a: usize, b: usize, limit| within(model.atoms[a].position, model.atoms[b].position, limit);
    let peptide = first.backbone.zip(second.backbone);
    peptide.is_some_and(|([_, carbon], [nitrogen, _])| near(carbon, nitrogen, PEPTIDE_BOND))
        || near(first.alpha_carbon, second.alpha_carbon, ALPHA_STEP)
}

/// One candidate for each position; of alternate locations or residue types, the first.
fn find_candidates(model: &Atoms) -> Vec<Candidate> {
    let mut candidates: Vec<Candidate> = Vec::new();
    // Some programs list a whole stretch in one location and then again in the next.
    let mut first_locations = HashMap::new();
    let mut index = 0;
    for position in model.groups.chunk_by(Group::same_position) {
        let span = position[0].atoms.start..position[position.len() - 1].atoms.end;
        for group in position {
            for alpha in group.atoms.clone() {
                let atom = &model.atoms[alpha];
                if atom.name != "CA" {
                    continue;
                }
                let Some(candidate) = examine(model, index, alpha, &span) else {
                    continue;
                };
                let copy = candidates.last().is_some_and(|last| {
                    let earlier = &model.atoms[last.site.alpha_carbon];
                    span.contains(&last.site.alpha_carbon)
                        && (earlier.alternate != atom.alternate
                            || within(earlier.position, atom.position, SAME_PLACE))
                });
                let key = (&group.chain, group.number);
                let later_location = atom.alternate != b' '
                    && *first_locations.entry(key).or_insert(atom.alternate) != atom.alternate;
                if !copy && !later_location {
                    candidates.push(candidate);
                }
            }
            index += 1;
        }
    }
    candidates
}

/// Judges an atom named CA by its group's name and the atoms around it, which lie in `span`.
fn examine(model: &Atoms, group: usize, alpha: usize, span: &Range<usize>) -> Option<Candidate> {
    let (name, atom) = (&model.groups[group].name, &model.atoms[alpha]);
    let nearby = span.start.max(alpha.saturating_sub(REACH))..span.end.min(alpha + REACH);
    let find = |wanted: &str| {
        let wanted = AtomName::new(wanted).unwrap_or_default();
        let cost = |&index: &usize| {
            let other = &model.atoms[index];
            let foreign = other.alternate != b' ' && other.alternate != atom.alternate;
            // Squares are not negative, so their bits sort as they do.
            (foreign, squared_distance(other.position, atom.position).to_bits())
        };
        nearby.clone().filter(|&index| model.atoms[index].name == wanted).min_by_key(cost)
    };
    let backbone = find("N").zip(find("C")).map(<[usize; 2]>::from);
    let letter = standard_letter(name)
        .or_else(|| standard_letter(model.header.parents.get(name)?))
        .or_else(|| residue_names::letter(name));
    let calcium = atom.element == *b"CA" || matches!(name.as_str(), "CA" | "CAL" | "CA2" | "CA2+");
    let in_trace = span.len() == 1 && !calcium;
    (letter.is_some() || backbone.is_some() || in_trace).then(|| Candidate {
        site: Site {
            group,
            alpha_carbon: alpha,
            backbone,
            letter: letter.unwrap_or(b'X'),
            polymer: Polymer::Protein,
        },
        known: letter.is_some(),
        free_acid: backbone.is_some() && find("OXT").is_some(),
    })
}

/// Marks residues and nucleotides, and what lies among them, such as a chromophore.
fn mark_polymers(groups: &mut [Group], sites: &[Site]) {
    for site in sites {
        groups[site.group].polymer = true;
    }
    for chain in groups.chunk_by_mut(Group::same_chain) {
        let mut inside = false;
        for group in chain.iter_mut().rev() {
            group.polymer = group.polymer
                || (!group.hetero && is_nucleotide(&group.name))
                || (inside && !group.detached && !is_water(&group.name));
            inside |= group.polymer;
        }
        // The other residue types of the last position.
        for index in 1..chain.len() {
            let before = &chain[index - 1];
            let same_position = before.polymer && before.number == chain[index].number;
            chain[index].polymer |= same_position && standard_letter(&chain[index].name).is_some();
        }
    }
}

/// Marks what is bonded to the end of a chain, such as NH2 or NME, though it is no residue.
fn mark_caps(model: &mut Atoms) {
    for index in 1..model.groups.len() {
        let (last, next) = (&model.groups[index - 1], &model.groups[index]);
        if last.polymer && !next.polymer && model.bonds_to_carbonyl(last, next) {
            model.groups[index - 1].terminated = false;
            model.groups[index].polymer = true;
        }
    }
}

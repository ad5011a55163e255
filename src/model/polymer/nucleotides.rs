//! Tells the residues of RNA and DNA chains from cofactors and free nucleotides.
//!
//! A nucleotide stands at its C3' atom. ATP, SAM and NAD have one too, so what decides is the bond
//! to a neighbour, as it does for amino acids.

use crate::model::atoms::{AtomName, Atoms, Group, Site};
use crate::model::residue_names::{modified_base, standard_base};
use crate::model::{Polymer, within};

/// The bond from O3' to the next P is 1.6 Å long; the rest is room for poor models.
const PHOSPHODIESTER_BOND: f64 = 2.4;
/// No nucleotide has more atoms, even in several locations. This keeps the work linear.
const MOST_ATOMS: usize = 200;

/// Something that has a sugar's C3' atom.
struct SugarCandidate {
    site: Site,
    /// It has a standard name and is not written as HETATM.
    ordinary: bool,
}

/// The nucleotides of the model's chains, in file order. Groups that are amino acids are passed over.
pub(super) fn find_sites(model: &Atoms, amino_acids: &[Site]) -> Vec<Site> {
    let candidates = find_candidates(model, amino_acids);
    let group = |candidate: &SugarCandidate| &model.groups[candidate.site.group];
    let mut sites = Vec::with_capacity(candidates.len());
    for chain in candidates.chunk_by(|a, b| group(a).same_chain(group(b))) {
        let last_ordinary = chain.iter().rfind(|one| one.ordinary).map(|one| one.site.group);
        for run in chain.chunk_by(|a, b| model.are_linked_nucleotides(group(a), group(b))) {
            let in_polymer = match run {
                [lone] if group(lone).detached => {
                    lone.ordinary && Some(lone.site.group) < last_ordinary
                }
                [lone] => Some(lone.site.group) <= last_ordinary,
                _ => true,
            };
            if in_polymer {
                sites.extend(run.iter().map(|candidate| candidate.site.clone()));
            }
        }
    }
    sites
}

/// One candidate for each position; of alternate locations or residue types, the first.
fn find_candidates(model: &Atoms, amino_acids: &[Site]) -> Vec<SugarCandidate> {
    let mut amino_acids = amino_acids.iter().map(|site| site.group).peekable();
    let mut candidates: Vec<SugarCandidate> = Vec::new();
    // Some programs list a whole stretch in one location and then again in the next.
    let mut first_locations = std::collections::HashMap::new();
    for (index, group) in model.groups.iter().enumerate() {
        if std::iter::from_fn(|| amino_acids.next_if_eq(&index)).count() > 0 {
            continue;
        }
        let Some(centre) = model.sugar_atom(group, "C3") else {
            continue;
        };
        let alternate = model.atoms[centre].alternate;
        let key = (&group.chain, group.number);
        if alternate != b' ' && *first_locations.entry(key).or_insert(alternate) != alternate {
            continue;
        }
        let frame = model.sugar_atom(group, "C4").zip(model.sugar_atom(group, "C1"));
        let site = Site {
            group: index,
            alpha_carbon: centre,
            backbone: frame.map(<[usize; 2]>::from),
            letter: letter(model, group),
            polymer: Polymer::Nucleic,
        };
        let ordinary = !group.hetero && standard_base(&group.name).is_some();
        candidates.push(SugarCandidate { site, ordinary });
    }
    candidates
}

/// A modified nucleotide has its parent's letter: the file's word for it, or else the usual one, or
/// else what the atoms of its base show.
fn letter(model: &Atoms, group: &Group) -> u8 {
    let has = |name: &str| model.atom_of(group, name).is_some();
    let by_atoms = || match (has("N9"), has("N6"), has("O6"), has("N4"), has("O4")) {
        (true, true, ..) => b'A',
        (true, _, true, ..) if has("N2") => b'G',
        (true, _, true, ..) => b'I',
        (false, _, _, true, _) => b'C',
        (false, .., true) if has("C7") && model.sugar_atom(group, "O2").is_none() => b'T',
        (false, .., true) => b'U',
        _ => Polymer::Nucleic.unknown_letter(),
    };
    standard_base(&group.name)
        .or_else(|| standard_base(model.header.parents.get(&group.name)?))
        .or_else(|| modified_base(&group.name))
        .unwrap_or_else(by_atoms)
}

impl Atoms {
    /// The group's first atom of this two-letter name with a prime, which until 2007 was a star.
    fn sugar_atom(&self, group: &Group, name: &str) -> Option<usize> {
        let spelled = |mark: u8| {
            let bytes = [name.as_bytes()[0], name.as_bytes()[1], mark];
            AtomName::new(std::str::from_utf8(&bytes).ok()?)
        };
        let names = [spelled(b'\'')?, spelled(b'*')?];
        group.atoms.clone().take(MOST_ATOMS).find(|&atom| names.contains(&self.atoms[atom].name))
    }

    /// Whether `second` follows `first` in a strand: by the bond or, in a trace, by the C3' atoms.
    pub(crate) fn are_linked_nucleotides(&self, first: &Group, second: &Group) -> bool {
        let at = |group, name| self.sugar_atom(group, name).map(|atom| self.atoms[atom].position);
        let near =
            |a: Option<_>, b: Option<_>, limit| a.zip(b).is_some_and(|(a, b)| within(a, b, limit));
        if at(first, "O3").is_none() && at(second, "O3").is_none() {
            return near(at(first, "C3"), at(second, "C3"), Polymer::Nucleic.longest_step());
        }
        let phosphorus = self.atom_of(second, "P");
        // A branch or a synthetic strand may be joined through O2'.
        ["O3", "O2"].into_iter().any(|name| near(at(first, name), phosphorus, PHOSPHODIESTER_BOND))
    }
}

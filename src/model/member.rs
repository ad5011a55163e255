//! One molecule of a structure: chosen residues of a model, and where they have been moved to.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::atoms::{Atoms, chain_label, distinct};
use super::{Error, Polymer, Residue, Result, Transform};

/// Fewer residues than this that repeat numbers of their chain are an insertion, and no new chain.
const SHORTEST_SEGMENT: usize = 10;

/// One molecule in a structure: the residues that are compared, and all the atoms that move along.
#[derive(Clone, Debug)]
pub struct Member {
    /// Already moved by `placement`.
    pub(crate) residues: Arc<[Residue]>,
    /// Which of the model's sites each residue is. Empty if the member has no atoms.
    pub(crate) sites: Arc<[usize]>,
    /// Left where the file put them, so that a move costs nothing until they are written.
    pub(crate) atoms: Arc<Atoms>,
    pub(crate) placement: Transform,
    /// Nobody chose the residues: they are the first chain of a file that was read with no selection.
    pub(crate) is_default: bool,
}

impl PartialEq for Member {
    /// How the residues came to be chosen is no part of the value.
    fn eq(&self, other: &Self) -> bool {
        (&self.residues, self.placement) == (&other.residues, other.placement)
            && self.has_same_source(other)
    }
}

impl Member {
    /// These sites of a model, in the order given and where its file put them.
    pub(crate) fn from_sites(atoms: Arc<Atoms>, sites: &[usize]) -> Self {
        debug_assert!(
            sites.iter().collect::<HashSet<_>>().len() == sites.len(),
            "a member holds a site at most once"
        );
        Self {
            residues: sites.iter().map(|&site| atoms.residue(site)).collect(),
            sites: sites.into(),
            atoms,
            placement: Transform::default(),
            is_default: false,
        }
    }

    /// A member that can be compared but has no atoms to write.
    pub(crate) fn from_residues(residues: Arc<[Residue]>) -> Self {
        let (sites, atoms, placement) = Default::default();
        Self { residues, sites, atoms, placement, is_default: false }
    }

    /// The residues that are compared: in file order, unless a command has put them in another.
    pub fn residues(&self) -> &[Residue] {
        &self.residues
    }

    /// Fails for a member that was made [`from_residues`](Self::from_residues).
    pub(crate) fn require_atoms(&self) -> Result<()> {
        if self.sites.is_empty() {
            return Err(Error::new("this fit has kept only the C-alphas of its structures")
                .with_hint(
                    "auto_overlay(fixed, mobile) and superpose(fixed, mobile) keep all atoms",
                ));
        }
        Ok(())
    }

    /// Other sites of the same model, in the order given, moved as this member has been.
    pub(crate) fn with_sites(&self, sites: &[usize]) -> Self {
        Self::from_sites(Arc::clone(&self.atoms), sites).transformed(&self.placement)
    }

    /// The residues at these indices, in the order given.
    pub(crate) fn reordered(&self, order: &[usize]) -> Self {
        Self {
            residues: order.iter().map(|&index| self.residues[index].clone()).collect(),
            sites: order.iter().filter_map(|&index| self.sites.get(index).copied()).collect(),
            is_default: false,
            ..self.clone()
        }
    }

    /// Whether these are the same residues with the same coordinates in their file, wherever
    /// they have been moved to since.
    pub(crate) fn has_same_source(&self, other: &Self) -> bool {
        self.sites == other.sites
            && (Arc::ptr_eq(&self.atoms, &other.atoms) || self.atoms == other.atoms)
    }

    /// The author's names for the chains of the residues, in order of first appearance.
    pub(crate) fn chains(&self) -> Vec<&str> {
        distinct(self.residues.iter().map(Residue::chain))
    }

    /// The residues of each chain, as rising indices, in order of first appearance. A protein and a
    /// nucleic acid with one name are two chains, and so are segments that are numbered afresh.
    pub(crate) fn chain_indices(&self) -> Vec<Vec<usize>> {
        let (mut chains, mut places) = (Vec::<Vec<usize>>::new(), HashMap::new());
        let goes_on = |a: &Residue, b: &Residue| {
            a.chain == b.chain && a.polymer == b.polymer && a.number.number <= b.number.number
        };
        let (mut used, mut start) = (HashSet::new(), 0);
        for run in self.residues.chunk_by(goes_on) {
            let place = places.entry((&run[0].chain, run[0].polymer)).or_insert(chains.len());
            if run.len() >= SHORTEST_SEGMENT && used.contains(&(*place, run[0].number)) {
                *place = chains.len();
            }
            chains.resize(chains.len().max(*place + 1), Vec::new());
            chains[*place].extend(start..start + run.len());
            used.extend(run.iter().map(|residue| (*place, residue.number)));
            start += run.len();
        }
        chains
    }

    /// What a selection calls each of these chains: its name or, where that is shared, its segment.
    pub(crate) fn chain_names(&self, chains: &[Vec<usize>]) -> Vec<String> {
        let name = |chain: &Vec<usize>| self.residues[chain[0]].chain();
        let describe = |chain: &Vec<usize>| {
            let is_shared = chains.iter().filter(|other| name(other) == name(chain)).count() > 1;
            let group = self.sites.get(chain[0]).map(|&site| self.atoms.group_of(site));
            let segment = group.map(|group| group.segment.as_str());
            segment.filter(|own| is_shared && !own.is_empty()).unwrap_or(name(chain)).to_owned()
        };
        chains.iter().map(describe).collect()
    }

    /// Protein, unless every residue is a nucleotide.
    pub(crate) fn polymer(&self) -> Polymer {
        let is_protein = |residue: &Residue| residue.polymer == Polymer::Protein;
        if self.residues.iter().any(is_protein) { Polymer::Protein } else { Polymer::Nucleic }
    }

    pub(crate) fn transformed(&self, motion: &Transform) -> Self {
        let moved = |residue: &Residue| Residue {
            alpha_carbon: motion.apply(residue.alpha_carbon),
            backbone: residue.backbone.map(|atoms| atoms.map(|atom| motion.apply(atom))),
            ..residue.clone()
        };
        Self {
            residues: self.residues.iter().map(moved).collect(),
            placement: *motion * self.placement,
            ..self.clone()
        }
    }

    /// `_B` for chain B alone; nothing where the member has all the chains that `*` gives.
    pub(crate) fn chain_suffix(&self) -> String {
        let own = self.chains();
        let named: HashSet<&str> = own.iter().copied().collect();
        if self.atoms.chains().iter().all(|chain| named.contains(chain)) && !self.sites.is_empty() {
            return String::new();
        }
        own.into_iter().fold("_".to_owned(), |suffix, chain| suffix + chain_label(chain))
    }
}

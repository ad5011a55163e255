//! One molecule of a structure: chosen residues of a model, and where they have been moved to.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::atoms::{Atoms, chain_label, distinct};
use super::{Polymer, Residue, Transform};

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

    /// Which of the model's sites the residues are.
    pub(crate) fn sites(&self) -> Vec<usize> {
        self.sites.to_vec()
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

    /// The residues of each chain, as rising indices, in order of first appearance. A protein and a
    /// nucleic acid with one name are two chains.
    pub(crate) fn chain_indices(&self) -> Vec<Vec<usize>> {
        let (mut chains, mut places) = (Vec::<Vec<usize>>::new(), HashMap::new());
        let mut start = 0;
        for run in self.residues.chunk_by(|a, b| a.chain == b.chain && a.polymer == b.polymer) {
            let place = *places.entry((&run[0].chain, run[0].polymer)).or_insert(chains.len());
            chains.resize(chains.len().max(place + 1), Vec::new());
            chains[place].extend(start..start + run.len());
            start += run.len();
        }
        chains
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
        let own = distinct(self.residues.iter().map(Residue::chain));
        let named: HashSet<&str> = own.iter().copied().collect();
        if self.atoms.chains().iter().all(|chain| named.contains(chain)) && !self.sites.is_empty() {
            return String::new();
        }
        own.into_iter().fold("_".to_owned(), |suffix, chain| suffix + chain_label(chain))
    }
}

//! Secondary structure, as one DSSP letter for each residue: `H`, `G` and `I` are helices, `E` and
//! `B` strands, `T` a turn, `S` a bend, `P` polyproline, and `-` none of them.

mod dssp;
mod trace;

use super::atoms::Atoms;
use super::{Member, Point, Polymer, Residue};

impl Atoms {
    /// A letter for each site, with all the chains taken together. It is worked out once.
    pub(crate) fn secondary_structure(&self) -> &[u8] {
        self.secondary.0.get_or_init(|| {
            let residues: Vec<Residue> = (0..self.sites.len()).map(|it| self.residue(it)).collect();
            assign(&residues, |site| {
                let oxygen = self.atoms[self.atoms_of(site)].iter().find(|atom| atom.name == "O");
                oxygen.map(|atom| atom.position)
            })
        })
    }
}

impl Member {
    /// A letter for each residue. Hydrogen bonds to the rest of the model count, if it is there.
    pub(crate) fn secondary_structure(&self) -> Vec<u8> {
        if self.sites.is_empty() {
            return assign(&self.residues, |_| None);
        }
        let letters = self.atoms.secondary_structure();
        self.sites.iter().map(|&site| letters[site]).collect()
    }
}

/// DSSP for the chains that mostly have backbones, and the estimate for the others.
fn assign(residues: &[Residue], oxygen: impl Fn(usize) -> Option<Point>) -> Vec<u8> {
    let (mut whole, mut traced, mut start) = (Vec::new(), Vec::new(), 0);
    for chain in residues.chunk_by(|a, b| a.chain == b.chain && a.polymer == b.polymer) {
        let indices = start..start + chain.len();
        start = indices.end;
        let has_backbone = |&index: &usize| residues[index].backbone.is_some();
        match chain[0].polymer {
            Polymer::Nucleic => {}
            _ if 2 * indices.clone().filter(has_backbone).count() > chain.len() => {
                whole.extend(indices.filter(has_backbone));
            }
            Polymer::Protein => traced.extend(indices),
        }
    }
    let backbones = whole.iter().filter_map(|&it| dssp::Backbone::of(&residues[it], oxygen(it)));
    let trace: Vec<Point> = traced.iter().map(|&index| residues[index].position()).collect();
    let found = dssp::assign(backbones.collect()).into_iter().chain(trace::estimate(&trace));
    let mut letters = vec![b'-'; residues.len()];
    for (&index, letter) in whole.iter().chain(&traced).zip(found) {
        letters[index] = letter;
    }
    letters
}

//! A protein chain as the search keeps it: its name, letters, numbers and C-alphas.

use std::path::Path;
use std::sync::Arc;

use super::confidence::doubtful;
use crate::model::atoms::{Atom, AtomName, Atoms, Chain, Group, Site};
use crate::model::{Polymer, residue_names};
use crate::superpose::geometry::lanes::{Position, centred};
use crate::superpose::pairing::columns::trace;
use crate::{Member, Point, ResidueNumber, Structure};

/// A chain with fewer residues to compare has no fold.
pub(super) const LEAST_RESIDUES: usize = 10;
/// Coordinates are kept as files give them, in thousandths of an ångström.
const GRID: f64 = 1000.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct IndexedChain {
    pub(super) title: String,
    /// The author's name for the chain.
    pub(super) name: String,
    pub(super) residues: Vec<ChainResidue>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ChainResidue {
    /// From A to Z.
    pub(super) letter: u8,
    pub(super) number: ResidueNumber,
    /// On the grid.
    pub(super) place: [i64; 3],
    /// Its pLDDT is too low for it to be compared.
    pub(super) is_doubtful: bool,
}

impl ChainResidue {
    pub(super) fn point(&self) -> Point {
        self.place.map(|x| x as f64 * GRID.recip())
    }
}

/// Each chain of each member, with its title, since an index holds single chains.
pub(super) fn titled_chains(structure: &Structure) -> Vec<(String, Member)> {
    let mut titled = Vec::new();
    for (member, row) in structure.members().iter().zip(structure.alignment().rows()) {
        let chains = member.chain_indices();
        for chain in chains.iter().map(|indices| member.reordered(indices)) {
            let suffix = if chains.len() == 1 { String::new() } else { chain.chain_suffix() };
            titled.push((format!("{}{suffix}", row.title()), chain));
        }
    }
    titled
}

/// The title after the folder of its file, if one is given.
pub(super) fn with_folder(title: String, file: Option<&Path>) -> String {
    let folder = file.and_then(Path::parent);
    folder.map(|folder| folder.join(&title).display().to_string()).unwrap_or(title)
}

/// The residues that are compared.
pub(super) struct Compared {
    /// Their indices in the chain.
    pub(super) indices: Vec<usize>,
    /// Measured from `origin`.
    pub(super) positions: Vec<Position>,
    pub(super) origin: nalgebra::Vector3<f64>,
    pub(super) amino_acids: Vec<u8>,
}

impl IndexedChain {
    /// The member must have a residue.
    pub(super) fn new(title: String, member: &Member) -> Self {
        let doubtful = doubtful(member, &centred(&trace(member)).0);
        let residues =
            member.residues().iter().zip(doubtful).map(|(residue, is_doubtful)| ChainResidue {
                letter: if residue.letter.is_ascii_uppercase() { residue.letter } else { b'X' },
                number: residue.number,
                place: residue.position().map(|x| (x * GRID + 0.5f64.copysign(x)) as i64),
                is_doubtful,
            });
        Self { title, name: member.residues()[0].chain().to_owned(), residues: residues.collect() }
    }

    pub(super) fn doubtful(&self) -> usize {
        self.residues.iter().filter(|residue| residue.is_doubtful).count()
    }

    /// None if they are too few.
    pub(super) fn compared(&self) -> Option<Compared> {
        let mut indices = Vec::with_capacity(self.residues.len());
        indices.extend((0..self.residues.len()).filter(|&i| !self.residues[i].is_doubtful));
        let points: Vec<Point> = indices.iter().map(|&i| self.residues[i].point()).collect();
        let (positions, origin) = (indices.len() >= LEAST_RESIDUES).then(|| centred(&points))?;
        let amino_acids = indices.iter().map(|&i| self.residues[i].letter).collect();
        Some(Compared { indices, positions, origin, amino_acids })
    }

    /// A structure of the C-alphas, where the chain's file had them.
    pub(super) fn structure(&self) -> Structure {
        let (mut model, polymer) = (Atoms::default(), Polymer::Protein);
        for (index, residue) in self.residues.iter().enumerate() {
            model.atoms.push(Atom {
                name: AtomName::new("CA").unwrap_or_default(),
                position: residue.point(),
                occupancy: 1.0,
                element: *b"C ",
                alternate: b' ',
                ..Atom::default()
            });
            model.groups.push(Group {
                chain: self.name.as_str().into(),
                name: residue_names::name_of(residue.letter).into(),
                number: residue.number,
                atoms: index..index + 1,
                polymer: true,
                ..Group::default()
            });
            let letter = residue.letter;
            model.sites.push(Site {
                group: index,
                alpha_carbon: index,
                backbone: None,
                letter,
                polymer,
            });
        }
        let sites: Vec<usize> = (0..model.sites.len()).collect();
        model.chains.push(Chain { name: self.name.as_str().into(), polymer, sites: sites.clone() });
        let member = Member::from_sites(Arc::new(model), &sites);
        let row = member.plain_row(&self.title);
        Structure::new(vec![member], row.into())
    }
}

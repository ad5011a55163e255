//! Every atom of one model, as its file gave it.

use std::ops::Range;

use compact_str::CompactString;

use super::{Point, Polymer, Residue, ResidueNumber};

/// The atoms of one model, in file order and where the file put them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Atoms {
    pub(crate) atoms: Vec<Atom>,
    pub(crate) groups: Vec<Group>,
    /// Displacement tensors (U11, U22, U33, U12, U13, U23, in Å²) by rising atom index.
    pub(crate) tensors: Vec<(usize, [f64; 6])>,
    /// Explicit bonds, as atom indices. A file lists each from both ends.
    pub(crate) bonds: Vec<[usize; 2]>,
    pub(crate) header: std::sync::Arc<Header>,
    /// The amino acids of the protein chains and then the nucleotides, each in file order, filled by
    /// [`Atoms::find_residues`]. Files save indices into this, so its order must never change.
    pub(crate) sites: Vec<Site>,
    /// The proteins and then the nucleic acids, in order of first appearance, filled by [`Atoms::find_residues`].
    pub(crate) chains: Vec<Chain>,
    pub(crate) secondary: SecondaryCache,
}

/// The letters of [`Atoms::secondary_structure`]. They follow from the atoms, so they take no part
/// in comparisons, and a copy, which is made to be changed, starts without them.
#[derive(Debug, Default)]
pub(crate) struct SecondaryCache(pub(super) std::sync::OnceLock<Vec<u8>>);

impl Clone for SecondaryCache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for SecondaryCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// One polymer of a model. A protein and a nucleic acid with one name are two chains.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Chain {
    /// The author's name, which may be empty.
    pub(crate) name: CompactString,
    pub(crate) polymer: Polymer,
    /// Rising indices into [`Atoms::sites`].
    pub(crate) sites: Vec<usize>,
}

/// One position of a chain, as indices into [`Atoms`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Site {
    pub(crate) group: usize,
    /// Of a nucleotide, C3'.
    pub(crate) alpha_carbon: usize,
    /// N and C; of a nucleotide, C4' and C1'.
    pub(crate) backbone: Option<[usize; 2]>,
    pub(crate) letter: u8,
    pub(crate) polymer: Polymer,
}

/// What a file says about all of its models.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Header {
    pub(crate) crystal: Option<Crystal>,
    /// The standard residue that each modified one derives from, both by name.
    pub(crate) parents: std::collections::BTreeMap<CompactString, CompactString>,
    pub(crate) sequences: FullSequences,
    /// The file is mmCIF, where a residue's name may be as long as it likes.
    pub(crate) long_names: bool,
}

impl Header {
    /// Predictors write a cell of 1 Å, if any.
    pub(crate) fn is_of_crystal(&self) -> bool {
        self.crystal.as_ref().is_some_and(|crystal| crystal.cell[0] > 1.0)
    }
}

/// The names of all residues of each chain, also of those with no atoms, as SEQRES gives them.
pub(crate) type FullSequences = std::collections::BTreeMap<CompactString, Vec<CompactString>>;

/// The lattice, which holds only while the atoms stay where the file put them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Crystal {
    /// Three lengths and three angles.
    pub(crate) cell: [f64; 6],
    pub(crate) space_group: CompactString,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Atom {
    pub(crate) name: AtomName,
    pub(crate) position: Point,
    pub(crate) occupancy: f32,
    pub(crate) b_factor: f32,
    /// The file's number for the atom, by which bonds and tensors refer to it; 0 if it has none.
    pub(crate) serial: u32,
    /// Upper case and padded on the right with spaces; all spaces where the file gives none.
    pub(crate) element: [u8; 2],
    /// The letter of an alternate location, or a space.
    pub(crate) alternate: u8,
    pub(crate) charge: i8,
}

/// Up to eight bytes of text, padded with zeros. Atoms are many, so a name is one word to store and
/// to compare.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct AtomName([u8; 8]);

impl AtomName {
    /// `None` if the name is too long.
    #[inline]
    pub(crate) fn new(name: &str) -> Option<Self> {
        let word = || name.bytes().rfold(0, |word, byte| word << 8 | u64::from(byte));
        (name.len() <= 8).then(|| Self(word().to_le_bytes()))
    }

    pub(crate) fn as_str(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

impl PartialEq<&str> for AtomName {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        Self::new(other) == Some(*self)
    }
}

/// Consecutive atoms with one residue name and number: an amino acid, a ligand, a water.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Group {
    pub(crate) chain: CompactString,
    /// CHARMM and X-PLOR tell molecules apart by this. Other programs keep anything there, such as
    /// an alignment's column, so it can be selected by but decides nothing.
    pub(crate) segment: CompactString,
    pub(crate) name: CompactString,
    pub(crate) number: ResidueNumber,
    pub(crate) atoms: Range<usize>,
    /// Written as HETATM.
    pub(crate) hetero: bool,
    /// The file puts it outside its chain's polymer: after TER, or with no `label_seq_id`.
    pub(crate) detached: bool,
    /// A TER record follows.
    pub(crate) terminated: bool,
    /// Part of a protein or nucleic acid, as decided by [`Atoms::find_residues`].
    pub(crate) polymer: bool,
}

impl Group {
    pub(crate) fn same_chain(&self, other: &Self) -> bool {
        self.chain == other.chain
    }

    /// Whether two groups have one place in a chain, as alternate residue types do.
    pub(crate) fn same_position(&self, other: &Self) -> bool {
        self.number == other.number && self.same_chain(other)
    }
}

impl Atoms {
    /// The group that holds the C-alpha of a site.
    pub(crate) fn group_of(&self, site: usize) -> &Group {
        &self.groups[self.sites[site].group]
    }

    /// The C-alpha of a site, or a nucleotide's C3'.
    pub(crate) fn alpha_carbon_of(&self, site: usize) -> &Atom {
        &self.atoms[self.sites[site].alpha_carbon]
    }

    pub(crate) fn tensor_of(&self, atom: usize) -> Option<[f64; 6]> {
        let found = self.tensors.binary_search_by_key(&atom, |entry| entry.0).ok()?;
        Some(self.tensors[found].1)
    }

    pub(crate) fn residue(&self, site: usize) -> Residue {
        let (group, site) = (self.group_of(site), &self.sites[site]);
        let position = |atom: usize| self.atoms[atom].position;
        Residue {
            chain: group.chain.clone(),
            number: group.number,
            name: group.name.clone(),
            letter: site.letter,
            polymer: site.polymer,
            alpha_carbon: position(site.alpha_carbon),
            backbone: site.backbone.map(|atoms| atoms.map(position)),
            source: Default::default(),
        }
    }

    /// The atoms of a site. A file that repeats a number may put several sites in one group.
    pub(crate) fn atoms_of(&self, site: usize) -> Range<usize> {
        let (group, whole) = (self.sites[site].group, &self.group_of(site).atoms);
        // Where a site starts if it follows another in its group.
        let start = |later: usize| {
            let (before, own) = (self.sites.get(later.checked_sub(1)?)?, self.sites.get(later)?);
            let first = own.backbone.map_or(own.alpha_carbon, |[it, _]| it.min(own.alpha_carbon));
            (before.group == group && own.group == group)
                .then(|| first.max(before.alpha_carbon + 1))
        };
        start(site).unwrap_or(whole.start)..start(site + 1).unwrap_or(whole.end)
    }

    /// What `*` selects: the sites of the proteins or, where there is none, of the nucleic acids.
    pub(crate) fn usual_sites(&self) -> Range<usize> {
        0..self.sites.partition_point(|site| site.polymer == self.sites[0].polymer)
    }

    pub(crate) fn has_protein(&self) -> bool {
        self.sites.first().is_some_and(|site| site.polymer == Polymer::Protein)
    }

    /// The names of the chains of [`usual_sites`](Self::usual_sites), in file order.
    pub(crate) fn chains(&self) -> Vec<&str> {
        let usual = self.chains.iter().filter(|chain| chain.polymer == self.chains[0].polymer);
        usual.map(|chain| chain.name.as_str()).collect()
    }
}

/// The names without repeats, in order of first appearance.
pub(crate) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    // Names come in long runs, so most need no look-up.
    let (mut seen, mut last) = (std::collections::BTreeSet::new(), None);
    names.filter(|&name| last.replace(name) != Some(name) && seen.insert(name)).collect()
}

/// A chain's name as a selection spells it: `_` for the chain with no name.
pub(crate) fn chain_label(chain: &str) -> &str {
    if chain.is_empty() { "_" } else { chain }
}

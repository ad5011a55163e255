//! Coordinates for a molecular viewer, and the atoms in them that a script must colour.
//!
//! Scripts choose atoms by serial number. That is exact where chain names and residue numbers are
//! not: they may be blank, negative or repeated, and each viewer spells them its own way.

use std::ops::{Range, RangeInclusive};

use crate::formats::structure_text;
use crate::{Error, Member, Result, Structure};

pub(super) struct Coordinates {
    pub(super) text: String,
    /// `pdb` or `cif`.
    pub(super) extension: &'static str,
    /// For each member, the serial numbers of its atoms.
    serials: Vec<Vec<u32>>,
}

/// Runs of serial numbers.
pub(super) type Stretches = Vec<RangeInclusive<u32>>;

impl Coordinates {
    /// As PDB, which viewers read best, unless something does not fit its columns.
    pub(super) fn of(structure: &Structure) -> Result<Self> {
        Self::written(structure, "pdb", |line| line.get(6..11).map(str::trim))
            .or_else(|_| Self::written(structure, "cif", |line| line.split_whitespace().nth(1)))
    }

    fn written(
        structure: &Structure,
        extension: &'static str,
        serial_field: fn(&str) -> Option<&str>,
    ) -> Result<Self> {
        let text = structure_text(structure, Some(extension))?;
        let mut records =
            (text.lines()).filter(|l| l.starts_with("ATOM ") || l.starts_with("HETATM"));
        let mut next_serial = || serial_field(records.next()?)?.parse().ok();
        let of_member =
            |member: &Member| member.atoms.atoms.iter().map(|_| next_serial()).collect();
        let serials: Option<_> = structure.members().iter().map(of_member).collect();
        let serials =
            serials.ok_or_else(|| Error::new("the atoms cannot be numbered for a viewer"))?;
        Ok(Self { text, extension, serials })
    }

    /// The atoms of some residues of the member that has the place `index` in these coordinates.
    pub(super) fn stretches(&self, index: usize, member: &Member, residues: &[usize]) -> Stretches {
        let mut sites: Vec<usize> = residues.iter().map(|&residue| member.sites[residue]).collect();
        sites.sort_unstable();
        let mut runs: Vec<Range<usize>> = Vec::new();
        for atoms in sites.into_iter().map(|site| member.atoms.group_of(site).atoms.clone()) {
            match runs.last_mut() {
                Some(run) if run.end == atoms.start => run.end = atoms.end,
                _ => runs.push(atoms),
            }
        }
        let serials = &self.serials[index];
        runs.iter().map(|run| serials[run.start]..=serials[run.end - 1]).collect()
    }

    /// The atoms of all its residues that were compared.
    pub(super) fn compared(&self, index: usize, member: &Member) -> Stretches {
        self.stretches(index, member, &Vec::from_iter(0..member.residues.len()))
    }
}

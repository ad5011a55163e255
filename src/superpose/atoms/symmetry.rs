//! Atoms of residues whose names could as well be the other way round.

/// For each residue letter, the names that a half turn of one group exchanges, all at once.
const FLIPS: [(&[u8], &[[&str; 2]]); 5] = [
    (b"D", &[["OD1", "OD2"]]),
    (b"E", &[["OE1", "OE2"]]),
    (b"FY", &[["CD1", "CD2"], ["CE1", "CE2"], ["HD1", "HD2"], ["HE1", "HE2"]]),
    (b"R", &[["NH1", "NH2"], ["HH11", "HH21"], ["HH12", "HH22"]]),
    (b"ACGTU", &[["OP1", "OP2"], ["O1P", "O2P"]]),
];

/// The name that an atom of a residue takes in a flip, if that changes it.
pub(super) fn swapped_name(letter: u8, name: &str) -> Option<&'static str> {
    let (_, pairs) = FLIPS.iter().find(|(letters, _)| letters.contains(&letter))?;
    pairs.iter().find_map(|pair| Some(pair[1 - pair.iter().position(|&it| it == name)?]))
}

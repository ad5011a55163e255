//! Chemical elements, as files give them or as atom names imply them.

use super::atoms::{Atom, Group};
use super::residue_names;

pub(crate) const UNSTATED: [u8; 2] = *b"  ";

const SYMBOLS: &str = "H D HE LI BE B C N O F NE NA MG AL SI P S CL AR K CA SC TI V CR MN FE CO NI CU \
    ZN GA GE AS SE BR KR RB SR Y ZR NB MO TC RU RH PD AG CD IN SN SB TE I XE CS BA LA CE PR ND PM SM \
    EU GD TB DY HO ER TM YB LU HF TA W RE OS IR PT AU HG TL PB BI PO AT RN FR RA AC TH PA U NP PU AM \
    CM BK CF ES FM MD NO LR";

/// Bit k of entry j is set if letter j followed by letter k is a symbol; bit 26 if it is one alone.
const KNOWN: [u32; 26] = {
    let (symbols, mut known, mut index) = (SYMBOLS.as_bytes(), [0; 26], 0);
    while index < symbols.len() {
        let alone = symbols[index + 1] == b' ';
        let bit = if alone { 26 } else { symbols[index + 1] - b'A' };
        known[(symbols[index] - b'A') as usize] |= 1 << bit;
        index += if alone { 2 } else { 3 };
    }
    known
};

/// The element with this symbol, in either case. Old files keep a line number in that column.
pub(crate) fn parse(symbol: &str) -> [u8; 2] {
    let (element, bit) = match *symbol.as_bytes() {
        [first] => ([first, b' '], 26),
        [first, second] if second.is_ascii_alphabetic() => {
            ([first, second], second.to_ascii_uppercase() - b'A')
        }
        _ => return UNSTATED,
    };
    let element = element.map(|letter| letter.to_ascii_uppercase());
    let row = KNOWN.get(usize::from(element[0].wrapping_sub(b'A')));
    if row.is_some_and(|row| row >> bit & 1 == 1) { element } else { UNSTATED }
}

/// The symbol to write for an atom; empty if it is not known.
pub(crate) fn symbol<'a>(atom: &'a Atom, group: &Group) -> &'a str {
    // Some programs take the element from the name, and so make calcium of every C-alpha.
    let mistaken = atom.element == *b"CA" && residue_names::letter(&group.name).is_some();
    if atom.element == UNSTATED || mistaken {
        return implied(atom.name.as_str(), &group.name);
    }
    std::str::from_utf8(&atom.element).unwrap_or_default().trim_end()
}

pub(crate) fn is_hydrogen(atom: &Atom, group: &Group) -> bool {
    matches!(symbol(atom, group), "H" | "D")
}

fn implied<'a>(atom: &'a str, group: &str) -> &'a str {
    let name = atom.trim_start_matches(|c: char| c.is_ascii_digit());
    let element = |length| name.get(..length).filter(|start| parse(start) != UNSTATED);
    let is_ion = group.trim_end_matches(['+', '-', '2', '3']) == atom.trim_end_matches(['+', '-']);
    match (name, element(2)) {
        // CHARMM's ions.
        ("SOD", _) => "NA",
        ("POT", _) => "K",
        ("CES", _) => "CS",
        (_, Some(two)) if is_ion => two,
        // Outside an ion, CA, CD, NE, HG and their like are carbons, nitrogens and hydrogens.
        (_, Some(two @ ("BR" | "CL" | "CU" | "FE" | "MG" | "MN" | "SE" | "ZN"))) => two,
        _ => element(1).unwrap_or(""),
    }
}

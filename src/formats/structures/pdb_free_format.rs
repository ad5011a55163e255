//! Coordinate lines that have lost their columns, as in PQR or after a trip through a web page.

use super::elements;
use super::numbers::{coordinate, decimal_or, serial};
use crate::ResidueNumber;
use crate::model::atoms::{Atom, AtomName};
use crate::model::residue_names;

/// Reads the words serial, atom, residue, perhaps chain, number, x, y and z. Gives the residue's
/// name, chain and number, and the atom.
pub(super) fn free_format_atom(line: &str) -> Option<(&str, &str, ResidueNumber, Atom)> {
    let words: Vec<&str> =
        line.trim_start_matches(char::is_alphabetic).split_whitespace().take(11).collect();
    let (names, numbers) = words.split_at(words.iter().position(|word| word.contains('.'))?);
    let (id, atom, name, chain, number) = match *names {
        [id, atom, name, number] if ResidueNumber::parse(number).is_some() => {
            (id, atom, name, "", number)
        }
        // A number of four digits touches the chain.
        [id, atom, name, both] => (id, atom, name, both.get(..1)?, both.get(1..)?),
        [id, atom, name, chain, number] => (id, atom, name, chain, number),
        _ => return None,
    };
    // An alternate location touches the residue's name, and a long atom name may touch both.
    let (alternate, name) = match name.split_at_checked(1) {
        Some((first, rest)) if is_standard(rest) && residue_names::letter(name).is_none() => {
            (first.as_bytes()[0], rest)
        }
        _ => (b' ', name),
    };
    let [x, y, z, ref rest @ ..] = *numbers else {
        return None;
    };
    let decimals = |word: &str| word.split_once('.').map(|(_, decimals)| decimals.len());
    let cut_off = rest.is_empty() && decimals(z) < decimals(x);
    let word = |index: usize| rest.get(index).copied().unwrap_or("");
    let atom = Atom {
        name: AtomName::new(atom).filter(|_| atom.len() <= 4)?,
        position: [coordinate(x)?, coordinate(y)?, coordinate(z)?],
        occupancy: decimal_or(word(0), 1.0),
        b_factor: decimal_or(word(1), 0.0),
        serial: serial(id),
        element: elements::parse(word(2)),
        alternate,
        charge: 0,
    };
    (!cut_off).then_some((name, chain, ResidueNumber::parse(number)?, atom))
}

fn is_standard(name: &str) -> bool {
    residue_names::standard_letter(name).is_some()
}

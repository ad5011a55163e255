//! Coordinate lines that have lost their columns: in PQR, after a trip through a web page, or
//! because a name or number was too long for its own.

use super::numbers::{coordinate, decimal_or, serial};
use crate::ResidueNumber;
use crate::model::atoms::{Atom, AtomName};
use crate::model::elements;
use crate::model::residue_names::{self, is_water};

/// The residue's name, chain and number.
type Labels<'a> = (&'a str, &'a str, ResidueNumber);

/// Reads the words serial, atom, residue, perhaps chain, number, x, y and z. Where words touch,
/// `last_chain`, that of the line above, helps to part them.
pub(super) fn free_format_atom<'a>(line: &'a str, last_chain: &str) -> Option<(Labels<'a>, Atom)> {
    let words: Vec<&str> =
        line.trim_start_matches(char::is_alphabetic).split_whitespace().take(13).collect();
    let (names, numbers) = words.split_at(words.iter().position(|word| word.contains('.'))?);
    let [id, atom, ref rest @ ..] = *names else {
        return None;
    };
    let (atom, touching) = part_atom(atom)?;
    let residue: Vec<&str> = touching.into_iter().chain(rest.iter().copied()).collect();
    let (alternate, labels) = labels(&residue, last_chain)?;
    let numbers: Vec<&str> = numbers.iter().copied().flat_map(part_numbers).collect();
    let [x, y, z, ref rest @ ..] = *numbers else {
        return None;
    };
    let cut_off = rest.is_empty() && decimals(z) < decimals(x);
    let word = |index: usize| rest.get(index).copied().unwrap_or("");
    let atom = Atom {
        name: AtomName::new(atom)?,
        position: [coordinate(x)?, coordinate(y)?, coordinate(z)?],
        occupancy: decimal_or(word(0), 1.0),
        b_factor: decimal_or(word(1), 0.0),
        serial: serial(id),
        element: elements::parse(word(rest.len().saturating_sub(1).max(2))),
        alternate,
        charge: 0,
    };
    (!cut_off).then_some((labels, atom))
}

/// A long atom name touches the alternate location, which touches the residue's name.
fn part_atom(word: &str) -> Option<(&str, Option<&str>)> {
    if word.len() <= 4 {
        return Some((word, None));
    }
    let (atom, residue) = word.split_at_checked(word.len() - 4)?;
    (atom.len() <= 4 && is_standard(residue.get(1..)?)).then_some((atom, Some(residue)))
}

/// The alternate location and the labels.
fn labels<'a>(words: &[&'a str], last_chain: &str) -> Option<(u8, Labels<'a>)> {
    let is_number = |word| ResidueNumber::parse(word).is_some();
    let (name, chain, number) = match *words {
        [both, number] if is_number(number) => {
            let (name, chain) = part_name(both, last_chain);
            (name, chain, number)
        }
        // A number of four digits touches the chain.
        [name, both] => {
            let continued =
                both.strip_prefix(last_chain).filter(|rest| rest.len() >= 4 && is_number(rest));
            let digits = both.find(|c: char| c.is_ascii_digit() || c == '-')?;
            let (chain, number) = both.split_at(continued.map_or(digits, |_| last_chain.len()));
            (name, chain, number)
        }
        [name, chain, number] => (name, chain, number),
        _ => return None,
    };
    let (alternate, name) = match name.split_at_checked(1) {
        Some((first, rest)) if is_standard(rest) && residue_names::letter(name).is_none() => {
            (first.as_bytes()[0], rest)
        }
        _ => (b' ', name),
    };
    Some((alternate, (name, chain, ResidueNumber::parse(number)?)))
}

/// A chain's name of two or more characters may touch the residue's.
fn part_name<'a>(word: &'a str, last_chain: &str) -> (&'a str, &'a str) {
    let is_known = |name: &str| residue_names::letter(name).is_some() || is_water(name);
    let continued =
        word.strip_suffix(last_chain).filter(|name| name.len() >= 3 && name.len() < word.len());
    let known = |length| word.get(..length).filter(|name| word.len() > 4 && is_known(name));
    // An alternate location makes the name four characters long.
    let alternated =
        || word.get(..4).filter(|name| word.len() > 4 && name.get(1..).is_some_and(is_standard));
    let name = continued.filter(|_| word.len() > 4).or_else(|| known(3)).or_else(alternated);
    word.split_at(name.map_or(word.len(), str::len))
}

/// Numbers that fill their columns touch. They have as many decimals as the last of them.
fn part_numbers(word: &str) -> Vec<&str> {
    let places = decimals(word).unwrap_or(0);
    let (mut pieces, mut rest) = (Vec::new(), word);
    while let Some((whole, after)) = rest.split_once('.').filter(|(_, after)| after.contains('.')) {
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        let own = if after[digits..].starts_with('-') { digits } else { places.min(digits) };
        let (piece, later) = rest.split_at(whole.len() + 1 + own);
        pieces.push(piece);
        rest = later;
    }
    pieces.push(rest);
    pieces
}

fn decimals(word: &str) -> Option<usize> {
    word.rsplit_once('.').map(|(_, decimals)| decimals.len())
}

fn is_standard(name: &str) -> bool {
    residue_names::standard_letter(name).is_some()
}

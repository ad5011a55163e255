//! PyMOL's words, and the cutting of a text into them.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::ops::Range;

use super::expression::{Class, Field, Quantity};
use super::parts::Part;
use crate::model::Error;
use crate::model::atoms::Atoms;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Word {
    Class(Class),
    Field(Field),
    Quantity(Quantity),
    Comparison(&'static [Ordering]),
    Resi,
    Secondary,
    Not,
    And,
    Or,
    ByResidue,
    Around,
    Within,
    Of,
    Open,
    Close,
}

/// Each word's spellings.
const WORDS: [(&str, Word); 37] = [
    ("all", Word::Class(Class::All)),
    ("polymer pol.", Word::Class(Class::Polymer)),
    ("protein polymer.protein", Word::Class(Class::Protein)),
    ("nucleic polymer.nucleic", Word::Class(Class::Nucleic)),
    ("backbone bb.", Word::Class(Class::Backbone)),
    ("sidechain sc.", Word::Class(Class::Sidechain)),
    ("solvent sol.", Word::Class(Class::Solvent)),
    ("organic org.", Word::Class(Class::Organic)),
    ("inorganic ino.", Word::Class(Class::Inorganic)),
    ("hetatm het", Word::Class(Class::Hetero)),
    ("hydrogens hydro h.", Word::Class(Class::Hydrogen)),
    ("chain c.", Word::Field(Field::Chain)),
    ("segi s.", Word::Field(Field::Segment)),
    ("resn r.", Word::Field(Field::ResidueName)),
    ("name n.", Word::Field(Field::AtomName)),
    ("elem e.", Word::Field(Field::Element)),
    ("alt", Word::Field(Field::Alternate)),
    ("resi i.", Word::Resi),
    ("ss", Word::Secondary),
    ("b", Word::Quantity(Quantity::BFactor)),
    ("q", Word::Quantity(Quantity::Occupancy)),
    ("plddt", Word::Quantity(Quantity::Plddt)),
    ("<", Word::Comparison(&[Less])),
    ("<=", Word::Comparison(&[Less, Equal])),
    (">", Word::Comparison(&[Greater])),
    (">=", Word::Comparison(&[Greater, Equal])),
    ("= ==", Word::Comparison(&[Equal])),
    ("!=", Word::Comparison(&[Less, Greater])),
    ("not !", Word::Not),
    ("and &", Word::And),
    ("or |", Word::Or),
    ("byres br.", Word::ByResidue),
    ("around a.", Word::Around),
    ("within w.", Word::Within),
    ("of", Word::Of),
    ("(", Word::Open),
    (")", Word::Close),
];

pub(super) const STARTS: &str = "a term starts with chain, resi, resn, name, elem, segi, alt, ss, b, q or \
    plddt, or is one of all, polymer, protein, nucleic, backbone, sidechain, solvent, organic, \
    inorganic, hetatm and hydrogens";

#[derive(Clone, Debug)]
pub(super) struct SelectionToken<'a> {
    pub(super) text: &'a str,
    pub(super) span: Range<usize>,
    pub(super) word: Option<Word>,
}

/// Spaces part the tokens, and brackets and operators need none.
pub(super) fn tokens(text: &str) -> Vec<SelectionToken<'_>> {
    let is_symbol = |letter: char| "()<>=!&|".contains(letter);
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = if ["<=", ">=", "==", "!="].iter().any(|pair| rest.starts_with(pair)) {
            2
        } else {
            rest.find(|c: char| c.is_whitespace() || is_symbol(c)).unwrap_or(rest.len()).max(1)
        };
        let (start, token) = (text.len() - rest.len(), &rest[..length]);
        let spells = |all: &str| all.split(' ').any(|one| one.eq_ignore_ascii_case(token));
        let word = WORDS.iter().find(|(spellings, _)| spells(spellings)).map(|&(_, word)| word);
        tokens.push(SelectionToken { text: token, span: start..start + length, word });
        rest = rest[length..].trim_start();
    }
    tokens
}

/// What to write in place of a slip, or of another program's word.
pub(super) fn meant_by(typed: &str) -> Option<String> {
    const OTHERS: [(&str, &str); 9] = [
        ("resid", "resi"),
        ("residue", "resi"),
        ("resname", "resn"),
        ("element", "elem"),
        ("segid", "segi"),
        ("water", "solvent"),
        ("ligand", "organic"),
        ("helix", "ss H"),
        ("sheet", "ss S"),
    ];
    let typed = typed.to_ascii_lowercase();
    let other = OTHERS.iter().find(|(other, _)| *other == typed).map(|&(_, ours)| ours);
    let words = WORDS.iter().filter_map(|(spellings, _)| spellings.split(' ').next());
    let slips = words.map(|word| (strsim::osa_distance(word, &typed), word));
    let slip =
        slips.min().filter(|&(edits, _)| typed.len() > 2 && edits <= typed.len().div_ceil(4));
    other.or(slip.map(|(_, word)| word)).map(|word| format!("did you mean {word}?"))
}

/// The short form's error, with a better hint if a chain that is not there looks like a word.
pub(super) fn with_spelling(error: Error, parts: &[Part], model: &Atoms) -> Error {
    /// In the Protein Data Bank.
    const LONGEST_CHAIN_NAME: usize = 4;

    let missing = parts.iter().position(|part| part.whole_chain(model, "").is_err());
    let Some(place) = missing else { return error };
    let name = &parts[place].chain;
    let is_like_a_word = name.len() > 1 && name.bytes().all(|letter| letter.is_ascii_lowercase());
    match meant_by(name) {
        None if is_like_a_word && (place + 1 < parts.len() || name.len() > LONGEST_CHAIN_NAME) => {
            Error::new(format!("there is no word or chain '{name}'")).with_hint(STARTS)
        }
        meant => error.with_any_hint(meant),
    }
}

/// An error about the part of `text` at `span`, which it marks.
pub(super) fn error_at(text: &str, span: &Range<usize>, cause: &str) -> Error {
    const CONTEXT: usize = 60;
    let before: Vec<char> = text[..span.start].chars().collect();
    let shown: String = before[before.len().saturating_sub(CONTEXT)..].iter().collect();
    let [word, after] = [&text[span.clone()], &text[span.end..]]
        .map(|part| part.chars().take(CONTEXT).collect::<String>());
    let marked = format!("{shown}[{word}]{after}").replace(char::is_control, " ");
    Error::new(format!("{cause}, at column {} of the selection: {marked}", before.len() + 1))
}

//! A selection in PyMOL's words, as a tree.

use std::cmp::Ordering;
use std::ops::Range;

use super::parts::Part;
use crate::model::ResidueNumber;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Expression {
    pub(super) term: Term,
    /// Where it stands in the text, in bytes.
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    Class(Class),
    /// Any of these names, in which `*` stands for any letters.
    Named(Field, Vec<String>),
    Numbered(Vec<Numbers>),
    /// Any of these DSSP letters.
    Secondary(Vec<u8>),
    /// The quantity compares with the number in one of these ways.
    Compared(Quantity, &'static [Ordering], f64),
    /// The short form, as in `A:10-80 and name CA`.
    Parts(Vec<Part>),
    Not(Box<Expression>),
    ByResidue(Box<Expression>),
    Around(Box<Expression>, f64),
    Within(Box<[Expression; 2]>, f64),
    And(Vec<Expression>),
    Or(Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Class {
    All,
    Polymer,
    Protein,
    Nucleic,
    Backbone,
    Sidechain,
    Solvent,
    Organic,
    Inorganic,
    Hetero,
    Hydrogen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Field {
    Chain,
    Segment,
    ResidueName,
    AtomName,
    Element,
    Alternate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    BFactor,
    Occupancy,
    Plddt,
}

/// One item of `resi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Numbers {
    One(ResidueNumber),
    /// An open end is `None`. An end with no insertion code takes in all of its number's.
    Range([Option<ResidueNumber>; 2]),
}

impl Numbers {
    /// Reads `57`, `60A`, `10-20`, `10:20`, `10-` or `-20`. As in PyMOL, `\-5` is minus five.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let number = |text: &str| ResidueNumber::parse(&text.replace('\\', "").to_uppercase());
        let is_dash = |&(index, letter): &(usize, char)| {
            letter == ':' || (letter == '-' && !text[..index].ends_with('\\'))
        };
        let mut dashes = text.char_indices().filter(is_dash).map(|(index, _)| index);
        // In `-5-20` the first dash can only be a sign.
        let Some(dash) = dashes.clone().find(|&index| index > 0).or(dashes.next()) else {
            return number(text).map(Self::One);
        };
        let end = |text: &str| if text.is_empty() { Some(None) } else { number(text).map(Some) };
        let ends = [end(&text[..dash])?, end(&text[dash + 1..])?];
        (ends != [None, None]).then_some(Self::Range(ends))
    }

    pub(super) fn holds(self, mut number: ResidueNumber) -> bool {
        number.insertion = number.insertion.map(|code| code.to_ascii_uppercase());
        let compare = |end: ResidueNumber| match end.insertion {
            None => number.number.cmp(&end.number),
            Some(_) => number.cmp(&end),
        };
        match self {
            Self::One(one) => one == number,
            Self::Range([first, last]) => {
                first.is_none_or(|end| compare(end).is_ge())
                    && last.is_none_or(|end| compare(end).is_le())
            }
        }
    }
}

impl Expression {
    /// This and every expression within it.
    pub(super) fn terms(&self) -> Vec<&Term> {
        let inner: &[Self] = match &self.term {
            Term::Not(one) | Term::ByResidue(one) | Term::Around(one, _) => {
                std::slice::from_ref(one)
            }
            Term::Within(pair, _) => &pair[..],
            Term::And(all) | Term::Or(all) => all,
            _ => &[],
        };
        [&self.term].into_iter().chain(inner.iter().flat_map(Self::terms)).collect()
    }

    /// Whether it says which chains it means, be that all of them.
    pub(super) fn names_chains(&self) -> bool {
        match &self.term {
            Term::Class(class) => {
                matches!(class, Class::All | Class::Polymer | Class::Protein | Class::Nucleic)
            }
            Term::Named(field, _) => matches!(field, Field::Chain | Field::Segment),
            Term::Parts(_) => true,
            Term::Numbered(_) | Term::Secondary(_) | Term::Compared(..) => false,
            Term::Not(inner) | Term::ByResidue(inner) | Term::Around(inner, _) => {
                inner.names_chains()
            }
            Term::Within(pair, _) => pair[0].names_chains(),
            Term::And(all) | Term::Or(all) => all.iter().any(Self::names_chains),
        }
    }
}

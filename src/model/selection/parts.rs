//! The short form of a selection, which names chains and ranges: `B`, `A:10-80,120-200`, `*`.

use crate::model::atoms::{Atoms, chain_label};
use crate::model::wording::first_names;
use crate::model::{Error, Polymer, ResidueNumber, Result};

/// A chain, or a range of one.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Part {
    /// As typed; empty for the default chain.
    pub(super) chain: String,
    /// The first and last residue; an open end is `None`.
    ends: [Option<ResidueNumber>; 2],
    text: String,
}

/// The parts of a text, which commas or spaces separate.
pub(super) fn parse(text: &str) -> Result<Vec<Part>> {
    let mut parts = Vec::new();
    let terms = text.split(|c: char| c == ',' || c.is_whitespace());
    for term in terms.filter(|term| !term.is_empty()) {
        parts.push(Part::parse(term, parts.last()).ok_or_else(|| unreadable(term))?);
    }
    Ok(parts)
}

pub(super) fn unreadable(term: &str) -> Error {
    Error::new(format!("cannot read '{}' as a selection", term.escape_debug())).with_hint(
        "selections look like B, A:10-200, A,B, *, model=3, model=all or chain A and resi 10-200",
    )
}

/// The chosen sites of a model, rising. `usual` is the chain meant where none is named.
pub(super) fn sites(parts: &[Part], model: &Atoms, usual: &str) -> Result<Vec<usize>> {
    if parts.is_empty() {
        return Ok(sites_named(model, usual));
    }
    let mut chosen = Vec::new();
    for part in parts {
        let chain = part.whole_chain(model, usual)?;
        let before = chosen.len();
        let same_chain = |&a: &usize, &b: &usize| model.group_of(a).same_chain(model.group_of(b));
        for stretch in chain.chunk_by(same_chain) {
            chosen.extend(part.in_range(model, stretch));
        }
        if chosen.len() == before {
            let numbers = chain.iter().map(|&site| model.group_of(site).number);
            let [low, high] = [numbers.clone().min(), numbers.max()].map(Option::unwrap_or_default);
            return Err(Error::new(format!("no residue lies in {}", part.text))
                .with_hint(format!("the author's numbers run from {low} to {high}")));
        }
    }
    chosen.sort_unstable();
    chosen.dedup();
    Ok(chosen)
}

impl Part {
    fn parse(term: &str, previous: Option<&Self>) -> Option<Self> {
        let (chain, ends) = match (term.split_once(':'), parse_range(term)) {
            _ if term.contains('=') => return None,
            (Some((chain, range)), _) => (chain, parse_range(range)?),
            // `A:10-80,120-200` stays in chain A. A lone number is the name of a chain.
            (None, Some(ends)) if term.contains('-') => {
                (previous.map_or("", |part| &part.chain), ends)
            }
            (None, _) => (term, [None, None]),
        };
        Some(Self { chain: chain.to_owned(), ends, text: term.to_owned() })
    }

    /// The sites of the chain that the part names, whatever its range.
    pub(super) fn whole_chain(&self, model: &Atoms, usual: &str) -> Result<Vec<usize>> {
        match self.chain.as_str() {
            "" => Ok(sites_named(model, usual)),
            "*" => Ok(model.usual_sites().collect()),
            name => sites_of_chain(model, name),
        }
    }

    /// Insertion codes may run backwards (1C, 1B, 1A, 1), so file order decides within a number.
    fn in_range(&self, model: &Atoms, chain: &[usize]) -> Vec<usize> {
        let number = |site: usize| model.group_of(site).number;
        let [first, last] = self.ends;
        let start = chain.iter().find(|&&site| Some(number(site)) == first);
        let stop = chain.iter().rfind(|&&site| Some(number(site)) == last);
        let compare = |site: usize, end: ResidueNumber, place: Option<&usize>| match place {
            Some(place) if number(site).number == end.number && number(site) != end => {
                site.cmp(place)
            }
            _ => number(site).cmp(&end),
        };
        let inside = |&site: &usize| {
            first.is_none_or(|end| compare(site, end, start).is_ge())
                && last.is_none_or(|end| compare(site, end, stop).is_le())
        };
        chain.iter().copied().filter(inside).collect()
    }
}

/// The protein of the chain with this name or, if it has none, its nucleic acid.
fn sites_named(model: &Atoms, name: &str) -> Vec<usize> {
    protein_first(model, |site| chain_label(&model.group_of(site).chain) == chain_label(name))
}

fn protein_first(model: &Atoms, is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut sites: Vec<usize> = (0..model.sites.len()).filter(|&site| is_wanted(site)).collect();
    let is_protein = |site: &usize| model.sites[*site].polymer == Polymer::Protein;
    if sites.iter().any(is_protein) {
        sites.retain(is_protein);
    }
    sites
}

/// The sites of the chain of this name or, failing that, of the segment.
fn sites_of_chain(model: &Atoms, typed: &str) -> Result<Vec<usize>> {
    let mut sites = sites_named(model, typed);
    if sites.is_empty() {
        sites = protein_first(model, |site| model.group_of(site).segment == typed);
    }
    if !sites.is_empty() {
        return Ok(sites);
    }
    let cause = if model.groups.iter().any(|group| chain_label(&group.chain) == typed) {
        format!("chain {typed} holds no protein")
    } else {
        format!("there is no chain {}", typed.escape_debug())
    };
    let kind = if model.has_protein() { "protein" } else { "nucleic" };
    let hint =
        format!("the {kind} chains, by the author's names, are {}", list_chains(&model.chains()));
    Err(Error::new(cause).with_hint(hint))
}

/// Chain names for a message; a long list is cut short.
pub(crate) fn list_chains(chains: &[&str]) -> String {
    const MOST: usize = 26;
    first_names(chains, MOST, |chain| chain_label(chain).to_owned())
}

/// `10`, `10-200`, `-5--1`, `60A-60C` or `10-`.
fn parse_range(text: &str) -> Option<[Option<ResidueNumber>; 2]> {
    let Some(dash) = text.get(1..)?.find('-').map(|index| index + 1) else {
        return Some([Some(ResidueNumber::parse(text)?); 2]);
    };
    let last = match &text[dash + 1..] {
        "" => None,
        last => Some(ResidueNumber::parse(last)?),
    };
    Some([Some(ResidueNumber::parse(&text[..dash])?), last])
}

//! Selections of chains, ranges and models: `B`, `A:10-80,A:120-200`, `*`, `model=3`.

use super::atoms::Atoms;
pub(crate) use super::atoms::chain_label;
use super::{Error, ResidueNumber, Result};

/// A parsed selection. The default is the first protein chain of the first model.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    pub(crate) models: Option<Models>,
    parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Models {
    One(i32),
    All,
}

#[derive(Clone, Debug, PartialEq)]
struct Part {
    /// As typed; empty for the default chain.
    chain: String,
    /// The first and last residue; an open end is `None`.
    ends: [Option<ResidueNumber>; 2],
    text: String,
}

impl Selection {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut selection = Self::default();
        let terms = text.split(|c: char| c == ',' || c.is_whitespace());
        for term in terms.filter(|term| !term.is_empty()) {
            selection.add(term).ok_or_else(|| {
                Error::new(format!("cannot read '{}' as a selection", term.escape_debug()))
                    .with_hint("selections look like B, A:10-200, A,B, *, model=3 or model=all")
            })?;
        }
        Ok(selection)
    }

    fn add(&mut self, term: &str) -> Option<()> {
        if let Some((key, value)) = term.split_once('=') {
            let all = value.eq_ignore_ascii_case("all") || value == "*";
            let models = if all { Models::All } else { Models::One(value.parse().ok()?) };
            let first = self.models.replace(models).is_none();
            return (first && key.eq_ignore_ascii_case("model")).then_some(());
        }
        let (chain, ends) = match (term.split_once(':'), parse_range(term)) {
            (Some((chain, range)), _) => (chain, parse_range(range)?),
            // `A:10-80,120-200` stays in chain A. A lone number is the name of a chain.
            (None, Some(ends)) if term.contains('-') => {
                (self.parts.last().map_or("", |part| &part.chain), ends)
            }
            (None, _) => (term, [None, None]),
        };
        self.parts.push(Part { chain: chain.to_owned(), ends, text: term.to_owned() });
        Some(())
    }

    /// Whether chains or ranges are named, and not only models.
    pub(crate) fn names_residues(&self) -> bool {
        !self.parts.is_empty()
    }

    /// The chosen sites of a model, in file order. `usual` is the chain meant where none is named.
    pub(crate) fn sites(&self, model: &Atoms, usual: &str) -> Result<Vec<usize>> {
        let all = 0..model.sites.len();
        let in_usual = |&site: &usize| model.group_of(site).chain == usual;
        if self.parts.is_empty() {
            return Ok(all.filter(in_usual).collect());
        }
        let mut chosen = Vec::new();
        for part in &self.parts {
            let chain = match part.chain.as_str() {
                "" => all.clone().filter(in_usual).collect(),
                "*" => all.clone().collect(),
                name => sites_of_chain(model, name)?,
            };
            let before = chosen.len();
            let same_chain =
                |&a: &usize, &b: &usize| model.group_of(a).same_chain(model.group_of(b));
            for stretch in chain.chunk_by(same_chain) {
                chosen.extend(part.in_range(model, stretch));
            }
            if chosen.len() == before {
                let numbers = chain.iter().map(|&site| model.group_of(site).number);
                let [low, high] =
                    [numbers.clone().min(), numbers.max()].map(Option::unwrap_or_default);
                return Err(Error::new(format!("no residue lies in {}", part.text))
                    .with_hint(format!("the author's numbers run from {low} to {high}")));
            }
        }
        chosen.sort_unstable();
        chosen.dedup();
        Ok(chosen)
    }
}

impl Part {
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

/// The sites of the chain of this name or, failing that, of the segment.
fn sites_of_chain(model: &Atoms, typed: &str) -> Result<Vec<usize>> {
    let named = model.chains.iter().filter(|chain| chain_label(&chain.name) == typed);
    let mut sites: Vec<usize> = named.flat_map(|chain| &chain.sites).copied().collect();
    if sites.is_empty() {
        sites.extend((0..model.sites.len()).filter(|&site| model.group_of(site).segment == typed));
    }
    if !sites.is_empty() {
        return Ok(sites);
    }
    let cause = if model.groups.iter().any(|group| chain_label(&group.chain) == typed) {
        format!("chain {typed} holds no protein")
    } else {
        format!("there is no chain {}", typed.escape_debug())
    };
    let hint =
        format!("the protein chains, by the author's names, are {}", list_chains(&model.chains()));
    Err(Error::new(cause).with_hint(hint))
}

/// Chain names for a message; a long list is cut short.
pub(crate) fn list_chains(chains: &[&str]) -> String {
    const MOST: usize = 26;
    let shown: Vec<&str> = chains.iter().take(MOST).map(|chain| chain_label(chain)).collect();
    match chains.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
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

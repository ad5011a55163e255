//! Chains that share a name, or have none, and are told apart only by TER or by their numbers.
//!
//! TER alone does not end a chain: AMBER writes it at every missing loop, and cpptraj after every
//! atom of a C-alpha trace.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use compact_str::{CompactString, format_compact};

use crate::model::atoms::{Atoms, Chain, Group};
use crate::model::polymer::ALPHA_STEP;
use crate::model::{Polymer, within};

/// How far apart the ends of a missing loop may lie, in ångströms, if the numbers hide its length.
const WIDEST_LOOP: f64 = 25.0;
/// In a chain with no name, a jump in the numbers beyond this is where the next chain starts.
const LONGEST_LOOP: i64 = 50;
/// The second oxygen of a C-terminus, as the wwPDB, CHARMM and GROMACS name it.
const TERMINAL_OXYGENS: [&str; 4] = ["OXT", "OT2", "OC2", "O2"];

/// Gives each later chain a name of its own, and returns the pairs of old and new names. The model
/// must have its residues found, and needs that again if anything is returned.
pub(super) fn rename(model: &mut Atoms) -> Vec<[CompactString; 2]> {
    let later: Vec<Vec<usize>> =
        model.chains.iter().flat_map(|chain| later_chains(model, chain)).collect();
    if later.is_empty() {
        return Vec::new();
    }
    let taken: HashSet<CompactString> = model.groups.iter().map(|g| g.chain.clone()).collect();
    // The first of the chains counts as A.
    let single = ('B'..='Z').chain('a'..='z').chain('0'..='9').map(|c| format_compact!("{c}"));
    let free = single.chain((1..).map(|n| format_compact!("C{n}"))).filter(|n| !taken.contains(n));
    let mut renamed = Vec::new();
    for (groups, name) in later.into_iter().zip(free) {
        renamed.push([model.groups[groups[0]].chain.clone(), name.clone()]);
        for index in groups {
            model.groups[index].chain = name.clone();
        }
    }
    renamed
}

/// Marks the groups that follow a TER of their chain.
pub(super) fn mark_detached(groups: &mut [Group]) {
    let mut ended = HashSet::new();
    for chain in groups.chunk_by_mut(Group::same_chain) {
        let mut detached = ended.contains(&chain[0].chain);
        for group in chain.iter_mut() {
            group.detached = detached;
            detached |= group.terminated;
        }
        if detached {
            ended.insert(chain[0].chain.clone());
        }
    }
}

/// The groups of each molecule after the first that goes by the name of `chain`.
fn later_chains(model: &Atoms, chain: &Chain) -> Vec<Vec<usize>> {
    let starts = later_starts(model, chain);
    let group = |place: usize| model.sites[chain.sites[place]].group;
    let is_cap = |a: usize, b: usize| {
        let pair = model.groups.get(a).zip(model.groups.get(b));
        pair.is_some_and(|(a, b)| !a.terminated && model.bonds_to_carbonyl(a, b))
    };
    let molecule = |(&start, end): (&usize, usize)| {
        let (first, last) = (group(start), group(end - 1));
        let span = first - usize::from(is_cap(first.wrapping_sub(1), first))
            ..=last + usize::from(is_cap(last, last + 1));
        span.filter(|&index| model.groups[index].chain == chain.name).collect()
    };
    let ends = starts.iter().skip(1).copied().chain([chain.sites.len()]);
    starts.iter().zip(ends).map(molecule).collect()
}

/// The places in the chain's sites at which another molecule starts.
fn later_starts(model: &Atoms, chain: &Chain) -> Vec<usize> {
    let site = |place: usize| &model.sites[chain.sites[place]];
    let group = |place: usize| &model.groups[site(place).group];
    let is_protein = chain.polymer == Polymer::Protein;
    let are_linked = if is_protein { Atoms::are_linked } else { Atoms::are_linked_nucleotides };
    let linked = |place: usize| are_linked(model, group(place - 1), group(place));
    let after_ter = |place: usize| {
        let between: Range<usize> = site(place - 1).group..site(place).group;
        model.groups[between].iter().any(|group| group.terminated && group.chain == chain.name)
    };
    let step = |place: usize| {
        i64::from(group(place).number.number) - i64::from(group(place - 1).number.number)
    };
    let is_terminus = |place: usize| {
        is_protein
            && TERMINAL_OXYGENS.iter().any(|oxygen| model.atom_of(group(place), oxygen).is_some())
    };
    let count = chain.sites.len();
    let nameless = chain.name.is_empty();
    let marked = (1..count).filter(|&place| step(place) < 0 || nameless || after_ter(place));
    let breaks: Vec<usize> = marked.filter(|&place| !linked(place)).collect();
    if breaks.is_empty() {
        return breaks;
    }
    let ter_is_idle = (1..count).any(|place| after_ter(place) && linked(place));
    let ends_are_marked = is_terminus(count - 1);
    let could_be_loop = |place: usize| {
        let position = |place: usize| model.atoms[site(place).alpha_carbon].position;
        // The ends of the two strands of a duplex lie as close as those of a loop.
        let may_hide = is_protein && (!nameless || ends_are_marked);
        let hidden_length = if may_hide { WIDEST_LOOP } else { 0.0 };
        let longest_step = if is_protein { ALPHA_STEP } else { 2.0 * ALPHA_STEP };
        let reach = hidden_length.max(longest_step * step(place) as f64);
        step(place) >= 0
            && !(nameless && step(place) > LONGEST_LOOP)
            && within(position(place - 1), position(place), reach)
    };
    let first_uses: HashMap<_, _> =
        (0..count).rev().map(|place| (group(place).number, place)).collect();
    let starts_molecule = |&place: &usize| {
        if after_ter(place) && !ter_is_idle {
            return is_terminus(place - 1) || !could_be_loop(place);
        }
        // Segments have names of their own to be selected by.
        let starts_again = step(place) < 0 && first_uses[&group(place).number] < place;
        group(place).segment == group(place - 1).segment && (starts_again || is_terminus(place - 1))
    };
    breaks.into_iter().filter(starts_molecule).collect()
}

//! OVERLAY COMPLEX: one motion for two sets of chains, which are matched one to one.

use super::lone::lone_members;
use crate::model::selection::list_chains;
use crate::model::{Error, Member, Monitor, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::mode::Mode;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::scores::scale::Scale;
use crate::superpose::search::complex::{ChainTrace, search_complexes};

/// The limits for each complex.
const MOST_CHAINS: usize = 500;
const MOST_RESIDUES: usize = 150_000;
/// Two chains of this length are about the most that the search between chains takes.
const LONGEST_CHAIN: usize = 7_000;

/// OVERLAY COMPLEX: finds one motion for all chains, and matches them one to one, whatever their
/// names, order and number. Protein never matches nucleic acid. [`Fit::chains`] gives the matches.
///
/// A structure that was read with no selection is compared with every polymer chain of its model.
///
/// ```
/// use sequoia::superpose::{Criteria, overlay_complex};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let fit = overlay_complex(&fixed, &mobile, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.chains()[0].tm_score > 0.8);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn overlay_complex(
    fixed: &Structure,
    mobile: &Structure,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    criteria.validate()?;
    let [fixed, mobile] =
        [fixed, mobile].map(|given| given.whole_complex().unwrap_or_else(|| given.clone()));
    let [fixed, mobile] = lone_members(&Mode::Complex.command(), &fixed, &mobile)?;
    match_chains(&fixed, &mobile, criteria, monitor)
}

/// The same for two lone members, with just the residues that they have.
pub(super) fn match_chains(
    fixed: &Structure,
    mobile: &Structure,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    let members = [fixed, mobile].map(|structure| &structure.members()[0]);
    let chains = members.map(Member::chain_indices);
    require_within_limits(&chains[0], "first")?;
    require_within_limits(&chains[1], "second")?;
    let traces = [0, 1].map(|side| traces_of(members[side], &chains[side]));

    let scale = Scale::for_members(members);
    let found = search_complexes(&traces[0], &traces[1], &scale, monitor)?;
    let mut matches = Vec::new();
    for path in &found.paths {
        let (first, second) = (&chains[0][path.fixed], &chains[1][path.mobile]);
        matches.extend(path.matches.iter().map(|&(i, j)| (first[i], second[j])));
    }
    let pairing = Pairing::rigid(&matches, found.transform);
    Ok(Fit::from_pairing(fixed, mobile, pairing, scale, criteria).in_mode(Mode::Complex))
}

impl Structure {
    /// The structure with every chain, and a note of them, if nobody has chosen some and it lacks any.
    pub(crate) fn whole_complex(&self) -> Option<Self> {
        let whole = self.with_every_chain()?;
        let names = whole.members()[0].chains();
        let (title, list) = (whole.alignment().rows()[0].name(), list_chains(&names));
        log::info!("no chains were chosen, so this takes every polymer chain of '{title}': {list}");
        Some(whole)
    }
}

fn traces_of(member: &Member, chains: &[Vec<usize>]) -> Vec<ChainTrace> {
    let trace = |chain: &Vec<usize>| {
        let residues = || chain.iter().map(|&index| &member.residues[index]);
        ChainTrace {
            polymer: member.residues[chain[0]].polymer,
            letters: residues().map(|residue| residue.letter).collect(),
            points: residues().map(|residue| residue.position()).collect(),
        }
    };
    chains.iter().map(trace).collect()
}

fn require_within_limits(chains: &[Vec<usize>], which: &str) -> Result<()> {
    let lengths = || chains.iter().map(Vec::len);
    for (count, limit, what) in [
        (chains.len(), MOST_CHAINS, "chains"),
        (lengths().sum(), MOST_RESIDUES, "residues"),
        (lengths().max().unwrap_or(0), LONGEST_CHAIN, "residues in one chain"),
    ] {
        if count > limit {
            return Err(Error::new(format!(
                "the {which} structure has {count} {what}, and the limit of OVERLAY COMPLEX is {limit}"
            ))
            .with_hint("select a part of it, as in `read struct1 FILE A,B,C:1-500`"));
        }
    }
    Ok(())
}

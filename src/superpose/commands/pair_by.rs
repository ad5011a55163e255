//! The ways to say which residue of one member is which of another.

use std::collections::{BTreeMap, VecDeque};

use super::auto::auto_overlay;
use super::complex::match_chains;
use crate::model::selection::list_chains;
use crate::model::{Alignment, Error, Member, Monitor, Residue, Result, Structure, Transform};
use crate::superpose::advice::may_have_chains_out_of_order;
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::pairing::by_sequence::{kinship, likeliest_matches};
use crate::superpose::pairing::chains::matches_by_chain;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::pairing::register::register;

/// Below these shares of identical pairs, the pairing is likely to be wrong.
const DOUBTFUL_BY_NUMBER: f64 = 0.5;
const DOUBTFUL_BY_SEQUENCE: f64 = 0.2;

#[derive(Clone, Debug, Default)]
pub(crate) enum PairBy {
    #[default]
    Sequence,
    /// The author's number and insertion code, within chains that correspond.
    Number,
    /// OVERLAY AUTO's alignment, or OVERLAY COMPLEX's if the chains are out of order.
    Structure,
    /// The columns of an alignment that has a row for each of the two, whatever their case.
    Rows(Alignment),
}

impl PairBy {
    /// The `(fixed, mobile)` indices, for two structures of one member each.
    pub(super) fn matches(
        &self,
        [fixed, mobile]: &[Structure; 2],
        monitor: &Monitor,
    ) -> Result<Vec<(usize, usize)>> {
        let members = [fixed, mobile].map(|structure| &structure.members()[0]);
        let mut are_unrelated = false;
        let (matches, doubtful): (Vec<_>, _) = match self {
            Self::Sequence => {
                if let Some(matches) = matches_by_chain(members, monitor)? {
                    (matches, DOUBTFUL_BY_SEQUENCE)
                } else if let Some(matches) = register(members[0], members[1]) {
                    (matches, 0.0)
                } else {
                    let matches = likeliest_matches(members, monitor)?;
                    are_unrelated = kinship(members, &matches).is_none();
                    (matches, DOUBTFUL_BY_SEQUENCE)
                }
            }
            Self::Number => (by_number(members), DOUBTFUL_BY_NUMBER),
            Self::Structure => {
                (by_structure(fixed, mobile, monitor)?.pairing().matches().collect(), 0.0)
            }
            Self::Rows(alignment) => {
                alignment.require_aligned("the alignment to pair by")?;
                let first = row_of(fixed, alignment, None)?;
                let second = row_of(mobile, alignment, Some(first))?;
                let rows = alignment.rows();
                let pairing = Pairing::of_rows(&rows[first], &rows[second], Transform::default());
                (pairing.matches().collect(), 0.0)
            }
        };
        if matches.is_empty() {
            return Err(Error::new("no residue of the fixed structure has a partner").with_hint(
                "pair_by: \"structure\" needs neither like sequences nor like numbers",
            ));
        }
        let is_same = |&&(i, j): &&(usize, usize)| {
            members[0].residues[i].letter == members[1].residues[j].letter
        };
        let identity = matches.iter().filter(is_same).count() as f64 / matches.len() as f64;
        if identity < doubtful || are_unrelated {
            let shapes = if are_unrelated { " and they fit no better than chance" } else { "" };
            log::warn!(
                "only {:.0}% of the paired residues are identical{shapes}, so the pairs may be \
                 wrong; pair_by: \"structure\" finds them from the coordinates",
                100.0 * identity
            );
        }
        Ok(matches)
    }
}

fn by_structure(fixed: &Structure, mobile: &Structure, monitor: &Monitor) -> Result<Fit> {
    let in_order = auto_overlay(fixed, mobile, None, &Criteria::default(), monitor)?;
    if !may_have_chains_out_of_order(&in_order) {
        return Ok(in_order);
    }
    match match_chains(fixed, mobile, &Criteria::default(), monitor) {
        Ok(matched) if matched.tm_score() > in_order.tm_score() => Ok(matched),
        Ok(_) => Ok(in_order),
        Err(refusal) => {
            monitor.check()?;
            log::warn!("the chains were taken in the order of their files: {}", refusal.cause());
            Ok(in_order)
        }
    }
}

/// Several chains correspond by their names or, if they share none, by their order.
fn by_number(members: [&Member; 2]) -> Vec<(usize, usize)> {
    let [own, other] = members.map(Member::chains);
    let is_by_name = own.iter().any(|chain| other.contains(chain));
    if !is_by_name && own.len().max(other.len()) > 1 {
        let (own, other) = (list_chains(&own), list_chains(&other));
        log::info!("chains {own} are paired with {other} in that order, as they share no name");
    }
    let renamed: BTreeMap<&str, &str> = other.iter().copied().zip(own).collect();
    // A number may repeat within a chain, and then pairs in order.
    let mut places: BTreeMap<_, VecDeque<usize>> = BTreeMap::new();
    for (index, residue) in members[1].residues.iter().enumerate() {
        let chain =
            if is_by_name { Some(residue.chain()) } else { renamed.get(residue.chain()).copied() };
        places.entry((chain, residue.number)).or_default().push_back(index);
    }
    let partner = |(index, residue): (usize, _)| {
        let residue: &Residue = residue;
        Some((index, places.get_mut(&(Some(residue.chain()), residue.number))?.pop_front()?))
    };
    members[0].residues.iter().enumerate().filter_map(partner).collect()
}

/// The first row that has the structure's letters, and if possible its name. X matches any letter.
fn row_of(structure: &Structure, alignment: &Alignment, taken: Option<usize>) -> Result<usize> {
    let own = &structure.alignment().rows()[0];
    let has_letters = |&index: &usize| {
        let row = &alignment.rows()[index];
        let agree = |(a, b): (u8, u8)| a.eq_ignore_ascii_case(&b) || b.eq_ignore_ascii_case(&b'X');
        Some(index) != taken
            && row.len() == own.len()
            && own.letters().zip(row.letters()).all(agree)
    };
    let rows = (0..alignment.len()).filter(has_letters);
    rows.min_by_key(|&index| alignment.rows()[index].name() != own.name()).ok_or_else(|| {
        let (name, count) = (own.name(), own.len());
        Error::new(format!("the alignment has no row with the {count} residues of '{name}'"))
            .with_hint(
                "merge(fixed, mobile).alignment has both; structure.sequence gives the letters",
            )
    })
}

//! The parts that a fit divides its structures into: matched chains, rigid bodies, or the two sides
//! of a cut.

use super::palette::{Colour, member_colour};
use crate::model::selection::chain_label;
use crate::report::modes::{body_ranges, ranges};
use crate::superpose::{ChainMatch, Fit, Mode, Pair, RigidBody};
use crate::{Member, Sequence};

pub(super) struct Parts {
    /// What one of them is called.
    pub(super) name: &'static str,
    pub(super) headings: &'static [&'static str],
    /// The cells under the headings. The first is the part's label.
    pub(super) rows: Vec<Vec<String>>,
    /// The part of each column that holds a pair.
    pub(super) by_column: Vec<Option<usize>>,
    /// What has no part, in words.
    pub(super) left_out: Option<String>,
}

impl Parts {
    /// Nothing for a fit in one piece.
    pub(super) fn of(fit: &Fit) -> Option<Self> {
        match fit.mode() {
            Mode::Complex => Some(Self::of_chains(fit)),
            _ if fit.pairing().motions().len() > 1 => Some(Self::of_bodies(fit)),
            Mode::Permuted => Self::of_cut(fit),
            Mode::Auto | Mode::Flexible => None,
        }
    }

    fn of_chains(fit: &Fit) -> Self {
        let chains = fit.chains();
        let row = |chain: &ChainMatch| {
            vec![
                format!("{} with {}", chain_label(&chain.fixed), chain_label(&chain.mobile)),
                chain.aligned.to_string(),
                format!("{:.0}%", 100.0 * chain.identity),
                format!("{:.3}", chain.tm_score),
                format!("{:.2} Å", chain.rmsd),
            ]
        };
        let parts = fit.chain_match_of_residues();
        let (first, second) = fit.unmatched_chains();
        let sides = [(first, "first"), (second, "second")].into_iter();
        let unmatched = sides.filter(|(chains, _)| !chains.is_empty()).map(|(chains, side)| {
            let names: Vec<&str> = chains.iter().map(|chain| chain_label(chain)).collect();
            format!("{} of the {side}", names.join(", "))
        });
        let unmatched = unmatched.collect::<Vec<_>>().join("; ");
        Self {
            name: "Matched chains",
            headings: &["Chains", "Pairs", "Identity", "TM-score", "RMSD"],
            rows: chains.iter().map(row).collect(),
            by_column: by_column(fit, |pair| parts[pair.fixed_index]),
            left_out: (!unmatched.is_empty()).then(|| format!("Unmatched chains: {unmatched}")),
        }
    }

    fn of_bodies(fit: &Fit) -> Self {
        let row = |(index, body): (usize, &RigidBody)| {
            let [fixed, _] = body_ranges(fit, body);
            let (pairs, rmsd, angle) = (body.residues.len(), body.rmsd, body.angle);
            let figures = [pairs.to_string(), format!("{rmsd:.2} Å"), format!("{angle:.0}°")];
            [format!("Body {index}"), fixed].into_iter().chain(figures).collect()
        };
        Self {
            name: "Rigid body",
            headings: &["Body", "In the first", "Pairs", "RMSD", "Turn"],
            rows: fit.bodies().iter().enumerate().map(row).collect(),
            by_column: by_column(fit, |pair| Some(pair.body)),
            left_out: None,
        }
    }

    fn of_cut(fit: &Fit) -> Option<Self> {
        let cut = fit.pairing().wrap()?;
        let (before, after) = fit.first_members().1.residues().split_at(cut);
        let side = |pair: &Pair| usize::from(pair.mobile_index < cut);
        let row = |(index, (label, residues)): (usize, (&str, _))| {
            let pairs = fit.pairs().iter().filter(|pair| side(pair) == index).count();
            vec![label.to_owned(), ranges([residues].into_iter()), pairs.to_string()]
        };
        let sides = [("From the cut", after), ("Before the cut", before)];
        Some(Self {
            name: "Side of the cut",
            headings: &["Side", "In the second", "Pairs"],
            rows: sides.into_iter().enumerate().map(row).collect(),
            by_column: by_column(fit, |pair| Some(side(pair))),
            left_out: None,
        })
    }

    /// They start after the colours of the two members, so that neither is taken for the other.
    pub(super) fn colour(part: usize) -> Colour {
        member_colour(part + 2)
    }

    /// The part of each residue. One with no partner goes with the paired one before it in its
    /// chain, or else after it.
    pub(super) fn by_residue(&self, member: &Member, row: &Sequence) -> Vec<Option<usize>> {
        let mut parts: Vec<_> = row.columns().map(|column| self.by_column[column]).collect();
        for chain in member.chain_indices() {
            let mut last = chain.iter().find_map(|&index| parts[index]);
            for index in chain {
                last = parts[index].or(last);
                parts[index] = last;
            }
        }
        parts
    }

    /// The table as sentences.
    pub(super) fn lines(&self) -> impl Iterator<Item = String> + '_ {
        let line = |row: &Vec<String>| {
            let cells = self.headings.iter().zip(row).skip(1);
            let cells: Vec<_> = cells.map(|(heading, cell)| format!("{heading} {cell}")).collect();
            format!("{}: {}", row[0], cells.join(", "))
        };
        self.rows.iter().map(line).chain(self.left_out.clone())
    }
}

fn by_column(fit: &Fit, part: impl Fn(&Pair) -> Option<usize>) -> Vec<Option<usize>> {
    let mut parts = vec![None; fit.alignment().width()];
    for pair in fit.pairs() {
        parts[pair.column] = part(pair);
    }
    parts
}

//! Which chains a fit lays on each other, and how well.

use std::collections::BTreeMap;

use super::fit::Fit;
use super::pairing::pairs::IndexPair;
use super::scores::scale::Scale;
use super::scores::tm_objective::tm_term;
use crate::model::Member;
use crate::model::selection::{chain_label, list_chains};
use crate::model::wording::first_names;

/// Two chains that have residues in common, with their figures as the fit has placed them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChainMatch {
    /// The author's name for the fixed chain, or its segment's where chains share a name.
    pub fixed: String,
    /// The same for the mobile chain.
    pub mobile: String,
    /// The residues that are compared, of the fixed chain and of the mobile one.
    pub lengths: (usize, usize),
    /// The number of their pairs.
    pub aligned: usize,
    /// The RMSD over those pairs, in ångströms.
    pub rmsd: f64,
    /// The share, from 0 to 1, of those pairs that have the same letter.
    pub identity: f64,
    /// The TM-score by the shorter of the two, with its own d0. It is low for two like chains
    /// that the common motion leaves apart.
    pub tm_score: f64,
}

/// A member's chains, and the chain of each residue.
struct Chains {
    indices: Vec<Vec<usize>>,
    names: Vec<String>,
    of_residue: Vec<usize>,
}

impl Chains {
    fn new(member: &Member) -> Self {
        let (indices, mut of_residue) = (member.chain_indices(), vec![0; member.residues.len()]);
        for (chain, indices) in indices.iter().enumerate() {
            indices.iter().for_each(|&index| of_residue[index] = chain);
        }
        Self { names: member.chain_names(&indices), indices, of_residue }
    }

    /// The names of the chains that hold none of these residues.
    fn without(&self, residues: impl Iterator<Item = usize>) -> Vec<String> {
        let mut is_used = vec![false; self.indices.len()];
        residues.for_each(|index| is_used[self.of_residue[index]] = true);
        (0..is_used.len())
            .filter(|&chain| !is_used[chain])
            .map(|chain| self.names[chain].clone())
            .collect()
    }
}

impl Fit {
    /// The matched chains, in the fixed structure's order. After OVERLAY COMPLEX no chain has two
    /// partners.
    pub fn chains(&self) -> Vec<ChainMatch> {
        let (fixed, mobile) = self.first_members();
        let (first, second) = (Chains::new(fixed), Chains::new(mobile));

        let describe = |((a, b), pairs): ((usize, usize), Vec<_>)| {
            let lengths = (first.indices[a].len(), second.indices[b].len());
            let shorter = lengths.0.min(lengths.1);
            let d0 = Scale::of(fixed.residues[first.indices[a][0]].polymer).d0(shorter);
            let (mut squares, mut terms, mut same) = (0.0, 0.0, 0.0);
            for &pair in &pairs {
                squares += self.pairing().squared_distance(pair, fixed, mobile);
                let (to, from) = (&fixed.residues[pair.fixed], &mobile.residues[pair.mobile]);
                let moved = self.pairing().motions()[pair.body].apply(from.position());
                terms += tm_term(to.position(), moved, d0);
                same += f64::from(to.letter == from.letter);
            }
            ChainMatch {
                fixed: first.names[a].clone(),
                mobile: second.names[b].clone(),
                lengths,
                aligned: pairs.len(),
                rmsd: (squares / pairs.len() as f64).sqrt(),
                identity: same / pairs.len() as f64,
                tm_score: terms / shorter as f64,
            }
        };
        self.pairs_by_chains(&first, &second).into_iter().map(describe).collect()
    }

    /// For each fixed residue that has a partner, which of [`chains`](Self::chains) holds the pair.
    /// Their names cannot tell, since two chains may share one.
    pub(crate) fn chain_match_of_residues(&self) -> Vec<Option<usize>> {
        let (fixed, mobile) = self.first_members();
        let by_chains = self.pairs_by_chains(&Chains::new(fixed), &Chains::new(mobile));
        let mut places = vec![None; fixed.residues.len()];
        for (place, pairs) in by_chains.into_values().enumerate() {
            pairs.iter().for_each(|pair| places[pair.fixed] = Some(place));
        }
        places
    }

    fn pairs_by_chains(
        &self,
        fixed: &Chains,
        mobile: &Chains,
    ) -> BTreeMap<(usize, usize), Vec<&IndexPair>> {
        let mut by_chains: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for pair in self.pairing().pairs() {
            let chains = (fixed.of_residue[pair.fixed], mobile.of_residue[pair.mobile]);
            by_chains.entry(chains).or_default().push(pair);
        }
        by_chains
    }

    /// Where both members have several chains, says which were paired unless their names tell, and
    /// which were left out.
    pub(super) fn report_chains(&self) {
        const MOST_NAMED: usize = 12;

        if !self.has_several_chains() {
            return;
        }
        let matches = self.chains();
        if matches.iter().any(|both| both.fixed != both.mobile) {
            let name = |both: &ChainMatch| {
                format!("{} with {}", chain_label(&both.fixed), chain_label(&both.mobile))
            };
            log::info!("the chains are paired {}", first_names(&matches, MOST_NAMED, name));
        }
        let (first, second) = self.unmatched_chains();
        // On one side alone they are merely extra; on both, some may belong together.
        let is_doubtful = !first.is_empty() && !second.is_empty();
        let level = if is_doubtful { log::Level::Warn } else { log::Level::Info };
        for (chains, which) in [(first, "fixed"), (second, "mobile")] {
            if !chains.is_empty() {
                let list = list_chains(&Vec::from_iter(chains.iter().map(String::as_str)));
                log::log!(level, "chains of the {which} structure that have no partner: {list}");
            }
        }
    }

    /// Whether that holds for the first member of both structures.
    pub(super) fn has_several_chains(&self) -> bool {
        let (fixed, mobile) = self.first_members();
        fixed.chain_indices().len() > 1 && mobile.chain_indices().len() > 1
    }

    /// The compared chains with no partner: the fixed structure's, and the mobile one's.
    pub fn unmatched_chains(&self) -> (Vec<String>, Vec<String>) {
        let ((fixed, mobile), matches) = (self.first_members(), || self.pairing().matches());
        (
            Chains::new(fixed).without(matches().map(|(i, _)| i)),
            Chains::new(mobile).without(matches().map(|(_, j)| j)),
        )
    }
}

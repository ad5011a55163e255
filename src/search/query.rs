//! A chain that is searched for.

use std::path::Path;

use super::chain::{Compared, IndexedChain, LEAST_RESIDUES, titled_chains, with_folder};
use super::comparison::QueryProfile;
use super::learnt;
use crate::model::Polymer;
use crate::{Error, Member, Result, Structure};

/// The tables of a comparison grow with the query.
const MOST_RESIDUES: usize = 20_000;

pub(crate) struct Query {
    pub(super) structure: Structure,
    pub(super) chain: IndexedChain,
    pub(super) compared: Compared,
    pub(super) profile: QueryProfile,
}

impl Query {
    /// One for each chain of each member. Given the structure's file, their names start with its folder.
    pub(crate) fn each_in(structure: &Structure, file: Option<&Path>) -> Vec<Result<Self>> {
        let query = |(title, chain)| Self::new(&with_folder(title, file), chain);
        titled_chains(structure).into_iter().map(query).collect()
    }

    pub(crate) fn title(&self) -> &str {
        &self.chain.title
    }

    /// For queries so many that their hits should not keep all their atoms.
    pub(crate) fn without_atoms(self) -> Self {
        Self { structure: self.structure.without_atoms(), ..self }
    }

    fn new(title: &str, member: Member) -> Result<Self> {
        let count = member.residues().len();
        if member.polymer() != Polymer::Protein {
            return Err(Error::new(format!(
                "{title} is no protein, and an index holds only proteins"
            )));
        }
        if count > MOST_RESIDUES {
            return Err(Error::new(format!(
                "{title} has {count} residues, and a query may have {MOST_RESIDUES}"
            ))
            .with_hint("select one chain or domain, as in `read struct1 FILE A:1-500`"));
        }
        let chain = IndexedChain::new(title.to_owned(), &member);
        let doubtful = chain.doubtful();
        if doubtful > 0 {
            log::info!(
                "{title}: the B-factors seem to be pLDDTs, so {doubtful} of {count} residues are not compared"
            );
        }
        let compared = chain.compared().ok_or_else(|| {
            let left = count - doubtful;
            Error::new(format!(
                "{title} has {left} residues to compare, and a query needs {LEAST_RESIDUES}"
            ))
        })?;
        let (positions, amino_acids) = (compared.positions.clone(), compared.amino_acids.clone());
        let profile =
            QueryProfile::new(crate::simd::level(), learnt::encoder(), positions, amino_acids);
        let row = member.plain_row(title);
        Ok(Self { structure: Structure::new(vec![member], row.into()), chain, compared, profile })
    }
}

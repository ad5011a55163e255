//! A chain that is searched for.

use super::chain::{Chain, Compared, LEAST_RESIDUES};
use super::comparison::Profile;
use super::learnt;
use crate::model::Polymer;
use crate::{Error, Result, Structure};

/// The tables of a comparison grow with the query.
const MOST_RESIDUES: usize = 20_000;

pub(crate) struct Query {
    pub(super) structure: Structure,
    pub(super) chain: Chain,
    pub(super) compared: Compared,
    pub(super) profile: Profile,
}

impl Query {
    /// The first member of a structure.
    pub(crate) fn new(structure: &Structure) -> Result<Self> {
        let (Some(member), Some(row)) =
            (structure.members().first(), structure.alignment().rows().first())
        else {
            return Err(Error::new("the query is empty"));
        };
        let (title, count) = (row.name(), member.residues().len());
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
        if structure.len() > 1 {
            log::info!("searching with {title}, the first of {} members", structure.len());
        }
        let chain = Chain::new(title.to_owned(), member);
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
        let profile = Profile::new(crate::simd::level(), learnt::encoder(), positions, amino_acids);
        Ok(Self { structure: structure.member_alone(0), chain, compared, profile })
    }
}

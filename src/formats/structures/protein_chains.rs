//! Every protein chain of a file, each by itself.

use std::sync::Arc;

use super::models::StructureEntry;
use crate::formats::paths::stem;
use crate::model::Polymer;
use crate::{Error, Member, Result};

/// The chains of the first model with any protein, titled as READ titles each when it is selected.
pub(in crate::formats) fn protein_chains(
    entry: &StructureEntry,
    name: &str,
) -> Result<Vec<(String, Member)>> {
    let model = entry.models.iter().map(|model| &model.atoms).find(|atoms| atoms.has_protein());
    let model = model.ok_or_else(|| Error::new("there is no protein here"))?;
    let proteins = model.chains.iter().filter(|chain| chain.polymer == Polymer::Protein);
    let members = proteins.map(|chain| Member::from_sites(Arc::clone(model), &chain.sites));
    Ok(members.map(|member| (format!("{}{}", stem(name), member.chain_suffix()), member)).collect())
}

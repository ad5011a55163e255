//! The superposition and alignment of many structures at once.

mod chain_order;
mod growth;
mod molecules;
mod starts;
mod summary;

use self::chain_order::with_chains_in_order;
use self::growth::{GrowingOverlay, laid_out};
use self::molecules::Molecules;
use self::starts::{LoneChain, Start, starts};
pub use self::summary::MultipleFit;
pub(crate) use self::summary::{summarize, with_core_marked};
use super::strangers::{strangers, warn_of_strangers};
use crate::model::{Error, Member, Monitor, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::pairing::columns::{require_common_polymer, require_usable};
use crate::superpose::scores::scale::Scale;

/// Superposes and aligns all the members of `structures`, aiming at the highest mean pairwise
/// TM-score. They keep their order, and the first stays where it lies.
///
/// The core is upper case: the columns with no gap whose residues lie within `criteria.dcutoff` of
/// each other (root mean square), in runs of `criteria.runlength`. Angles are not tested.
///
/// Every chain is placed on one that is typical of the set. They are then added to a
/// profile, best first, and each is realigned with all the others twice. The cost grows
/// in proportion to the number of chains. Models of one molecule stay in register, and are placed
/// as one chain. The chains of complexes are first put in one order, by their sequences and places.
///
/// ```
/// use sequoia::superpose::{Criteria, overlay_many};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let read = |name| read_structure(format!("scripts/data/{name}.pdb"), None);
/// let family = [read("trypsin")?, read("elastase")?, read("protease_sgt")?];
/// let fit = overlay_many(&family, &Criteria::default(), &Monitor::default())?;
/// assert!(fit.overlay.len() == 3 && fit.core > 100);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn overlay_many(
    structures: &[Structure],
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<MultipleFit> {
    criteria.validate()?;
    for (index, structure) in structures.iter().enumerate() {
        require_usable(structure, &format!("structure {}", index + 1))?;
    }
    let count: usize = structures.iter().map(Structure::len).sum();
    if count < 2 {
        return Err(Error::new(format!(
            "a multiple superposition needs at least 2 structures, and has {count}"
        )));
    }
    require_common_polymer(structures)?;
    let structures = &with_chains_in_order(structures, monitor)?;
    let members: Vec<Member> = structures.iter().flat_map(Structure::members).cloned().collect();
    let scale = Scale::for_members(structures.iter().flat_map(Structure::members));
    let molecules = Molecules::of(&members, &scale, monitor)?;
    let chains: Vec<LoneChain> = molecules.whole().map(LoneChain::of).collect();
    let starts = starts(&chains, &scale, monitor)?;
    let mut order: Vec<usize> = (0..chains.len()).collect();
    order.sort_by(|&a, &b| starts[b].likeness.total_cmp(&starts[a].likeness));
    let doubtful: Vec<bool> = starts.iter().map(Start::is_doubtful).collect();

    let traces = chains.into_iter().map(|chain| chain.trace);
    let mut growth =
        GrowingOverlay::new(traces.zip(starts.iter().map(|start| start.motion)), scale);
    growth.grow(&order, monitor)?;
    if order.len() > 1 {
        growth.refine(&order, &doubtful, monitor)?;
    }
    let placed = molecules.place_models(&growth.into_chains());
    let overlay = with_core_marked(&laid_out(structures, &placed)?, criteria);
    let mut strangers = strangers(&placed, &scale);
    strangers.retain(|&member| molecules.is_only_model(member));
    warn_of_strangers(&overlay, &strangers);
    let fit = summarize(&overlay, monitor)?;
    if fit.core == 0 {
        log::warn!(
            "no column is equivalent in all the structures, so there is no core and no RMSD \
             (core_rmsd is 0 in a script)"
        );
    }
    Ok(fit)
}

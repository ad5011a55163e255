//! Structure superposition: functions from values to values.
//! `docs/methods-superposition.md` gives the arithmetic.

// Each of these imports only those before it: `criteria`, `mode`, `geometry`, `scores`, `search`,
// `pairing`, `atoms`, `pair`, `fit`, `bending`, `bodies`, `chain_matches`, `advice`, `commands`.
mod advice;
mod atoms;
mod bending;
mod bodies;
mod chain_matches;
mod commands;
mod criteria;
mod fit;
pub(crate) mod geometry;
mod mode;
mod pair;
pub(crate) mod pairing;
pub(crate) mod scores;
pub(crate) mod search;
#[cfg(test)]
mod tests;

pub(crate) use advice::{advise, advise_on_chains, warn_if_unmeasured};
pub use bodies::RigidBody;
pub use chain_matches::ChainMatch;
pub use commands::auto::auto_overlay;
pub(crate) use commands::classic::{equivalence, superpose_from};
pub use commands::classic::{measure, overlay, superpose};
pub use commands::complex::overlay_complex;
pub use commands::family::{Family, FamilyPart, align_family};
pub use commands::flexible::overlay_flexible;
pub(crate) use commands::modes::overlay_by;
pub(crate) use commands::multiple::summarize;
pub use commands::multiple::{MultipleFit, overlay_many};
pub(crate) use commands::on_atoms::{FitOptions, superpose_on};
pub(crate) use commands::pair_by::PairBy;
pub use commands::permuted::overlay_permuted;
pub(crate) use commands::salign::{salign, stabulate};
pub use criteria::Criteria;
pub use fit::Fit;
pub(crate) use fit::parts::FitParts;
pub(crate) use mode::Mode;
pub use pair::Pair;
pub(crate) use pairing::aligned::{holds_rows, order_in, placement_in, reordered};

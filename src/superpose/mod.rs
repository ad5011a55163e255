//! Structure superposition: functions from values to values.
//! `docs/methods-superposition.md` gives the arithmetic.

mod auto;
mod capitals;
mod classic;
mod closeness;
mod columns;
mod criteria;
mod fit;
mod frames;
mod landscape;
mod lddt;
mod least_squares;
mod multiple;
mod pairing;
mod profile;
mod rotation;
mod scores;
mod search;
mod short_chains;
mod table;
#[cfg(test)]
mod tests;

pub use auto::auto_overlay;
pub(crate) use classic::{equivalence, superpose_from};
pub use classic::{measure, overlay, superpose};
pub use criteria::Criteria;
pub use fit::{Fit, Pair};
pub(crate) use multiple::summarize;
pub use multiple::{MultipleFit, overlay_many};
pub(crate) use pairing::{holds_rows, placement_in};
pub(crate) use table::{salign, stabulate};

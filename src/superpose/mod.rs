//! Structure superposition: functions from values to values.
//! `docs/methods-superposition.md` gives the arithmetic.

// Each of these imports only those before it: `criteria`, `geometry`, `scores`, `search`,
// `pairing`, `fit`, `commands`.
mod commands;
mod criteria;
mod fit;
pub(crate) mod geometry;
pub(crate) mod pairing;
pub(crate) mod scores;
pub(crate) mod search;
#[cfg(test)]
mod tests;

pub use commands::auto::auto_overlay;
pub(crate) use commands::classic::{equivalence, superpose_from};
pub use commands::classic::{measure, overlay, superpose};
pub(crate) use commands::multiple::summarize;
pub use commands::multiple::{MultipleFit, overlay_many};
pub(crate) use commands::salign::{salign, stabulate};
pub use criteria::Criteria;
pub use fit::{Fit, Pair};
pub(crate) use pairing::aligned::{holds_rows, placement_in};

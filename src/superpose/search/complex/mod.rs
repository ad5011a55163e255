//! Finds one motion for two complexes, and matches their chains one to one under it.
//! `docs/methods-complexes.md` describes the method.

mod assignment;
mod chains;
mod estimates;
mod joint;
mod proposals;
mod stages;

pub(crate) use assignment::best_assignment;
pub(crate) use chains::ChainTrace;
pub(crate) use stages::search_complexes;

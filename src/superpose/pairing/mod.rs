//! Which residue goes with which: as index pairs, and as rows of an alignment.

pub(crate) mod aligned;
pub(crate) mod by_sequence;
pub(crate) mod chains;
pub(crate) mod columns;
pub(crate) mod equivalence;
pub(crate) mod pairs;
pub(crate) mod register;

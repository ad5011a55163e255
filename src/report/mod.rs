//! Results as a person sees them.

pub(crate) mod residue_class;
pub(crate) mod visual;

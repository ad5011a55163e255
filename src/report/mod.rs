//! Results as a person sees them.

mod chains;
mod figure;
mod hits;
mod modes;
mod pretty;
pub(crate) mod residue_class;
mod results;
pub(crate) mod visual;

pub(crate) use chains::chain_match_line;
pub(crate) use figure::Figure;
pub(crate) use hits::hit_table;
pub(crate) use modes::body_ranges;
pub(crate) use pretty::{identities, pretty, titles};
pub(crate) use results::{Describe, alignment_summary, structstats};

//! INDEX and SEARCH: finds a structure's relatives among many. `docs/search.md` gives the method.

mod build;
mod chain;
mod comparison;
mod confidence;
mod contacts;
mod descriptors;
mod encoder;
mod evidence;
mod hit;
mod index;
#[cfg(test)]
mod learning;
mod learnt;
mod local_alignment;
mod network;
mod query;
mod scan;
mod shortlist;
mod significance;
mod similarity;
mod sources;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use build::{IndexOptions, Indexed, build_index, open_or_build, warn_of_namesakes};
pub(crate) use hit::{Hit, SharedHit};
pub(crate) use index::reader::Index;
pub(crate) use query::Query;
pub(crate) use stages::{QUERIES_PER_PASS, Search, Wanted};

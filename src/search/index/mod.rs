//! The file of an index.

pub(super) mod layout;
pub(super) mod reader;
pub(super) mod record;
pub(super) mod writer;

//! Every atom of one model, as its file gave it.

/// The atoms of one model, in file order and where the file put them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Atoms {}

//! `--check`: the mistakes that a script's text shows, found without running it.
//!
//! Where the text leaves a name in doubt, as after `eval`, the name passes.

mod calls;
mod mistakes;
mod outline;
mod properties;
mod sources;

pub(super) use mistakes::check;

//! The Rhai engine, with the registers and commands in it.

mod api;
mod bindings;
mod call;
mod evaluate;
mod failure;
mod hints;
mod host;
mod limits;
pub(crate) mod manual;
mod modules;
mod names;
mod output;
mod progress;
mod session;
pub(crate) mod syntax;
mod unit;

pub(crate) use evaluate::ShowValues;
pub use failure::ScriptError;
pub(crate) use failure::printable;
pub use host::Host;
pub(crate) use limits::MemoryLimit;
pub(crate) use progress::Progress;
pub(crate) use session::PROMPT;

/// The `log` target of a script's own lines of progress, which are shown with no prefix.
pub(crate) const ROUND_TARGET: &str = "sequoia::round";

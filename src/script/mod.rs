//! The Rhai engine, with the registers and commands in it.

mod api;
mod bindings;
mod call;
mod evaluate;
mod failure;
mod flags;
mod hints;
mod host;
mod limits;
pub(crate) mod manual;
mod memory;
mod modules;
mod names;
mod options;
mod output;
mod progress;
mod session;
mod signature;
mod stdlib;
mod streams;
mod suggestions;
pub(crate) mod syntax;
mod unit;

pub(crate) use evaluate::ShowValues;
pub use failure::ScriptError;
pub(crate) use failure::printable;
pub use host::Host;
pub(crate) use memory::MemoryLimit;
pub(crate) use output::ROUND_TARGET;
pub(crate) use progress::Progress;
pub(crate) use session::PROMPT;

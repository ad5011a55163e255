//! `parallel_map`: a script's own function on all cores.
//!
//! Rhai's values belong to one thread, and its `sync` feature would demand the same of every
//! embedding program's functions. So each worker has an engine of its own, and values cross packed.

mod captures;
mod map;
mod packed;
mod program;
mod task;
mod workers;

pub(super) use map::register;

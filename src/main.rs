//! The `sequoia` program.

use std::alloc::System;
use std::process::ExitCode;

/// Counts the memory in use, so that a runaway script is stopped before the machine is.
#[global_allocator]
static ALLOCATOR: cap::Cap<System> = cap::Cap::new(System, usize::MAX);

fn main() -> ExitCode {
    sequoia::__main(|| ALLOCATOR.allocated())
}

//! The limit on a script's memory, kept by counting allocations.

use std::cell::Cell;

use crate::{Error, Result};

/// The most that one function may ask for where the host has no limit of its own.
const DEFAULT_REQUEST: usize = 1 << 30;

/// A bound on the memory in use while a script runs.
#[derive(Clone, Copy)]
pub(crate) struct MemoryLimit {
    pub(crate) bytes: usize,
    pub(crate) in_use: fn() -> usize,
}

#[derive(Default)]
pub(super) struct Memory {
    pub(super) limit: Cell<Option<MemoryLimit>>,
    /// The memory in use from which a script's growth is counted.
    floor: Cell<usize>,
}

impl Memory {
    /// The limit may be passed already by what an earlier line left, and the next line must be
    /// able to use that or free it. So memory stops a script only while it grows.
    pub(super) fn check(&self, starts_entry: bool) -> Result<()> {
        let Some(limit) = self.limit.get() else { return Ok(()) };
        let in_use = (limit.in_use)();
        if starts_entry || in_use < self.floor.get() {
            self.floor.set(in_use);
        }
        if in_use > self.floor.get() + limit.bytes / 8 {
            self.reserve(0, 0).map(drop)
        } else {
            Ok(())
        }
    }

    /// Counts growth from what is in use now.
    pub(super) fn start_count(&self) {
        self.floor.set(self.limit.get().map_or(0, |limit| (limit.in_use)()));
    }

    /// Runs one of our functions. They have limits of their own, so one that starts within the
    /// script's, such as the reading of a huge file, may end beyond it.
    pub(super) fn with_own_limits<T>(&self, function: impl FnOnce() -> T) -> T {
        let within = self.limit.get().filter(|limit| (limit.in_use)() <= limit.bytes);
        let result = function();
        if let Some(limit) = within {
            self.floor.set((limit.in_use)());
        }
        result
    }

    /// Fails if `count` more things of `size` bytes would pass the limit.
    pub(super) fn reserve(&self, count: i64, size: usize) -> Result<usize> {
        let count = usize::try_from(count).unwrap_or(0);
        let (limit, in_use) =
            self.limit.get().map_or((DEFAULT_REQUEST, 0), |it| (it.bytes, (it.in_use)()));
        if count.saturating_mul(size).saturating_add(in_use) <= limit {
            return Ok(count);
        }
        Err(Error::new(format!("the script's values pass the memory limit of {} MB", limit >> 20))
            .with_hint("--memory MB sets the limit"))
    }
}

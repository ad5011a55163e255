//! Progress of a task whose steps end in any order, on any thread.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::{Monitor, Result};

pub(super) struct Tally<'a> {
    pub monitor: &'a Monitor,
    task: &'static str,
    done: AtomicUsize,
    total: usize,
}

impl<'a> Tally<'a> {
    pub(super) fn new(monitor: &'a Monitor, task: &'static str, total: usize) -> Self {
        Self { monitor, task, done: AtomicUsize::new(0), total }
    }

    pub(super) fn add(&self, steps: usize) -> Result<()> {
        let done = steps + self.done.fetch_add(steps, Ordering::Relaxed);
        self.monitor.progress(self.task, done, self.total)
    }
}

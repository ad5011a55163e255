//! How long work is watched and stopped, without global state.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::{Error, Result};

type ProgressCallback = dyn Fn(&str, usize, usize) + Send + Sync;

/// Lets another thread stop long work, and hears how far it has come. Copies share one flag.
#[derive(Clone, Default)]
pub struct Monitor {
    interrupted: Arc<AtomicBool>,
    on_progress: Option<Arc<ProgressCallback>>,
}

impl Monitor {
    /// Calls `callback(task, done, total)` as work goes on, often and from any thread.
    #[must_use]
    pub fn on_progress(
        mut self,
        callback: impl Fn(&str, usize, usize) + Send + Sync + 'static,
    ) -> Self {
        self.on_progress = Some(Arc::new(callback));
        self
    }

    /// Makes the work under way return an error for which [`Error::is_interrupted`] is true.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// Forgets an interruption, so that new work can run.
    pub fn reset(&self) {
        self.interrupted.store(false, Ordering::Relaxed);
    }

    /// The same flag with no progress reports, for the inner steps of a longer task.
    pub(crate) fn silent(&self) -> Self {
        Self { interrupted: Arc::clone(&self.interrupted), on_progress: None }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.interrupted.load(Ordering::Relaxed) { Err(Error::interrupted()) } else { Ok(()) }
    }

    /// Reports progress, and fails if the work should stop.
    pub(crate) fn progress(&self, task: &str, done: usize, total: usize) -> Result<()> {
        if let Some(callback) = &self.on_progress {
            callback(task, done, total);
        }
        self.check()
    }

    /// Counts a task of `total` steps.
    pub(crate) fn counter<'a>(&'a self, task: &'a str, total: usize) -> Counter<'a> {
        Counter { monitor: self, task, done: AtomicUsize::new(0), total }
    }
}

/// The progress of a task whose steps end in any order, on any thread.
pub(crate) struct Counter<'a> {
    pub(crate) monitor: &'a Monitor,
    task: &'a str,
    done: AtomicUsize,
    total: usize,
}

impl Counter<'_> {
    /// Reports that `steps` more are done, and fails if the work should stop.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        let done = steps + self.done.fetch_add(steps, Ordering::Relaxed);
        self.monitor.progress(self.task, done, self.total)
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Monitor").field("interrupted", &self.interrupted).finish_non_exhaustive()
    }
}

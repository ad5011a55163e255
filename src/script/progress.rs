//! The progress bar, which appears only when a command turns out to be slow.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Monitor;

const PATIENCE: Duration = Duration::from_millis(600);

#[derive(Default)]
struct State {
    /// How many commands are under way, one inside another.
    depth: usize,
    started: Option<Instant>,
    bar: Option<ProgressBar>,
}

/// Copies share one bar. The default never shows it.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<Mutex<State>>>);

/// Takes the bar away when its command ends.
pub(super) struct Underway<'a>(&'a Progress);

impl Progress {
    pub(crate) fn on_terminal() -> Self {
        Self(Some(Arc::default()))
    }

    fn state(&self) -> Option<MutexGuard<'_, State>> {
        Some(self.0.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(super) fn monitor(&self) -> Monitor {
        if self.0.is_none() {
            return Monitor::default();
        }
        let progress = self.clone();
        Monitor::default().on_progress(move |task, done, total| progress.show(task, done, total))
    }

    pub(super) fn begin(&self) -> Underway<'_> {
        if let Some(mut state) = self.state() {
            state.depth += 1;
            state.started.get_or_insert_with(Instant::now);
        }
        Underway(self)
    }

    fn show(&self, task: &str, done: usize, total: usize) {
        let Some(mut state) = self.state() else {
            return;
        };
        // The steps of a command inside another would only make the outer one's bar flicker.
        if state.depth > 1 || state.started.is_none_or(|started| started.elapsed() < PATIENCE) {
            return;
        }
        let bar = state.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{percent:>3}% {msg}, {eta} left [{bar:24}]");
            let style =
                style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            ProgressBar::new(total as u64).with_style(style).with_message(task.to_owned())
        });
        if bar.message() != task {
            bar.reset();
            bar.set_message(task.to_owned());
        }
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
    }

    /// Lifts the bar off the terminal while `write` runs.
    pub(crate) fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.state().and_then(|state| state.bar.clone()) {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Drop for Underway<'_> {
    fn drop(&mut self) {
        let Some(mut state) = self.0.state() else {
            return;
        };
        state.depth -= 1;
        if state.depth == 0 {
            state.started = None;
            state.bar.take().inspect(ProgressBar::finish_and_clear);
        }
    }
}

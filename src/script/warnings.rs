//! Warnings about a line of a script, given once however often it runs.

use rhai::NativeCallContext;

use super::failure::Place;
use super::session::Session;
use super::unit::{Unit, locate};

/// The `log` target of these warnings.
pub(super) const ONCE_TARGET: &str = "sequoia::once";

fn at_place(place: &Place, cause: &str) -> String {
    format!("{}:{}: {cause}\n  {}", place.file, place.line, place.excerpt().0.trim())
}

impl Session {
    /// Warns of what the text alone makes doubtful.
    pub(super) fn tell_doubts(&self, unit: &Unit) {
        for (doubt, bytes) in &unit.rewritten.doubts {
            let place = locate(&unit.origin, unit.first_line, &unit.typed, bytes.clone());
            let warning = at_place(&place, doubt);
            if self.warned.borrow_mut().insert(warning.clone()) {
                log::warn!(target: ONCE_TARGET, "{warning}");
            }
        }
    }

    /// Warns about the call under way, which the rewritten text spells as `word`.
    pub(super) fn warn_once(
        &self,
        context: &NativeCallContext,
        word: &str,
        cause: impl FnOnce() -> String,
    ) {
        let (source, position) =
            (context.call_source().unwrap_or_default(), context.call_position());
        if !self.warned.borrow_mut().insert(format!("{source}:{position:?}")) {
            return;
        }
        self.tell_once(&match self.units.borrow().place_of(word, source, position) {
            Some(place) => at_place(&place, &cause()),
            None => cause(),
        });
    }

    /// Gives a warning of [`Self::warn_once`], this session's or a worker's, unless its line has had one.
    pub(super) fn tell_once(&self, warning: &str) {
        let (place, line) = (warning.split(": ").next(), warning.lines().next_back());
        if self.warned.borrow_mut().insert(place.into_iter().chain(line).collect()) {
            log::warn!(target: ONCE_TARGET, "{warning}");
        }
    }
}

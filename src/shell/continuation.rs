//! The prompt of an input's further lines.
//!
//! The line editor has no such prompt, so it is put into the text that is being edited, and taken
//! out again before use. All lines of an input thus stay open to editing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::{
    CharSearch, Cmd, ConditionalEventHandler, Event, EventContext, Movement, RepeatCount,
};

/// A line break and the prompt, which is as wide as the first one.
const BREAK: &str = "\n    ...> ";

/// The text as it was typed.
pub(super) fn without_prompts(edited: &str) -> String {
    edited.replace(BREAK, "\n")
}

/// The same with spaces for the prompts, so that every byte keeps its place.
pub(super) fn with_blank_prompts(edited: &str) -> String {
    edited.replace(BREAK, &format!("{:1$}", "\n", BREAK.len()))
}

/// Enter, which starts a further line while the input is unfinished.
#[derive(Clone, Default)]
pub(super) struct EnterKey(Arc<AtomicBool>);

impl EnterKey {
    /// A key's handler cannot reach the scanner, so it is told after each edit.
    pub(super) fn set_unfinished(&self, is_unfinished: bool) {
        self.0.store(is_unfinished, Ordering::Relaxed);
    }
}

impl ConditionalEventHandler for EnterKey {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, input: &EventContext) -> Option<Cmd> {
        let goes_on = self.0.load(Ordering::Relaxed) && !input.line().is_empty();
        goes_on.then(|| Cmd::Insert(1, BREAK.to_owned()))
    }
}

/// Backspace, which takes a line break and its prompt as one.
pub(super) struct BackspaceKey;

impl ConditionalEventHandler for BackspaceKey {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, input: &EventContext) -> Option<Cmd> {
        let whole_break = Cmd::Kill(Movement::ViCharSearch(1, CharSearch::Backward('\n')));
        input.line()[..input.pos()].ends_with(BREAK).then_some(whole_break)
    }
}

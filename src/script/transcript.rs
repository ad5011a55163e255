//! Holds back what a worker prints and logs, so that it can be told in the order of the items.

use std::cell::RefCell;

pub(super) enum Message {
    Printed(String),
    Logged { level: log::Level, target: String, text: String },
}

thread_local! {
    static HELD: RefCell<Option<Vec<Message>>> = const { RefCell::new(None) };
}

pub(super) fn is_kept() -> bool {
    HELD.with_borrow(Option::is_some)
}

/// Returns whether this thread keeps a transcript, which has then taken the message.
pub(super) fn hold(message: impl FnOnce() -> Message) -> bool {
    let Some(message) = is_kept().then(message) else { return false };
    HELD.with_borrow_mut(|held| held.get_or_insert_default().push(message));
    true
}

/// For the program's logger, which must leave out what this takes.
pub(crate) fn hold_record(record: &log::Record) -> bool {
    hold(|| Message::Logged {
        level: record.level(),
        target: record.target().to_owned(),
        text: record.args().to_string(),
    })
}

pub(super) fn keep<T>(work: impl FnOnce() -> T) -> (T, Vec<Message>) {
    HELD.set(Some(Vec::new()));
    (work(), HELD.take().unwrap_or_default())
}

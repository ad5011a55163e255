//! The functions and types that scripts see, by topic.

mod alignment_commands;
mod arithmetic;
mod control;
mod conversions;
mod files;
mod printing;
mod registers;
mod result_types;
mod sequence_types;
mod structure_commands;
mod structure_types;
mod sugar;
mod tables;

use rhai::{Array, Dynamic};

use super::api::Api;

/// What a command did, where it has no figures to give.
#[derive(Clone, Default)]
struct Receipt {
    message: String,
    count: usize,
    files: Vec<String>,
}

impl Receipt {
    fn new(message: impl Into<String>, count: usize) -> Self {
        Self { message: message.into(), count, files: Vec::new() }
    }

    fn with_file(mut self, path: &std::path::Path) -> Self {
        self.files.push(path.to_string_lossy().into_owned());
        self
    }
}

fn array<T: Clone + 'static>(items: impl IntoIterator<Item = T>) -> Array {
    items.into_iter().map(Dynamic::from).collect()
}

/// Rhai cannot compare values of our types until it is told how.
fn comparable<T: Clone + 'static>(api: &mut Api, equal: fn(&T, &T) -> bool) {
    api.engine.register_fn("==", move |a: T, b: T| equal(&a, &b));
    api.engine.register_fn("!=", move |a: T, b: T| !equal(&a, &b));
}

pub(super) fn register(api: &mut Api) {
    registers::register(api);
    printing::register(api);
    alignment_commands::register(api);
    structure_commands::register(api);
    control::register(api);
    sequence_types::register(api);
    structure_types::register(api);
    result_types::register(api);
    files::register(api);
    tables::register(api);
    conversions::register(api);
    arithmetic::register(api);
    sugar::register(api);
}

//! Turns Rhai's errors into ones that name the cause and, where it is known, the mend.

mod data_files;
mod habits;
mod runtime;
mod syntax;

pub(super) use data_files::refuse_data_as_script;
pub(super) use runtime::{Explainer, no_such_property};
pub(super) use syntax::syntax_error;

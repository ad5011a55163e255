//! From what the user typed to the Rhai that runs, line for line.

mod classic;
pub(crate) mod commands;
mod entries;
mod lexemes;
mod rewrite;
mod scanner;
#[cfg(test)]
mod tests;
mod token;

pub(crate) use classic::rhai_spelling;
pub(crate) use entries::{Entries, Entry};
pub(crate) use lexemes::{KEYWORDS, is_word_character};
pub(crate) use rewrite::{ASSIGNED, LOCAL, Rewritten, rewrite};
pub(crate) use scanner::Scanner;
pub(crate) use token::{Dialect, Kind, Token};

use crate::workspace::{Register, Variable};

/// The names that stand for parts of the workspace.
pub(crate) fn workspace_names() -> impl Iterator<Item = &'static str> {
    let registers = Register::ALL.into_iter().map(Register::name);
    registers.chain(["matrix"]).chain(Variable::ALL.into_iter().map(Variable::name))
}

pub(crate) fn is_workspace_name(word: &str) -> bool {
    workspace_names().any(|name| name == word)
}

//! From what the user typed to the Rhai that runs, line for line.

mod classic;
mod code;
mod commands;
mod doubts;
mod entries;
mod idle_names;
mod lexemes;
mod names;
mod pitfalls;
mod rewrite;
mod scanner;
#[cfg(test)]
mod tests;
mod token;
mod watched;

pub(crate) use classic::rhai_spelling;
pub(crate) use commands::{Command, Commands, Role};
pub(crate) use doubts::FLOOR_DIVISION;
pub(crate) use entries::{Entries, Entry};
pub(crate) use lexemes::{KEYWORDS, is_floor_division, is_word_character};
pub(crate) use names::{is_workspace_name, workspace_names};
pub(crate) use rewrite::{ASSIGNED, LOCAL, Names, READING_METHODS, Rewritten, rewrite};
pub(crate) use scanner::Scanner;
pub(crate) use token::{Dialect, Kind, Token};
pub(crate) use watched::{ADDITION, COMPARISONS, DIVISION, MISSING, watched_operators};

//! The program and the script host, tested as their users meet them.
#![cfg(feature = "host")]

mod arrays;
mod atom_fits;
mod atoms;
mod author_numbers;
mod bad_input;
mod batches;
mod check;
mod command_line;
mod commands;
mod complexes;
mod docs;
mod ensembles;
mod family;
mod index;
#[cfg(unix)]
mod interrupts;
mod language;
mod layers;
mod made_up;
mod modes;
mod nucleic_acids;
mod one_line_commands;
mod options;
mod parallel;
mod properties;
mod register;
mod reports;
mod saved_sessions;
mod scripts;
mod search;
mod session_commands;
#[cfg(unix)]
mod shell;
mod standard_library;
mod strategies;
mod support;
mod traps;
mod tutorial;
mod values;
mod versioned_files;

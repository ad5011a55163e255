//! The functions and types that scripts see, by topic.

mod alignment_commands;
mod arithmetic;
mod atom_fits;
mod atoms;
mod charts;
mod collections;
mod command_line;
mod complexes;
mod control;
mod conversions;
mod examples;
mod families;
mod family;
mod files;
mod indices;
mod modes;
mod printing;
mod receipt;
mod registers;
mod reports;
mod result_types;
mod rows;
mod saving;
mod search;
mod sequence_types;
mod session_commands;
mod strategies;
mod structure_commands;
mod structure_types;
mod sugar;
mod tables;
mod trace;
mod trees;

use super::api::Api;

pub(super) fn register(api: &mut Api) {
    registers::register(api);
    reports::register(api);
    printing::register(api);
    alignment_commands::register(api);
    structure_commands::register(api);
    collections::register(api);
    family::register(api);
    search::register(api);
    control::register(api);
    session_commands::register(api);
    saving::register(api);
    command_line::register(api);
    sequence_types::register(api);
    structure_types::register(api);
    result_types::register(api);
    modes::register(api);
    complexes::register(api);
    atoms::register(api);
    atom_fits::register(api);
    families::register(api);
    trees::register(api);
    charts::register(api);
    files::register(api);
    tables::register(api);
    conversions::register(api);
    arithmetic::register(api);
    strategies::register(api);
    trace::register(api);
    sugar::register(api);
}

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
use super::manual::Chapter;

/// A type's properties are listed in the order of their declaration, so a file that extends a type
/// comes after the one that declares it.
pub(super) fn register(api: &mut Api) {
    api.chapter(Chapter::Registers, &[&registers::register, &printing::register]);
    api.chapter(Chapter::Sequences, &[&sequence_types::register, &families::register_alignment]);
    api.chapter(
        Chapter::Aligning,
        &[
            &alignment_commands::register,
            &family::register,
            &result_types::register_sequence_results,
        ],
    );
    api.chapter(Chapter::Structures, &[&structure_types::register, &atoms::register]);
    api.chapter(
        Chapter::Superposing,
        &[
            &structure_commands::register,
            &result_types::register_structure_results,
            &modes::register,
            &complexes::register,
            &atom_fits::register,
        ],
    );
    api.chapter(
        Chapter::Collections,
        &[&collections::register, &families::register, &trees::register],
    );
    api.chapter(Chapter::Search, &[&search::register]);
    api.chapter(Chapter::Pictures, &[&reports::register, &charts::register]);
    api.chapter(Chapter::Strategies, &[&strategies::register, &trace::register]);
    api.chapter(Chapter::Files, &[&files::register, &tables::register, &conversions::register]);
    api.chapter(Chapter::Arrays, &[&arithmetic::register]);
    api.chapter(
        Chapter::Scripts,
        &[
            &control::register,
            &command_line::register,
            &strategies::register_checks,
            &result_types::register,
            &sugar::register,
        ],
    );
    api.chapter(Chapter::Shell, &[&session_commands::register, &saving::register]);
}

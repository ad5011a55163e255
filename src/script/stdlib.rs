//! The files of the standard library, which are compiled into the program.

use super::manual::Chapter;

macro_rules! source {
    ($name:literal, $chapter:ident) => {
        (
            concat!("stdlib/", $name),
            include_str!(concat!("../../stdlib/", $name)),
            Chapter::$chapter,
        )
    };
}

/// Each file's name and text, and the chapter of the reference that its functions are in.
pub(super) const STANDARD_LIBRARY: &[(&str, &str, Chapter)] = &[
    source!("arguments.rhai", Scripts),
    source!("arrays.rhai", Arrays),
    source!("variables.rhai", Strategies),
    source!("convergence.rhai", Strategies),
    source!("strategies.rhai", Strategies),
    source!("alignments.rhai", Aligning),
    source!("collections.rhai", Collections),
];

//! The files of the standard library, which are compiled into the program.

macro_rules! source {
    ($name:literal) => {
        (concat!("stdlib/", $name), include_str!(concat!("../../stdlib/", $name)))
    };
}

/// Each file's name and text.
pub(super) const STANDARD_LIBRARY: &[(&str, &str)] = &[
    source!("arguments.rhai"),
    source!("arrays.rhai"),
    source!("variables.rhai"),
    source!("convergence.rhai"),
    source!("strategies.rhai"),
    source!("alignments.rhai"),
    source!("collections.rhai"),
];

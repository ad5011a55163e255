//! The topics by which the reference and HELP group commands, functions and types.

/// A declaration belongs to the chapter under which its file is listed, in `bindings/mod.rs` or
/// `stdlib.rs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::script) enum Chapter {
    Registers,
    Sequences,
    Aligning,
    Structures,
    Superposing,
    Collections,
    Search,
    Pictures,
    Strategies,
    Files,
    Arrays,
    #[default]
    Scripts,
    Shell,
}

impl Chapter {
    /// Each with its title, in the order of reading.
    pub(super) const ALL: [(Self, &str); 13] = [
        (Self::Registers, "Reading, writing and printing"),
        (Self::Sequences, "Sequences and alignments"),
        (Self::Aligning, "Aligning"),
        (Self::Structures, "Structures and atoms"),
        (Self::Superposing, "Superposing"),
        (Self::Collections, "Many structures, and trees"),
        (Self::Search, "Searching"),
        (Self::Pictures, "Reports and plots"),
        (Self::Strategies, "Strategies"),
        (Self::Files, "Files, tables and text"),
        (Self::Arrays, "Arrays"),
        (Self::Scripts, "Running scripts"),
        (Self::Shell, "Sessions"),
    ];
}

//! The lines that many examples start with.

macro_rules! with_sequences {
    ($lines:literal) => {
        concat!("read seq1 test1.seq\nread seq2 test2.seq\n", $lines)
    };
}

macro_rules! with_structures {
    ($lines:literal) => {
        concat!("read struct1 trypsin.pdb\nread struct2 elastase.pdb\n", $lines)
    };
}

/// Rhai that runs with two sequences read.
pub(super) fn after_sequences(rhai: &str) -> String {
    ["read(\"seq1\", \"test1.seq\");\nread(\"seq2\", \"test2.seq\");\n", rhai].concat()
}

/// Rhai that runs with an alignment in `family`.
pub(super) fn after_family(rhai: &str) -> String {
    ["let family = align_all(sequences(\"proteases.fa\"));\n", rhai].concat()
}

/// Rhai that runs with two structures read.
pub(super) fn after_structures(rhai: &str) -> String {
    ["read(\"struct1\", \"trypsin.pdb\");\nread(\"struct2\", \"elastase.pdb\");\n", rhai].concat()
}

pub(super) use {with_sequences, with_structures};

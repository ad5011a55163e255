//! The table of formats: what each is called, how it is recognised, and what reads and writes it.

use std::path::Path;

use super::sequences::records::{Layout, Record};
use super::sequences::{
    a3m, clustal, emboss, fasta, flat_file, msf, nexus, phylip, pir, raw, selex, stockholm,
};
use super::structures::models::StructureEntry;
use super::structures::{binary_cif, gro, mmcif_read, mmcif_write, pdb_read, pdb_write};
use super::{matrix, paths};
use crate::{Alignment, Result, Structure};

/// One row of the table.
pub(super) struct Spec {
    /// The format's own name, then its others. Each serves both as a word and as an extension.
    pub(super) names: &'static [&'static str],
    /// Completes "this seems to be".
    pub(super) description: &'static str,
    pub(super) mark: Mark,
    pub(super) codec: Codec,
}

/// How a file shows its format. The kinds are tried in this order, and the rows in theirs.
pub(super) enum Mark {
    /// It is binary, and is known by its first bytes. The second function makes text of it.
    Signature(fn(bytes: &[u8]) -> bool, fn(bytes: &[u8]) -> Result<String>),
    /// By how it starts. `line` is the first that is not blank.
    Start(fn(line: &str, text: &str) -> bool),
    /// By a line that comments or a mail header may precede. The earliest such line decides.
    AnyLine(fn(line: &str, text: &str) -> bool),
    /// By nothing but the shape of the whole text.
    Shape(fn(text: &str) -> bool),
    /// It is recognised as the format that it is a dialect of.
    None,
}

/// What a format holds, with its reader and writer. A reader takes the text and the file's name.
pub(super) enum Codec {
    Sequences(Layout, ReadText<Vec<Record>>, Option<fn(&Alignment) -> String>),
    Structure(ReadText<StructureEntry>, Option<fn(&Structure) -> Result<String>>),
    /// Matrices are asked for by a command of their own, and have one reader.
    Matrix,
}

type ReadText<T> = fn(text: &str, name: &str) -> Result<T>;

/// Makes a variant of [`Format`] out of each row, so that none can lack a part.
macro_rules! formats {
    ($($variant:ident { $($field:ident: $value:expr),* $(,)? }),* $(,)?) => {
        /// A file format.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Format {
            $($variant),*
        }

        impl Format {
            pub(super) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn spec(self) -> &'static Spec {
                match self {
                    $(Self::$variant => &Spec { $($field: $value),* }),*
                }
            }
        }
    };
}

formats![
    Sequoia {
        names: &["sequoia"],
        description: "a SEQUOIA sequence file",
        mark: Mark::None,
        codec: Codec::Sequences(Layout::Free, fasta::read, Some(fasta::write_sequoia)),
    },
    Fasta {
        names: &["fasta", "fa", "faa", "afa", "fas", "mfa"],
        description: "a FASTA sequence file",
        mark: Mark::AnyLine(fasta::is_mark),
        codec: Codec::Sequences(Layout::Free, fasta::read, Some(fasta::write)),
    },
    A2m {
        names: &["a2m"],
        description: "an A2M alignment",
        mark: Mark::None,
        codec: Codec::Sequences(Layout::Columns, fasta::read, Some(a3m::write_a2m)),
    },
    A3m {
        names: &["a3m"],
        description: "an A3M alignment",
        mark: Mark::None,
        codec: Codec::Sequences(Layout::Columns, fasta::read, Some(a3m::write_a3m)),
    },
    Pir {
        names: &["pir", "ali"],
        description: "a PIR sequence file",
        mark: Mark::AnyLine(pir::is_mark),
        codec: Codec::Sequences(Layout::Free, pir::read, Some(pir::write)),
    },
    Clustal {
        names: &["clustal", "aln"],
        description: "a Clustal alignment",
        mark: Mark::AnyLine(clustal::is_mark),
        codec: Codec::Sequences(Layout::Columns, clustal::read, Some(clustal::write)),
    },
    Stockholm {
        names: &["stockholm", "sto", "stk", "sth"],
        description: "a Stockholm alignment",
        mark: Mark::AnyLine(stockholm::is_mark),
        codec: Codec::Sequences(Layout::Columns, stockholm::read, Some(stockholm::write)),
    },
    Msf {
        names: &["msf"],
        description: "an MSF alignment",
        mark: Mark::AnyLine(msf::is_mark),
        codec: Codec::Sequences(Layout::Columns, msf::read, Some(msf::write)),
    },
    // Before PHYLIP, since its title may be two numbers.
    Gro {
        names: &["gro"],
        description: "a GROMACS structure",
        mark: Mark::Start(gro::is_start),
        codec: Codec::Structure(gro::read, None),
    },
    Phylip {
        names: &["phylip", "phy"],
        description: "a PHYLIP alignment",
        mark: Mark::Start(phylip::is_start),
        codec: Codec::Sequences(Layout::Columns, phylip::read, Some(phylip::write)),
    },
    Nexus {
        names: &["nexus", "nex", "nxs"],
        description: "a NEXUS file",
        mark: Mark::Start(nexus::is_start),
        codec: Codec::Sequences(Layout::Columns, nexus::read, Some(nexus::write)),
    },
    Selex {
        names: &["selex", "slx"],
        description: "a SELEX alignment",
        mark: Mark::AnyLine(selex::is_mark),
        codec: Codec::Sequences(Layout::Columns, selex::read, None),
    },
    Emboss {
        names: &[],
        description: "an EMBOSS report of an alignment",
        mark: Mark::Start(emboss::is_start),
        codec: Codec::Sequences(Layout::Columns, emboss::read, None),
    },
    FlatFile {
        names: &[],
        description: "an entry of a sequence database",
        mark: Mark::Start(flat_file::is_start),
        codec: Codec::Sequences(Layout::Free, flat_file::read, None),
    },
    Raw {
        names: &[],
        description: "a bare sequence",
        mark: Mark::Shape(raw::is_raw),
        codec: Codec::Sequences(Layout::Free, raw::read, None),
    },
    UnmarkedClustal {
        names: &[],
        description: "an alignment",
        mark: Mark::Shape(clustal::is_unmarked),
        codec: Codec::Sequences(Layout::Columns, clustal::read_unmarked, None),
    },
    Pdb {
        names: &["pdb", "ent"],
        description: "a PDB structure",
        mark: Mark::AnyLine(pdb_read::is_mark),
        codec: Codec::Structure(pdb_read::read, Some(pdb_write::write)),
    },
    Mmcif {
        names: &["mmcif", "cif"],
        description: "an mmCIF structure",
        mark: Mark::AnyLine(mmcif_read::is_mark),
        codec: Codec::Structure(mmcif_read::read, Some(mmcif_write::write)),
    },
    BinaryCif {
        names: &["bcif"],
        description: "a BinaryCIF structure",
        mark: Mark::Signature(binary_cif::is_signature, binary_cif::to_text),
        codec: Codec::Structure(binary_cif::read, None),
    },
    Matrix {
        names: &[],
        description: "a comparison matrix",
        mark: Mark::Shape(matrix::is_matrix),
        codec: Codec::Matrix,
    },
];

impl Format {
    /// The format with this name or extension, in any case.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.trim_start_matches('.');
        let has_name =
            |format: &Self| format.spec().names.iter().any(|own| own.eq_ignore_ascii_case(name));
        Self::ALL.iter().copied().find(has_name)
    }

    /// The format that a file's extension names, under a `.gz` too.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::named(paths::extension(path)?)
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        self.spec().names.first().copied()
    }

    pub(crate) fn holds_sequences(self) -> bool {
        matches!(self.spec().codec, Codec::Sequences(..))
    }

    pub(crate) fn holds_structure(self) -> bool {
        matches!(self.spec().codec, Codec::Structure(..))
    }

    pub(super) fn is_writable(self) -> bool {
        matches!(self.spec().codec, Codec::Sequences(.., Some(_)) | Codec::Structure(_, Some(_)))
    }
}

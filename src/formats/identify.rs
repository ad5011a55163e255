//! What a file is, judged by its content, and what to say when it is not what was asked for.

use super::input::numbered_lines;
use super::{matrix, sequences, structures};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// Also SEQUOIA's own format, A2M and A3M, which differ only within the records.
    Fasta,
    Pir,
    Clustal,
    Stockholm,
    Msf,
    Phylip,
    /// An entry of UniProt or GenPept.
    FlatFile,
    Pdb,
    Mmcif,
    /// Something that no reader takes, as a message describes it.
    Foreign(&'static str),
    Empty,
    /// Text with no mark of any format; perhaps bare letters.
    Unmarked,
}

const NO_COORDINATES: Kind = Kind::Foreign("a PDB header with no ATOM records");

pub(super) fn identify(text: &str) -> Kind {
    let mut lines = numbered_lines(text)
        .map(|(_, line)| line.trim())
        .filter(|line| !line.is_empty())
        .peekable();
    let Some(&first) = lines.peek() else {
        return Kind::Empty;
    };
    if let Some(kind) = by_first_line(first) {
        return kind;
    }
    // Anything may stand above the first line that marks a format: a comment, a mail header.
    let record = first.split_whitespace().next();
    let in_pdb = matches!(record, Some("HEADER" | "REMARK" | "TITLE" | "CRYST1" | "COMPND"));
    let marked =
        lines.find_map(|line| by_any_line(line).filter(|&kind| !in_pdb || kind == Kind::Pdb));
    match marked {
        Some(Kind::Fasta) if sequences::is_pir(text) => Kind::Pir,
        Some(kind) => kind,
        None if in_pdb => NO_COORDINATES,
        None => Kind::Unmarked,
    }
}

fn by_first_line(line: &str) -> Option<Kind> {
    let starts = |mark| starts_with_any_case(line, mark);
    let mut words = line.split_whitespace();
    let is_count = |word: Option<&str>| word.is_some_and(|word| word.parse::<usize>().is_ok());
    Some(if starts("<?xml") {
        Kind::Foreign("an XML document")
    } else if starts("<") && !starts("<pre>") {
        Kind::Foreign("a web page (HTML), perhaps the error page of a failed download")
    } else if starts("{\"") || starts("[{") || line == "{" {
        Kind::Foreign("JSON, perhaps the error message of a failed download")
    } else if starts("version https://git-lfs") {
        Kind::Foreign("a Git LFS pointer to the real file")
    } else if starts("#NEXUS") {
        Kind::Foreign("a NEXUS file")
    } else if starts("HMMER2") || starts("HMMER3") || starts("HHsearch ") {
        Kind::Foreign("a profile hidden Markov model")
    } else if starts("LOCUS  ") || line.starts_with("ID   ") {
        Kind::FlatFile
    } else if is_count(words.next())
        && is_count(words.next())
        && words.all(|option| option.len() == 1)
    {
        Kind::Phylip
    } else {
        return None;
    })
}

fn by_any_line(line: &str) -> Option<Kind> {
    let starts = |mark| starts_with_any_case(line, mark);
    Some(if line.starts_with('>') {
        Kind::Fasta
    } else if structures::is_atom_record(line) {
        Kind::Pdb
    } else if (starts("data_") && !line.contains(' ')) || starts("_atom_site.") {
        Kind::Mmcif
    } else if starts("# STOCKHOLM") {
        Kind::Stockholm
    } else if starts("CLUSTAL ") || starts("CLUSTALW") || line == "CLUSTAL" {
        Kind::Clustal
    } else if line.ends_with("..") && line.contains("MSF:") {
        Kind::Msf
    } else {
        return None;
    })
}

pub(super) fn starts_with_any_case(text: &str, start: &str) -> bool {
    text.as_bytes().get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
}

impl Kind {
    /// The error for a file of this kind, where `wanted` was asked for.
    pub(super) fn mistaken_for(self, wanted: &str, text: &str) -> Error {
        let sequences = Some("READ SEQ1 or sequences(path) reads it");
        let structure = Some("READ STRUCT1 or structure(path) reads it");
        let (what, hint) = match self {
            Self::Empty => return Error::new("the file is empty"),
            Self::Fasta => ("a FASTA sequence file", sequences),
            Self::Pir => ("a PIR sequence file", sequences),
            Self::Clustal => ("a Clustal alignment", sequences),
            Self::Stockholm => ("a Stockholm alignment", sequences),
            Self::Msf => ("an MSF alignment", sequences),
            Self::Phylip => ("a PHYLIP alignment", sequences),
            Self::FlatFile => ("an entry of a sequence database", sequences),
            Self::Pdb => ("a PDB structure", structure),
            Self::Mmcif => ("an mmCIF structure", structure),
            Self::Foreign(what) => (what, None),
            Self::Unmarked if matrix::is_matrix(text) => {
                ("a comparison matrix", Some("READ MATRIX reads it"))
            }
            Self::Unmarked if sequences::is_bare(text) => ("a bare sequence", sequences),
            Self::Unmarked => {
                let start = excerpt(text.trim_start().lines().next().unwrap_or_default());
                return Error::new(format!(
                    "this seems to be plain text, not {wanted}: it starts '{start}'"
                ));
            }
        };
        let error = Error::new(format!("this seems to be {what}, not {wanted}"));
        hint.into_iter().fold(error, Error::with_hint)
    }
}

/// The start of some text from a file, safe to show on a terminal.
pub(super) fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let shown = text.chars().take(MOST).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(MOST).map(|_| '…')).collect()
}

/// The error for a file that starts with the signature of something other than plain text.
pub(super) fn binary_kind(bytes: &[u8]) -> Option<Error> {
    const SAVE: &str = "save it as plain text";
    const UNPACK: &str = "unpack it first; only gzip is read as it is";
    let (what, hint) = match bytes {
        [b'P', b'K', 3, 4, ..] => (
            "a zip archive, or a word-processor or spreadsheet document such as .docx",
            "unpack it, or save it as plain text",
        ),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("a Word or Excel document", SAVE),
        [b'{', b'\\', b'r', b't', b'f', ..] => ("a word-processor document (RTF)", SAVE),
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF document", SAVE),
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', ..] => ("compressed with bzip2", UNPACK),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("compressed with xz", UNPACK),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("compressed with zstd", UNPACK),
        [0x1f, 0x9d, ..] => ("compressed with compress (.Z)", UNPACK),
        _ if bytes.get(257..262) == Some(b"ustar") && bytes[99] == 0 => ("a tar archive", UNPACK),
        _ => return None,
    };
    Some(Error::new(format!("this seems to be {what}")).with_hint(hint))
}

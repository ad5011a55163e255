//! Files that no reader takes, known well enough to say what they are.

use super::text::starts_with_any_case;
use crate::Error;

/// What a text that starts with this line is.
pub(super) fn text_kind(line: &str) -> Option<&'static str> {
    let starts = |mark| starts_with_any_case(line, mark);
    Some(if starts("<?xml") {
        "an XML document"
    } else if starts("<") && !starts("<pre>") {
        "a web page (HTML), perhaps the error page of a failed download"
    } else if starts("{\"") || starts("[{") || line == "{" {
        "JSON, perhaps the error message of a failed download"
    } else if starts("version https://git-lfs") {
        "a Git LFS pointer to the real file"
    } else if starts("HMMER2") || starts("HMMER3") || starts("HHsearch ") {
        "a profile hidden Markov model"
    } else {
        return None;
    })
}

/// The error for a file that starts with the signature of something other than plain text.
pub(super) fn binary_kind(bytes: &[u8]) -> Option<Error> {
    const SAVE: &str = "save it as plain text";
    const UNPACK: &str = "unpack it first; only gzip is read as it is";
    let (what, hint) = match bytes {
        _ if bytes.starts_with(b"SEQUOIA session") => ("a saved session", "LOAD reads it"),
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

/// What a file with this extension is expected to be, if that is plainly none of our formats.
pub(super) fn extension_kind(extension: &str) -> Option<&'static str> {
    const KINDS: [(&str, &str); 11] = [
        ("nwk newick tree tre nhx dnd", "a tree"),
        ("json jsonl yaml yml toml xml", "structured data"),
        ("tsv csv xls xlsx ods", "a table"),
        ("png jpg jpeg gif tif tiff svg eps ps", "a picture"),
        ("pdf doc docx rtf odt html htm", "a document"),
        ("zip tar tgz bz2 xz zst 7z", "an archive"),
        ("pml pse cxc cxs py rhai sh", "a script or session"),
        ("hmm hhm pssm", "a profile"),
        ("gb gbk genbank embl gff fastq fq meg", "sequences in another format"),
        ("mol mol2 sdf xyz pqr pdbqt mmtf psf crd", "a structure in another format"),
        ("dcd xtc trr mtz mrc ccp4", "a trajectory or map"),
    ];
    let lists = |all: &str| all.split(' ').any(|own| own.eq_ignore_ascii_case(extension));
    KINDS.iter().find(|(all, _)| lists(all)).map(|&(_, kind)| kind)
}

//! What a file is, judged by its content, and what to say when it is not what was asked for.

use std::path::Path;

use super::foreign;
use super::format::{Codec, Format, Mark};
use super::input::{decode, read_bytes, without_colour_codes, without_typography};
use super::structures::pdb_read::starts_header;
use super::text::{excerpt, numbered_lines};
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Identity {
    Known(Format),
    /// Something that no reader takes, as a message describes it.
    Foreign(&'static str),
    Empty,
    PlainText,
}

/// The text of a file that is unpacked already, and what it is.
pub(super) fn identify(bytes: Vec<u8>, name: &str) -> Result<(String, Identity)> {
    for &format in Format::ALL {
        if let Mark::Signature(test, to_text) = format.spec().mark
            && test(&bytes)
        {
            return Ok((to_text(&bytes)?, Identity::Known(format)));
        }
    }
    let text = without_typography(without_colour_codes(decode(bytes, name)?, name)?)?;
    let identity = identify_text(&text);
    Ok((text, identity))
}

/// False for a file that is empty, binary or huge, or that starts as sequences, a structure, JSON or
/// a table do.
pub(crate) fn could_be_script(path: &Path) -> bool {
    const MOST_BYTES: u64 = 16 << 20;
    /// No command has this many words.
    const TABLE_CELLS: usize = 10;

    match path.metadata() {
        Ok(found) if found.is_file() && found.len() <= MOST_BYTES => {}
        // A pipe can be read only once, so it is not looked into.
        found => return found.is_ok_and(|found| !found.is_file() && !found.is_dir()),
    }
    // Running it will say why it cannot be read.
    let Ok(bytes) = read_bytes(path) else { return true };
    let text = decode(bytes, &path.to_string_lossy()).unwrap_or_default();
    let Some(first) = text.lines().map(str::trim).find(|line| !line.is_empty()) else {
        return false;
    };
    let opens = |format: &Format| matches!(format.spec().mark, Mark::Start(test) | Mark::AnyLine(test) if test(first, &text));
    !(Format::ALL.iter().any(opens)
        || starts_header(first)
        || (first != "{" && foreign::text_kind(first).is_some())
        || first.split('\t').filter(|cell| !cell.is_empty()).count() >= TABLE_CELLS)
}

fn identify_text(text: &str) -> Identity {
    let lines = numbered_lines(text).map(|(_, line)| line.trim());
    let mut lines = lines.filter(|line| !line.is_empty()).peekable();
    let Some(&first) = lines.peek() else {
        return Identity::Empty;
    };
    let find = |among: &[Format], shows: &dyn Fn(&Mark) -> bool| {
        among.iter().copied().find(|format| shows(&format.spec().mark)).map(Identity::Known)
    };
    let (formats, otherwise) = if starts_header(first) {
        (&[Format::Pdb][..], Identity::Foreign("a PDB header with no ATOM records"))
    } else {
        (Format::ALL, Identity::PlainText)
    };
    let by_line =
        |line| find(formats, &|mark| matches!(mark, Mark::AnyLine(test) if test(line, text)));
    find(Format::ALL, &|mark| matches!(mark, Mark::Start(test) if test(first, text)))
        .or_else(|| foreign::text_kind(first).map(Identity::Foreign))
        .or_else(|| lines.find_map(by_line))
        .or_else(|| find(formats, &|mark| matches!(mark, Mark::Shape(test) if test(text))))
        .unwrap_or(otherwise)
}

impl Identity {
    pub(super) fn codec(self) -> Option<&'static Codec> {
        match self {
            Self::Known(format) => Some(&format.spec().codec),
            Self::Foreign(_) | Self::Empty | Self::PlainText => None,
        }
    }

    /// The error for a file that is this, where `wanted` was asked for.
    pub(super) fn mistaken_for(self, wanted: &str, text: &str) -> Error {
        let seems = |what| format!("this seems to be {what}, not {wanted}");
        match self {
            Self::Known(format) => {
                Error::new(seems(format.spec().description)).with_hint(match format.spec().codec {
                    Codec::Sequences(..) => "READ SEQ1 or sequences(path) reads it",
                    Codec::Structure(..) => "READ STRUCT1 or structure(path) reads it",
                    Codec::Matrix => "READ MATRIX reads it",
                })
            }
            Self::Foreign(what) => Error::new(seems(what)),
            Self::Empty => Error::new("the file is empty"),
            Self::PlainText => {
                let start = excerpt(text.trim_start().lines().next().unwrap_or_default());
                Error::new(format!("{}: it starts '{start}'", seems("plain text")))
            }
        }
    }
}

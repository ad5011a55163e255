//! What a file is, judged by its content, and what to say when it is not what was asked for.

use super::foreign;
use super::format::{Codec, Format, Mark};
use super::structures::pdb_read::starts_header;
use super::text::{excerpt, numbered_lines};
use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Identity {
    Known(Format),
    /// Something that no reader takes, as a message describes it.
    Foreign(&'static str),
    Empty,
    PlainText,
}

pub(super) fn identify(text: &str) -> Identity {
    let lines = numbered_lines(text).map(|(_, line)| line.trim());
    let mut lines = lines.filter(|line| !line.is_empty()).peekable();
    let Some(&first) = lines.peek() else {
        return Identity::Empty;
    };
    if let Some(what) = foreign::text_kind(first) {
        return Identity::Foreign(what);
    }
    let in_pdb = starts_header(first);
    let formats = if in_pdb { &[Format::Pdb] } else { Format::ALL };
    let find = |shows: &dyn Fn(&Mark) -> bool| {
        formats.iter().copied().find(|format| shows(&format.spec().mark))
    };
    let by_line = |line| find(&|mark| matches!(mark, Mark::AnyLine(test) if test(line, text)));
    let found = find(&|mark| matches!(mark, Mark::FirstLine(test) if test(first)))
        .or_else(|| lines.find_map(by_line))
        .or_else(|| find(&|mark| matches!(mark, Mark::Shape(test) if test(text))));
    match found {
        Some(format) => Identity::Known(format),
        None if in_pdb => Identity::Foreign("a PDB header with no ATOM records"),
        None => Identity::PlainText,
    }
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

//! ALIGN FAMILY: files, folders and values into ALIGN and OVERLAY.

use std::path::PathBuf;

use rayon::prelude::*;

use super::batch::report_skipped;
use super::registers::Contents;
use crate::superpose::FamilyPart;
use crate::{Monitor, Result, formats};

/// One of the things that a family is made of.
pub(crate) enum FamilyItem {
    /// A file that the user named, with a selection if it is a structure.
    File(PathBuf, Option<String>),
    /// A file that was found in a folder, and is skipped with a warning if it cannot be read.
    Listed(PathBuf),
    Value(Contents),
}

impl FamilyItem {
    fn read(&self) -> Result<Contents> {
        match self {
            Self::File(path, Some(selection)) => {
                formats::read_structure(path, Some(selection)).map(Contents::Structure)
            }
            Self::File(path, None) | Self::Listed(path) => {
                formats::read_either(path, false, Contents::Structure, Contents::Sequences)
            }
            Self::Value(contents) => Ok(contents.clone()),
        }
    }
}

/// Which of a family's alignments stay intact.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    No,
    /// It is an error if the item is not an alignment.
    Yes,
    IfAligned,
}

/// Reads the items, on all threads.
pub(crate) fn family_parts(
    items: &[(FamilyItem, Keep)],
    monitor: &Monitor,
) -> Result<Vec<FamilyPart>> {
    let counter = monitor.counter("reading", items.len());
    let read = |(item, _): &(FamilyItem, Keep)| counter.advance(1).map(|()| item.read());
    let read: Vec<Result<Contents>> = items.par_iter().map(read).collect::<Result<_>>()?;
    let mut parts = Vec::new();
    for ((item, keep), contents) in items.iter().zip(read) {
        let contents = match (contents, item) {
            (Err(error), FamilyItem::Listed(_)) => {
                report_skipped(&error);
                continue;
            }
            (contents, _) => contents?,
        };
        let rows = contents.alignment();
        let is_kept = *keep == Keep::Yes || (*keep == Keep::IfAligned && rows.is_aligned());
        let has_gaps = rows.rows().iter().any(|row| row.len() < row.width());
        if has_gaps && rows.len() > 1 && !is_kept {
            let name = rows.rows()[0].name();
            log::info!(
                "the alignment that starts with '{name}' is made afresh; KEEP would keep it"
            );
        }
        let part: FamilyPart = match contents {
            Contents::Sequences(rows) => rows.into(),
            Contents::Structure(structure) => structure.into(),
        };
        parts.push(if is_kept { part.kept() } else { part });
    }
    Ok(parts)
}

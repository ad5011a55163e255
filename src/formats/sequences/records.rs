//! What every sequence reader produces.

use crate::formats::text::excerpt;
use crate::model::limits::{ROWS, out_of_memory, require_memory};
use crate::model::wording::first_names;
use crate::model::{GAP, MarkedGap};
use crate::{Error, Result};

/// A stop codon, which also ends a row.
pub(super) const STOP: u8 = b'*';
/// A residue of unknown type: `?`, or MACSE's `!` for a frameshift.
pub(super) const UNKNOWN: u8 = b'?';
/// The end of one chain of a complex: `/`, or ColabFold's `:`.
pub(super) const CHAIN_BREAK: u8 = b'/';
/// In MODELLER a ligand, and in PHYLIP and NEXUS the first row's residue again.
pub(super) const DOT: u8 = b'.';

#[derive(Default)]
pub(in crate::formats) struct Record {
    pub(super) title: String,
    /// ASCII letters, [`GAP`], and the signs above.
    pub(super) letters: Vec<u8>,
    pub(super) first: Option<i32>,
    pub(super) weight: Option<f64>,
    /// The file says so, or a `*` ends the row.
    pub(super) is_protein: bool,
    /// The file says that it is DNA or RNA, which outweighs a `*`.
    pub(super) is_nucleic: bool,
    /// Whether a `.` is a [`DOT`], and not a gap.
    pub(super) keeps_dots: bool,
    pub(super) marked_gaps: Vec<MarkedGap>,
}

/// Whether a format can hold sequences that are not aligned.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Layout {
    Free,
    Columns,
}

impl Record {
    pub(super) fn titled(title: &str) -> Self {
        Self { title: title.trim().to_owned(), ..Self::default() }
    }

    pub(super) fn name(&self) -> &str {
        self.title.split_whitespace().next().unwrap_or("")
    }

    pub(super) fn ends_with_stop(&self) -> bool {
        self.letters.last() == Some(&STOP)
    }

    /// Adds letters, gaps and signs. Spaces and numbers are layout, as in lines pasted from a database.
    pub(super) fn extend(&mut self, text: &str) -> Result<()> {
        self.letters.try_reserve(text.len()).map_err(|_| out_of_memory())?;
        for character in text.chars() {
            match character {
                'A'..='Z' | 'a'..='z' => self.letters.push(character as u8),
                '.' if self.keeps_dots => self.letters.push(DOT),
                // Word processors make dashes of hyphens.
                '-' | '.' | '~' | '_' | '\u{2010}'..='\u{2013}' => self.letters.push(GAP),
                '*' => self.letters.push(STOP),
                '?' | '!' => self.letters.push(UNKNOWN),
                _ if character.is_ascii_digit() || character.is_whitespace() => {}
                _ => {
                    let name = excerpt(self.name());
                    return Err(Error::new(format!(
                        "{character:?} in '{name}' is neither a letter nor a gap"
                    )));
                }
            }
        }
        Ok(())
    }
}

/// Checks that there is memory for the letters, which are held twice for a moment.
pub(in crate::formats) fn require_room(text: &str) -> Result<()> {
    require_memory(2 * text.len())
}

pub(super) fn add(records: &mut Vec<Record>, record: Record) -> Result<()> {
    if records.len() == ROWS {
        return Err(Error::new(format!("there are more sequences than the limit of {ROWS}")));
    }
    if records.len() == records.capacity() {
        // The list is about to double, and each record brings small allocations of its own.
        require_memory(5 * size_of::<Record>() * records.len())?;
    }
    records.push(record);
    Ok(())
}

/// The first few names, for a message.
pub(super) fn list<'a>(records: impl Iterator<Item = &'a Record>) -> String {
    first_names(records, 5, |record| format!("'{}'", excerpt(record.name())))
}

//! What Clustal, Stockholm and MSF share: blocks of lines that each start with a row's name.

use std::collections::{HashMap, HashSet};

use super::records::{self, Record};
use crate::model::limits::push;
use crate::{Alignment, Result};

/// Joins the pieces of each row. A name that repeats within a block is another row.
#[derive(Default)]
pub(super) struct Blocks<'a> {
    records: Vec<Record>,
    /// The row of each name and each repeat of it.
    rows: HashMap<(&'a str, usize), usize>,
    /// The line number, name and letters of each line of the open block.
    block: Vec<(usize, &'a str, &'a str)>,
    /// The rows that hold a summary in signs, and not a sequence.
    summaries: HashSet<usize>,
}

impl<'a> Blocks<'a> {
    /// Takes a line of a block, or the blank line that ends one.
    pub(super) fn add(&mut self, number: usize, line: &'a str) -> Result<()> {
        let line = line.trim();
        if line.is_empty() {
            return self.end_block();
        }
        let (name, letters) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        self.add_row(number, name, letters)
    }

    /// Takes a line whose title may be several words.
    pub(super) fn add_row(
        &mut self,
        number: usize,
        title: &'a str,
        letters: &'a str,
    ) -> Result<()> {
        push(&mut self.block, (number, title, letters))
    }

    fn end_block(&mut self) -> Result<()> {
        let block = std::mem::take(&mut self.block);
        // Where blank lines were lost, the same names come round again and again.
        let again =
            block.iter().skip(1).position(|line| line.1 == block[0].1).map_or(0, |index| index + 1);
        let cycles = again > 1
            && block.len().is_multiple_of(again)
            && block.iter().zip(&block[again..]).all(|(a, b)| a.1 == b.1)
            && block[0].2.trim().len() >= 40;
        for lines in block.chunks(if cycles { again } else { block.len().max(1) }) {
            let mut repeats = HashMap::new();
            for &(number, name, letters) in lines {
                let repeat = *repeats.entry(name).and_modify(|count| *count += 1).or_insert(0);
                let row = *self.rows.entry((name, repeat)).or_insert(self.records.len());
                if row == self.records.len() {
                    records::add(&mut self.records, Record::titled(name))?;
                }
                let is_plain =
                    |c: char| c.is_alphanumeric() || c.is_whitespace() || "-.~".contains(c);
                if is_consensus(name) && !letters.chars().all(is_plain) {
                    self.summaries.insert(row);
                    continue;
                }
                self.records[row].extend(letters).map_err(|error| error.at_line(number))?;
            }
        }
        Ok(())
    }

    /// The number of columns in each row, up to the last block that was ended.
    pub(super) fn widths(&self) -> Vec<usize> {
        let rows = self.records.iter().enumerate().filter(|(row, _)| !self.summaries.contains(row));
        rows.map(|(_, record)| record.letters.len()).collect()
    }

    pub(super) fn finish(mut self, name: &str) -> Result<Vec<Record>> {
        self.end_block()?;
        if !self.summaries.is_empty() {
            note_consensus(name);
        }
        let rows = self.records.into_iter().enumerate();
        Ok(rows
            .filter(|(row, _)| !self.summaries.contains(row))
            .map(|(_, record)| record)
            .collect())
    }
}

/// Whether a name is one that Multalin, T-Coffee or MView gives to its summary of the columns.
pub(super) fn is_consensus(name: &str) -> bool {
    let stem = name.split('/').next().unwrap_or(name);
    stem.eq_ignore_ascii_case("consensus") || stem.eq_ignore_ascii_case("cons")
}

pub(super) fn note_consensus(name: &str) {
    log::info!("{name}: the consensus row is no sequence, and is left out");
}

/// Whether a line holds only the numbers of columns.
pub(super) fn is_ruler(line: &str) -> bool {
    !line.trim().is_empty()
        && line.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
}

/// A name for each row, never cut, and the width of the longest. These formats know a row by its
/// name alone, so one that repeats gets a number, and one that would pass for markup an underscore.
pub(super) fn unique_names(alignment: &Alignment) -> (Vec<String>, usize) {
    let telling = crate::Sequence::telling_names(alignment.rows());
    let given: HashSet<&str> = telling.iter().map(String::as_str).collect();
    let (mut used, mut last_numbers) = (HashSet::new(), HashMap::new());
    let mut names = Vec::new();
    for own in telling.iter().map(String::as_str) {
        let markup = own.starts_with('#')
            || own.starts_with("//")
            || own.ends_with(':')
            || own.starts_with("CLUSTAL");
        let base = match own {
            "" => "unnamed".to_owned(),
            _ if markup => format!("_{own}_"),
            _ => own.to_owned(),
        };
        let mut name = base.clone();
        while used.contains(&name) || (name != own && given.contains(name.as_str())) {
            let number =
                last_numbers.entry(base.clone()).and_modify(|number| *number += 1).or_insert(2);
            name = format!("{base}_{number}");
        }
        if name != own {
            log::warn!(
                "the row '{own}' is written as '{name}', since this format needs distinct, plain names"
            );
        }
        used.insert(name.clone());
        names.push(name);
    }
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    (names, width)
}

/// Appends a name, and spaces up to `width` characters.
pub(super) fn push_name(out: &mut String, name: &str, width: usize) {
    *out += name;
    out.extend(std::iter::repeat_n(' ', width - name.chars().count()));
}

//! SELEX, the alignments of HMMER 2: blocks under `#=` annotations, in which a space is a gap too.

use super::blocks::Blocks;
use super::records::Record;
use crate::Result;
use crate::formats::text::numbered_lines;
use crate::model::limits::{push, require_cells};

pub(in crate::formats) fn is_mark(line: &str, _text: &str) -> bool {
    let tag = line.strip_prefix("#=").and_then(|rest| rest.split_whitespace().next());
    matches!(tag, Some("RF" | "CS" | "SS" | "SA" | "MM" | "SQ" | "ID" | "AC" | "DE" | "AU"))
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    // Each line's number, name and letters, with a blank line after each block.
    let (mut filled, mut block) = (Vec::new(), Vec::new());
    for (number, line) in numbered_lines(text).chain([(0, "")]) {
        if line.trim().is_empty() {
            fill_gaps(&std::mem::take(&mut block), &mut filled)?;
            push(&mut filled, (number, String::new()))?;
        } else if !line.trim_start().starts_with(['#', '%']) && line.trim() != "//" {
            push(&mut block, (number, line.trim_end()))?;
        }
    }
    let mut blocks = Blocks::default();
    for (number, line) in &filled {
        blocks.add(*number, line)?;
    }
    blocks.finish(name)
}

/// The rows of a block span the same columns of the text, whatever stands in them.
fn fill_gaps(block: &[(usize, &str)], filled: &mut Vec<(usize, String)>) -> Result<()> {
    let name_end = |line: &str| {
        line.len() - line.trim_start().trim_start_matches(|c: char| !c.is_whitespace()).len()
    };
    let letters_start = |line: &str| line.len() - line[name_end(line)..].trim_start().len();
    let lines = || block.iter().map(|&(_, line)| line);
    let with_letters = || lines().filter(|line| name_end(line) < line.len());
    let start = with_letters().map(letters_start).min().unwrap_or(0);
    let end = with_letters().map(str::len).max().unwrap_or(0);
    let in_columns =
        lines().all(|line| name_end(line) < start && line.is_ascii() && !line.contains('\t'));
    let width = |line: &str| line.len() - letters_start(line);
    let is_even = with_letters().count() == block.len()
        && lines().all(|line| {
            width(line) == width(block[0].1) && !line[letters_start(line)..].contains(' ')
        });
    require_cells(block.len(), end)?;
    for &(number, line) in block {
        let spelled = if in_columns && !is_even {
            let letters = line.get(start..).unwrap_or("").replace(' ', "-");
            let rest = "-".repeat(end - start - letters.len());
            format!("{} {letters}{rest}", &line[..name_end(line)])
        } else {
            line.to_owned()
        };
        push(filled, (number, spelled))?;
    }
    Ok(())
}

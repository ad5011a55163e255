//! A raw sequence: letters with no title, perhaps in numbered blocks as databases show them.

use super::records::Record;
use super::signs;
use super::titled::{BLOCK, RowLines};
use crate::Result;
use crate::formats::matrix::is_matrix;
use crate::formats::paths::stem;
use crate::formats::text::numbered_lines;
use crate::model::residue_names::standard_letter;

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    // GenBank puts these around its letters.
    lines.filter(|(_, line)| !matches!(*line, "ORIGIN" | "//" | ""))
}

/// The words of a line that are not numbers.
fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    let line = line
        .strip_prefix('#')
        .map_or(line, |rest| rest.trim_start_matches(|c: char| c == '-' || c.is_ascii_digit()));
    line.split_whitespace().filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Any word can be spelled in residues, so this asks whether the text is laid out as a sequence is.
pub(in crate::formats) fn is_raw(text: &str) -> bool {
    let lines = content(text).map(|(_, line)| words(line));
    let all = || lines.clone().flatten();
    let uses = |test: fn(&u8) -> bool| all().any(|word| word.as_bytes().iter().any(test));
    let three_letter_names =
        all().nth(1).is_some() && all().all(|word| standard_letter(word).is_some());
    if !all().all(spells_residues)
        || !uses(u8::is_ascii_alphabetic)
        || three_letter_names
        || is_matrix(text)
    {
        return false;
    }
    let in_blocks = lines.clone().all(|line| line.rev().skip(1).all(|word| word.len() == BLOCK));
    let lengths =
        lines.clone().map(|line| line.map(str::len).sum::<usize>()).filter(|&length| length > 0);
    let evenly_wrapped =
        lengths.clone().zip(lengths.skip(1)).all(|(above, below)| above >= below.max(BLOCK));
    // Prose has lower case, and letters that proteins all but lack.
    let lower = uses(u8::is_ascii_lowercase);
    let rare = uses(|letter| b"BJOUZ".contains(&letter.to_ascii_uppercase()));
    if in_blocks { evenly_wrapped || !(lower && rare) } else { !lower && !rare }
}

/// Neither a name with a digit in it nor a capitalised word.
fn spells_residues(word: &str) -> bool {
    let core = word.trim_matches(|c: char| c.is_ascii_digit()).as_bytes();
    let capitalised = core.len() > 2
        && core[0].is_ascii_uppercase()
        && core[1..].iter().all(u8::is_ascii_lowercase);
    // The chains of a complex are long, unlike the parts of a label.
    let mut parts = core.split(|&byte| byte == b':');
    let allowed = |part: &[u8]| {
        (part.len() == core.len() || part.len() >= BLOCK)
            && part.iter().all(|byte| byte.is_ascii_alphabetic() || b"-.~*".contains(byte))
    };
    (core.len() == word.len() || core.len() >= BLOCK) && !capitalised && parts.all(allowed)
}

pub(in crate::formats) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut record = Record::titled(stem(name));
    let mut body = RowLines::default();
    for (number, line) in content(text) {
        body.add(Some(&mut record), number, line)?;
    }
    body.finish(name);
    signs::split_chains(vec![record], name)
}

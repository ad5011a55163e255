//! Letters with no title, perhaps in numbered blocks as databases show them.

use super::fasta::add_line;
use super::records::Record;
use crate::Result;
use crate::formats::input::numbered_lines;
use crate::model::residue_names::standard_letter;

/// The length of the blocks in which databases show a sequence.
const BLOCK: usize = 10;

fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = numbered_lines(text).map(|(number, line)| (number, line.trim()));
    // GenBank puts these around its letters.
    lines.filter(|(_, line)| !matches!(*line, "ORIGIN" | "//" | ""))
}

/// The words of a line that are not numbers.
fn words(line: &str) -> impl Iterator<Item = &str> + Clone {
    let line = line.strip_prefix('#').map_or(line, |rest| {
        rest.trim_start_matches(|c: char| c == '-' || c.is_ascii_digit())
    });
    line.split_whitespace()
        .filter(|word| !word.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Any word can be spelled in residues, so this asks whether the text is laid out as a sequence is.
pub(in crate::formats) fn is_bare(text: &str) -> bool {
    let lines = content(text).map(|(_, line)| words(line));
    let all = lines.clone().flatten();
    let spells_residues = |word: &str| {
        let core = word.trim_matches(|c: char| c.is_ascii_digit());
        let capitalised = matches!(core.as_bytes(), [b'A'..=b'Z', rest @ ..] if rest.len() > 1 && rest.iter().all(u8::is_ascii_lowercase));
        (core.len() == word.len() || core.len() >= BLOCK)
            && !capitalised
            && core
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || b"-.~*".contains(&byte))
    };
    let uses = |test: fn(&u8) -> bool| all.clone().any(|word| word.as_bytes().iter().any(test));
    let in_blocks = lines.clone().all(|line| {
        line.clone()
            .zip(line.skip(1))
            .all(|(word, _)| word.len() == BLOCK)
    });
    // Freely spaced letters must be unlike prose: capitals, and none of those that proteins lack.
    let unlike_prose = || !uses(|byte| byte.is_ascii_lowercase() || b"BJOUZ".contains(byte));
    let three_letter_names =
        all.clone().count() > 1 && all.clone().all(|word| standard_letter(word).is_some());
    all.clone().all(spells_residues)
        && uses(u8::is_ascii_alphabetic)
        && !three_letter_names
        && (in_blocks || unlike_prose())
}

pub(super) fn read(text: &str, name: &str) -> Result<Vec<Record>> {
    let mut record = Record::titled(crate::formats::stem(name));
    for (number, line) in content(text) {
        let rest = add_line(&mut record, line).map_err(|error| error.at_line(number))?;
        if rest.contains(char::is_alphabetic) {
            log::warn!("{name}, line {number}: ignoring the letters after the '*'");
            break;
        }
    }
    Ok(vec![record])
}

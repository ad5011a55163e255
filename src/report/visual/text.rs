//! Text from the user's files, made safe for each language that a report is written in.

use std::fmt::Write;
use std::path::Path;

use crate::Sequence;

pub(super) const GENERATOR: &str = concat!("SEQUOIA ", env!("CARGO_PKG_VERSION"));

/// A structure's title is its file's name, spaces and all.
pub(super) fn full_name(row: &Sequence) -> &str {
    if row.origin().is_some() { row.title() } else { row.name() }
}

/// What a row is called in a report: its name, cut short, or its place if it has none.
pub(super) fn row_name(index: usize, row: &Sequence) -> String {
    const LONGEST: usize = 32;
    match full_name(row) {
        "" => format!("row {}", index + 1),
        name if name.chars().count() <= LONGEST => name.to_owned(),
        name => name.chars().take(LONGEST - 1).chain(['…']).collect(),
    }
}

/// For the content or an attribute of an HTML or XML element.
pub(super) fn markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML cannot hold these, not even by number.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A Python string on one line of ASCII. It holds no semicolon and no quotation mark, since PyMOL
/// cuts a line into commands by those before Python sees it.
pub(super) fn python_string(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        let _ = match character {
            '\n' => literal.write_str("\\n"),
            ' '..='~' if !"\"'\\;".contains(character) => literal.write_char(character),
            '\0'..='\u{ff}' => write!(literal, "\\x{:02x}", u32::from(character)),
            _ => write!(literal, "\\U{:08x}", u32::from(character)),
        };
    }
    literal + "\""
}

/// A word of ASCII letters, digits and underscores, which means nothing special to any viewer.
pub(super) fn plain_word(text: &str, fallback: &str) -> String {
    let parts = text.split(|c: char| !c.is_ascii_alphanumeric());
    let mut word = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("_");
    word.truncate(40);
    if word.is_empty() { fallback.to_owned() } else { word }
}

/// Puts each value in the place of its `{{name}}`, in one pass, so that a value stays as it is
/// even if it holds such a mark. A mark with no value is left.
pub(super) fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let mut pieces = template.split("{{");
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for (name, rest) in pieces.filter_map(|piece| piece.split_once("}}")) {
        match values.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => filled.push_str(value),
            None => filled.extend(["{{", name, "}}"]),
        }
        filled.push_str(rest);
    }
    filled
}

/// JSON that cannot end the script element that holds it.
pub(super) fn script_json(json: &str) -> String {
    json.replace('<', "\\u003c")
}

/// What follows the last dot of a file's name, under a `.gz` too, in lower case.
pub(super) fn extension_of(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map(|(_, last)| last.to_owned())
}

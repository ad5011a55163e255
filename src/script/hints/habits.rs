//! The mends for habits from other languages and programs.

use crate::script::failure::Place;
use crate::script::suggestions::for_word;
use crate::script::syntax::{Commands, Dialect, FLOOR_DIVISION, is_floor_division, rhai_spelling};

/// For a line that does not parse, judged from the line itself.
pub(super) fn for_line(place: &Place, dialect: Dialect, commands: &Commands) -> Option<String> {
    let line = place.text.trim();
    let from_mark: String = place.text.chars().skip(place.column - 1).collect();
    let before_mark: String = place.text.chars().take(place.column - 1).collect();
    if is_floor_division(&from_mark) {
        return Some(FLOOR_DIVISION.to_owned());
    }
    if dialect == Dialect::Plain {
        if line.starts_with('#') && !line.starts_with("#{") {
            return Some("in a .rhai file a comment starts with //".to_owned());
        }
        if let Some(call) = rhai_spelling(line, commands) {
            let line = line.trim_end_matches(';');
            return Some(format!("a .rhai file is plain Rhai: write {call} or command({line:?});"));
        }
    }
    if let Some(fraction) = from_mark.strip_prefix('.') {
        let digits: String = fraction.chars().take_while(char::is_ascii_digit).collect();
        if !digits.is_empty() {
            return Some(format!("a number needs a digit before its point: write 0.{digits}"));
        }
    }
    let first_word =
        |text: &str| text.split(|c: char| !c.is_alphanumeric()).next().map(String::from);
    let hint = match first_word(&from_mark).as_deref() {
        Some(word @ ("and" | "or" | "not" | "var" | "null")) => return for_word(word),
        Some("else" | "catch") => "put it on the same line as the } before it",
        _ if line.contains("} elif") => return for_word("elif"),
        _ if line.ends_with(':') => "a block goes between { and }, as in `if x > 1 { ... }`",
        _ if line.contains("{ !") => {
            "a ! command takes the rest of its line, so put the } on the next"
        }
        _ if from_mark.starts_with('\'') => {
            "text goes between double quotes, as in \"my model.pdb\""
        }
        _ if from_mark.starts_with('"') && before_mark.ends_with('f') => {
            "values go into text between back quotes, as in `z is ${z}`"
        }
        _ if from_mark.starts_with(':') && before_mark.contains('{') => {
            "a map is written #{ a: 1 }"
        }
        _ if from_mark.starts_with(':') && before_mark.contains('[') => {
            "list.extract(1..3) takes part of an array, and text[1..3] part of a text"
        }
        _ if from_mark.starts_with("${") => {
            "${...} belongs in classic lines and in `back-quoted` text"
        }
        _ if from_mark.starts_with("++") => "Rhai writes x += 1",
        _ if line.starts_with("for (") => "a loop is written `for i in 0..10 { ... }`",
        _ if rhai_spelling(line, commands).is_some() && line.contains("${") => {
            "what is inside ${...} must be one Rhai expression"
        }
        _ => return first_word(line).and_then(|word| for_word(&word)),
    };
    Some(hint.to_owned())
}

//! Errors in the text of a script.

use rhai::{LexError, ParseError, ParseErrorType};

use crate::Error;
use crate::script::failure::{Place, ScriptError};
use crate::script::syntax::{Dialect, rhai_spelling};
use crate::script::unit::{Unit, locate};

/// Rhai notices a missing `;` at the next statement; the mend belongs where the last one ended.
fn end_of_previous_line(unit: &Unit, place: &Place) -> Option<Place> {
    if !place
        .text
        .chars()
        .take(place.column - 1)
        .all(char::is_whitespace)
    {
        return None;
    }
    let (mut end, mut start) = (None, 0);
    for line in unit
        .typed
        .split_inclusive('\n')
        .take(place.line - unit.first_line)
    {
        let code = line
            .split_once(" //")
            .map_or(line, |(code, _)| code)
            .trim_end();
        if !code.is_empty() && !code.trim_start().starts_with("//") {
            end = Some(start + code.len());
        }
        start += line.len();
    }
    end.map(|end| locate(&unit.origin, unit.first_line, &unit.typed, end..end))
}

/// The mend for habits from other languages, judged from the line itself.
fn habit(place: &Place, dialect: Dialect) -> Option<String> {
    let line = place.text.trim();
    let from_mark: String = place.text.chars().skip(place.column - 1).collect();
    let before_mark: String = place.text.chars().take(place.column - 1).collect();
    if dialect == Dialect::Plain {
        if line.starts_with('#') && !line.starts_with("#{") {
            return Some("in a .rhai file a comment starts with //".to_owned());
        }
        if let Some(call) = rhai_spelling(line) {
            let line = line.trim_end_matches(';');
            return Some(format!(
                "a .rhai file is plain Rhai: write {call} or command({line:?});"
            ));
        }
    }
    if let Some(fraction) = from_mark.strip_prefix('.') {
        let digits: String = fraction.chars().take_while(char::is_ascii_digit).collect();
        if !digits.is_empty() {
            return Some(format!(
                "a number needs a digit before its point: write 0.{digits}"
            ));
        }
    }
    let first_word = from_mark
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or("");
    let hint = match first_word {
        "and" | "or" | "not" => "Rhai writes `and` as &&, `or` as || and `not` as !",
        "var" => "a variable is declared with let, as in `let x = 1;`",
        _ if line.starts_with("elif") || line.contains("} elif") => "Rhai writes `else if`",
        _ if line.ends_with(':') => "a block goes between { and }, as in `if x > 1 { ... }`",
        _ if from_mark.starts_with('\'') => {
            "text goes between double quotes, as in \"my model.pdb\""
        }
        _ if from_mark.starts_with("${") => {
            "${...} belongs in classic lines and in `back-quoted` text"
        }
        _ if from_mark.starts_with("++") => "Rhai writes x += 1",
        _ if line.starts_with("for (") && before_mark.contains('(') => {
            "a loop is written `for i in 0..10 { ... }`"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}

pub(in crate::script) fn syntax_error(error: &ParseError, unit: &Unit) -> ScriptError {
    let mut place = unit.place(error.position());
    let mut mend = place.as_ref().and_then(|place| habit(place, unit.dialect));
    let cause = match error.err_type() {
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            if let Some(previous) = place
                .as_ref()
                .and_then(|place| end_of_previous_line(unit, place))
            {
                mend = Some(
                    habit(&previous, unit.dialect).unwrap_or("end this line with ;".to_owned()),
                );
                place = Some(previous);
            }
            "a `;` is missing: each Rhai statement ends with one".to_owned()
        }
        ParseErrorType::BadInput(LexError::MalformedEscapeSequence(_)) => {
            mend.get_or_insert("inside double quotes, write \\\\ or / for a backslash".to_owned());
            error.err_type().to_string()
        }
        other => other.to_string(),
    };
    let error = Error::new(cause);
    ScriptError::from(mend.into_iter().fold(error, Error::with_hint)).at(place)
}

//! Errors in the text of a script.

use rhai::{LexError, ParseError, ParseErrorType};

use super::habits::for_line;
use crate::Error;
use crate::script::failure::{Place, ScriptError};
use crate::script::syntax::{Commands, watched_operators};
use crate::script::unit::{Unit, locate};

/// Rhai notices a missing `;` at the next statement; the mend belongs where the last one ended.
fn end_of_previous_line(unit: &Unit, place: &Place) -> Option<Place> {
    if !place.text.chars().take(place.column - 1).all(char::is_whitespace) {
        return None;
    }
    let (mut end, mut start) = (None, 0);
    for line in unit.typed.split_inclusive('\n').take(place.line - unit.first_line) {
        let code = line.split_once(" //").map_or(line, |(code, _)| code).trim_end();
        if !code.is_empty() && !code.trim_start().starts_with("//") {
            end = Some(start + code.len());
        }
        start += line.len();
    }
    end.map(|end| locate(&unit.origin, unit.first_line, &unit.typed, end..end))
}

pub(in crate::script) fn syntax_error(
    error: &ParseError,
    unit: &Unit,
    commands: &Commands,
) -> ScriptError {
    let mut place = unit.place(error.position());
    let mut mend = place.as_ref().and_then(|place| for_line(place, unit.dialect, commands));
    let cause = match error.err_type() {
        ParseErrorType::MissingToken(token, _) if token == ";" => {
            if let Some(previous) =
                place.as_ref().and_then(|place| end_of_previous_line(unit, place))
            {
                mend = Some(
                    for_line(&previous, unit.dialect, commands)
                        .unwrap_or("end this line with ;".to_owned()),
                );
                place = Some(previous);
            }
            "a `;` is missing: each Rhai statement ends with one".to_owned()
        }
        ParseErrorType::BadInput(LexError::MalformedEscapeSequence(_)) => {
            mend.get_or_insert("inside double quotes, write \\\\ or / for a backslash".to_owned());
            error.err_type().to_string()
        }
        other => {
            let operators = watched_operators();
            operators.fold(other.to_string(), |text, (typed, ours, _)| text.replace(ours, typed))
        }
    };
    ScriptError::from(Error::new(cause).with_any_hint(mend)).at(place)
}

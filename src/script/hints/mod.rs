//! Turns Rhai's errors into ones that name the cause and, where it is known, the mend.

mod runtime;
mod syntax;

pub(super) use runtime::Explainer;
pub(super) use syntax::syntax_error;

use super::syntax::commands::COMMANDS;
use super::syntax::is_workspace_name;
use crate::{Error, Result};

pub(super) const QUOTE_HINT: &str = "a file name with a space needs quotes, as in \"my model.pdb\"";

/// The candidate that `word` is most likely a slip for, ignoring case.
pub(super) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = word.to_lowercase();
    if word.len() > 64 {
        return None;
    }
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let edits = strsim::damerau_levenshtein(&word, &candidate);
        if word.len() >= 3 && candidate.starts_with(&word) {
            edits.min(1)
        } else {
            edits
        }
    };
    let allowed = (word.len() / 3).min(2).max(usize::from(word.len() > 2));
    let scored = candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate));
    scored
        .filter(|(edits, _)| *edits <= allowed)
        .min_by_key(|(edits, _)| *edits)
        .map(|(_, it)| it)
}

fn command_words() -> impl Iterator<Item = &'static str> {
    COMMANDS
        .iter()
        .flat_map(|command| command.spellings())
        .filter(|word| word.len() > 1)
}

pub(super) fn unknown_command(word: &str) -> Error {
    let lower = word.to_lowercase();
    let hint = match lower.as_str() {
        name if is_workspace_name(name) => {
            format!("to set it, write SET {} VALUE", word.to_uppercase())
        }
        "copy" => "SET copies registers, as in SET SEQ1 ALIGN".to_owned(),
        "load" | "open" => "did you mean READ?".to_owned(),
        "save" => "did you mean WRITE?".to_owned(),
        "show" => "did you mean PRINT?".to_owned(),
        "var" => "a variable is declared with let, as in `let x = 1;`".to_owned(),
        "def" | "function" => {
            "a function is declared with fn, as in `fn twice(x) { 2 * x }`".to_owned()
        }
        "ls" | "cat" | "dir" | "rm" | "cp" | "mv" => {
            format!("write !{word} to run it in the system's shell")
        }
        _ => closest(word, command_words()).map_or("HELP lists the commands".to_owned(), |name| {
            format!("did you mean {name}?")
        }),
    };
    Error::new(format!("there is no command '{word}'")).with_hint(hint)
}

/// Catches `sequoia model.pdb`, whose first line would otherwise be an unknown command.
pub(super) fn refuse_data_as_script(text: &str) -> Result<()> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| text.trim_start().starts_with(mark));
    let (kind, register) = if starts(&[">", "CLUSTAL ", "# STOCKHOLM"]) {
        ("sequences", "SEQ1")
    } else if starts(&["HEADER    ", "ATOM  ", "REMARK ", "CRYST1", "MODEL "])
        || text.contains("\n_atom_site.")
    {
        ("a structure", "STRUCT1")
    } else {
        return Ok(());
    };
    Err(Error::new(format!("this file holds {kind}, not commands"))
        .with_hint(format!("READ {register} FILE reads it")))
}

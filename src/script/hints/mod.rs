//! Turns Rhai's errors into ones that name the cause and, where it is known, the mend.

mod habits;
mod runtime;
mod syntax;

pub(super) use runtime::Explainer;
pub(super) use syntax::syntax_error;

use super::modules::STANDARD_LIBRARY;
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
        if word.len() >= 3 && candidate.starts_with(&word) { edits.min(1) } else { edits }
    };
    let allowed = (word.len() / 3).min(2).max(usize::from(word.len() > 2));
    let scored = candidates.into_iter().map(|candidate| (distance(candidate), candidate));
    scored.filter(|(edits, _)| *edits <= allowed).min_by_key(|(edits, _)| *edits).map(|(_, it)| it)
}

fn command_words() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().flat_map(|command| command.spellings()).filter(|word| word.len() > 1)
}

pub(super) fn unknown_command(word: &str) -> Error {
    let hint = if is_workspace_name(&word.to_lowercase()) {
        format!("to set it, write SET {} VALUE", word.to_uppercase())
    } else if STANDARD_LIBRARY.iter().any(|(_, text)| text.contains(&format!("/// `{word}("))) {
        format!("it is a function: write {word}(a, b), with commas between the arguments")
    } else {
        let meant = || closest(word, command_words()).map(|name| format!("did you mean {name}?"));
        habits::for_word(word).or_else(meant).unwrap_or("HELP lists the commands".to_owned())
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

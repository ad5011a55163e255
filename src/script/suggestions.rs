//! What a word that we do not know may have been meant as.

pub(super) const QUOTE_HINT: &str = "a file name with a space needs quotes, as in \"my model.pdb\"";

/// The candidate that `word` is most likely a slip for, ignoring case.
pub(crate) fn closest<'a>(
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

/// The mend for a word that is a command, a constant or a function somewhere else.
pub(super) fn for_word(word: &str) -> Option<String> {
    let hint = match word.to_lowercase().as_str() {
        "ls" | "pwd" | "cat" | "dir" | "rm" | "cp" | "mv" | "mkdir" | "less" | "grep" => {
            return Some(format!("write !{word} to run it in the system's shell"));
        }
        "copy" => "SET copies registers, as in SET SEQ1 ALIGN",
        "open" => "did you mean READ?",
        "clear" => "Ctrl-L clears the screen",
        "undo" => "UNDO works at the shell's prompt; a script uses snapshot() and restore(saved)",
        "sequoia" => "leave out the prompt, SEQUOIA>",
        "var" => "a variable is declared with let, as in `let x = 1;`",
        "def" | "function" => "a function is declared with fn, as in `fn twice(x) { 2 * x }`",
        "elif" => "Rhai writes `else if`",
        "and" | "or" | "not" => "Rhai writes `and` as &&, `or` as || and `not` as !",
        "true" | "false" => "Rhai writes true and false in lower case",
        "none" | "null" => "Rhai writes nothing as ()",
        "str" => "to_string(x) gives text, and so does `${x}` between back quotes",
        "int" | "float" => "parse_int and parse_float read text; to_int and to_float convert",
        "append" => "list.push(x) adds to an array",
        "format" => "values go into text between back quotes, as in `z is ${fixed(z, 1)}`",
        "round" => "fixed(x, 2) gives a number with two decimals",
        "sorted" => "list.order() gives a sorted copy, and sorted_by(\"field\") one of maps",
        "strip" => "text.trim() takes the spaces off both ends",
        "range" => "write 0..3, or range(from, to, step)",
        _ => return None,
    };
    Some(hint.to_owned())
}

/// A hint that names the [`closest`] candidate.
pub(super) fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    closest(word, candidates).map(|meant| format!("did you mean {meant}?"))
}

//! `--check`.

use std::io::Write;
use std::path::Path;

use crate::{Host, formats};

/// Checks the text of `-e`, or else the file that `words` starts with, and gives the exit status.
/// Later words are the script's arguments, unless they are named as scripts are.
pub(super) fn run(host: &mut Host, eval: &[String], words: &[String], coloured: bool) -> u8 {
    let mistakes = match words.first().filter(|file| *file != "-") {
        _ if !eval.is_empty() => host.check(None, &eval.join("\n")),
        Some(first) => {
            let others =
                words[1..].iter().filter(|it| it.ends_with(".rhai") || it.ends_with(".inp"));
            let files = [first].into_iter().chain(others);
            files.flat_map(|file| host.check(Some(Path::new(file)), "")).collect()
        }
        None => match formats::read_text(Path::new(formats::STANDARD_INPUT)) {
            Ok(text) => host.check(None, &text),
            Err(error) => vec![error.into()],
        },
    };
    for mistake in &mistakes {
        let _ = writeln!(std::io::stderr(), "{}", mistake.render(coloured));
    }
    u8::from(!mistakes.is_empty())
}

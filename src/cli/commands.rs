//! The one-line commands, such as `sequoia overlay`. Each is a script in `stdlib/commands`.

use std::ffi::OsString;
use std::path::Path;

use clap_complete::Shell;

use crate::script::closest;
use crate::{Error, Host, formats};

#[derive(Clone, Copy)]
pub(super) struct OneLiner {
    pub(super) name: &'static str,
    pub(super) script: &'static str,
}

macro_rules! command {
    ($name:literal) => {
        OneLiner {
            name: $name,
            script: include_str!(concat!("../../stdlib/commands/", $name, ".rhai")),
        }
    };
}

#[rustfmt::skip]
const COMMANDS: &[OneLiner] = &[
    command!("overlay"),
    command!("align"),
    command!("convert"),
    command!("index"),
    command!("search"),
];

/// The program's flags that may also follow a command's name, by their ids.
const SHARED_FLAGS: [&str; 5] = ["quiet", "verbose", "threads", "color", "memory"];

impl OneLiner {
    /// The command that the first word names, unless there is a script to run by that name.
    pub(super) fn named(word: &str) -> Option<Self> {
        let is_hidden = || formats::could_be_script(Path::new(word));
        COMMANDS.iter().copied().find(|command| command.name == word && !is_hidden())
    }

    /// The comment that opens its script.
    fn summary(self) -> &'static str {
        self.script
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("// ")
            .trim_end_matches('.')
    }
}

/// Says so if the script that is about to run has the name of a command.
pub(super) fn note_if_hidden(file: &str) {
    if COMMANDS.iter().any(|command| command.name == file) {
        log::info!("running the file ./{file}, which hides the command sequoia {file}");
    }
}

/// The error for a first word that is no file, if it seems to have been meant as a command.
pub(super) fn misspelt(word: &str) -> Option<Error> {
    let hint = match closest(word, COMMANDS.iter().map(|command| command.name)) {
        _ if word.contains(['.', '/']) => return None,
        Some(meant) => format!("did you mean sequoia {meant}?"),
        None => "sequoia --help lists the commands".to_owned(),
    };
    let error = Error::new("there is no such file or command").in_file(word).with_hint(hint);
    (!Path::new(word).exists()).then_some(error)
}

/// The end of the program's `--help`.
pub(super) fn listing() -> String {
    let line = |command: &OneLiner| format!("  {:<9}{}\n", command.name, command.summary());
    format!(
        "Commands, in place of FILE; each has its own --help:\n{}\n\
         In the shell, HELP lists what a script can use.",
        COMMANDS.iter().map(line).collect::<String>()
    )
}

fn shared_flags(program: &clap::Command) -> impl Iterator<Item = &clap::Arg> {
    program.get_arguments().filter(|flag| SHARED_FLAGS.contains(&flag.get_id().as_str()))
}

/// How many words one of the shared flags takes up, if `word` starts one.
fn shared_length(program: &clap::Command, word: &str) -> Option<usize> {
    let (name, has_value) = word.split_once('=').map_or((word, false), |(name, _)| (name, true));
    let is_spelt = |flag: &&clap::Arg| match (name.strip_prefix("--"), name.strip_prefix('-')) {
        (Some(long), _) => flag.get_long() == Some(long),
        (_, Some(letters)) => {
            !letters.is_empty() && letters.chars().all(|it| Some(it) == flag.get_short())
        }
        _ => false,
    };
    let flag = shared_flags(program).find(is_spelt)?;
    Some(1 + usize::from(flag.get_action().takes_values() && !has_value))
}

/// The program's arguments, with the shared flags among the last `count` moved to the front.
pub(super) fn with_shared_flags_first(program: &clap::Command, count: usize) -> Vec<OsString> {
    let mut all: Vec<OsString> = std::env::args_os().collect();
    let mut at = all.len() - count;
    let mut front = 1;
    while let Some(word) = all.get(at).and_then(|word| word.to_str()).filter(|&word| word != "--") {
        let length = shared_length(program, word).filter(|length| at + length <= all.len());
        if let Some(length) = length {
            all[front..at + length].rotate_right(length);
            front += length;
        }
        at += length.unwrap_or(1);
    }
    all
}

/// Completions for the program, and for each command with its flags.
pub(super) fn completions(program: clap::Command, shell: Shell) -> String {
    let declared = |command: &OneLiner| {
        let parser = Host::new().flags_of(command.name, command.script)?;
        Some(parser.about(command.summary()).args(shared_flags(&program).cloned()))
    };
    let commands: Vec<clap::Command> = COMMANDS.iter().filter_map(declared).collect();
    let mut program = program.subcommands(commands).disable_help_subcommand(true);
    let mut bytes = Vec::new();
    clap_complete::generate(shell, &mut program, "sequoia", &mut bytes);
    let text = String::from_utf8_lossy(&bytes).into_owned();
    if shell != Shell::Zsh {
        return text;
    }
    // Clap's script awaits a command after FILE. Here it stands in place of FILE.
    text.replace("_files' \\\n\":: :_sequoia_commands\"", "{_sequoia_commands; _files}'")
        .replace("case $line[2] in", "case $line[2] in\n            (*[./]*) _files ;;")
        .replace("$line[2]", "$line[1]")
}

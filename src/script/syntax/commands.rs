//! What a classic command's declaration holds. The rewrite, HELP, completion and the reference
//! all read it.

use std::rc::Rc;

use super::is_workspace_name;
use crate::Error;
use crate::script::stdlib::STANDARD_LIBRARY;
use crate::script::suggestions::{did_you_mean, for_word};

/// What an argument is, which decides how it is passed and completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Register,
    /// A register, or MATRIX.
    Target,
    /// A variable, a register or MATRIX.
    Name,
    File,
    Number,
    /// A number, a switch or a register.
    Value,
    Topic,
    Word,
    /// All the remaining arguments, passed as one text.
    Selection,
    /// The rest of the line, untouched.
    Rest,
    /// Any number of words, passed as one array.
    Words,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Command {
    /// One word, or two where the second chooses a variant.
    pub(crate) name: &'static str,
    pub(crate) synonyms: &'static [&'static str],
    /// The Rhai function that the line calls: the one declared with it. A comment has none.
    pub(crate) function: &'static str,
    /// The arguments. Those that may be left out are in square brackets.
    pub(crate) usage: &'static str,
    pub(crate) roles: &'static [Role],
    /// What the line prints before it acts, when it has no arguments.
    pub(crate) announcement: &'static str,
    /// The Rhai function that tells the user of the result.
    pub(crate) shown_by: &'static str,
    pub(crate) help: &'static str,
    /// Lines that run in `scripts/data`.
    pub(crate) example: &'static str,
}

impl Command {
    /// A command with no arguments, whose line prints its result.
    pub(crate) const PLAIN: Self = Self {
        name: "",
        synonyms: &[],
        function: "",
        usage: "",
        roles: &[],
        announcement: "",
        shown_by: "__show",
        help: "",
        example: "",
    };

    pub(crate) fn spellings(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.name].into_iter().chain(self.synonyms.iter().copied())
    }

    pub(crate) fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.usage).trim_end().to_owned()
    }

    /// How many arguments it cannot do without.
    pub(super) fn required(&self) -> usize {
        self.usage.split_whitespace().take_while(|word| !word.starts_with('[')).count()
    }

    pub(crate) fn role(&self, index: usize) -> Option<Role> {
        self.roles.get(index).or(self.roles.last().filter(|&&last| last == Role::Words)).copied()
    }
}

/// All the commands, in alphabetical order. Copies share them.
#[derive(Clone, Default)]
pub(crate) struct Commands(Rc<[Command]>);

impl Commands {
    pub(in crate::script) fn new(mut commands: Vec<Command>) -> Self {
        commands.sort_by_key(|command| command.name);
        Self(commands.into())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Command> {
        self.0.iter()
    }

    /// The command that starts with this word or synonym, in any case.
    pub(crate) fn named(&self, word: &str) -> Option<&Command> {
        self.iter().find(|command| command.spellings().any(|it| it.eq_ignore_ascii_case(word)))
    }

    /// The names and synonyms that are more than one character.
    pub(crate) fn words(&self) -> impl Iterator<Item = &'static str> {
        self.iter().flat_map(Command::spellings).filter(|word| word.len() > 1)
    }

    /// The two-word commands that start with `first`, each with its second word.
    pub(crate) fn variants(
        &self,
        first: &Command,
    ) -> impl Iterator<Item = (&'static str, &Command)> {
        let name = first.name;
        self.iter().filter_map(move |other| {
            Some((other.name.strip_prefix(name)?.strip_prefix(' ')?, other))
        })
    }

    pub(crate) fn variant(&self, first: &Command, word: &str) -> Option<&Command> {
        self.variants(first).find(|(second, _)| second.eq_ignore_ascii_case(word)).map(|(_, it)| it)
    }

    /// The error for a word that stands where a command would.
    pub(in crate::script) fn unknown(&self, word: &str) -> Error {
        let hint = if is_workspace_name(&word.to_lowercase()) {
            format!("to set it, write SET {} VALUE", word.to_uppercase())
        } else if STANDARD_LIBRARY
            .iter()
            .any(|(_, text, _)| text.contains(&format!("/// `{word}(")))
        {
            format!("it is a function: write {word}(a, b), with commas between the arguments")
        } else {
            let meant = || did_you_mean(word, self.words());
            for_word(word).or_else(meant).unwrap_or("HELP lists the commands".to_owned())
        };
        Error::new(format!("there is no command '{word}'")).with_hint(hint)
    }
}

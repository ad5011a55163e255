//! What Tab offers: commands, their arguments, names, properties and files.

use std::collections::HashMap;

use rustyline::completion::Pair;

use crate::script::syntax::{Commands, KEYWORDS, Role, is_word_character, workspace_names};
use crate::workspace::{Register, expand_home};
use crate::{Host, Matrix};

/// The names that exist at this prompt.
pub(super) struct Vocabulary {
    pub(super) commands: Commands,
    /// Each `let` variable, newest first, with its type and, for a map, its keys.
    variables: Vec<(String, String, Vec<String>)>,
    functions: Vec<String>,
    topics: Vec<&'static str>,
    /// For each of our types, its properties and methods, each with the type that it gives.
    members: HashMap<&'static str, Vec<(String, &'static str)>>,
    returns: HashMap<&'static str, &'static str>,
}

fn offer(replacement: String) -> Pair {
    Pair { display: replacement.trim_end().to_owned(), replacement }
}

/// Classic words follow the case of what was typed, and end with a space.
fn classic_words<'a>(typed: &str, words: impl IntoIterator<Item = &'a str>) -> Vec<Pair> {
    let is_upper = typed.chars().any(char::is_uppercase);
    let matching =
        words.into_iter().filter(|word| word.to_lowercase().starts_with(&typed.to_lowercase()));
    matching
        .map(|word| offer(if is_upper { word.to_uppercase() } else { word.to_lowercase() } + " "))
        .collect()
}

/// Files whose names start with `typed`. With `quote`, a name that holds a space gets quotes.
fn files(typed: &str, quote: bool) -> Vec<Pair> {
    let (folder, start) = typed.split_at(typed.rfind('/').map_or(0, |at| at + 1));
    let listing = expand_home(if folder.is_empty() { "." } else { folder }).read_dir();
    let candidate = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok()?;
        let is_hidden = name.starts_with('.') && start.is_empty();
        if is_hidden || !name.starts_with(start) || name.contains(char::is_control) {
            return None;
        }
        let display = if entry.path().is_dir() { name + "/" } else { name };
        let mut replacement = format!("{folder}{display}");
        if quote && replacement.contains([' ', ';', '}']) {
            replacement =
                format!("\"{replacement}{}", if display.ends_with('/') { "" } else { "\"" });
        }
        Some(Pair { display, replacement })
    };
    listing.into_iter().flatten().flatten().filter_map(candidate).collect()
}

/// Where the text inside an unclosed double quote starts.
fn open_quote(line: &str) -> Option<usize> {
    line.rfind('"').filter(|_| line.matches('"').count() % 2 == 1).map(|at| at + 1)
}

fn trailing_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_character).len()..]
}

impl Vocabulary {
    pub(super) fn of(host: &Host) -> Self {
        let catalog = host.catalog();
        let members_of = |kind: &crate::script::manual::TypeEntry| {
            let properties = kind.properties.iter().map(|it| (it.name.to_owned(), it.kind));
            let methods =
                catalog.functions.iter().filter(|function| function.is_method_of(kind.name));
            (
                kind.name,
                properties
                    .chain(methods.map(|it| (format!("{}(", it.name), it.returns())))
                    .collect(),
            )
        };
        Self {
            commands: catalog.commands.clone(),
            variables: host.variables(),
            functions: host.function_names(),
            topics: catalog.topics().collect(),
            members: catalog.types.iter().map(members_of).collect(),
            returns: catalog.functions.iter().map(|it| (it.name, it.returns())).collect(),
        }
    }

    pub(super) fn declared(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|(name, ..)| name.as_str())
    }

    /// Where the completed word starts in `before`, the text up to the cursor, and the offers.
    pub(super) fn complete(&self, before: &str) -> (usize, Vec<Pair>) {
        let line = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        let (typed, mut offers) = match open_quote(line) {
            Some(start) => (&line[start..], self.in_string(&line[..start - 1], &line[start..])),
            None => self.classic(line).unwrap_or_else(|| self.rhai(line)),
        };
        offers.sort_by(|a, b| a.display.cmp(&b.display));
        offers.dedup_by(|a, b| a.display == b.display);
        (before.len() - typed.len(), offers)
    }

    fn in_string(&self, before: &str, typed: &str) -> Vec<Pair> {
        let function = before.strip_suffix('(').map(trailing_word);
        let names: Vec<&str> = match function {
            Some("read" | "set" | "get" | "show" | "weight" | "scan") => {
                workspace_names().collect()
            }
            Some("help") => self.topics.clone(),
            _ => return files(typed, false),
        };
        names
            .into_iter()
            .filter(|name| name.starts_with(typed))
            .map(|name| offer(format!("{name}\"")))
            .collect()
    }

    /// Completes an argument, if the line ends in a classic statement's arguments.
    fn classic<'a>(&self, line: &'a str) -> Option<(&'a str, Vec<Pair>)> {
        let boundary = |(at, mark): &(usize, &str)| *mark == ";" || !line[..*at].ends_with('$');
        let start = line.rmatch_indices([';', '{']).find(boundary).map_or(0, |(at, _)| at + 1);
        let statement = line[start..].trim_start();
        let head = if statement.starts_with(['@', '!', '?']) { 1 } else { statement.find(' ')? };
        let (word, rest) = statement.split_at(head);
        let in_expression = rest.rfind("${").is_some_and(|at| !rest[at..].contains('}'));
        let is_rhai = word == "let" || in_expression || rest.trim_start().starts_with(['=', '(']);
        let mut command = self
            .commands
            .named(word)
            .filter(|_| !is_rhai && !self.declared().any(|it| it == word))?;

        let typed = &rest[rest.rfind(' ').map_or(0, |at| at + 1)..];
        let mut done: Vec<&str> = rest[..rest.len() - typed.len()].split_whitespace().collect();
        let mut words: Vec<&str> = Vec::new();
        match done.first().and_then(|first| self.commands.variant(command, first)) {
            Some(variant) => (command, _) = (variant, done.remove(0)),
            None if done.is_empty() => {
                words.extend(self.commands.variants(command).map(|(second, _)| second))
            }
            None => {}
        }
        let registers = Register::ALL.map(Register::name);
        let follows = |name: &str| done.last().is_some_and(|last| last.eq_ignore_ascii_case(name));
        let role = command.role(done.len()).or(command
            .roles
            .first()
            .copied()
            .filter(|&it| it == Role::Rest));
        match role {
            Some(Role::File | Role::Value) if follows("matrix") => {
                words.extend(Matrix::BUILTIN_NAMES)
            }
            Some(Role::Value) if follows("echo") || follows("useangle") => {
                words.extend(["true", "false"])
            }
            Some(Role::Value) if registers.iter().any(|name| follows(name)) => {
                words.extend(registers)
            }
            Some(Role::Register) => words.extend(registers),
            Some(Role::Target) => words.extend(registers.into_iter().chain(["matrix"])),
            Some(Role::Name) => words.extend(workspace_names()),
            Some(Role::Topic) => {
                words.extend(self.topics.iter().filter(|it| it.len() > 1 && !it.contains(' ')))
            }
            _ => {}
        }
        let mut offers = classic_words(typed, words);
        if matches!(role, Some(Role::File | Role::Rest | Role::Words)) {
            offers.extend(files(typed, true));
        }
        Some((typed, offers))
    }

    /// The type of the expression that `text` ends with, as far as names and declarations tell.
    fn type_of(&self, text: &str) -> Option<&str> {
        if let Some(close) = text.chars().next_back().filter(|last| matches!(last, ')' | ']')) {
            let (open, mut depth) = (if close == ')' { '(' } else { '[' }, 0);
            let start = text.rfind(|c| {
                depth += i32::from(c == close) - i32::from(c == open);
                depth == 0
            })?;
            let name = trailing_word(&text[..start]);
            return match (close, name) {
                (')', _) => self.returns.get(name).copied(),
                (_, "pairs") => Some("Pair"),
                (_, "residues") => Some("Residue"),
                (_, "rows") => Some("Sequence"),
                _ => self
                    .type_of(&text[..start])
                    .map(|kind| if kind == "Alignment" { "Sequence" } else { kind }),
            };
        }
        let name = trailing_word(text);
        if let Some(owner) = text[..text.len() - name.len()].strip_suffix('.') {
            let members = self.members.get(self.type_of(owner)?)?;
            return members.iter().find(|(member, _)| member == name).map(|(_, kind)| *kind);
        }
        match (self.variables.iter().find(|(known, ..)| known == name), Register::named(name)) {
            (Some((_, kind, _)), _) => Some(kind),
            (_, Some(register)) => Some(register.type_name()),
            _ => (name == "matrix").then_some("Matrix"),
        }
    }

    fn rhai<'a>(&self, line: &'a str) -> (&'a str, Vec<Pair>) {
        let typed = &line[line.trim_end_matches(|c| is_word_character(c) || c == ':').len()..];
        let before = &line[..line.len() - typed.len()];
        let calls = || self.functions.iter().map(|name| format!("{name}("));
        let mut offers = Vec::new();
        let names: Vec<String> = if let Some(owner) =
            before.strip_suffix('.').filter(|it| !it.ends_with('.'))
        {
            let keys = self
                .variables
                .iter()
                .find(|(name, _, keys)| name == trailing_word(owner) && !keys.is_empty());
            match (self.type_of(owner).and_then(|kind| self.members.get(kind)), keys) {
                (Some(members), _) => members.iter().map(|(name, _)| name.clone()).collect(),
                (_, Some((.., keys))) => keys.clone(),
                _ => self
                    .members
                    .values()
                    .flatten()
                    .map(|(name, _)| name.clone())
                    .chain(calls())
                    .collect(),
            }
        } else {
            if before.trim_end().is_empty() || before.trim_end().ends_with(';') {
                let spellings = self.commands.words().chain(["UNDO"]);
                offers = classic_words(typed, spellings.filter(|word| !word.contains(' ')));
            }
            let plain = workspace_names().chain(["ARGS", "SCRIPT_DIR"]).chain(KEYWORDS);
            // At the start of a line the command stands for the register and function of its name.
            let is_offered =
                |name: &String| offers.iter().any(|it| it.display == name.trim_end_matches('('));
            let declared = self.declared().map(String::from);
            plain
                .map(String::from)
                .chain(declared)
                .chain(calls())
                .filter(|name| !is_offered(name))
                .collect()
        };
        if !typed.is_empty() || offers.is_empty() {
            offers.extend(names.into_iter().filter(|name| name.starts_with(typed)).map(offer));
        }
        (typed, offers)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offers(before: &str) -> Vec<String> {
        let mut host = Host::new();
        host.run("let optima = #{ depth: 1 };\nlet row = sequence(\"a\", \"MK\");\nfn twice(x) { 2 * x }").unwrap();
        let (start, offers) = Vocabulary::of(&host).complete(before);
        offers.iter().map(|offer| format!("{}{}", &before[..start], offer.replacement)).collect()
    }

    #[test]
    fn completes_what_fits_the_place() {
        for (before, only) in [
            ("equi", "equivalence "),
            ("SUPERP", "SUPERPOSE "),
            ("overlay a", "overlay auto "),
            ("set dc", "set dcutoff "),
            ("set seq1 al", "set seq1 align "),
            ("print id ov", "print id overlay "),
            ("read matrix gon", "read matrix gonnet "),
            ("read struct1 scripts/data/try", "read struct1 scripts/data/trypsin.pdb"),
            ("@scripts/data/test.i", "@scripts/data/test.inp"),
            ("sequences(\"scripts/data/proteases", "sequences(\"scripts/data/proteases.fa"),
            ("help conv", "help converge "),
            ("let f = step_d", "let f = step_dcutoff("),
            ("twi", "twice("),
            ("fit().ld", "fit().lddt"),
            ("fit().alignment[0].wei", "fit().alignment[0].weight"),
            ("struct1.sel", "struct1.select("),
            ("row.re", "row.residues"),
            ("optima.", "optima.depth"),
            ("set gpen ${optim", "set gpen ${optima"),
        ] {
            let found = offers(before);
            assert!(found.contains(&only.to_owned()) && found.len() <= 2, "{before}: {found:?}");
        }
    }
}

//! A function of the user's as it was typed, for HELP, hints, HISTORY and SAVE.

use std::ops::Range;

use super::syntax::{Commands, Dialect, Kind, Scanner, Token};

#[derive(Clone)]
pub(crate) struct UserFunction {
    /// With its module's alias, if it was imported.
    pub(crate) name: String,
    pub(super) parameters: Vec<String>,
    /// From its `///` comment to its closing brace.
    pub(super) text: String,
    /// Where that is in the text around it.
    pub(super) bytes: Range<usize>,
    pub(super) dialect: Dialect,
}

impl UserFunction {
    pub(crate) fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }

    /// The lines of its `///` comment.
    pub(super) fn comment(&self) -> impl Iterator<Item = &str> {
        let lines = self.text.lines().map_while(|line| line.trim_start().strip_prefix("///"));
        lines.map(|line| line.strip_prefix(' ').unwrap_or(line))
    }

    pub(super) fn is_replaced_by(&self, other: &Self) -> bool {
        self.name == other.name && self.parameters.len() == other.parameters.len()
    }

    /// The function whose `fn` is token number `at`.
    fn at(text: &str, tokens: &[Token], at: usize, dialect: Dialect) -> Option<Self> {
        let word = |token: &Token| &text[token.range.clone()];
        let bracket = |from: usize, opening: &str| {
            tokens.iter().enumerate().skip(from).find_map(|(index, token)| match token.kind {
                Kind::Open(Some(closer)) if word(token) == opening => Some((index, closer)),
                _ => None,
            })
        };
        let (open, close) = bracket(at, "(")?;
        let is_name = |token: &&Token| matches!(token.kind, Kind::Local | Kind::Global);
        let is_heading =
            |token: &&Token| word(token) == "private" || word(token).starts_with("///");
        let first = tokens[..at].iter().rev().take_while(is_heading).last().unwrap_or(&tokens[at]);
        let bytes = first.range.start..tokens[bracket(close, "{")?.1].range.end;
        Some(Self {
            name: word(&tokens[open - 1]).to_owned(),
            parameters: tokens[open..close]
                .iter()
                .filter(is_name)
                .map(|it| word(it).into())
                .collect(),
            text: text[bytes.clone()].to_owned(),
            bytes,
            dialect,
        })
    }

    /// Those that some text defines.
    pub(super) fn all_in(text: &str, dialect: Dialect, commands: &Commands) -> Vec<Self> {
        let mut scanner = Scanner::new((dialect == Dialect::Mixed).then(|| commands.clone()), []);
        scanner.feed(text);
        let (text, tokens) = (&format!("{text}\n"), scanner.tokens());
        let is_fn = |&at: &usize| {
            matches!(tokens[at].kind, Kind::Keyword) && &text[tokens[at].range.clone()] == "fn"
        };
        (0..tokens.len())
            .filter(is_fn)
            .filter_map(|at| Self::at(text, tokens, at, dialect))
            .collect()
    }
}

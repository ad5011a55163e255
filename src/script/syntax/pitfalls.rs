//! Mistakes that Rhai would pass over in silence, and that the text alone shows.

use std::ops::Range;

use super::code::Code;
use super::is_workspace_name;
use super::lexemes::leading_word;
use super::token::Kind;
use crate::Error;

/// The mistake, and the bytes at fault.
pub(crate) type Pitfall = (Error, Range<usize>);

impl Code<'_> {
    pub(super) fn pitfall(&self, index: usize) -> Option<Pitfall> {
        let (token, word) = (&self.entry.tokens[index], self.text(index));
        let error = match token.kind {
            Kind::Keyword if word == "in" => return self.backward_range(index),
            Kind::Declared if is_workspace_name(word) => Error::new(format!(
                "{word} exists already, and cannot be declared"
            ))
            .with_hint(format!("assign to it, as in `{word} = value;`, or use another name")),
            Kind::Global
                if !self.entry.yields_value
                    && token.starts_statement
                    && matches!(word, "align" | "overlay")
                    && matches!(self.text(self.after(index)), ";" | "") =>
            {
                Error::new(format!("`{word}` alone names the register, and does nothing"))
                    .with_hint(format!("a .rhai file is plain Rhai: write {word}();"))
            }
            _ => return None,
        };
        Some((error, token.range.clone()))
    }

    /// A habit from another language, which in Rhai means something else.
    pub(super) fn doubt(&self, index: usize) -> Option<(String, Range<usize>)> {
        let (token, word) = (&self.tokens()[index], self.text(index));
        let doubt = match token.kind {
            Kind::Symbol if word == "^" && self.text(index + 1) == "2" => {
                "^ is the exclusive or; a power is written x ** 2".to_owned()
            }
            Kind::Symbol if word == "=" => {
                let (links, end) = self.chain(self.after(index));
                let method = self.text(links.last().filter(|&&last| self.text(last) == "(")? - 1);
                let is_users = || {
                    (0..self.tokens().len())
                        .any(|at| [self.text(at), self.text(at + 1)] == ["fn", method])
                };
                let gives_nothing =
                    links.len() > 1 && ["push", "append", "insert", "clear"].contains(&method);
                (gives_nothing && self.text(end) == ";" && !is_users()).then(|| {
                    format!(
                        "{method} changes its value in place and gives (), which is assigned here"
                    )
                })?
            }
            Kind::Text if self.text(index.checked_sub(1)?) == "\"" => {
                let name = leading_word(word.split_once("${")?.1);
                let is_variable = |at: usize| {
                    matches!(self.tokens()[at].kind, Kind::Declared | Kind::Local)
                        && self.text(at) == name
                };
                // A shell's ${NAME}, and classic lines for `command`, are meant to stay as they are.
                let is_handed_on =
                    ["system", "command"].contains(&self.text(index.saturating_sub(3)));
                (!is_handed_on && (0..index).any(is_variable)).then(|| {
                    format!("${{{name}}} is filled in only between back quotes, not double ones")
                })?
            }
            _ => return None,
        };
        Some((doubt, token.range.clone()))
    }

    /// A loop over `10..4` or `range(10, 4, 2)`, written with plain numbers, which never runs.
    fn backward_range(&self, index: usize) -> Option<Pitfall> {
        let words: Vec<&str> = (1..10).map(|ahead| self.text(index + ahead)).collect();
        let (from, to, length) = match words[..] {
            [from, ".." | "..=", to, "{", ..] => (from, to, 3),
            ["range", "(", from, ",", to, ")", "{", ..] => (from, to, 6),
            ["range", "(", from, ",", to, ",", step, ")", "{"] if step.parse::<f64>().is_ok() => {
                (from, to, 8)
            }
            _ => return None,
        };
        let (start, end): (f64, f64) = (from.parse().ok()?, to.parse().ok()?);
        let tokens = &self.entry.tokens;
        let bytes = tokens[index + 1].range.start..tokens[index + length].range.end;
        let cause = format!("{} is empty: it counts upwards", &self.entry.text[bytes.clone()]);
        let hint = format!(
            "a negative step counts down, and the end is left out: range({start}, {}, -1) goes from \
             {from} to {to}; or list the values, as in [{from}, {to}]",
            end - 1.0
        );
        (start > end).then(|| (Error::new(cause).with_hint(hint), bytes))
    }
}

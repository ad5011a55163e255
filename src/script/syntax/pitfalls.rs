//! Mistakes that Rhai would pass over in silence, and that the text alone shows.

use std::ops::Range;

use super::code::Code;
use super::is_workspace_name;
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

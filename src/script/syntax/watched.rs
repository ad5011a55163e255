//! The places where Rhai may give a wrong value in silence, and what the rewrite puts there.

use super::code::Code;
use super::is_workspace_name;
use super::token::Kind;

/// The function that is called for a field that a text shows and a map lacks.
pub(crate) const MISSING: &str = "__missing";

/// Each comparison that we look at, with the operator that stands for it and its precedence.
pub(crate) const COMPARISONS: [(&str, &str, u8); 6] = [
    ("<", "__below", 130),
    ("<=", "__at_most", 130),
    (">", "__above", 130),
    (">=", "__at_least", 130),
    ("==", "__equals", 90),
    ("!=", "__differs", 90),
];

pub(crate) const ADDITION: (&str, &str, u8) = ("+", "__plus", 150);
pub(crate) const DIVISION: (&str, &str, u8) = ("/", "__over", 180);

pub(crate) fn watched_operators() -> impl Iterator<Item = (&'static str, &'static str, u8)> {
    COMPARISONS.into_iter().chain([ADDITION, DIVISION])
}

impl Code<'_> {
    /// Whether an operand of the operator at `index` is `ARGS[i]`, which is text.
    fn is_beside_argument(&self, index: usize) -> bool {
        let is_argument =
            |at: usize| [self.text(at), self.text(at + 1), self.text(at + 3)] == ["ARGS", "[", "]"];
        index.checked_sub(4).is_some_and(is_argument) || is_argument(index + 1)
    }

    /// Whether the operand that starts at `index` ends in a property, as `fit.length1` and
    /// `rows.len()` do.
    fn is_property(&self, index: usize) -> bool {
        let (links, _) = self.chain(index);
        links.last().is_some_and(|&last| self.text(last) == ".")
            || self.last_method(&links) == Some("len")
    }

    fn follows_property(&self, index: usize) -> bool {
        let ends_with = |words: &[&str]| {
            index.checked_sub(words.len()).is_some_and(|start| {
                (start..index).map(|at| self.text(at)).eq(words.iter().copied())
            })
        };
        (index >= 2 && self.text(index - 2) == ".") || ends_with(&[".", "len", "(", ")"])
    }

    /// Whether the token at `index` is a number, or starts a text that spells one.
    fn spells_number(&self, index: usize) -> bool {
        let quoted = self.text(index + 1).strip_suffix('"').filter(|_| self.text(index) == "\"");
        self.tokens().get(index).is_some_and(|token| matches!(token.kind, Kind::Number))
            || quoted.is_some_and(|text| text.parse::<f64>().is_ok())
    }

    /// Values of all kinds are rightly added and tested for equality, so those operators are
    /// looked at only where a number may meet a text; and division only where it may give a share.
    pub(super) fn watched_operator(&self, index: usize) -> Option<&'static str> {
        let (symbol, operator, _) = watched_operators().find(|it| it.0 == self.text(index))?;
        let is_watched = match symbol {
            "==" | "!=" => self.is_beside_argument(index) || self.spells_number(index + 1),
            "+" => {
                let follows_text = || matches!(self.tokens()[index - 1].kind, Kind::Text);
                self.is_beside_argument(index) && self.follows_value(index) && !follows_text()
            }
            "/" => self.follows_property(index) && self.is_property(index + 1),
            _ => true,
        };
        is_watched.then_some(operator)
    }

    fn ends_case(&self, index: usize) -> bool {
        ["=>", "|", "if"].contains(&self.text(index + 1))
    }

    /// The letter of a `switch` case such as `"M" =>`, of which the token at `index` is the end.
    /// A text's letters are characters, which would equal that case but never match it.
    pub(super) fn letter_of_case(&self, index: usize) -> Option<char> {
        let [letter, b'"'] = *self.text(index).as_bytes() else { return None };
        let opens_case = ["{", "}", ",", "|"].contains(&self.text(index.checked_sub(2)?));
        if !opens_case || !self.ends_case(index) || b"'\\".contains(&letter) {
            return None;
        }
        let mut cases = (0..index).rev().find_map(|at| match self.tokens()[at].kind {
            Kind::Open(Some(closer)) if closer > index => Some(at..closer),
            _ => None,
        })?;
        let character = format!("'{}'", char::from(letter));
        let is_own_case = |at| self.text(at) == character && self.ends_case(at);
        (!cases.any(is_own_case)).then_some(letter.into())
    }

    /// What follows the field in `${row.field}`, if the token at `closer` ends that: a missing field
    /// would show as nothing.
    pub(super) fn check_of_shown_field(&self, closer: usize) -> Option<String> {
        let is_link =
            |&at: &usize| self.text(at) == "." || matches!(self.tokens()[at].kind, Kind::Member);
        let name = (0..closer).rfind(|at| !is_link(at)).filter(|_| self.text(closer) == "}")?;
        let is_field = name + 2 < closer
            && self.text(closer - 2) == "."
            && self.text(name.checked_sub(1)?).ends_with("${")
            && matches!(self.tokens()[name].kind, Kind::Local | Kind::Global)
            && !is_workspace_name(self.text(name));
        is_field.then(|| {
            let owner: String = (name..closer - 2).map(|at| self.text(at)).collect();
            format!(" ?? {MISSING}(({owner}), \"{}\")}}", self.text(closer - 1))
        })
    }
}

//! Finding one's way among an entry's tokens.

use super::entries::Entry;
use super::token::{Kind, Token};

pub(super) struct Code<'a> {
    pub(super) entry: &'a Entry,
}

impl Code<'_> {
    pub(super) fn tokens(&self) -> &[Token] {
        &self.entry.tokens
    }

    /// Empty beyond the last token.
    pub(super) fn text(&self, index: usize) -> &str {
        self.tokens().get(index).map_or("", |token| &self.entry.text[token.range.clone()])
    }

    /// The index of the first token after `index` that is not a comment.
    pub(super) fn after(&self, index: usize) -> usize {
        let later = self.tokens().iter().skip(index + 1);
        index + 1 + later.take_while(|token| token.is_comment()).count()
    }

    /// Whether a value ends just before the token at `index`.
    pub(super) fn follows_value(&self, index: usize) -> bool {
        let before = (0..index).rfind(|&at| !self.tokens()[at].is_comment());
        before.is_some_and(|at| self.tokens()[at].kind.ends_value(self.text(at)))
    }

    /// The name of the method whose call ends a chain with these links.
    pub(super) fn last_method(&self, links: &[usize]) -> Option<&str> {
        let [.., dot, call] = *links else { return None };
        ([self.text(dot), self.text(call)] == [".", "("]).then(|| self.text(call - 1))
    }

    /// The dots and opening brackets of the properties, indices and calls that follow the name at
    /// `index`, and the token after them all.
    pub(super) fn chain(&self, index: usize) -> (Vec<usize>, usize) {
        let (mut links, mut at) = (Vec::new(), self.after(index));
        while let Some(token) = self.tokens().get(at) {
            let last = match (&token.kind, self.text(at)) {
                (Kind::Symbol, ".") => self.after(at),
                (Kind::Open(Some(closer)), "[" | "(") => *closer,
                _ => break,
            };
            links.push(at);
            at = self.after(last);
        }
        (links, at)
    }
}

//! Parameters and loop variables that cannot do what their writer expects, since each is a copy.

use std::ops::Range;

use super::code::Code;
use super::doubts::{Doubt, FILLING_METHODS};
use super::is_workspace_name;
use super::lexemes::{ASSIGNMENTS, is_word_character};
use super::token::Kind;

/// A `for`, a `fn` or a closure, as ranges of tokens.
struct Binding {
    head: Range<usize>,
    body: Range<usize>,
}

impl Code<'_> {
    /// The first token from `start` on, outside brackets, that is one of `ends` or closes a bracket.
    fn next_of(&self, ends: &[&str], start: usize) -> usize {
        let mut at = start;
        while let Some(token) = self.tokens().get(at) {
            at = 1 + match token.kind {
                Kind::Close => break,
                Kind::Symbol | Kind::Keyword | Kind::Open(_) if ends.contains(&self.text(at)) => {
                    break;
                }
                Kind::Open(Some(closer)) => closer,
                _ => at,
            };
        }
        at
    }

    fn binding(&self, index: usize) -> Option<Binding> {
        match (&self.tokens()[index].kind, self.text(index)) {
            (Kind::Keyword, "for" | "fn") => {
                let opener = self.next_of(&["{", ";"], index);
                let Kind::Open(Some(closer)) = self.tokens().get(opener)?.kind else { return None };
                let head = index..self.next_of(&["in", "{"], index);
                Some(Binding { head, body: opener + 1..closer })
            }
            (Kind::Symbol, "|") if !self.follows_value(index) => {
                let bar = self.next_of(&["|", ";"], index + 1);
                Some(Binding { head: index..bar, body: bar..self.next_of(&[",", ";"], bar) })
            }
            _ => None,
        }
    }

    /// Inside texts and classic lines too, which may be run.
    fn mentions(&self, index: usize, name: &str) -> bool {
        !self.tokens()[index].is_comment()
            && self.text(index).split(|c| !is_word_character(c)).any(|word| word == name)
    }

    /// Whether the token starts a statement that changes a part of its variable.
    fn changes_part(&self, index: usize) -> bool {
        let (links, end) = self.chain(index);
        let fills = self.last_method(&links).is_some_and(|it| FILLING_METHODS.contains(&it));
        let assigns = !links.is_empty() && ASSIGNMENTS.contains(&self.text(end));
        self.tokens()[index].starts_statement && (fills || assigns)
    }

    /// The change to `name` that nothing in `body` can read afterwards.
    fn lost_change(&self, name: &str, body: Range<usize>) -> Option<usize> {
        let last = body.clone().rfind(|&at| self.mentions(at, name))?;
        let change =
            (body.start..=last).rfind(|&at| self.text(at) == name && self.changes_part(at))?;
        let may_come_again =
            |at: usize| ["for", "while", "loop", "do", "|", "||"].contains(&self.text(at));
        let is_last = self.next_of(&[";"], change) > last;
        (is_last && !(body.start..change).any(may_come_again)).then_some(change)
    }

    /// The doubt about a name that the token at `index` starts to declare.
    pub(super) fn idle_name(&self, index: usize) -> Option<Doubt> {
        let Binding { head, body } = self.binding(index)?;
        let is_name = |at: &usize| matches!(self.tokens()[*at].kind, Kind::Local | Kind::Declared);
        head.filter(is_name).find_map(|at| {
            let name = self.text(at);
            let (doubt, at) =
                if is_workspace_name(name) && !body.clone().any(|at| self.mentions(at, name)) {
                    let doubt = format!(
                        "a parameter named {name} does not set the real {name}; call it x, and \
                         write {name} = x;"
                    );
                    (doubt, at)
                } else {
                    let mend = match self.text(index) {
                        "for" => "go through the indices, and change items[i]",
                        _ => "return it",
                    };
                    let doubt = format!("{name} is a copy, so this change is lost; {mend}");
                    (doubt, self.lost_change(name, body.clone())?)
                };
            Some((doubt, self.tokens()[at].range.clone()))
        })
    }
}

//! What is likely a mistake, but may be meant: mostly habits from other languages, which in Rhai
//! mean something else.

use std::ops::Range;

use super::code::Code;
use super::lexemes::{is_floor_division, leading_word};
use super::token::Kind;

/// What to tell, and the bytes in doubt.
pub(crate) type Doubt = (String, Range<usize>);

/// Methods that change their owner and give nothing.
pub(super) const FILLING_METHODS: [&str; 4] = ["push", "append", "insert", "clear"];

pub(crate) const FLOOR_DIVISION: &str = "// starts a comment; whole numbers are divided by /";

impl Code<'_> {
    pub(super) fn doubt(&self, index: usize) -> Option<Doubt> {
        let (token, word) = (&self.tokens()[index], self.text(index));
        let doubt = match token.kind {
            Kind::Symbol if word == "^" && self.text(index + 1) == "2" => {
                "^ is the exclusive or; a power is written x ** 2".to_owned()
            }
            Kind::Symbol if word == "-" && self.is_raised_with_its_sign(index) => {
                "Rhai takes -x ** 2 for (-x) ** 2; write -(x ** 2), or those brackets".to_owned()
            }
            Kind::Comment if self.seems_floor_division(index) => FLOOR_DIVISION.to_owned(),
            Kind::Symbol if word == "=" => self.assigned_nothing(index)?,
            Kind::Text if self.text(index.checked_sub(1)?) == "\"" => self.unfilled_text(index)?,
            _ => return self.idle_name(index),
        };
        Some((doubt, token.range.clone()))
    }

    fn is_raised_with_its_sign(&self, minus: usize) -> bool {
        let (_, end) = match self.tokens().get(minus + 1).map(|token| &token.kind) {
            Some(Kind::Open(Some(closer))) => self.chain(*closer),
            _ => self.chain(minus + 1),
        };
        let is_odd = self.text(end + 1).parse::<u32>().is_ok_and(|power| power % 2 == 1);
        self.text(end) == "**" && !self.follows_value(minus) && !is_odd
    }

    fn seems_floor_division(&self, comment: usize) -> bool {
        let is_on_same_line = || {
            let [before, own] = [comment - 1, comment].map(|at| &self.tokens()[at].range);
            !self.entry.text[before.end..own.start].contains('\n')
        };
        is_floor_division(self.text(comment))
            && self.follows_value(comment)
            && self.text(comment - 1) != "}"
            && is_on_same_line()
    }

    fn assigned_nothing(&self, equals: usize) -> Option<String> {
        let (links, end) = self.chain(self.after(equals));
        let method = self.last_method(&links).filter(|it| FILLING_METHODS.contains(it))?;
        let is_users = || {
            (0..self.tokens().len()).any(|at| [self.text(at), self.text(at + 1)] == ["fn", method])
        };
        (self.text(end) == ";" && !is_users()).then(|| {
            format!("{method} changes its value in place and gives (), which is assigned here")
        })
    }

    fn unfilled_text(&self, index: usize) -> Option<String> {
        let name = leading_word(self.text(index).split_once("${")?.1);
        let is_variable = |at: usize| {
            matches!(self.tokens()[at].kind, Kind::Declared | Kind::Local) && self.text(at) == name
        };
        // A classic line fills in its own, and a shell's ${HOME} is meant to stay.
        let is_handed_on = match self.text(index.saturating_sub(3)) {
            "command" => true,
            "system" => {
                let is_shells = |form: String| self.text(index).contains(&form);
                !name.contains(char::is_lowercase)
                    || [format!("for {name} "), format!("{name}=")].map(is_shells).contains(&true)
            }
            _ => false,
        };
        (!is_handed_on && (0..index).any(is_variable))
            .then(|| format!("${{{name}}} is filled in only between back quotes, not double ones"))
    }
}

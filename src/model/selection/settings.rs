//! The terms of a selection that choose among a file's models, not among atoms: `model=3`.

use super::parts::unreadable;
use crate::model::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Models {
    One(i32),
    All,
}

#[derive(Default)]
pub(super) struct Settings {
    pub(super) models: Option<Models>,
    pub(super) assembly: Option<String>,
}

impl Settings {
    /// The settings, and the text with spaces in place of each and of an `and` that joins it on.
    pub(super) fn take(text: &str) -> Result<(Self, String)> {
        let is_separator = |c: char| c == ',' || c.is_whitespace();
        let mut terms = Vec::new();
        let mut start = 0;
        for piece in text.split_inclusive(is_separator) {
            let term = piece.trim_end_matches(is_separator);
            terms.extend((!term.is_empty()).then_some(start..start + term.len()));
            start += piece.len();
        }
        let (mut settings, mut rest) = (Self::default(), text.to_owned());
        for (index, span) in terms.iter().enumerate() {
            let term = &text[span.clone()];
            if !settings.read(term).ok_or_else(|| unreadable(term))? {
                continue;
            }
            let neighbours = [index.checked_sub(1), Some(index + 1)];
            let mut neighbours = neighbours.iter().filter_map(|&other| terms.get(other?));
            let is = |span: &std::ops::Range<usize>, word: &str| {
                rest[span.clone()].eq_ignore_ascii_case(word)
            };
            if neighbours.clone().any(|span| is(span, "or")) {
                return Err(Error::new(format!("'{term}' cannot be joined on with 'or'"))
                    .with_hint("it holds for the whole selection; model=all takes every model"));
            }
            let joint = neighbours.find(|span| is(span, "and"));
            for span in [span].into_iter().chain(joint) {
                let comma_before = usize::from(rest[..span.start].ends_with(','));
                let comma_after =
                    usize::from(comma_before == 0 && rest[span.end..].starts_with(','));
                let span = span.start - comma_before..span.end + comma_after;
                rest.replace_range(span.clone(), &" ".repeat(span.len()));
            }
        }
        Ok((settings, rest))
    }

    /// Whether the term is a setting; `None` if it is a faulty or a repeated one.
    fn read(&mut self, term: &str) -> Option<bool> {
        let Some((key, value)) = term.split_once('=') else { return Some(false) };
        let is_first = match key.to_ascii_lowercase().as_str() {
            "model" => {
                let all = value.eq_ignore_ascii_case("all") || value == "*";
                let models = if all { Models::All } else { Models::One(value.parse().ok()?) };
                self.models.replace(models).is_none()
            }
            "assembly" if !value.is_empty() => self.assembly.replace(value.to_owned()).is_none(),
            "b" | "q" | "plddt" => return Some(false),
            key if key.bytes().all(|byte| byte.is_ascii_alphabetic()) && !key.is_empty() => false,
            _ => return Some(false),
        };
        is_first.then_some(true)
    }
}

//! What the line editor asks of us.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::completion::Vocabulary;
use super::highlight::highlight;
use crate::script::syntax::Scanner;

pub(super) struct Assistant {
    pub(super) vocabulary: Vocabulary,
    pub(super) coloured: bool,
}

impl Assistant {
    fn scan(&self, text: &str) -> Scanner {
        let mut scanner =
            Scanner::new(Some(self.vocabulary.commands.clone()), self.vocabulary.declared());
        scanner.feed(text);
        scanner
    }
}

impl Helper for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(self.vocabulary.complete(&text[..cursor]))
    }
}

impl Hinter for Assistant {
    type Hint = String;

    /// The rest of a line from the history. Without colour it would pass for typed text.
    fn hint(&self, text: &str, cursor: usize, context: &Context) -> Option<String> {
        let hint = HistoryHinter::new().hint(text, cursor, context);
        hint.filter(|hint| self.coloured && !hint.contains('\n'))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, text: &'l str, _: usize) -> Cow<'l, str> {
        highlight(text, self.scan(text).tokens()).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("\x1b[2m{hint}\x1b[0m").into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        let in_comment = text.trim_start().starts_with("/*") && !text.contains("*/");
        // Two empty lines give up on a bracket that was never closed, and get the error for it.
        let is_ready = text.ends_with("\n\n") || (!in_comment && self.scan(text).is_complete());
        Ok(if is_ready { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

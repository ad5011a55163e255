//! What the line editor asks of us.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter, HistoryHinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};

use super::completion::Vocabulary;
use super::continuation::{EnterKey, with_blank_prompts, without_prompts};
use super::highlight::highlight;
use super::signatures::Signatures;
use crate::script::syntax::Scanner;

pub(super) struct Assistant {
    pub(super) vocabulary: Vocabulary,
    pub(super) signatures: Signatures,
    pub(super) enter_key: EnterKey,
    pub(super) coloured: bool,
}

impl Assistant {
    fn scan(&self, text: &str) -> Scanner {
        let mut scanner =
            Scanner::new(Some(self.vocabulary.commands.clone()), self.vocabulary.declared());
        scanner.feed(&with_blank_prompts(text));
        scanner
    }

    fn is_unfinished(&self, edited: &str) -> bool {
        let text = without_prompts(edited);
        let in_comment = text.trim_start().starts_with("/*") && !text.contains("*/");
        let awaits_function = text.lines().all(|line| line.trim_start().starts_with("///"));
        // Two empty lines give up on a bracket that was never closed, and get the error for it.
        let gives_up = text.is_empty() || text.ends_with("\n\n");
        !gives_up && (in_comment || awaits_function || !self.scan(&text).is_complete())
    }
}

/// What is shown after the cursor.
pub(super) enum Suggestion {
    /// The rest of an earlier line, which Right accepts.
    FromHistory(String),
    Signature(String),
}

impl Hint for Suggestion {
    fn display(&self) -> &str {
        let (Self::FromHistory(text) | Self::Signature(text)) = self;
        text
    }

    fn completion(&self) -> Option<&str> {
        matches!(self, Self::FromHistory(_)).then(|| self.display())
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
        Ok(self.vocabulary.complete(&with_blank_prompts(&text[..cursor])))
    }
}

impl Hinter for Assistant {
    type Hint = Suggestion;

    fn hint(&self, text: &str, cursor: usize, context: &Context) -> Option<Suggestion> {
        self.enter_key.set_unfinished(self.is_unfinished(text));
        let signature = || {
            let hint = self.signatures.hint(text, self.scan(text).tokens());
            hint.filter(|_| cursor == text.len()).map(Suggestion::Signature)
        };
        // Without colour, a line from the history would pass for typed text.
        let recalled = || {
            let hint = HistoryHinter::new().hint(text, cursor, context);
            hint.filter(|hint| self.coloured && !hint.contains('\n')).map(Suggestion::FromHistory)
        };
        if text.ends_with('(') {
            signature().or_else(recalled)
        } else {
            recalled().or_else(signature)
        }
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
        let waits = self.is_unfinished(context.input());
        Ok(if waits { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

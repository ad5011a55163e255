//! Cuts mixed input into entries: the top-level statements that run, or fail, one at a time.

use std::collections::VecDeque;

use super::lexemes::{is_prose, leading_word};
use super::{Commands, Dialect, Kind, Scanner, Token};

/// Some whole lines that make a complete piece of code.
pub(crate) struct Entry {
    pub(crate) dialect: Dialect,
    /// The number of its first line in its file.
    pub(crate) first_line: usize,
    pub(crate) text: String,
    /// Whether the caller takes the value of its last expression.
    pub(crate) yields_value: bool,
    pub(super) tokens: Vec<Token>,
}

impl Entry {
    /// All of `text` as one entry of plain Rhai.
    pub(crate) fn plain(text: &str, declared: &[&str]) -> Self {
        let mut scanner = Scanner::new(None, declared.iter().copied());
        scanner.feed(text);
        let (text, tokens) = scanner.take();
        Self { dialect: Dialect::Plain, first_line: 1, text, yields_value: false, tokens }
    }

    /// The tokens that are not comments, each with its text.
    pub(super) fn code(&self) -> impl DoubleEndedIterator<Item = (&Token, &str)> {
        self.tokens
            .iter()
            .filter(|token| !token.is_comment())
            .map(|token| (token, &self.text[token.range.clone()]))
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.code().next().is_none()
    }

    pub(crate) fn has_classic(&self) -> bool {
        self.tokens.iter().any(|token| matches!(token.kind, Kind::Classic(_)))
    }

    pub(crate) fn defines_function(&self) -> bool {
        matches!(self.code().next(), Some((_, "fn" | "private")))
    }

    /// Whether it ends in an expression with no `;`, whose value someone may want to see.
    pub(crate) fn leaves_value(&self) -> bool {
        !matches!(self.code().next_back(), Some((_, ";")))
    }

    /// Whether its last statement is one call or a block, which may be there only for its effect.
    pub(crate) fn ends_with_action(&self) -> bool {
        let end = self.code().next_back().map(|(token, _)| token.range.end);
        let mut at = 0;
        let mut statement = 0;
        while let Some(token) = self.tokens.get(at) {
            if token.starts_statement && !token.is_comment() {
                statement = at;
            }
            at = if let Kind::Open(Some(closer)) = token.kind { closer } else { at } + 1;
        }
        match &self.tokens[statement..] {
            [Token { kind: Kind::Keyword, range, .. }, ..] => {
                !matches!(&self.text[range.clone()], "true" | "false")
            }
            [
                Token { kind: Kind::Member, .. },
                Token { kind: Kind::Open(Some(closer)), .. },
                ..,
            ] => Some(self.tokens[*closer].range.end) == end,
            _ => false,
        }
    }
}

const DOS_END_OF_FILE: char = '\x1a';

/// Gives more whole lines, or `None` at the end. With `false` it gives only what is there already.
type MoreLines<'a> = Box<dyn FnMut(bool) -> Option<String> + 'a>;

pub(crate) struct Entries<'a> {
    scanner: Scanner,
    waiting: VecDeque<String>,
    more: MoreLines<'a>,
    next_line: usize,
}

impl<'a> Entries<'a> {
    pub(crate) fn new(
        commands: &Commands,
        declared: &[String],
        more: impl FnMut(bool) -> Option<String> + 'a,
    ) -> Self {
        let scanner = Scanner::new(Some(commands.clone()), declared.iter().map(String::as_str));
        Self { scanner, waiting: VecDeque::new(), more: Box::new(more), next_line: 1 }
    }

    pub(crate) fn of_text(text: &str, commands: &Commands, declared: &[String]) -> Self {
        let mut text = Some(text.to_owned());
        Self::new(commands, declared, move |_| text.take())
    }

    fn peek(&mut self, index: usize, wait: bool) -> Option<&str> {
        while self.waiting.len() <= index {
            let lines = (self.more)(wait)?;
            self.waiting.extend(lines.lines().map(|line| line.replace(DOS_END_OF_FILE, "")));
        }
        Some(self.waiting[index].trim())
    }

    fn advance(&mut self) -> Option<String> {
        self.peek(0, true)?;
        self.next_line += 1;
        self.waiting.pop_front()
    }

    /// A line that starts with `/` is a comment by itself. `/*` reaches further only where a `*/`
    /// plainly answers it, so that an old file's `/* heading` hides no command.
    fn skip_block_comment(&mut self) {
        while self.peek(0, true).is_some_and(|line| line.starts_with("/*") && !line.contains("*/"))
        {
            let marked = |line: &str| line.contains("*/") || line.contains("/*");
            let mut end = 1;
            while self.peek(end, false).is_some_and(|line| !marked(line)) {
                end += 1;
            }
            if !self
                .peek(end, false)
                .is_some_and(|line| line.ends_with("*/") && !line.contains("/*"))
            {
                return;
            }
            (0..=end).for_each(|_| drop(self.advance()));
        }
    }

    /// Whether `line` may belong to the `///` comment of a function, which HELP shows.
    fn is_before_function(&mut self, line: &str) -> bool {
        let goes_on =
            |next: &str| next.starts_with("///") || matches!(leading_word(next), "fn" | "private");
        line.trim_start().starts_with("///") && self.peek(0, true).is_some_and(goes_on)
    }

    /// Whether the next line of code carries on a statement that is complete without it.
    fn is_carried_on(&mut self) -> bool {
        if !self.scanner.ends_with_value() {
            return false;
        }
        let after_block = self.scanner.may_take_clause();
        let wait = self.scanner.is_clause_likely();
        let is_filler =
            |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with('#');
        let mut index = 0;
        while self.peek(index, wait).is_some_and(is_filler) {
            index += 1;
        }
        let is_next = self.peek(index, wait).is_some_and(|line| {
            (after_block && matches!(leading_word(line), "else" | "catch" | "until"))
                || (wait && leading_word(line) == "while" && line.ends_with(';'))
                || [".", "?.", "&&", "||", "+"].iter().any(|symbol| line.starts_with(symbol))
        });
        is_next
            || ((!after_block || self.scanner.is_declaration()) && self.ends_after_operators(index))
    }

    /// Whether the lines from `index` on start with operators, up to one that ends the statement.
    /// Without that `;` they may be negative numbers, rules of dashes or an old file's `/` comments.
    fn ends_after_operators(&mut self, index: usize) -> bool {
        const MOST_LINES: usize = 100;

        for index in index..index + MOST_LINES {
            let Some(line) = self.peek(index, false) else { break };
            let code = line.split_once("//").map_or(line, |(code, _)| code).trim_end();
            let starts_well =
                code.starts_with(['+', '-', '*', '/', '%', '?', '=', '<', '>', '&', '|', '.']);
            let is_comment = code.starts_with("/*") || (code.starts_with('/') && is_prose(code));
            if is_comment || !(starts_well || code.starts_with("!=") || code.is_empty()) {
                break;
            }
            if code.ends_with(';') {
                return true;
            }
        }
        false
    }
}

impl Iterator for Entries<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        self.skip_block_comment();
        let first_line = self.next_line;
        let mut carried_on = false;
        while let Some(line) = self.advance() {
            let token_before = self.scanner.last_code_token();
            self.scanner.feed(&line);
            if self.scanner.last_code_token().is_none() && self.is_before_function(&line) {
                continue;
            }
            // The blank lines and comments before a clause were looked past already.
            if carried_on && self.scanner.last_code_token() == token_before {
                continue;
            }
            carried_on = self.scanner.is_complete() && self.is_carried_on();
            let ends = if self.scanner.is_complete() {
                !carried_on
            } else {
                self.peek(0, true).is_some()
                    && self.scanner.is_broken_off_by(self.waiting[0].trim())
            };
            if ends {
                break;
            }
        }
        let (text, tokens) = self.scanner.take();
        (!text.is_empty()).then_some(Entry {
            dialect: Dialect::Mixed,
            first_line,
            text,
            yields_value: true,
            tokens,
        })
    }
}

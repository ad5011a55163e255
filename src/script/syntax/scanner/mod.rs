//! Follows strings, comments, brackets and declarations through the text, a line at a time.
//!
//! That is enough to find the classic statements, to know whether the input is complete, and to
//! colour it. Whether the Rhai is right is left to Rhai.

mod locals;
mod statements;

use std::ops::Range;

use self::locals::Locals;
use super::classic::{Action, Classic};
use super::lexemes::{self, leading_word};
use super::{Commands, Kind, Token};
use crate::script::library_names::is_replaceable;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nest {
    /// `( )`, `[ ]`, or the `${ }` of a template.
    Expression,
    Map,
    /// `{ }`. Its value is `unused` where it is the body of a loop or of a top-level statement.
    Block {
        unused: bool,
    },
    Template,
    Quote,
    Raw(usize),
    Comment,
}

/// What the last tokens make of the next word.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Expecting {
    #[default]
    Anything,
    LetName,
    LoopNames,
    /// The parameters of `fn` or `catch`.
    Parameters,
    ClosureParameters,
}

/// The statement under way in the innermost block.
#[derive(Clone, Default)]
struct Statement {
    first_word: String,
    /// `if x` and its like have yet to open their block.
    awaits_block: bool,
}

pub(crate) struct Scanner {
    /// `None` where the text is plain Rhai.
    commands: Option<Commands>,
    text: String,
    tokens: Vec<Token>,
    /// The last token that is not a comment.
    last: Option<usize>,
    /// What is open, the token that opened it, and the statement that it interrupts.
    nests: Vec<(Nest, usize, Statement)>,
    statement: Statement,
    expecting: Expecting,
    locals: Locals,
}

impl Scanner {
    /// `declared` names the variables that exist already. With no `commands`, the text is plain Rhai.
    pub(crate) fn new<'a>(
        commands: Option<Commands>,
        declared: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let mut locals = Locals::default();
        declared.into_iter().for_each(|name| locals.declare(name, 0, false));
        Self {
            commands,
            text: String::new(),
            tokens: Vec::new(),
            last: None,
            nests: Vec::new(),
            statement: Statement::default(),
            expecting: Expecting::Anything,
            locals,
        }
    }

    /// Scans whole lines.
    pub(crate) fn feed(&mut self, lines: &str) {
        for line in lines.split('\n') {
            let start = self.text.len();
            self.text.extend([line, "\n"]);
            let mut at = 0;
            while at < line.len() {
                at += self.step(line, at, start);
            }
            if self.innermost() == Some(Nest::Quote) && !line.ends_with('\\') {
                // The line is wrong whatever follows, so its other brackets need not be waited for.
                while !self.holds_statements() {
                    self.leave();
                }
            }
        }
    }

    pub(crate) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Hands over the text and its tokens, and starts afresh with the same top-level variables.
    pub(super) fn take(&mut self) -> (String, Vec<Token>) {
        self.locals.end_entry();
        let locals = std::mem::take(&mut self.locals);
        let fresh = Self { locals, ..Self::new(self.commands.take(), []) };
        let done = std::mem::replace(self, fresh);
        (done.text, done.tokens)
    }

    /// Whether the text could run as it stands, rather than wait for another line.
    pub(crate) fn is_complete(&self) -> bool {
        // A rule of dashes, or `i++`, ends with an operator too, and nothing can mend either.
        let before_last = self.last.and_then(|last| self.tokens.get(last.checked_sub(1)?));
        let follows_operand = before_last.is_some_and(|token| !matches!(token.kind, Kind::Symbol));
        let dangling = match self.last_token() {
            Some((Kind::Symbol, "|" | "||")) => true,
            Some((Kind::Symbol, symbol)) => symbol != ";" && follows_operand,
            _ => false,
        };
        self.nests.is_empty() && !self.statement.awaits_block && !dangling
    }

    /// Whether `line` is a command with arguments that could only be an error if it were taken as
    /// more of the unfinished expression before it.
    pub(super) fn is_broken_off_by(&self, line: &str) -> bool {
        let in_expression =
            self.nests.iter().all(|(nest, ..)| matches!(nest, Nest::Expression | Nest::Map));
        let word = leading_word(line);
        let after = &line[word.len()..];
        in_expression
            && after.starts_with(' ')
            && after.trim_start().starts_with(char::is_alphanumeric)
            && leading_word(after.trim_start()) != "in"
            && word != "let"
            && self.read_classic(line, false).is_some_and(|it| it.is_known)
    }

    /// The index of the last token that is not a comment.
    pub(super) fn last_code_token(&self) -> Option<usize> {
        self.last
    }

    /// Whether the text ends with the block of an `if`, `try` or `do`.
    pub(super) fn is_clause_likely(&self) -> bool {
        self.may_take_clause() && matches!(self.statement.first_word.as_str(), "if" | "try" | "do")
    }

    /// Whether the statement under way is a `let` or a `const`, which a block does not end.
    pub(super) fn is_declaration(&self) -> bool {
        matches!(self.statement.first_word.as_str(), "let" | "const")
    }

    /// Whether the text ends with a block.
    pub(super) fn may_take_clause(&self) -> bool {
        matches!(self.last_token(), Some((Kind::Close, "}")))
    }

    /// Whether the text ends with an expression that no `;` has closed.
    pub(super) fn ends_with_value(&self) -> bool {
        self.last_token().is_some_and(|(kind, text)| kind.ends_value(text))
    }

    fn last_token(&self) -> Option<(&Kind, &str)> {
        let token = &self.tokens[self.last?];
        Some((&token.kind, &self.text[token.range.clone()]))
    }

    fn innermost(&self) -> Option<Nest> {
        self.nests.last().map(|(nest, ..)| *nest)
    }

    fn holds_statements(&self) -> bool {
        matches!(self.innermost(), None | Some(Nest::Block { .. }))
    }

    fn at_statement_start(&self) -> bool {
        let after_boundary = matches!(
            self.last_token(),
            None | Some(
                (Kind::Classic(_), _)
                    | (Kind::Symbol | Kind::Open(_) | Kind::Close, ";" | "{" | "}")
            )
        );
        after_boundary && self.holds_statements() && !self.statement.awaits_block
    }

    fn push(&mut self, kind: Kind, range: Range<usize>) -> usize {
        let (length, starts_statement) = (range.len(), self.at_statement_start());
        if !matches!(kind, Kind::Comment | Kind::ClassicComment) {
            self.last = Some(self.tokens.len());
        }
        self.tokens.push(Token { kind, range, starts_statement });
        length
    }

    /// Opens a nest with the token just pushed.
    fn enter(&mut self, nest: Nest) {
        let outer = std::mem::take(&mut self.statement);
        self.nests.push((nest, self.tokens.len() - 1, outer));
    }

    fn leave(&mut self) {
        let Some((_, opener, outer)) = self.nests.pop() else {
            return;
        };
        let closer = self.tokens.len() - 1;
        if let Kind::Open(partner) = &mut self.tokens[opener].kind {
            *partner = Some(closer);
        }
        self.statement = outer;
        self.locals.close_to(self.nests.len());
    }

    /// Scans one token at `at` in `line`, which lies at `offset` in the text. Returns its length.
    fn step(&mut self, line: &str, at: usize, offset: usize) -> usize {
        let (rest, start) = (&line[at..], offset + at);
        if let Some(nest @ (Nest::Template | Nest::Quote | Nest::Raw(_) | Nest::Comment)) =
            self.innermost()
        {
            return self.inside_text(nest, rest, start);
        }
        let spaces = rest.len() - rest.trim_start().len();
        if spaces > 0 {
            return spaces;
        }
        let starts_line = self.tokens.last().is_none_or(|token| token.range.end < offset);
        if self.commands.is_some()
            && let Some(length) = self.classic(rest, start, starts_line)
        {
            return length;
        }
        self.rhai(rest, start, start == 0)
    }

    fn inside_text(&mut self, nest: Nest, rest: &str, start: usize) -> usize {
        let after = |marker: &str| rest.find(marker).map(|at| at + marker.len());
        let (closes, opens) = match nest {
            Nest::Quote => (lexemes::quoted_length(rest, '"'), None),
            Nest::Raw(hashes) => (after(&format!("\"{}", "#".repeat(hashes))), None),
            _ => {
                let (close, open) = if nest == Nest::Comment { ("*/", "/*") } else { ("`", "${") };
                let mut tails = rest.char_indices().map(|(at, _)| (at, &rest[at..]));
                match tails.find(|(_, tail)| tail.starts_with(close) || tail.starts_with(open)) {
                    Some((at, tail)) if tail.starts_with(close) => (Some(at + close.len()), None),
                    found => (None, found.map(|(at, _)| at + open.len())),
                }
            }
        };
        let length = closes.or(opens).unwrap_or(rest.len());
        let kind = if nest == Nest::Comment { Kind::Comment } else { Kind::Text };
        self.push(kind, start..start + length);
        match (closes, opens, nest) {
            (Some(_), ..) => self.leave(),
            (_, Some(_), Nest::Comment) => self.enter(Nest::Comment),
            (_, Some(_), _) => self.enter(Nest::Expression),
            _ => {}
        }
        length
    }

    fn read_classic(&self, text: &str, in_block: bool) -> Option<Classic> {
        Classic::read(text, self.commands.as_ref()?, in_block, |word| self.locals.contains(word))
    }

    fn classic(&mut self, rest: &str, start: usize, starts_line: bool) -> Option<usize> {
        let at_start = self.at_statement_start();
        let divides = rest.starts_with('/') && self.is_declaration();
        let old_comment = starts_line && at_start && self.nests.is_empty() && !divides;
        let is_rhai_hash = rest.starts_with("#{") || lexemes::raw_string_hashes(rest).is_some();
        if (old_comment && rest.starts_with(['#', '[', '{', '/']))
            || (rest.starts_with('#') && !is_rhai_hash)
        {
            return Some(self.push(Kind::ClassicComment, start..start + rest.len()));
        }
        // A Rhai line that lacks its `;` need not spoil the classic line below it.
        let after_open_line = starts_line
            && self.holds_statements()
            && self.ends_with_value()
            && !self.statement.awaits_block;
        if !at_start && !after_open_line {
            return None;
        }
        let classic = self.read_classic(rest, !self.nests.is_empty())?;
        // In `if better { align } else { best }` the word is the register.
        let typed = rest[..classic.length].trim_end();
        let value_is_used = matches!(self.innermost(), Some(Nest::Block { unused: false }));
        if !starts_line && value_is_used && matches!(typed, "align" | "overlay") {
            return None;
        }
        // In `if dry { skip } else { save }` the word is the user's function, as a value.
        if value_is_used && self.locals.has_function(typed) && !is_replaceable(typed) {
            return None;
        }
        let range = start..start + classic.length;
        if matches!(classic.action, Action::Comment) {
            return Some(self.push(Kind::ClassicComment, range));
        }
        self.locals.end_expression(self.nests.len());
        Some(self.push(Kind::Classic(classic), range))
    }

    fn rhai(&mut self, rest: &str, start: usize, starts_text: bool) -> usize {
        let span = |length: usize| start..start + length;
        let (kind, length, nest) = if rest.starts_with("//") {
            (Kind::Comment, rest.len(), None)
        } else if starts_text && rest.starts_with("#!") {
            (Kind::ClassicComment, rest.len(), None)
        } else if rest.starts_with("/*") {
            (Kind::Comment, 2, Some(Nest::Comment))
        } else if rest.starts_with('"') {
            (Kind::Text, 1, Some(Nest::Quote))
        } else if rest.starts_with('`') {
            (Kind::Text, 1, Some(Nest::Template))
        } else if let Some(hashes) = lexemes::raw_string_hashes(rest) {
            (Kind::Text, hashes + 1, Some(Nest::Raw(hashes)))
        } else if let Some(quoted) = rest.strip_prefix('\'') {
            (Kind::Text, lexemes::quoted_length(quoted, '\'').map_or(rest.len(), |n| n + 1), None)
        } else if rest.starts_with(|c: char| c.is_ascii_digit()) {
            (Kind::Number, lexemes::number_length(rest), None)
        } else if rest.starts_with(lexemes::is_word_character) {
            let word = leading_word(rest);
            (self.word(word, rest[word.len()..].trim_start()), word.len(), None)
        } else {
            let length = lexemes::symbol_length(rest);
            self.symbol(&rest[..length], span(length));
            return length;
        };
        self.push(kind, span(length));
        if let Some(nest) = nest {
            self.enter(nest);
        }
        length
    }
}

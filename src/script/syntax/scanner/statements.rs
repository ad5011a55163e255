//! What Rhai's words and symbols do to the statement under way: declare names, open and close blocks.

use std::ops::Range;

use super::{Expecting, Nest, Scanner};
use crate::script::syntax::{KEYWORDS, Kind};

impl Scanner {
    pub(super) fn word(&mut self, word: &str, next: &str) -> Kind {
        let after_block = self.may_take_clause();
        let ends_do = after_block && self.statement.first_word == "do";
        let is_clause = ends_do || (after_block && matches!(word, "else" | "catch"));
        if self.at_statement_start() && !is_clause {
            word.clone_into(&mut self.statement.first_word);
        }
        if matches!(self.last_token(), Some((Kind::Symbol, "." | "?." | "::"))) {
            return Kind::Member;
        }
        if KEYWORDS.contains(&word) {
            self.expecting = match word {
                "let" | "const" => Expecting::LetName,
                "for" => Expecting::LoopNames,
                "fn" | "catch" => Expecting::Parameters,
                _ => Expecting::Anything,
            };
            let opens =
                ["if", "else", "for", "while", "loop", "do", "try", "catch", "fn", "switch"];
            self.statement.awaits_block |= opens.contains(&word) && !ends_do;
            return Kind::Keyword;
        }
        if matches!(self.last_token(), Some((Kind::Keyword, "fn"))) {
            self.locals.declare_function(word);
        }
        let is_key = self.innermost() == Some(Nest::Map) && next.starts_with(':');
        if next.starts_with('(') || next.starts_with("::") || is_key {
            return Kind::Member;
        }
        match self.expecting {
            Expecting::LetName => {
                self.expecting = Expecting::Anything;
                self.locals.declare(word, self.nests.len(), false);
                return Kind::Declared;
            }
            Expecting::LoopNames => {
                self.locals.declare_for_next_block(word);
                return Kind::Declared;
            }
            Expecting::Parameters => self.locals.declare_for_next_block(word),
            Expecting::ClosureParameters => self.locals.declare(word, self.nests.len(), true),
            Expecting::Anything if self.locals.contains(word) => {}
            Expecting::Anything => return Kind::Global,
        }
        Kind::Local
    }

    pub(super) fn symbol(&mut self, symbol: &str, range: Range<usize>) {
        match symbol {
            "(" | "[" | "?[" | "#{" => {
                self.push(Kind::Open(None), range);
                return self.enter(if symbol == "#{" { Nest::Map } else { Nest::Expression });
            }
            "{" => return self.open_block(range),
            ")" | "]" | "}" => {
                self.push(Kind::Close, range);
                return self.leave();
            }
            "|" if self.expecting == Expecting::ClosureParameters => {
                self.expecting = Expecting::Anything;
            }
            "|" if !self.ends_with_value() => self.expecting = Expecting::ClosureParameters,
            "," if self.expecting != Expecting::ClosureParameters => {
                self.locals.end_expression(self.nests.len());
            }
            ";" => {
                self.locals.end_expression(self.nests.len());
                (self.expecting, self.statement) = Default::default();
            }
            _ => {}
        }
        self.push(Kind::Symbol, range);
    }

    fn open_block(&mut self, range: Range<usize>) {
        let outer_unused = matches!(self.innermost(), None | Some(Nest::Block { unused: true }));
        let unused = match self.statement.first_word.as_str() {
            "for" | "while" | "loop" | "do" | "try" => true,
            "if" => outer_unused,
            _ => false,
        };
        self.push(Kind::Open(None), range);
        self.statement.awaits_block = false;
        self.expecting = Expecting::Anything;
        self.enter(Nest::Block { unused });
        self.locals.open_block(self.nests.len());
    }
}

//! Reads PyMOL's words, with PyMOL's precedence: `not`, `and`, `or`, then `within` and `around`,
//! and `byres` last.

use std::ops::Range;

use super::expression::{Expression, Field, Numbers, Quantity, Term};
use super::parts;
use super::words::{STARTS, SelectionToken, Word, error_at, meant_by, tokens};
use crate::model::{Error, Result};

/// How deep an expression may nest, which bounds the recursion over it.
const DEEPEST: usize = 64;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Distance,
    Or,
    And,
    Not,
}

/// `None` if the text holds none of the words. `typed` is the same text with its settings.
pub(super) fn parse(text: &str, typed: &str) -> Option<Result<Expression>> {
    let tokens = tokens(text);
    // Alone, these are far likelier to be chains than to be words that lack their comparison.
    let is_word = |token: &SelectionToken| !matches!(token.word, None | Some(Word::Quantity(_)));
    let lone_plddt = |token: &SelectionToken| token.word == Some(Word::Quantity(Quantity::Plddt));
    tokens.iter().any(|token| is_word(token) || lone_plddt(token)).then(|| {
        let mut parser = Parser { typed, tokens: &tokens, next: 0 };
        let expression = parser.expression(Binding::Loosest, 0)?;
        parser.peek().map_or(Ok(expression), |token| Err(parser.unexpected(token)))
    })
}

struct Parser<'a> {
    typed: &'a str,
    tokens: &'a [SelectionToken<'a>],
    next: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a SelectionToken<'a>> {
        self.tokens.get(self.next)
    }

    /// The token that was taken last.
    fn last(&self) -> &'a SelectionToken<'a> {
        &self.tokens[self.next.saturating_sub(1)]
    }

    fn error(&self, token: &SelectionToken, cause: &str) -> Error {
        error_at(self.typed, &token.span, cause)
    }

    /// Takes the next token if `read` can make of it what is `wanted` there.
    fn take<T>(
        &mut self,
        wanted: &str,
        read: impl Fn(&'a SelectionToken<'a>) -> Option<T>,
    ) -> Result<T> {
        let last = self.last();
        let Some(token) = self.peek() else {
            return Err(self.error(last, &format!("'{}' needs {wanted} after it", last.text)));
        };
        let cause = || format!("{wanted} is expected, not '{}'", token.text.escape_debug());
        let value = read(token).ok_or_else(|| self.error(token, &cause()))?;
        self.next += 1;
        Ok(value)
    }

    /// The error for a token that stands where an operator should.
    fn unexpected(&self, token: &SelectionToken) -> Error {
        if token.word == Some(Word::Close) {
            return self.error(token, "this ')' closes nothing");
        }
        let cause = format!("'and' or 'or' is expected, not '{}'", token.text.escape_debug());
        let meant = meant_by(token.text).filter(|_| token.word.is_none());
        let hint = "a list has no spaces, as in name N+CA+C or resi 10-20+57";
        self.error(token, &cause).with_hint(meant.unwrap_or(hint.to_owned()))
    }

    fn since(&self, start: usize) -> Range<usize> {
        start..self.last().span.end
    }

    /// An operand and the operators after it that bind more tightly than `floor`.
    fn expression(&mut self, floor: Binding, mut depth: usize) -> Result<Expression> {
        let mut left = self.operand(depth)?;
        while let Some(token) = self.peek() {
            let binding = match token.word {
                Some(Word::And) => Binding::And,
                Some(Word::Or) => Binding::Or,
                Some(Word::Within | Word::Around) => Binding::Distance,
                _ => break,
            };
            if binding <= floor {
                break;
            }
            depth += 1;
            self.require_room(token, depth)?;
            let start = left.span.start;
            let term = if binding == Binding::Distance {
                self.next += 1;
                self.by_distance(left, depth)?
            } else {
                let mut all = vec![left];
                while self.peek().is_some_and(|next| next.word == token.word) {
                    self.next += 1;
                    all.push(self.expression(binding, depth)?);
                }
                if binding == Binding::And { Term::And(all) } else { Term::Or(all) }
            };
            left = Expression { term, span: self.since(start) };
        }
        Ok(left)
    }

    fn require_room(&self, token: &SelectionToken, depth: usize) -> Result<()> {
        if depth > DEEPEST {
            return Err(self.error(token, &format!("terms nest more than {DEEPEST} deep")));
        }
        Ok(())
    }

    /// What follows `within` or `around`.
    fn by_distance(&mut self, left: Expression, depth: usize) -> Result<Term> {
        let is_around = self.last().word == Some(Word::Around);
        let distance = self.take("a distance", |token| number(token).filter(|&it| it >= 0.0))?;
        if is_around {
            return Ok(Term::Around(Box::new(left), distance));
        }
        self.take("'of'", |token| token.word.filter(|&word| word == Word::Of))?;
        Ok(Term::Within(Box::new([left, self.expression(Binding::Distance, depth)?]), distance))
    }

    fn operand(&mut self, depth: usize) -> Result<Expression> {
        let token = self.take("a term", Some)?;
        self.require_room(token, depth)?;
        let is_compared = matches!(self.peek().and_then(|it| it.word), Some(Word::Comparison(_)));
        let term = match token.word {
            Some(Word::Class(class)) => Term::Class(class),
            Some(Word::Field(field)) => Term::Named(field, self.names(field)?),
            Some(Word::Resi) => {
                Term::Numbered(self.list("a number or range such as 10-20+57", Numbers::parse)?)
            }
            Some(Word::Secondary) => Term::Secondary(self.list("H, S or L", states)?.concat()),
            // `B and name CA` means chain B.
            Some(Word::Quantity(quantity))
                if is_compared || !token.text.starts_with(['B', 'Q']) =>
            {
                let comparison = self.take("<, > or =", |token| match token.word {
                    Some(Word::Comparison(orderings)) => Some(orderings),
                    _ => None,
                })?;
                Term::Compared(quantity, comparison, self.take("a number", number)?)
            }
            Some(Word::Not) => Term::Not(Box::new(self.expression(Binding::Not, depth + 1)?)),
            Some(Word::ByResidue) => {
                Term::ByResidue(Box::new(self.expression(Binding::Loosest, depth + 1)?))
            }
            Some(Word::Open) => self.bracketed(token, depth)?,
            None | Some(Word::Quantity(_)) => self.short_form(token)?,
            Some(Word::Within | Word::Around) => {
                let cause = format!("'{}' needs a term before it", token.text);
                let hint = "as in polymer within 6 of organic, or organic around 6";
                return Err(self.error(token, &cause).with_hint(hint));
            }
            Some(_) => {
                let cause = format!("a term is expected, not '{}'", token.text);
                return Err(self.error(token, &cause).with_hint(STARTS));
            }
        };
        Ok(Expression { term, span: self.since(token.span.start) })
    }

    fn bracketed(&mut self, open: &SelectionToken, depth: usize) -> Result<Term> {
        let inner = self.expression(Binding::Loosest, depth + 1)?;
        match self.peek() {
            None => return Err(self.error(open, "this '(' is never closed")),
            Some(token) if token.word == Some(Word::Close) => self.next += 1,
            Some(token) => return Err(self.unexpected(token)),
        }
        Ok(inner.term)
    }

    /// A token that is no word names chains and ranges, unless it is used as a word would be.
    fn short_form(&self, token: &SelectionToken) -> Result<Term> {
        let takes_value = self.peek().is_some_and(|next| {
            !matches!(
                next.word,
                Some(Word::And | Word::Or | Word::Within | Word::Around | Word::Close)
            )
        });
        match parts::parse(token.text) {
            Ok(parts) if !takes_value && !parts.is_empty() => Ok(Term::Parts(parts)),
            _ => {
                let cause = format!("there is no word '{}'", token.text.escape_debug());
                let hint = meant_by(token.text).unwrap_or(STARTS.to_owned());
                Err(self.error(token, &cause).with_hint(hint))
            }
        }
    }

    /// Items joined by `+` or `,`.
    fn list<T>(&mut self, wanted: &str, item: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
        self.take(wanted, |token| token.text.split(['+', ',']).map(&item).collect())
    }

    fn names(&mut self, field: Field) -> Result<Vec<String>> {
        self.take("a name", |token| {
            let is_symbol = token.text.starts_with(|letter| "()<>=!&|".contains(letter));
            let is_operator = ["and", "or"].contains(&token.text);
            // Force fields have ions such as `Na+`.
            let (list, charge) = token.text.split_at(token.text.trim_end_matches('+').len());
            let mut names: Vec<String> = list.split(['+', ',']).map(str::to_owned).collect();
            *names.last_mut()? += charge;
            let is_whole = !is_symbol && !is_operator && !names.contains(&String::new());
            let is_blank = |name: &str| {
                ["''", "\"\""].contains(&name) || (name == "_" && field == Field::Chain)
            };
            names.iter_mut().filter(|name| is_blank(name)).for_each(String::clear);
            is_whole.then_some(names)
        })
    }
}

fn number(token: &SelectionToken) -> Option<f64> {
    token.text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The DSSP letters that a letter of `ss` stands for.
fn states(letter: &str) -> Option<Vec<u8>> {
    Some(Vec::from(match letter.to_ascii_uppercase().as_str() {
        "H" => "HGI",
        "S" | "E" => "EB",
        "L" | "C" | "''" | "\"\"" => "TSP-",
        one @ ("G" | "I" | "B" | "T" | "P") => one,
        _ => return None,
    }))
}

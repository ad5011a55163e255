//! Turns an entry into the Rhai that runs, with the same line numbers and a map of the columns.
//!
//! Besides the classic statements, assignments to registers and variables are rewritten: `gpen = x`
//! becomes `gpen__assigned.value = x`. A property's setter checks the value at once, on the right
//! line and inside the user's `try`, which a variable resolver alone cannot do.

use std::ops::Range;

use super::classic::{Action, Classic};
use super::entries::Entry;
use super::is_workspace_name;
use super::lexemes::ASSIGNMENTS;
use super::token::Kind;
use crate::Error;
use crate::workspace::Register;

/// Ends the name through which a register or variable is assigned.
pub(crate) const ASSIGNED: &str = "__assigned";

/// Ends the name of a parameter that hides a register or variable.
pub(crate) const LOCAL: &str = "__local";

pub(crate) struct Rewritten {
    pub(crate) rhai: String,
    /// Each replaced stretch: its bytes in the Rhai and in the typed text.
    edits: Vec<(Range<usize>, Range<usize>)>,
}

impl Rewritten {
    /// The typed bytes that a byte of the Rhai came from: a whole statement if it was classic.
    pub(crate) fn origin(&self, offset: usize) -> Range<usize> {
        let before = self.edits.partition_point(|(made, _)| made.start <= offset);
        let place = match before.checked_sub(1).map(|index| &self.edits[index]) {
            Some((made, typed)) if offset < made.end => return typed.clone(),
            Some((made, typed)) => typed.end + (offset - made.end),
            None => offset,
        };
        place..place
    }
}

/// A mistake that Rhai would pass over in silence, and the bytes at fault.
pub(crate) type Pitfall = (Error, Range<usize>);

struct Code<'a> {
    entry: &'a Entry,
}

impl Code<'_> {
    fn text(&self, index: usize) -> &str {
        self.entry.tokens.get(index).map_or("", |token| &self.entry.text[token.range.clone()])
    }

    /// The index of the first token after `index` that is not a comment.
    fn after(&self, index: usize) -> usize {
        let later = self.entry.tokens.iter().skip(index + 1);
        index + 1 + later.take_while(|token| token.is_comment()).count()
    }

    /// Whether the name at `index` is changed: assigned to, itself or through its indices and
    /// properties, or handed to a method such as `seq1[0].title.trim();`.
    fn is_changed(&self, index: usize) -> bool {
        let mut at = self.after(index);
        let mut ends_in_call = false;
        while let Some(token) = self.entry.tokens.get(at) {
            at = match (&token.kind, self.text(at)) {
                (Kind::Symbol, ".") => self.after(self.after(at)),
                (Kind::Open(Some(closer)), bracket @ ("[" | "(")) => {
                    ends_in_call = bracket == "(";
                    self.after(*closer)
                }
                _ => break,
            };
        }
        let is_statement = self.entry.tokens[index].starts_statement && self.text(at) == ";";
        let holds_rows = Register::named(self.text(index)).is_some_and(|it| !it.holds_structure());
        ASSIGNMENTS.contains(&self.text(at)) || (holds_rows && is_statement && ends_in_call)
    }

    fn is_eval(&self, index: usize) -> bool {
        self.text(index) == "eval" && self.text(index + 1) == "("
    }

    fn pitfall(&self, index: usize) -> Option<Pitfall> {
        let (token, word) = (&self.entry.tokens[index], self.text(index));
        let error = match token.kind {
            Kind::Keyword if word == "in" => return self.backward_range(index),
            Kind::Declared if is_workspace_name(word) => Error::new(format!(
                "{word} exists already, and cannot be declared"
            ))
            .with_hint(format!("assign to it, as in `{word} = value;`, or use another name")),
            Kind::Global
                if !self.entry.yields_value
                    && token.starts_statement
                    && matches!(word, "align" | "overlay")
                    && matches!(self.text(self.after(index)), ";" | "") =>
            {
                Error::new(format!("`{word}` alone names the register, and does nothing"))
                    .with_hint(format!("a .rhai file is plain Rhai: write {word}();"))
            }
            _ => return None,
        };
        Some((error, token.range.clone()))
    }

    /// A loop over `10..4` or `range(10, 4, 2)`, written with plain numbers, which never runs.
    fn backward_range(&self, index: usize) -> Option<Pitfall> {
        let words: Vec<&str> = (1..10).map(|ahead| self.text(index + ahead)).collect();
        let (from, to, length) = match words[..] {
            [from, ".." | "..=", to, "{", ..] => (from, to, 3),
            ["range", "(", from, ",", to, ")", "{", ..] => (from, to, 6),
            ["range", "(", from, ",", to, ",", step, ")", "{"] if step.parse::<f64>().is_ok() => {
                (from, to, 8)
            }
            _ => return None,
        };
        let (start, end): (f64, f64) = (from.parse().ok()?, to.parse().ok()?);
        let tokens = &self.entry.tokens;
        let bytes = tokens[index + 1].range.start..tokens[index + length].range.end;
        let cause = format!("{} is empty: it counts upwards", &self.entry.text[bytes.clone()]);
        let hint = format!(
            "a negative step counts down, and the end is left out: range({start}, {}, -1) goes from \
             {from} to {to}; or list the values, as in [{from}, {to}]",
            end - 1.0
        );
        (start > end).then(|| (Error::new(cause).with_hint(hint), bytes))
    }

    fn replacement(&self, index: usize) -> Option<String> {
        let (token, typed) = (&self.entry.tokens[index], self.text(index));
        match &token.kind {
            Kind::ClassicComment => Some(String::new()),
            Kind::Classic(classic) => {
                // The `;` also ends a Rhai line above that lacks its own.
                Some(format!(";{}", among_parameters(classic).rhai(typed)))
            }
            Kind::Local if is_workspace_name(typed) => Some(format!("{typed}{LOCAL}")),
            Kind::Global if is_workspace_name(typed) && self.is_changed(index) => {
                Some(format!("{typed}{ASSIGNED}.value"))
            }
            // The text given to `eval` needs the same rewriting, when it comes.
            Kind::Member if self.is_eval(index) => Some("eval(__rewritten".to_owned()),
            _ => None,
        }
    }
}

/// `${gpen}` must mean the parameter of that name, as it does in the Rhai around it.
fn among_parameters(classic: &Classic) -> Action {
    let mut action = classic.action.clone();
    if let Action::Call { rhai, .. } = &mut action
        && !classic.hidden.is_empty()
    {
        match rewrite(&Entry::plain(rhai, &classic.hidden)) {
            Ok(renamed) => renamed.rhai.trim_end().clone_into(rhai),
            Err((error, _)) => return Action::Mistake(error),
        }
    }
    action
}

pub(crate) fn rewrite(entry: &Entry) -> Result<Rewritten, Pitfall> {
    let code = Code { entry };
    let (mut rhai, mut edits, mut copied) = (String::new(), Vec::new(), 0);
    let mut eval_ends = Vec::new();
    for (index, token) in entry.tokens.iter().enumerate() {
        if let Some(pitfall) = code.pitfall(index) {
            return Err(pitfall);
        }
        if let Kind::Open(Some(closer)) = token.kind
            && index.checked_sub(1).is_some_and(|name| code.is_eval(name))
        {
            eval_ends.push(closer);
        }
        let eval_end = eval_ends.pop_if(|closer| *closer == index).map(|_| "))".to_owned());
        if let Some(replacement) = eval_end.or_else(|| code.replacement(index)) {
            rhai += &entry.text[copied..token.range.start];
            edits.push((rhai.len()..rhai.len() + replacement.len(), token.range.clone()));
            rhai += &replacement;
            copied = token.range.end;
        }
    }
    rhai += &entry.text[copied..];
    Ok(Rewritten { rhai, edits })
}

//! Turns an entry into the Rhai that runs, with the same line numbers and a map of the columns.
//!
//! Besides the classic statements, assignments to registers and variables are rewritten: `gpen = x`
//! becomes `gpen__assigned.value = x`. A property's setter checks the value at once, on the right
//! line and inside the user's `try`, which a variable resolver alone cannot do.
//!
//! `a > b` becomes `a __above b`, since Rhai's own operators cannot be replaced without slowing all
//! arithmetic. `s.residues[i]` becomes `s["residues"][i]`, which is the same for a map, and for our
//! types builds no array.

use std::ops::Range;

use super::classic::{Action, Classic};
use super::code::Code;
use super::doubts::Doubt;
use super::entries::Entry;
use super::is_workspace_name;
use super::lexemes::ASSIGNMENTS;
use super::pitfalls::Pitfall;
use super::token::Kind;
use crate::script::library_names::LIBRARY;
use crate::workspace::Register;

/// Ends the name through which a register or variable is assigned.
pub(crate) const ASSIGNED: &str = "__assigned";

/// Ends the name of a parameter that hides a register or variable.
pub(crate) const LOCAL: &str = "__local";

pub(crate) struct Rewritten {
    pub(crate) rhai: String,
    /// Each replaced stretch: its bytes in the Rhai and in the typed text.
    edits: Vec<(Range<usize>, Range<usize>)>,
    pub(crate) doubts: Vec<Doubt>,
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

/// The names that are rewritten besides those of the workspace.
#[derive(Clone, Copy, Default)]
pub(crate) struct Names<'a> {
    /// The properties whose items can be had one at a time.
    pub(crate) lists: &'a [&'static str],
    /// The functions to call, and to define, by their second names.
    pub(crate) protected: &'a [&'static str],
}

/// Methods that take a function and leave their owner as it is.
pub(crate) const READING_METHODS: [&str; 16] = [
    "all",
    "filter",
    "find",
    "find_map",
    "index_of",
    "keys",
    "map",
    "order",
    "order_by",
    "parallel_map",
    "reduce",
    "reduce_rev",
    "some",
    "sorted_by",
    "top",
    "zip",
];

impl Code<'_> {
    /// Whether the name at `index` is changed: assigned to, itself or through its indices and
    /// properties, or handed to a method such as `seq1[0].title.trim();`.
    fn is_changed(&self, index: usize) -> bool {
        let (links, end) = self.chain(index);
        let last_bracket = links.iter().map(|&link| self.text(link)).rfind(|&link| link != ".");
        let ends_in_call = last_bracket == Some("(");
        let is_statement = self.tokens()[index].starts_statement && self.text(end) == ";";
        let holds_rows = Register::named(self.text(index)).is_some_and(|it| !it.holds_structure());
        ASSIGNMENTS.contains(&self.text(end)) || (holds_rows && is_statement && ends_in_call)
    }

    /// Whether the name at `index` is read by a closure given to its own method, as in
    /// `d.filter(|x| x > d[0])`. Rhai would find it locked.
    fn is_read_by_own_closure(&self, index: usize) -> bool {
        let (links, end) = self.chain(index);
        let Some(&call) = links.iter().find(|&&link| self.text(link) == "(") else {
            return false;
        };
        let mut in_closure = (call..end).skip_while(|&at| !matches!(self.text(at), "|" | "||"));
        READING_METHODS.contains(&self.text(call - 1))
            && in_closure.any(|at| self.text(at) == self.text(index))
    }

    /// Whether the token at `dot` starts `.residues[` or `.residues.len`.
    fn starts_list(&self, dot: usize, names: Names) -> bool {
        self.text(dot) == "."
            && names.lists.contains(&self.text(dot + 1))
            && matches!([self.text(dot + 2), self.text(dot + 3)], ["[", _] | [".", "len"])
    }

    fn is_eval(&self, index: usize) -> bool {
        self.text(index) == "eval" && self.text(index + 1) == "("
    }

    fn replacement(&self, index: usize, names: Names) -> Option<String> {
        let (token, typed) = (&self.entry.tokens[index], self.text(index));
        match &token.kind {
            Kind::ClassicComment => Some(String::new()),
            Kind::Classic(classic) => {
                // The `;` also ends a Rhai line above that lacks its own.
                Some(format!(";{}", with_expressions_rewritten(classic, names).rhai(typed)))
            }
            Kind::Local if is_workspace_name(typed) => Some(format!("{typed}{LOCAL}")),
            Kind::Global if is_workspace_name(typed) && self.is_changed(index) => {
                Some(format!("{typed}{ASSIGNED}.value"))
            }
            // The text given to `eval` needs the same rewriting, when it comes.
            Kind::Member if self.is_eval(index) => Some("eval(__rewritten".to_owned()),
            Kind::Local | Kind::Global
                if !is_workspace_name(typed) && self.is_read_by_own_closure(index) =>
            {
                Some(format!("__copy({typed})"))
            }
            Kind::Member if self.text(index + 1) == "(" && names.protected.contains(&typed) => {
                Some(format!("{typed}{LIBRARY}"))
            }
            Kind::Member if self.starts_list(index.checked_sub(1)?, names) => {
                Some(format!("\"{typed}\"]"))
            }
            Kind::Symbol if self.starts_list(index, names) => Some("[".to_owned()),
            Kind::Symbol => self.watched_operator(index).map(|operator| format!(" {operator} ")),
            Kind::Text => self.letter_of_case(index).map(|letter| format!("{typed} | '{letter}'")),
            Kind::Close => self.check_of_shown_field(index),
            _ => None,
        }
    }
}

/// What is inside `${ }` must mean what it does in the Rhai around it.
fn with_expressions_rewritten(classic: &Classic, names: Names) -> Action {
    let mut action = classic.action.clone();
    if let Action::Call { arguments, .. } = &mut action
        && arguments.contains('(')
    {
        match rewrite(&Entry::plain(arguments, &classic.hidden), names) {
            Ok(rewritten) => rewritten.rhai.trim_end().clone_into(arguments),
            Err((error, _)) => return Action::Mistake(error),
        }
    }
    action
}

pub(crate) fn rewrite(entry: &Entry, names: Names) -> Result<Rewritten, Pitfall> {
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
        if let Some(replacement) = eval_end.or_else(|| code.replacement(index, names)) {
            rhai += &entry.text[copied..token.range.start];
            edits.push((rhai.len()..rhai.len() + replacement.len(), token.range.clone()));
            rhai += &replacement;
            copied = token.range.end;
        }
    }
    rhai += &entry.text[copied..];
    let doubts = (0..entry.tokens.len()).filter_map(|index| code.doubt(index)).collect();
    Ok(Rewritten { rhai, edits, doubts })
}

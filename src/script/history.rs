//! The input that has succeeded so far, which HISTORY writes as a script.

use super::syntax::{Commands, Dialect, Kind, Scanner, Token, rhai_spelling};
use super::user_function::UserFunction;
use crate::{Error, Result};

/// A program that drives this one through a pipe may go on for days.
const MOST_BYTES: usize = 8 << 20;

struct Step {
    text: String,
    dialect: Dialect,
    /// UNDO went back to just before it.
    is_returned_to: bool,
}

#[derive(Default)]
pub(crate) struct History {
    steps: Vec<Step>,
    bytes: usize,
    /// Set while the entry under way has called HISTORY.
    pub(super) is_being_written: bool,
}

fn snapshot_name(step: usize) -> String {
    format!("before_step_{}", step + 1)
}

impl History {
    pub(super) fn record(&mut self, text: &str, dialect: Dialect) {
        let after_shebang = text.strip_prefix("#!").and_then(|rest| rest.split_once('\n'));
        let text = after_shebang.map_or(text, |(_, rest)| rest).trim_end();
        let is_one_statement = !text.trim_end_matches(';').contains([';', '\n']);
        if std::mem::take(&mut self.is_being_written) && is_one_statement {
            return;
        }
        self.bytes = self.bytes.saturating_add(text.len() + size_of::<Step>());
        if self.bytes <= MOST_BYTES {
            self.steps.push(Step { text: text.to_owned(), dialect, is_returned_to: false });
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    /// Forgets the steps of an input that was interrupted.
    pub(crate) fn truncate(&mut self, length: usize) {
        self.steps.truncate(length);
    }

    /// Notes an UNDO. The steps since then stay, for their files and `let` variables do.
    pub(crate) fn return_to(&mut self, step: usize) {
        if let Some(undone) = self.steps.get_mut(step) {
            undone.is_returned_to = true;
            let restore = format!("restore({}, #{{ exact: true }}); // UNDO", snapshot_name(step));
            self.record(&restore, Dialect::Plain);
        }
    }

    /// The steps as a file of this dialect.
    pub(super) fn script(&self, dialect: Dialect, commands: &Commands) -> Result<String> {
        if self.bytes > MOST_BYTES {
            let megabytes = MOST_BYTES >> 20;
            return Err(Error::new(format!("the history has passed its limit of {megabytes} MB")));
        }
        let (mut script, mut declared) = (String::new(), Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            if step.is_returned_to {
                script += &format!("let {} = snapshot();\n", snapshot_name(index));
            }
            script += &match (step.dialect, dialect) {
                (Dialect::Mixed, Dialect::Mixed) => format!("{}\n", step.text),
                _ => as_rhai(step, commands, &mut declared),
            };
        }
        Ok(if dialect == Dialect::Plain {
            with_each_function_once(script, commands)
        } else {
            script
        })
    }
}

/// A classic line as a statement. `command` prints as the line did, but sees no `let` variable.
fn statement(line: &str, commands: &Commands) -> String {
    match rhai_spelling(line, commands) {
        Some(comment) if comment.starts_with("//") => format!("// {line}"),
        Some(call) if line.contains("${") => call,
        _ => format!("command(\"{}\");", line.replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

/// A step in plain Rhai, with the `;` that a prompt does not insist on.
fn as_rhai(step: &Step, commands: &Commands, declared: &mut Vec<String>) -> String {
    let classic = (step.dialect == Dialect::Mixed).then(|| commands.clone());
    let mut scanner = Scanner::new(classic, declared.iter().map(String::as_str));
    scanner.feed(&step.text);
    let text = format!("{}\n", step.text);
    let is_code = |token: &&Token| !matches!(token.kind, Kind::Comment | Kind::ClassicComment);
    let mut code = scanner.tokens().iter().filter(is_code);
    let is_function = code.clone().next().is_some_and(|first| &text[first.range.clone()] == "fn");
    let end = code.next_back().map(|last| last.range.end);

    let (mut rhai, mut copied, mut is_open) = (String::new(), 0, false);
    for token in scanner.tokens() {
        let typed = &text[token.range.clone()];
        rhai += &text[copied..token.range.start];
        copied = token.range.end;
        match &token.kind {
            Kind::ClassicComment if !typed.starts_with("//") => rhai += &format!("// {typed}"),
            Kind::Classic(_) => {
                rhai += if is_open { "; " } else { "" };
                rhai += &statement(typed, commands);
            }
            Kind::Declared => {
                declared.push(typed.to_owned());
                rhai += typed;
            }
            _ => rhai += typed,
        }
        if is_code(&token) {
            is_open = !matches!(token.kind, Kind::Classic(_)) && !matches!(typed, ";" | "{");
        }
        if Some(copied) == end && is_open && !is_function {
            rhai.push(';');
        }
    }
    rhai + &text[copied..]
}

/// A `.rhai` file may define a function only once.
fn with_each_function_once(mut script: String, commands: &Commands) -> String {
    let functions = UserFunction::all_in(&script, Dialect::Plain, commands);
    for (index, function) in functions.iter().enumerate().rev() {
        if functions[index + 1..].iter().any(|later| function.is_replaced_by(later)) {
            log::warn!(
                "{} was defined again, and a .rhai file keeps only the last definition",
                function.signature()
            );
            script.replace_range(function.bytes.clone(), "");
        }
    }
    script
}

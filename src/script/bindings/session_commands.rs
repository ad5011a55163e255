//! STATUS, HISTORY and CD.

use super::examples::with_sequences;
use super::receipt::{Receipt, deliver};
use super::saving::refuse_data_name;
use crate::report::{Describe, alignment_summary};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::evaluate::is_plain_rhai;
use crate::script::syntax::{Command, Dialect, Role};
use crate::workspace::{Contents, Register, Variable, Variables, expand_home};
use crate::{Error, Result, formats};

/// STATUS names this many rows or members of a register.
const MOST_NAMED: usize = 4;

fn first_few(items: Vec<String>, separator: &str) -> String {
    let more = items.len().saturating_sub(MOST_NAMED);
    let rest = (more > 0).then(|| format!("and {more} more"));
    items.into_iter().take(MOST_NAMED).chain(rest).collect::<Vec<_>>().join(separator)
}

fn summary(contents: &Contents) -> String {
    match contents {
        _ if contents.alignment().is_empty() => "empty".to_owned(),
        Contents::Sequences(rows) => {
            let names = rows.rows().iter().map(|row| row.name().to_owned()).collect();
            format!("{}: {}", alignment_summary(rows), first_few(names, ", "))
        }
        Contents::Structure(structure) => {
            let described = structure.describe();
            let members = described.lines().skip(1).map(|line| line.trim().to_owned()).collect();
            first_few(members, "\n         ")
        }
    }
}

fn status(call: &Call) -> Receipt {
    let workspace = call.session.workspace.borrow();
    let line = |label: &str, text: String| format!("{label:<8} {text}");
    let mut lines: Vec<String> = (Register::ALL.into_iter())
        .map(|register| line(&register.to_string(), summary(&workspace.get(register))))
        .collect();
    lines.push(line("MATRIX", workspace.matrix.name().to_owned()));
    let value = |variable| workspace.variables().get(variable);
    let changed = Variable::ALL.into_iter().filter(|&it| value(it) != Variables::default().get(it));
    let changed: Vec<String> = changed.map(|it| format!("{it} = {}", value(it))).collect();
    lines.extend((!changed.is_empty()).then(|| line("Changed", changed.join(", "))));
    lines.extend(std::env::current_dir().map(|it| line("Folder", it.display().to_string())));
    let filled = Register::ALL.into_iter().filter(|&register| workspace.filled(register).is_ok());
    Receipt::new(lines.join("\n"), filled.count())
}

fn history(call: &Call) -> Result<Receipt> {
    let file = call.optional(0, Call::path)?;
    let is_rhai = file.as_deref().is_some_and(is_plain_rhai);
    let dialect = if is_rhai { Dialect::Plain } else { Dialect::Mixed };
    let script = call.session.history.borrow().script(dialect, &call.session.catalog().commands)?;
    if let Some(file) = file {
        refuse_data_name(&file, "HISTORY writes a script")?;
        if script.is_empty() && file.metadata().is_ok_and(|found| found.len() > 0) {
            log::warn!("there is no history yet, so {} is left as it is", file.display());
            return Ok(Receipt::new(String::new(), 0).with_file(&file));
        }
    }
    let receipt = deliver(call, 0, &script)?;
    call.session.history.borrow_mut().is_being_written = true;
    Ok(receipt)
}

fn cd(call: &Call) -> Result<Receipt> {
    if call.session.is_in_item.get() {
        return Err(Error::new("CD cannot be used inside parallel_map")
            .with_hint("all items share one working directory"));
    }
    let folder = call.optional(0, Call::path)?.unwrap_or_else(|| expand_home("~"));
    let entered = std::env::set_current_dir(&folder).and_then(|()| std::env::current_dir());
    let entered = entered.map_err(|error| {
        Error::new(format!("cannot be entered: {}", formats::reason(&error)))
            .in_file(folder.display())
    })?;
    Ok(Receipt::new(entered.display().to_string(), 1).with_file(&entered))
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "STATUS",
        help: "Shows what each register holds, the variables that differ from their defaults, and \
               the working directory.",
        example: with_sequences!("align\nstatus"),
        ..Command::PLAIN
    })
    .function("status() -> Receipt", |call| Ok(status(call)));
    api.command(Command {
        name: "HISTORY",
        usage: "[FILE]",
        roles: &[Role::File],
        help: "Writes the lines that have succeeded so far as a script that repeats them, or shows \
               them. A name that ends in .rhai gets plain Rhai.",
        example: with_sequences!("align\nhistory again.inp"),
        ..Command::PLAIN
    })
    .function("history(file?: String) -> Receipt", |call| Ok(history(call)?));
    api.command(Command {
        name: "CD",
        usage: "[FOLDER]",
        roles: &[Role::File],
        help: "Changes the working directory, by default to the home folder. SCRIPT_DIR and a \
               script's imports still mean the script's own folder.",
        example: "cd zinc_fingers\nread struct1 zf_1ard.pdb",
        ..Command::PLAIN
    })
    .function("cd(folder?: String) -> Receipt", |call| Ok(cd(call)?));
}

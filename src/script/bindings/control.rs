//! COMMENT, RUN, SYSTEM, HELP and QUIT.

use std::process::{self, ExitStatus};

use rhai::{Array, Dynamic, EvalAltResult, Position, Scope};

use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::evaluate::ShowValues;
use crate::script::failure::{Outcome, ScriptError};
use crate::script::session::Session;
use crate::script::suggestions::QUOTE_HINT;
use crate::script::syntax::{Command, Role};
use crate::script::transcript;
use crate::script::unit::Origin;
use crate::{Error, Result};

const DEEPEST_RUN: usize = 64;

/// Runs more text as one command: with `let` variables of its own, and undone if it fails.
fn nested(
    call: &Call,
    arguments: Option<Array>,
    run: impl FnOnce(&mut Scope) -> Result<(), ScriptError>,
) -> Outcome<()> {
    let session = call.session;
    {
        let mut stack = session.arguments.borrow_mut();
        if stack.len() > DEEPEST_RUN {
            return Err(Error::new(format!("RUN is nested more than {DEEPEST_RUN} deep"))
                .with_hint("this looks like endless recursion: does a file run itself?")
                .into());
        }
        let inherited = stack.last().map(Dynamic::flatten_clone).unwrap_or_default();
        stack.push(arguments.map_or(inherited, Dynamic::from).into_shared());
    }
    let before = session.snapshot();
    let result = run(&mut Scope::new());
    session.arguments.borrow_mut().pop();
    result.map_err(|error| session.undo(before, error))?;
    if session.is_over() { Err(stop()) } else { Ok(()) }
}

fn run(call: &Call) -> Outcome<()> {
    let (path, arguments) = (call.path(0)?, call.optional(1, Call::array)?);
    if arguments.is_some() && !path.exists() {
        return Err(Error::new("there is no such file")
            .in_file(path.display())
            .with_hint(QUOTE_HINT)
            .into());
    }
    nested(call, arguments, |scope| call.evaluator().file(&path, scope))
}

/// A program that a signal ended gets 128 plus the signal's number, as in a shell.
fn status_code(status: ExitStatus) -> i64 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + i64::from(signal);
    }
    status.code().map_or(-1, i64::from)
}

/// The system's shell, about to run one line.
#[cfg(not(windows))]
fn in_shell(line: &str) -> process::Command {
    let mut shell = process::Command::new("sh");
    shell.args(["-c", line]);
    shell
}

/// `cmd` does not undo the quoting that other programs expect, so the line goes to it raw.
/// With /S it takes off the outer quotes and no others.
#[cfg(windows)]
fn in_shell(line: &str) -> process::Command {
    use std::os::windows::process::CommandExt;

    let mut shell = process::Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{line}\""));
    shell
}

fn system(call: &Call) -> Result<i64> {
    let mut child = if let Ok(line) = call.text(0) {
        in_shell(&line)
    } else {
        let words = call.array(0).unwrap_or_default();
        let mut words = words.iter().map(|word| call.printed(word));
        let mut child = process::Command::new(words.next().ok_or_else(|| {
            call.refuse(0, "a shell line, or an array of a program and its arguments")
        })?);
        child.args(words);
        child
    };
    let status = if transcript::is_kept() {
        child.stderr(process::Stdio::inherit()).output().map(|output| {
            call.session.output.text(&String::from_utf8_lossy(&output.stdout));
            output.status
        })
    } else {
        child.status()
    };
    let program = child.get_program().display();
    let status = status.map_err(|error| Error::new(format!("cannot run {program}: {error}")))?;
    call.session.monitor.check()?;
    Ok(status_code(status))
}

/// Unwinds the whole script; no `catch` can stop it.
pub(super) fn stop() -> Box<EvalAltResult> {
    EvalAltResult::ErrorTerminated(Dynamic::UNIT, Position::NONE).into()
}

fn quit(session: &Session, status: i64) -> Outcome<()> {
    let status = u8::try_from(status)
        .map_err(|_| Error::new(format!("an exit status is from 0 to 255, not {status}")))?;
    session.exit_status.set(Some(status));
    Err(stop())
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "COMMENT",
        synonyms: &["REM", "#", "[", "{", "/"],
        usage: "TEXT",
        roles: &[Role::Rest],
        help: "Does nothing. Inside brackets, `[`, `{` and `/` keep their meaning in Rhai.",
        example: "comment the most similar pair goes first",
        ..Command::PLAIN
    });
    api.command(Command {
        name: "RUN",
        synonyms: &["@"],
        usage: "FILE [ARGUMENT...]",
        roles: &[Role::File, Role::Words],
        help: "Runs a command file or a .rhai script, and stops at its first error.",
        example: "run test.inp",
        ..Command::PLAIN
    })
    .in_rhai(
        "Runs a command file or a script, with these ARGS or else the present ones. It shares the \
         registers, variables and functions, but has its own `let` variables.",
        r#"run("test.inp");"#,
    )
    .function("run(file: String, arguments?: Array)", run);
    api.topic("Runs classic lines, and prints what they print.", r#"command("set dcutoff 8");"#)
        .function("command(lines: String)", |call| {
            let text = call.text(0)?;
            let folder = call.session.units.borrow().folder(call.context.call_source());
            let origin = Origin { folder, ..Origin::named("<command>") };
            nested(call, None, |scope| {
                call.evaluator().mixed(&origin, &text, scope, ShowValues::Never)
            })
        });
    api.command(Command {
        name: "SYSTEM",
        synonyms: &["!"],
        usage: "COMMAND",
        roles: &[Role::Rest],
        help: "Hands the rest of the line to the operating system's shell, ${...} included.",
        example: "system echo done",
        shown_by: "__status",
        ..Command::PLAIN
    })
    .in_rhai(
        "Runs a line in the system's shell, or an array of a program and its arguments with no \
         shell, and gives the exit status. Put file names and other values in the array form.",
        r#"let status = system(["echo", "my file.pdb"]);"#,
    )
    .function("system(command) -> int", |call| Ok(system(call)?));
    api.command(Command {
        name: "HELP",
        synonyms: &["?", "MAN"],
        usage: "[TOPIC]",
        roles: &[Role::Topic, Role::Topic],
        help: "Explains a command, register, variable, function or type, or lists them all.",
        example: "help overlay",
        ..Command::PLAIN
    })
    .function("help(topic?: String, second_word?: String)", |call| {
        let words: Vec<String> =
            (0..call.arguments.len()).map(|index| call.word(index)).collect::<Result<_>>()?;
        call.session.output.text(&call.session.help(&words.join(" "))?);
        Ok(())
    });
    api.command(Command {
        name: "QUIT",
        synonyms: &["BYE", "END", "EXIT", "HALT", "KILL", "Q", "STOP"],
        usage: "[STATUS]",
        roles: &[Role::Number],
        help: "Ends the program, from a nested file too.",
        example: "quit",
        announcement: "Program terminated by user",
        ..Command::PLAIN
    })
    .in_rhai("Ends the program with this status (0). `exit` is the same.", "quit();")
    .function("quit(status?: int)", |call| {
        quit(call.session, call.optional(0, Call::whole)?.unwrap_or(0))
    });
    api.internal("exit(status?: int)", |call| {
        quit(call.session, call.optional(0, Call::whole)?.unwrap_or(0))
    });
}

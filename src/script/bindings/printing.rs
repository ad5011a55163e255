//! PRINT, and messages for standard error.

use std::any::TypeId;

use rhai::{Dynamic, ImmutableString};

use super::examples::{with_sequences, with_structures};
use super::receipt::{Receipt, deliver};
use crate::report::{identities, pretty, structstats};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::session::Session;
use crate::script::syntax::{Command, Role};
use crate::workspace::{Contents, Register};
use crate::{Alignment, Error, Result, ScriptError, formats};

pub(super) fn blocks(alignment: &Alignment, session: &Session, coloured: bool) -> String {
    pretty(alignment, session.workspace.borrow().variables().pretty_length, coloured)
}

fn show(call: &Call) -> Result<Receipt> {
    let text = match call.contents(0)? {
        Contents::Sequences(alignment) => {
            blocks(&alignment, call.session, call.session.output.coloured.get() && !call.has(1))
        }
        structure => structure.text(None)?,
    };
    deliver(call, 1, &text)
}

fn print_id(call: &Call) -> Result<Receipt> {
    // A lone argument with a dot in it is a file, as for WRITE.
    let only_file =
        call.has(0) && !call.has(1) && call.text(0).is_ok_and(|word| word.contains('.'));
    let alignment = if call.has(0) && !only_file {
        call.contents(0)?
    } else {
        call.session.workspace.borrow().filled(Register::Align)?
    };
    alignment.alignment().require_aligned("the input of PRINT ID")?;
    let text = call.session.watched(|monitor| identities(alignment.alignment(), monitor))?;
    deliver(call, usize::from(!only_file), &text)
}

fn print_structstats(call: &Call) -> Result<Receipt> {
    let workspace = call.session.snapshot();
    let (fit, (fixed, mobile)) = (workspace.fit()?, workspace.structures());
    deliver(call, 0, &structstats(&fit, fixed, mobile))
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "PRINT",
        usage: "REGISTER [FILE]",
        roles: &[Role::Register, Role::File],
        help: "Shows sequences in blocks of PRETTY_LENGTH columns, or a structure as PDB. READ \
               cannot read the blocks: use WRITE to keep an alignment.",
        example: with_sequences!("align\nprint align test.pretty"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Shows an alignment in blocks or a structure as PDB, given the value or a register's name.",
        "read(\"seq1\", \"test1.seq\");\nshow(\"seq1\");",
    )
    .function("show(value, file?: String) -> Receipt", |call| Ok(show(call)?));
    api.topic(
        "`print(value)` shows any value readably. Given a file, it writes there an alignment in \
         blocks, a structure as PDB, a matrix, or a command's result.",
        r#"print(sequences("test1.seq"), "test1.pretty");"#,
    )
    .function("print(value, file: String)", |call| {
        let value = call.value(0);
        if crate::script::call::contents_of(value).is_some() && !value.is_array() {
            show(call)?;
        } else if call.session.properties_of(value).is_some() && !value.is::<ScriptError>() {
            deliver(call, 1, &(call.printed(value) + "\n"))?;
        } else {
            // `print("Reading", file)` is a habit from other languages, and must not wipe the file.
            let hint =
                "to print several things, join them: print(`RMSD ${x}`); write_text writes text";
            return Err(Error::new("print takes one value, or an alignment and a file")
                .with_hint(hint)
                .into());
        }
        call.session.output.skip_next_line.set(true);
        Ok(ImmutableString::new())
    });
    let session = std::rc::Rc::clone(api.session);
    api.engine.register_raw_fn("print", [TypeId::of::<Alignment>()], move |_, arguments| {
        let alignment: Alignment = arguments[0].clone_cast();
        Ok(blocks(&alignment, &session, session.output.coloured.get()).trim_end().to_owned())
    });
    api.command(Command {
        name: "PRINT ID",
        usage: "[REGISTER] [FILE]",
        roles: &[Role::Register, Role::File],
        help: "Shows the percent identity of each pair of rows, of ALIGN by default.",
        example: with_sequences!("align\nprint id align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Shows the percent identity of each pair of rows, of ALIGN by default.",
        r#"print_id(align_all(sequences("proteases.fa")));"#,
    )
    .function("print_id(value?, file?: String) -> Receipt", |call| Ok(print_id(call)?));
    api.command(Command {
        name: "PRINT MATRIX",
        usage: "[FILE]",
        roles: &[Role::File],
        help: "Shows the comparison matrix, in a layout that READ MATRIX reads.",
        example: "print matrix",
        ..Command::PLAIN
    })
    .function("print_matrix(file?: String) -> Receipt", |call| {
        Ok(deliver(call, 0, &formats::matrix_text(&call.session.snapshot().matrix))?)
    });
    api.command(Command {
        name: "PRINT STRUCTSTATS",
        usage: "[FILE]",
        roles: &[Role::File],
        help: "Lists the distance and the angle of each aligned pair of residues.",
        example: with_structures!("overlay auto\nprint structstats"),
        ..Command::PLAIN
    })
    .function("print_structstats(file?: String) -> Receipt", |call| Ok(print_structstats(call)?));

    let log = |level: log::Level, target: &'static str| {
        move |call: &Call| {
            let text = call.printed(call.value(0));
            // A command that printed its result has an empty receipt.
            let is_message = !text.is_empty() || call.value(0).is_string();
            if is_message && !call.session.output.is_quiet.get() {
                log::log!(target: target, level, "{text}");
            }
            Ok(Dynamic::UNIT)
        }
    };
    api.topic(
        "Writes a line of progress to standard error, apart from the results. -q silences it.",
        r#"note("round 1");"#,
    )
    .function("note(message)", log(log::Level::Info, crate::script::ROUND_TARGET));
    api.topic("Writes a warning to standard error.", r#"warn("this chain is short");"#)
        .function("warn(message)", log(log::Level::Warn, module_path!()));
}

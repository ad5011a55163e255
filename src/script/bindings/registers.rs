//! READ, WRITE and SET, and saving the workspace.

use std::path::Path;

use super::examples::with_sequences;
use super::receipt::{Receipt, counted, deliver, split_name, write_contents};
use super::trees::newick_text;
use crate::formats::Format;
use crate::model::Tree;
use crate::report::Describe;
use crate::script::api::Api;
use crate::script::call::{Call, contents_of};
use crate::script::names::Slot;
use crate::script::suggestions::{QUOTE_HINT, closest};
use crate::script::syntax::{Command, Role};
use crate::workspace::{Contents, Register, Setting, Variable, Workspace};
use crate::{Error, Matrix, Result, formats};

/// The slot that a first argument names, if it is text and names one.
fn slot(call: &Call) -> Option<Slot> {
    Slot::named(&call.text(0).ok()?)
}

fn read(call: &Call) -> Result<Receipt> {
    let (path, selection) = (call.input_path(1)?, call.optional(2, Call::word)?);
    if slot(call) == Some(Slot::Matrix) {
        if selection.is_some() {
            return Err(Error::new("READ MATRIX takes no selection").with_hint(QUOTE_HINT));
        }
        let name = call.word(1)?;
        let source = if call.names_stream(1) { path.to_string_lossy() } else { (&name).into() };
        call.session.command(|workspace, _| workspace.read_matrix(&source))?;
        return Ok(Receipt::new(format!("Read in the matrix {name}"), 1).with_file(&path));
    }
    let register = call.register(0)?;
    let contents = call.session.command(|workspace, _| {
        workspace.read(register, &path, selection.as_deref())?;
        Ok(workspace.get(register))
    });
    let contents = contents.map_err(|error| match &selection {
        Some(_) if !register.holds_structure() && formats::read_sequences(&path).is_ok() => {
            let hint =
                "only a structure file takes a selection; rows() and columns() cut sequences";
            error.with_hint(hint)
        }
        _ if register.holds_structure() && path.is_file() => error,
        _ => split_name(error, selection.as_deref()),
    })?;
    let (count, things) = counted(&contents);
    let message = match &contents {
        Contents::Structure(structure) => format!("Read in {}", structure.describe()),
        Contents::Sequences(_) => format!("Read in {count} {things}"),
    };
    Ok(Receipt::new(message, count).with_file(&path))
}

fn write(call: &Call) -> Result<Receipt> {
    let filled_align = || call.session.workspace.borrow().filled(Register::Align);
    if !call.has(0) {
        return deliver(call, 0, &filled_align()?.text(None)?);
    }
    let named_matrix = (slot(call) == Some(Slot::Matrix)).then(|| call.session.snapshot().matrix);
    if let Some(matrix) = named_matrix.or(call.cast::<Matrix>(0, "").ok()) {
        return deliver(call, 1, &formats::matrix_text(&matrix));
    }
    if let Ok(tree) = call.cast::<Tree>(0, "") {
        return deliver(call, 1, &newick_text(call, &tree)?);
    }
    if call.has(1) && call.value(0).is_string() && contents_of(call.value(1)).is_some() {
        return Err(Error::new("write takes the value first and the file second")
            .with_hint("as in write(align, \"out.fa\")"));
    }
    // With a file name and no register, ALIGN is written.
    let is_format = |word: String| Format::named(&word).is_some_and(Format::holds_sequences);
    let is_file = call.value(0).is_string()
        && call.register(0).is_err()
        && (!call.has(1) || (!call.has(2) && call.text(1).is_ok_and(is_format)));
    let (contents, file) = if is_file { (filled_align()?, 0) } else { (call.contents(0)?, 1) };
    let format = call.optional(file + 1, Call::text)?;
    if is_file
        && let Ok(path) = call.path(file)
        && let Some(meant) = misspelt_register(&path)
    {
        log::warn!("writing ALIGN to a file named {}; the register is {meant}", path.display());
    }
    write_contents(call, file, &contents, format.as_deref())
}

fn misspelt_register(path: &Path) -> Option<String> {
    let name = path.to_str().filter(|name| !name.contains('.'))?;
    closest(name, Register::ALL.map(Register::name)).map(str::to_uppercase)
}

fn shown(workspace: &Workspace, slot: Slot) -> String {
    match slot {
        Slot::Variable(variable) => format!("{variable} = {}", workspace.variables().get(variable)),
        Slot::Matrix => format!("MATRIX = {}", workspace.matrix.name()),
        Slot::Register(register) => match workspace.get(register) {
            contents if contents.alignment().is_empty() => format!("{register} is empty"),
            Contents::Structure(structure) => format!("{register} holds {}", structure.describe()),
            Contents::Sequences(rows) => {
                let (summary, titles) =
                    (crate::report::alignment_summary(&rows), crate::report::titles(&rows));
                format!("{register} holds {summary}\n{}", titles.trim_end())
            }
        },
    }
}

/// SET reads words, which an assignment does not: a register's name, a matrix's, or a number.
fn set_from_word(workspace: &mut Workspace, target: Slot, call: &Call) -> Result<String> {
    let word = call.text(1)?;
    match target {
        Slot::Register(register) => {
            let source = call.register(1).map_err(|error| {
                if word.contains('.') {
                    error.with_hint(format!("READ {register} {word} reads a file"))
                } else {
                    error
                }
            })?;
            workspace.fill(register, workspace.filled(source)?)?;
            return Ok(format!("copied {source} to {register}"));
        }
        Slot::Matrix => workspace.read_matrix(&word)?,
        Slot::Variable(variable) => {
            let setting = Setting::parse(&word).ok_or_else(|| {
                let error = variable.refuse(format!("{word:?}"));
                let word = word.trim_matches(['$', '{', '}']);
                let is_name = word.starts_with(char::is_alphabetic);
                if is_name {
                    error.with_hint(format!("a script's variable is written ${{{word}}}"))
                } else {
                    error
                }
            })?;
            workspace.set_variable(variable, setting)?;
        }
    }
    Ok(shown(workspace, target))
}

fn set(call: &Call) -> Result<Receipt> {
    let Some(name) = call.optional(0, Call::text)? else {
        let workspace = call.session.workspace.borrow();
        let slots = Variable::ALL.into_iter().map(Slot::Variable).chain([Slot::Matrix]);
        let lines: Vec<String> = slots.map(|slot| shown(&workspace, slot)).collect();
        return Ok(Receipt::new(lines.join("\n"), 0));
    };
    let target = Slot::required(&name)?;
    let message = call.session.command(|workspace, _| {
        if call.has(1) && call.value(1).is_string() {
            return set_from_word(workspace, target, call);
        }
        if call.has(1) {
            target.assign(workspace, call.value(1))?;
        }
        Ok(shown(workspace, target))
    })?;
    Ok(Receipt::new(message, usize::from(call.has(1))))
}

pub(super) fn register(api: &mut Api) {
    api.command(Command {
        name: "READ",
        usage: "REGISTER|MATRIX FILE [SELECTION]",
        roles: &[Role::Target, Role::File, Role::Selection],
        help: "Fills a register or the matrix from a file, whatever its format. The rest of the \
               line selects from a structure: B, A:10-200, model=3, or PyMOL's words, such as \
               chain A and plddt > 70. The built-in matrices are blosum45, blosum62, blosum80, \
               pam250, gonnet, sequoia62 and nucleotide.",
        example: "read struct1 trypsin.pdb A:16-120\nread matrix pam250",
        ..Command::PLAIN
    })
    .in_rhai(
        "Fills a register, or with \"matrix\" the matrix, from a file.",
        r#"read("struct1", "trypsin.pdb", "A:16-120");"#,
    )
    .function("read(register: String, file: String, selection?: String) -> Receipt", |call| {
        Ok(read(call)?)
    });
    api.command(Command {
        name: "WRITE",
        usage: "[REGISTER] [FILE [FORMAT]]",
        roles: &[Role::Target, Role::File, Role::Word],
        help: "Writes a register, ALIGN by default, to a file or the screen. The file's extension \
               chooses the format, unless one is named. PyMOL users should open what \
               `report x.pml` writes: PyMOL takes a written overlay for states of one molecule.",
        example: with_sequences!("align\nwrite align test.fa\nwrite align test.txt clustal"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Writes an alignment, a structure, a matrix, a tree or the register of that name, to a file or the \
         screen. Given only a file, it writes ALIGN.",
        r#"write(sequences("proteases.fa"), "copy.pir");"#,
    )
    .function("write(value?, file?: String, format?: String) -> Receipt", |call| Ok(write(call)?));
    api.command(Command {
        name: "SET",
        synonyms: &["LET"],
        usage: "[NAME [VALUE]]",
        roles: &[Role::Name, Role::Value],
        help: "Sets a variable, or copies one register into another. With only a name it shows \
               that; alone it lists the variables.",
        example: with_sequences!("set gpen 5\nalign\nset seq1 align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Sets the variable or register of that name. As on a classic line, the value may be text: \
         a number, or the name of a register or a matrix.",
        r#"set("gpen", "5");"#,
    )
    .function("set(name?: String, value?) -> Receipt", |call| Ok(set(call)?));
    api.topic("Gives the variable, register or matrix of that name.", r#"print(get("GPEN"));"#)
        .function("get(name: String) -> ?", |call| {
            Ok(Slot::required(&call.text(0)?)?.get(&call.session.workspace.borrow()))
        });

    api.kind::<Workspace>(
        "Snapshot",
        "All registers and variables at one moment.",
        |saved, session| match saved.differences(&session.workspace.borrow()) {
            changed if changed.is_empty() => "a snapshot; nothing has changed since".to_owned(),
            changed => format!("a snapshot; changed since: {}", changed.join(", ")),
        },
    );
    api.comparable::<Workspace>(|a, b| a.differences(b).is_empty());
    let example = "let saved = snapshot();\ngpen = 2;\nrestore(saved);";
    api.topic("Saves all registers and variables. Nothing is copied, so it is cheap.", example)
        .function("snapshot() -> Snapshot", |call| Ok(call.session.snapshot()));
    api.topic(
        "Brings back the registers and variables of a snapshot. The random stream runs on, so that \
         trying again explores, and the trace stays; with `#{ exact: true }` both go back too.",
        example,
    )
    .function("restore(saved: Snapshot, options?: Map)", |call| {
        let saved = call.cast(0, "a snapshot")?;
        if call.options(1, &["exact"])?.get("exact", Call::switch)? == Some(true) {
            call.session.workspace.replace(saved);
        } else {
            call.session.workspace.borrow_mut().restore(&saved);
        }
        Ok(())
    });
}

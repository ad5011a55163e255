//! SAVE and LOAD.

use std::path::Path;

use rhai::AST;

use super::examples::with_structures;
use super::receipt::Receipt;
use crate::formats::{Format, session};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::saved::{SavedFunction, SavedSession, SavedVariable, can_be_saved};
use crate::script::syntax::{Command, Dialect, Entries, Entry, Role, is_workspace_name};
use crate::script::unit::Origin;
use crate::workspace::Register;
use crate::{Error, Result};

fn receipt(action: &str, saved: &SavedSession, path: &Path) -> Receipt {
    let filled = Register::ALL.into_iter().filter(|&it| saved.workspace.filled(it).is_ok()).count();
    let (functions, variables) = (saved.functions.len(), saved.variables.len());
    let message = format!(
        "{action} {}: {filled} register(s), {functions} function(s), {variables} let variable(s)",
        path.display()
    );
    Receipt::new(message, filled).with_file(path)
}

/// The `let` variables that can be kept, with a warning of what cannot.
fn variables(call: &Call) -> Vec<SavedVariable> {
    let declared = call.session.outer_variables.borrow().clone();
    let (kept, lost): (Vec<_>, Vec<_>) =
        declared.into_iter().partition(|variable| can_be_saved(&variable.value, 0));
    let definitions = call.session.definitions.borrow();
    let imports = definitions.imports.iter().map(|(alias, _)| format!("the import {alias}"));
    let lost: Vec<String> = lost.into_iter().map(|variable| variable.name).chain(imports).collect();
    if !lost.is_empty() {
        log::warn!(
            "a session cannot keep {}; HISTORY keeps the lines that make them",
            lost.join(", ")
        );
    }
    kept
}

/// Fails if the file's extension is that of sequences or a structure, which it may well hold.
pub(super) fn refuse_data_name(path: &Path, purpose: &str) -> Result<()> {
    let Some(format) = Format::of_path(path).and_then(Format::name) else { return Ok(()) };
    Err(Error::new(format!("{purpose}, but this name promises {format}"))
        .in_file(path.display())
        .with_hint("WRITE REGISTER FILE writes that"))
}

fn save(call: &Call) -> Result<Receipt> {
    if call.names_stream(0) {
        return Err(Error::new("a session is not text, so SAVE needs a file"));
    }
    let path = call.file_to_write(0)?;
    // In PyMOL, `save` writes a structure.
    refuse_data_name(&path, "SAVE keeps a whole session")?;
    let functions = call.session.own_functions().into_iter().map(|(function, folder)| {
        let folder = std::path::absolute(&folder).unwrap_or_else(|_| folder.to_path_buf());
        SavedFunction {
            text: function.text,
            dialect: function.dialect,
            folder: folder.to_string_lossy().into_owned(),
        }
    });
    let saved = SavedSession {
        workspace: call.session.snapshot(),
        functions: functions.collect(),
        variables: variables(call),
    };
    session::write(&path, &saved)?;
    Ok(receipt("Saved", &saved, &path))
}

/// Compiles a function. Nothing is run, and text that could be is refused.
fn compiled(call: &Call, function: &SavedFunction, path: &Path) -> Result<AST> {
    let origin = Origin {
        folder: Path::new(&function.folder).into(),
        ..Origin::named(&path.to_string_lossy())
    };
    let entries: Vec<Entry> = match function.dialect {
        Dialect::Plain => vec![Entry::plain(&function.text, &[])],
        Dialect::Mixed => Entries::of_text(&function.text, call.session.commands(), &[]).collect(),
    };
    let refusal = || session::damaged("what should be a function is not").in_file(path.display());
    let [entry] = &entries[..] else { return Err(refusal()) };
    let ast = call.evaluator().compile(&origin, entry).ok();
    ast.filter(|ast| ast.statements().is_empty()).ok_or_else(refusal)
}

fn load(call: &Call) -> Result<Receipt> {
    let path = call.input_path(0)?;
    let saved: SavedSession = session::read(&path)?;
    let hides_register = saved.variables.iter().any(|variable| is_workspace_name(&variable.name));
    session::require(!hides_register, "a let variable has a register's name")
        .map_err(|error| error.in_file(path.display()))?;
    let functions = saved.functions.iter().map(|function| compiled(call, function, &path));
    let functions: Vec<AST> = functions.collect::<Result<_>>()?;

    let receipt = receipt("Loaded", &saved, &path);
    functions.iter().for_each(|ast| call.evaluator().define(ast));
    if !call.session.is_in_item.get() {
        call.session.loaded_variables.replace(saved.variables);
    }
    call.session.workspace.replace(saved.workspace);
    Ok(receipt)
}

pub(super) fn register(api: &mut Api) {
    let example = with_structures!("overlay auto\nsave work.session\nload work.session");
    api.command(Command {
        name: "SAVE",
        usage: "FILE",
        roles: &[Role::File],
        help: "Keeps the whole session in a file: the registers, the variables, the matrix, the \
               random stream, your functions, and the `let` variables of earlier lines.",
        example,
        ..Command::PLAIN
    })
    .function("save(file: String) -> Receipt", |call| Ok(save(call)?));
    api.command(Command {
        name: "LOAD",
        usage: "FILE",
        roles: &[Role::File],
        help: "Brings back a session that SAVE wrote, and runs nothing. A damaged or newer file is \
               refused, and changes nothing.",
        example,
        ..Command::PLAIN
    })
    .function("load(file: String) -> Receipt", |call| Ok(load(call)?));
}

//! Running one item, in the same way on a worker and on the calling thread.

use rhai::{Dynamic, EvalAltResult, FnPtr, NativeCallContext, Scope};

use super::packed::{Packed, Unpacker};
use crate::script::call::describe;
use crate::script::evaluate::without_panics;
use crate::script::failure::{Outcome, ScriptError};
use crate::script::hints::Explainer;
use crate::script::language::Callback;
use crate::script::session::{Session, StandardInput};
use crate::workspace::Workspace;

/// What every item starts from.
pub(super) struct Task {
    pub(super) function: Packed,
    pub(super) items: Vec<Packed>,
    pub(super) arguments: Packed,
    pub(super) workspace: Workspace,
    pub(super) standard_input: StandardInput,
    pub(super) keep_going: bool,
}

/// Why an item gave no value.
pub(super) enum Stop {
    Failed(ScriptError),
    /// By Ctrl-C or the memory limit, which nothing can catch.
    Terminated(ScriptError),
    Quit(u8),
}

impl Task {
    /// Whether an item that stops so is the last.
    pub(super) fn ends_at(&self, stop: &Stop) -> bool {
        !(self.keep_going && matches!(stop, Stop::Failed(_)))
    }
}

pub(super) struct Runner<'a> {
    task: &'a Task,
    session: &'a Session,
    context: &'a NativeCallContext<'a>,
    unpacker: Unpacker<'a>,
    callback: Callback,
    captured: Vec<Dynamic>,
    /// A copy of `ARGS` that no item has seen yet.
    arguments: Option<Dynamic>,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        task: &'a Task,
        session: &'a Session,
        context: &'a NativeCallContext<'a>,
        unpacker: Unpacker<'a>,
    ) -> Self {
        Self {
            task,
            session,
            context,
            unpacker,
            callback: Callback::ITEM_FIRST,
            captured: Vec::new(),
            arguments: None,
        }
    }

    fn call(&mut self, index: usize, mut item: Dynamic) -> Outcome<Dynamic> {
        let function: FnPtr =
            self.unpacker.unpack_again(&self.task.function, &mut self.captured)?.cast();
        let arguments = match self.arguments.take() {
            Some(unseen) => unseen,
            None => self.unpacker.unpack(&self.task.arguments)?.into_shared(),
        };
        let outer = self.session.arguments.replace(vec![arguments.clone()]);
        let seen_before = self.session.arguments_seen.replace(false);
        let result =
            without_panics(|| self.callback.call(self.context, &function, index, &mut item));
        self.session.arguments.replace(outer);
        self.arguments = (!self.session.arguments_seen.replace(seen_before)).then_some(arguments);
        result.map(Dynamic::flatten)
    }

    fn stop(&self, error: &EvalAltResult, index: usize) -> Stop {
        if let Some(status) = self.session.exit_status.get() {
            return Stop::Quit(status);
        }
        let (session, engine) = (self.session, self.context.engine());
        let source = self.context.call_source().unwrap_or_default();
        let mut explained =
            Explainer { session, engine, scope: &Scope::new() }.explain(error, source);
        if !explained.is_interrupted() {
            let item = self.unpacker.unpack(&self.task.items[index]).unwrap_or_default();
            explained.0.message =
                format!("item {index} ({}): {}", label(&item), explained.message());
        }
        match error.unwrap_inner() {
            EvalAltResult::ErrorTerminated(..) => Stop::Terminated(explained),
            _ => Stop::Failed(explained),
        }
    }

    /// Runs an item, hands its value to `finish`, and leaves the session as it was.
    pub(super) fn run<T>(
        &mut self,
        index: usize,
        finish: impl FnOnce(Dynamic) -> Outcome<T>,
    ) -> Result<T, Stop> {
        let (session, mut start) = (self.session, self.task.workspace.clone());
        start.draws = start.draws.for_item(index);
        let workspace = session.workspace.replace(start);
        session.standard_input.set(self.task.standard_input);
        let definitions = session.definitions.borrow().clone();
        let (modules, units) = (session.modules.take(), session.units.borrow().made());

        let item = self.unpacker.unpack(&self.task.items[index]).map_err(Into::into);
        let was_in_item = session.is_in_item.replace(true);
        let result = item.and_then(|item| self.call(index, item)).and_then(finish);
        session.is_in_item.set(was_in_item);
        let result = result.map_err(|error| self.stop(&error, index));

        session.units.borrow_mut().forget_after(units);
        session.modules.replace(modules);
        session.definitions.replace(definitions);
        session.workspace.replace(workspace);
        result
    }
}

/// An item in a few words. A short array, such as a pair of files, is spelt out.
fn label(item: &Dynamic) -> String {
    match item.as_array_ref() {
        Ok(parts) if parts.len() <= 3 => {
            format!("[{}]", parts.iter().map(describe).collect::<Vec<_>>().join(", "))
        }
        _ => describe(item),
    }
}

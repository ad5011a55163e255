//! The script host as a Rust program sees it.

use std::any::Any;
use std::cell::RefMut;
use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use rhai::{Dynamic, Engine, Scope};

use super::check::check;
use super::engine;
use super::evaluate::{Evaluator, ShowValues, names_in};
use super::failure::ScriptError;
use super::history::History;
use super::manual::{Catalog, Reference};
use super::memory::MemoryLimit;
use super::progress::Progress;
use super::session::{Session, StandardInput};
use super::syntax::{Entries, Entry};
use super::unit::Origin;
use super::user_function::UserFunction;
use crate::workspace::Workspace;
use crate::{Error, Monitor};

/// A Rhai engine with SEQUOIA's registers, commands and standard library in it.
///
/// Registers, variables, functions and imports last from one call to the next. A script can read
/// and write files and run programs, so run only scripts that you trust. Scripts that recurse
/// deeply need a thread with a large stack; the `sequoia` program gives its own 64 MB.
pub struct Host {
    engine: Engine,
    scope: Scope<'static>,
    session: Rc<Session>,
}

impl Default for Host {
    fn default() -> Self {
        Self::new()
    }
}

impl Host {
    /// A host with empty registers, which prints to standard output.
    pub fn new() -> Self {
        Self::with_progress(Progress::default())
    }

    pub(crate) fn with_progress(progress: Progress) -> Self {
        let session = Rc::new(Session::new(progress));
        let engine = engine::build(&session);
        Self { engine, scope: Scope::new(), session }
    }

    /// Sends what scripts print to `sink`. Warnings and notes go to the `log` crate.
    pub fn set_output(&mut self, sink: impl Write + 'static) {
        self.session.output.sink.replace(Box::new(sink));
    }

    /// Sets `ARGS`.
    pub fn set_args(&mut self, words: impl IntoIterator<Item = impl Into<String>>) {
        let words: rhai::Array = words.into_iter().map(|word| Dynamic::from(word.into())).collect();
        self.session.arguments.replace(vec![Dynamic::from(words).into_shared()]);
    }

    /// The engine, for registering functions of your own. They belong to this thread, so from then
    /// on `parallel_map` does its items here, one after another.
    pub fn engine_mut(&mut self) -> &mut Engine {
        self.session.is_extended.set(true);
        &mut self.engine
    }

    /// Lets another thread stop the script. [`Monitor::reset`] it before running more.
    pub fn monitor(&self) -> Monitor {
        self.session.monitor.clone()
    }

    /// The status given to QUIT, if the last script ended that way.
    pub fn exit_status(&self) -> Option<u8> {
        self.session.exit_status.get()
    }

    /// Runs classic lines and Rhai, mixed freely, up to the first error.
    pub fn run(&mut self, text: &str) -> Result<(), ScriptError> {
        self.run_text("<script>", text, ShowValues::Never)
    }

    /// Runs a `.rhai` file as plain Rhai, and any other as [`Host::run`] would.
    pub fn run_file(&mut self, path: impl AsRef<Path>) -> Result<(), ScriptError> {
        let (evaluator, scope) = self.start();
        evaluator.file(path.as_ref(), scope)
    }

    /// Runs plain Rhai and returns its value: a number, a string, or one of this crate's types.
    pub fn eval<T: Any>(&mut self, rhai: &str) -> Result<T, ScriptError> {
        let mut entry = Entry::plain(rhai, &[]);
        entry.yields_value = true;
        let (evaluator, scope) = self.start();
        let value = evaluator.entry(&Origin::named("<script>"), &entry, scope)?.unwrap_or_default();
        value.try_cast_result().map_err(|value| {
            let (found, wanted) =
                (self.engine.map_type_name(value.type_name()), std::any::type_name::<T>());
            Error::new(format!("the script's value is {found}, not {wanted}")).into()
        })
    }

    fn start(&mut self) -> (Evaluator<'_>, &mut Scope<'static>) {
        self.session.exit_status.set(None);
        (Evaluator { session: &self.session, engine: &self.engine, call_level: 0 }, &mut self.scope)
    }
}

/// The `let` variables and the workspace, as they were at one moment.
pub(crate) struct Checkpoint {
    scope: Scope<'static>,
    pub(crate) workspace: Workspace,
}

/// What the shell and the command line need besides.
impl Host {
    pub(crate) fn set_coloured(&mut self, coloured: bool) {
        self.session.output.coloured.set(coloured);
    }

    pub(crate) fn limit_memory(&mut self, limit: MemoryLimit) {
        self.session.memory.limit.set(Some(limit));
    }

    /// Whether QUIT was called, or the reader of the output has gone.
    pub(crate) fn is_over(&self) -> bool {
        self.session.is_over()
    }

    pub(crate) fn run_text(
        &mut self,
        name: &str,
        text: &str,
        show: ShowValues,
    ) -> Result<(), ScriptError> {
        let (evaluator, scope) = self.start();
        evaluator.mixed(&Origin::named(name), text, scope, show)
    }

    /// Runs a script that is built in. As in the standard library, an error shows no line of it.
    pub(crate) fn run_built_in(&mut self, name: &str, rhai: &str) -> Result<(), ScriptError> {
        let (evaluator, scope) = self.start();
        let ran = evaluator.entry(&Origin::named(name), &Entry::plain(rhai, &[]), scope);
        ran.map(drop).map_err(|mut error| {
            (error.0.place, error.0.callers) = (None, Vec::new());
            error
        })
    }

    /// The flags that a built-in script declares, learnt by asking it for help.
    pub(crate) fn flags_of(mut self, name: &str, rhai: &str) -> Option<clap::Command> {
        self.set_output(std::io::sink());
        self.set_args(["--help"]);
        self.run_built_in(name, rhai).ok().and(self.session.flags.take())
    }

    /// Runs the lines of standard input as they come, handing each error to `report` and going on.
    pub(crate) fn run_stream(
        &mut self,
        name: &str,
        more_lines: impl FnMut(bool) -> Option<String>,
        mut report: impl FnMut(ScriptError),
    ) {
        self.session.standard_input.set(StandardInput::Commands);
        let (evaluator, scope) = self.start();
        let origin = Origin::named(name);
        for entry in Entries::new(evaluator.session.commands(), &names_in(scope), more_lines) {
            match evaluator.mixed_entry(&origin, &entry, scope, ShowValues::UnlessAction) {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => report(error),
            }
        }
    }

    /// For the fuzzer: rewrites and compiles text in both dialects, shows its errors, runs nothing.
    #[cfg(fuzzing)]
    pub fn compile_only(&mut self, text: &str) {
        let ((evaluator, _), origin) = (self.start(), Origin::named("fuzz"));
        for entry in Entries::of_text(text, evaluator.session.commands(), &[])
            .chain([Entry::plain(text, &[])])
        {
            let _ = (
                entry.ends_with_action(),
                evaluator.compile(&origin, &entry).map_err(|error| error.to_string()),
            );
        }
        self.session.units.take();
    }

    /// The mistakes in a file, or else in mixed `text`. Nothing is run.
    pub(crate) fn check(&mut self, file: Option<&Path>, text: &str) -> Vec<ScriptError> {
        check(&self.start().0, file, text)
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { scope: self.scope.clone(), workspace: self.session.snapshot() }
    }

    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.scope = checkpoint.scope;
        self.restore(checkpoint.workspace);
    }

    pub(crate) fn workspace(&self) -> Workspace {
        self.session.snapshot()
    }

    pub(crate) fn restore(&mut self, workspace: Workspace) {
        self.session.workspace.replace(workspace);
    }

    pub(crate) fn history(&self) -> RefMut<'_, History> {
        self.session.history.borrow_mut()
    }

    pub(crate) fn user_functions(&self) -> Vec<UserFunction> {
        self.session.user_functions()
    }

    /// The text of `docs/reference.md`, for the test that keeps it current. It is not a public item.
    #[doc(hidden)]
    pub fn __reference(&self) -> String {
        Reference(self.catalog()).to_string()
    }

    pub(crate) fn catalog(&self) -> &Catalog {
        self.session.catalog()
    }

    /// Each `let` variable with the name of its type and, for a map, its keys.
    pub(crate) fn variables(&self) -> Vec<(String, String, Vec<String>)> {
        let describe = |(name, _, value): (&str, bool, &Dynamic)| {
            let keys =
                value.as_map_ref().map(|map| map.keys().map(|key| key.to_string()).collect());
            (
                name.to_owned(),
                self.engine.map_type_name(value.type_name()).to_owned(),
                keys.unwrap_or_default(),
            )
        };
        self.scope.iter_raw().map(describe).collect()
    }

    /// Every function that can be called: Rhai's, ours and the user's, imported ones too.
    pub(crate) fn function_names(&self) -> Vec<String> {
        self.session.function_names(&self.engine)
    }
}

//! The state that the host shares with the functions registered in its engine.

use std::any::TypeId;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::io::ErrorKind;
use std::path::PathBuf;
use std::rc::Rc;

use rhai::{Array, Dynamic, Engine, GlobalRuntimeState, ImmutableString, Map, Module};

use super::failure::{Outcome, ScriptError};
use super::history::History;
use super::library_names::LIBRARY;
use super::manual::{Catalog, TypeEntry};
use super::memory::Memory;
use super::output::Output;
use super::progress::Progress;
use super::saved::SavedVariable;
use super::syntax::Commands;
use super::unit::Units;
use crate::workspace::Workspace;
use crate::{Error, Monitor, Result};

pub(crate) const PROMPT: &str = "SEQUOIA> ";

type Constants = Rc<RefCell<std::collections::BTreeMap<ImmutableString, Dynamic>>>;

/// Reads a property from a value of one of our types.
pub(super) type Getter = Rc<dyn Fn(&Dynamic, &Session) -> Outcome<Dynamic>>;

/// What lasts from one entry to the next, besides the `let` variables.
#[derive(Clone, Default)]
pub(super) struct Definitions {
    pub(super) functions: Vec<Rc<Module>>,
    pub(super) imports: Vec<(ImmutableString, Rc<Module>)>,
    pub(super) constants: Constants,
}

/// Whether `-` can be read.
#[derive(Clone, Copy, Default)]
pub(super) enum StandardInput {
    #[default]
    Unread,
    Spent,
    Commands,
}

impl Definitions {
    /// The state in which the unit `source` runs among these.
    pub(super) fn state(
        &self,
        engine: &Engine,
        source: Option<&str>,
        call_level: usize,
    ) -> GlobalRuntimeState {
        let mut global = engine.new_global_runtime_state();
        global.source = source.map(Into::into);
        global.level = call_level;
        global.lib.extend(self.functions.iter().cloned());
        global.constants = Some(Rc::clone(&self.constants));
        global.extend(self.imports.iter().cloned());
        global
    }
}

pub(super) struct Session {
    pub(super) workspace: RefCell<Workspace>,
    pub(super) definitions: RefCell<Definitions>,
    pub(super) units: RefCell<Units>,
    /// `ARGS`: the host's first, then those of each file that RUN has under way. Each
    /// is a shared array, so that a script can change it as it would any other.
    pub(super) arguments: RefCell<Vec<Dynamic>>,
    /// The flags that a script last declared to `options`.
    pub(super) flags: RefCell<Option<clap::Command>>,
    pub(super) standard_input: Cell<StandardInput>,
    /// The `let` variables around the entry under way, if it may SAVE: a function cannot see them.
    pub(super) outer_variables: RefCell<Vec<SavedVariable>>,
    /// Those that LOAD has read, to be declared when its entry ends.
    pub(super) loaded_variables: RefCell<Vec<SavedVariable>>,
    pub(super) history: RefCell<History>,
    pub(super) catalog: OnceCell<Catalog>,
    /// Each property of our types, with its name.
    pub(super) getters: RefCell<Vec<(TypeId, &'static str, Getter)>>,
    pub(super) output: Output,
    pub(super) progress: Progress,
    pub(super) monitor: Monitor,
    pub(super) memory: Memory,
    /// What has been warned of already, among the things that are told once.
    pub(super) warned: RefCell<HashSet<String>>,
    /// Each imported file with its text. It runs once, and again only if it has been edited.
    pub(super) modules: RefCell<HashMap<PathBuf, (String, Rc<Module>)>>,
    /// Whether a script has had `ARGS` in its hands, and so may have changed it.
    pub(super) arguments_seen: Cell<bool>,
    /// Whether an embedding program may have added to the engine.
    pub(super) is_extended: Cell<bool>,
    /// Whether an item of `parallel_map` is running, on whichever thread.
    pub(super) is_in_item: Cell<bool>,
    /// Set by QUIT.
    pub(super) exit_status: Cell<Option<u8>>,
}

impl Session {
    pub(super) fn new(progress: Progress) -> Self {
        Self {
            workspace: RefCell::default(),
            definitions: RefCell::default(),
            units: RefCell::default(),
            arguments: RefCell::new(vec![Dynamic::from(Array::new()).into_shared()]),
            flags: RefCell::default(),
            standard_input: Cell::default(),
            outer_variables: RefCell::default(),
            loaded_variables: RefCell::default(),
            history: RefCell::default(),
            catalog: OnceCell::new(),
            getters: RefCell::default(),
            output: Output::new(progress.clone()),
            monitor: progress.monitor(),
            progress,
            memory: Memory::default(),
            warned: RefCell::default(),
            modules: RefCell::default(),
            arguments_seen: Cell::new(false),
            is_extended: Cell::new(false),
            is_in_item: Cell::new(false),
            exit_status: Cell::new(None),
        }
    }

    pub(super) fn snapshot(&self) -> Workspace {
        self.workspace.borrow().clone()
    }

    /// Runs work that may take long, with a progress bar once it does.
    pub(super) fn watched<T>(&self, work: impl FnOnce(&Monitor) -> T) -> T {
        let _bar = self.progress.begin();
        work(&self.monitor)
    }

    /// Runs a command on a copy of the workspace, and keeps the copy only if it succeeds.
    pub(super) fn command<T>(
        &self,
        command: impl FnOnce(&mut Workspace, &Monitor) -> Result<T>,
    ) -> Result<T> {
        let mut copy = self.snapshot();
        let result = self.watched(|monitor| command(&mut copy, monitor))?;
        self.workspace.replace(copy);
        Ok(result)
    }

    /// Puts the workspace back after a failure, and has the error say what that took back.
    pub(super) fn undo(&self, before: Workspace, mut error: ScriptError) -> ScriptError {
        for name in before.differences(&self.workspace.borrow()) {
            if !error.0.undone.contains(&name) {
                error.0.undone.push(name);
            }
        }
        self.workspace.replace(before);
        error
    }

    /// Whether QUIT was called, or the reader of the output has gone.
    pub(super) fn is_over(&self) -> bool {
        self.exit_status.get().is_some() || self.output.fault.get() == Some(ErrorKind::BrokenPipe)
    }

    /// Fails if results could not be written, for any reason but a closed pipe.
    pub(super) fn check_output(&self) -> Result<()> {
        match self.output.fault.get().filter(|&fault| fault != ErrorKind::BrokenPipe) {
            Some(fault) => {
                self.output.fault.set(None);
                Err(Error::new(format!("cannot write the results: {fault}")))
            }
            None => Ok(()),
        }
    }

    pub(super) fn echo(&self, typed: &str) {
        if self.workspace.borrow().variables().echo {
            self.output.line(&format!("{PROMPT}{typed}"));
        }
    }

    /// Every function that can be called, in order: Rhai's, ours and the user's.
    pub(super) fn function_names(&self, engine: &Engine) -> Vec<String> {
        let name = |info: rhai::FuncInfo| Some(info.metadata.name.to_string());
        let mut names = engine.collect_fn_metadata(None, name, true);
        // A property can be called like a function, but is not one to suggest.
        let catalog = self.catalog();
        let properties = || catalog.types.iter().flat_map(|kind| &kind.properties);
        names.retain(|name| {
            name == "len"
                || catalog.function(name).is_some()
                || !properties().any(|it| it.name == name)
        });
        let definitions = self.definitions.borrow();
        let own = definitions.functions.iter().map(|module| (String::new(), module));
        let imported =
            definitions.imports.iter().map(|(alias, module)| (format!("{alias}::"), module));
        for (prefix, module) in own.chain(imported) {
            names.extend(
                module.iter_script_fn_info().map(|(_, _, name, ..)| format!("{prefix}{name}")),
            );
        }
        names.retain(|name| {
            name.starts_with(char::is_alphabetic) && !name.contains('$') && !name.ends_with(LIBRARY)
        });
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The type of a value, if it is one of ours.
    pub(super) fn kind_of(&self, value: &Dynamic) -> Option<&TypeEntry> {
        self.catalog().types.iter().find(|kind| kind.id == value.type_id())
    }

    /// The entries of a map, or the properties of one of our values.
    pub(super) fn fields_of(&self, value: &Dynamic) -> Option<Map> {
        value.as_map_ref().map(|map| map.clone()).ok().or_else(|| self.properties_of(value))
    }

    /// The properties of one of our values. One that cannot be computed is `()`.
    pub(super) fn properties_of(&self, value: &Dynamic) -> Option<Map> {
        let id = self.kind_of(value)?.id;
        let getters = self.getters.borrow();
        let own = getters.iter().filter(|(kind, ..)| *kind == id);
        Some(
            own.map(|(_, name, get)| ((*name).into(), get(value, self).unwrap_or_default()))
                .collect(),
        )
    }

    /// One property of one of our values, or an entry of a map.
    pub(super) fn property(&self, value: &Dynamic, name: &str) -> Outcome<Option<Dynamic>> {
        let id = value.type_id();
        if let Ok(map) = value.as_map_ref() {
            return Ok(map.get(name).map(Dynamic::flatten_clone));
        }
        let getters = self.getters.borrow();
        let getter = getters.iter().find(|(kind, known, _)| *kind == id && *known == name);
        getter.map(|(.., get)| get(value, self)).transpose()
    }

    pub(super) fn commands(&self) -> &Commands {
        &self.catalog().commands
    }

    pub(super) fn catalog(&self) -> &Catalog {
        self.catalog.get_or_init(Catalog::default)
    }
}

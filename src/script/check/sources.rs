//! Compiles a script, and the files that it imports or runs under literal names.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use rhai::{AST, ASTNode, Namespace, Position, Stmt};

use super::outline::Outline;
use crate::script::evaluate::{Evaluator, is_plain_rhai};
use crate::script::failure::ScriptError;
use crate::script::hints::refuse_data_as_script;
use crate::script::library_names::LIBRARY;
use crate::script::modules::module_path;
use crate::script::nodes::{call_at, literal, visit};
use crate::script::syntax::{Entries, Entry};
use crate::script::unit::Origin;
use crate::workspace::expand_home;
use crate::{Error, Result, formats};

/// A file, or the text given to `command`.
#[derive(Default)]
pub(super) struct CheckedText {
    pub(super) entries: Vec<AST>,
    pub(super) outline: Outline,
    /// A module's functions are called through its alias; those of any other file, plainly.
    pub(super) is_module: bool,
    /// Whether an entry did not compile, so that what it declares is not known.
    pub(super) is_broken: bool,
}

pub(super) struct CheckedTexts<'a> {
    pub(super) evaluator: &'a Evaluator<'a>,
    pub(super) all: Vec<CheckedText>,
    /// What each alias may stand for: a module among `all`, or `None` where its name is computed.
    pub(super) aliases: HashMap<String, Vec<Option<usize>>>,
    /// Whether text that cannot be seen may define more functions.
    pub(super) is_open: bool,
    /// Whether a saved session is loaded, which may bring any variable.
    pub(super) is_loading: bool,
    pub(super) mistakes: Vec<ScriptError>,
    modules: HashMap<PathBuf, usize>,
    files_run: HashSet<PathBuf>,
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl<'a> CheckedTexts<'a> {
    pub(super) fn new(evaluator: &'a Evaluator<'a>) -> Self {
        let (all, aliases, mistakes, modules, files_run) = Default::default();
        Self {
            evaluator,
            all,
            aliases,
            is_open: false,
            is_loading: false,
            mistakes,
            modules,
            files_run,
        }
    }

    pub(super) fn add_script(&mut self, path: &Path) -> Result<()> {
        if self.files_run.insert(identity(path)) {
            let text = formats::read_text(path)?;
            if !is_plain_rhai(path) {
                refuse_data_as_script(&text).map_err(|error| error.in_file(path.display()))?;
            }
            self.add(&Origin::file(path), &text, is_plain_rhai(path), false);
        }
        Ok(())
    }

    fn add_module(&mut self, path: &Path) -> Result<usize> {
        if let Some(&known) = self.modules.get(&identity(path)) {
            return Ok(known);
        }
        let (text, index) = (formats::read_text(path)?, self.all.len());
        self.modules.insert(identity(path), index);
        self.add(&Origin::file(path), &text, true, true);
        Ok(index)
    }

    pub(super) fn add(&mut self, origin: &Origin, text: &str, is_plain: bool, is_module: bool) {
        let entries: Vec<Entry> = if is_plain {
            vec![Entry::plain(text, &[])]
        } else {
            Entries::of_text(text, self.evaluator.session.commands(), &[]).collect()
        };
        let mut source = CheckedText { is_module, ..CheckedText::default() };
        for entry in entries.iter().filter(|entry| !entry.is_blank()) {
            match self.evaluator.compile(origin, entry) {
                Ok(ast) => {
                    source.outline.add(&ast);
                    source.entries.push(ast);
                }
                Err(mistake) => {
                    self.mistakes.push(mistake);
                    source.is_broken = true;
                    self.is_open |= !is_module && (is_plain || entry.defines_function());
                }
            }
        }
        let entries = source.entries.clone();
        self.all.push(source);
        for ast in &entries {
            visit(ast, |node| self.follow(node, ast.source().unwrap_or_default(), origin));
        }
    }

    /// The modules that a qualified name may be in: none where that cannot be known.
    pub(super) fn modules_named(&self, namespace: &Namespace) -> Result<Vec<&CheckedText>> {
        let alias = namespace.root();
        let Some(modules) = self.aliases.get(alias) else {
            let is_in_doubt =
                self.is_open || self.all.iter().any(|it| it.is_broken || it.outline.has_eval);
            let cause = format!("no module is imported as '{alias}'");
            return if is_in_doubt { Ok(Vec::new()) } else { Err(Error::new(cause)) };
        };
        let known = |index: &Option<usize>| {
            Some(&self.all[(*index)?]).filter(|it| !it.is_broken && namespace.path.len() == 1)
        };
        Ok(modules.iter().map(known).collect::<Option<_>>().unwrap_or_default())
    }

    pub(super) fn placed(
        &self,
        mistake: impl Into<ScriptError>,
        unit: &str,
        position: Position,
    ) -> ScriptError {
        let unit = self.evaluator.session.units.borrow().get(unit);
        mistake.into().at(unit.and_then(|unit| unit.place(position)))
    }

    fn follow(&mut self, node: &ASTNode, unit: &str, origin: &Origin) {
        if let ASTNode::Stmt(Stmt::Import(import, _)) = node {
            let path = literal(Some(&import.0))
                .map(|name| module_path(self.evaluator.session, Some(unit), name));
            let module = path.and_then(|path| {
                let added = self.add_module(&path);
                added
                    .map_err(|error| {
                        self.mistakes.push(self.placed(error, unit, import.0.position()))
                    })
                    .ok()
            });
            self.aliases.entry(import.1.name.to_string()).or_default().push(module);
        }
        let Some((call, false, _)) = call_at(node).filter(|it| !it.0.is_qualified()) else {
            return;
        };
        match (call.name.trim_end_matches(LIBRARY), literal(call.args.first())) {
            // A file that is not there may be written by the time that it is run.
            ("run", Some(name)) => self.is_open |= self.add_script(&expand_home(name)).is_err(),
            ("run", None) => self.is_open = true,
            ("load", _)
                if call.name != "load"
                    || !self.all.iter().any(|it| it.outline.has_function("load")) =>
            {
                (self.is_open, self.is_loading) = (true, true);
            }
            ("command", Some(lines)) => {
                self.add(
                    &Origin { folder: origin.folder.clone(), ..Origin::named("<command>") },
                    lines,
                    false,
                    false,
                );
            }
            ("command", None) => {
                let mut texts = self.all.iter().flat_map(|source| &source.outline.keys);
                self.is_open |= texts.any(|text| text.contains("fn "));
            }
            _ => {}
        }
    }
}

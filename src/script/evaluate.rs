//! Compiles and runs entries and files. RUN and `command` come back here from inside the engine.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::rc::Rc;

use rhai::{
    AST, Caches, Dynamic, Engine, EvalAltResult, EvalContext, Expr, Module, Position, Scope,
    StmtBlock,
};

use super::failure::{Outcome, ScriptError};
use super::hints::Explainer;
use super::session::Session;
use super::syntax::{Dialect, Entries, Entry, Names, rewrite};
use super::unit::{Origin, Unit, locate};
use crate::{Error, formats};

/// Whether an entry that ends in an expression with no `;` prints its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShowValues {
    Never,
    /// A function prints nothing, so a bare call stays silent.
    UnlessAction,
    Always,
}

pub(super) struct Evaluator<'a> {
    pub(super) session: &'a Session,
    pub(super) engine: &'a Engine,
    /// How deep in calls the engine is already, so that recursion through RUN is counted.
    pub(super) call_level: usize,
}

pub(super) fn is_plain_rhai(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rhai"))
}

pub(super) fn names_in(scope: &Scope) -> Vec<String> {
    scope.iter_raw().map(|(name, ..)| name.to_owned()).collect()
}

/// A fault of ours or of Rhai's must not cost the user a session's work.
pub(super) fn without_panics<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(Error::new("this met a fault in SEQUOIA itself; please report it").into())
    })
}

impl Evaluator<'_> {
    pub(super) fn explainer<'s>(&'s self, scope: &'s Scope<'s>) -> Explainer<'s> {
        Explainer { session: self.session, engine: self.engine, scope }
    }

    pub(super) fn names(&self, in_library: bool) -> Names<'_> {
        let catalog = self.session.catalog();
        Names {
            lists: &catalog.lists,
            protected: if in_library { &catalog.protected } else { &[] },
        }
    }

    pub(super) fn compile(&self, origin: &Origin, entry: &Entry) -> Result<AST, ScriptError> {
        let rewritten =
            rewrite(entry, self.names(origin.is_library)).map_err(|(error, bytes)| {
                ScriptError::from(error).at(Some(locate(
                    origin,
                    entry.first_line,
                    &entry.text,
                    bytes,
                )))
            })?;
        let compiled = self.engine.compile(&rewritten.rhai);
        let mut unit = Unit {
            origin: origin.clone(),
            dialect: entry.dialect,
            first_line: entry.first_line,
            typed: entry.text.clone(),
            rewritten,
            functions: Vec::new(),
        };
        let mut ast = compiled
            .map_err(|error| super::hints::syntax_error(&error, &unit, self.session.commands()))?;
        unit.functions = ast.iter_functions().map(|function| function.name.to_owned()).collect();
        self.session.tell_doubts(&unit);
        ast.set_source(self.session.units.borrow_mut().add(unit));
        Ok(ast)
    }

    /// Keeps the functions of `ast` for later entries, in place of any that they all replace.
    pub(super) fn define(&self, ast: &AST) {
        let signatures = |module: &Module| -> Vec<(String, usize)> {
            module
                .iter_script_fn_info()
                .map(|(_, _, name, arity, _)| (name.to_owned(), arity))
                .collect()
        };
        let new = signatures(ast.shared_lib());
        if !new.is_empty() {
            let functions = &mut self.session.definitions.borrow_mut().functions;
            functions.retain(|old| !signatures(old).iter().all(|function| new.contains(function)));
            functions.push(Rc::clone(ast.shared_lib()));
        }
    }

    /// Runs `ast` among the lasting functions, imports and constants, and adds its own to them.
    fn execute(&self, ast: &AST, scope: &mut Scope) -> Result<Dynamic, Box<EvalAltResult>> {
        self.define(ast);
        let lasting = self.session.definitions.borrow().clone();
        let mut global = lasting.state(self.engine, ast.source(), self.call_level);
        let (declared, inherited) = (scope.len(), lasting.imports.len());

        let block =
            StmtBlock::new(ast.statements().iter().cloned(), Position::START, Position::NONE);
        let block = Expr::Stmt(Box::new(block));
        let mut caches = Caches::new();
        let result = without_panics(|| {
            let mut context = EvalContext::new(self.engine, &mut global, &mut caches, scope, None);
            #[allow(deprecated, reason = "Rhai marks its low-level interface so")]
            context.eval_expression_tree_raw(&(&block).into(), false)
        });

        // Rhai keeps constants for `global::NAME` only once some function exists.
        for (name, is_constant, value) in
            scope.iter_raw().take(scope.len().saturating_sub(declared))
        {
            if is_constant {
                lasting.constants.borrow_mut().insert(name.into(), value.clone());
            }
        }
        let imports = &mut self.session.definitions.borrow_mut().imports;
        for (alias, module) in global.scan_imports_raw().skip(inherited) {
            imports.retain(|(old, _)| old != alias);
            imports.push((alias.clone(), Rc::clone(module)));
        }
        result
    }

    /// Runs one entry, and gives its value, or `None` if it ended its file by `return` or QUIT.
    pub(super) fn entry(
        &self,
        origin: &Origin,
        entry: &Entry,
        scope: &mut Scope,
    ) -> Result<Option<Dynamic>, ScriptError> {
        let ast = self.compile(origin, entry)?;
        let source = ast.source().unwrap_or_default();
        let result =
            self.session.with_scope_at_hand(&entry.text, scope, |scope| self.execute(&ast, scope));
        let result = match result.map_err(|error| *error) {
            Ok(value) => Ok(Some(value.flatten())),
            Err(EvalAltResult::Return(value, _)) if entry.dialect == Dialect::Plain => {
                Ok(Some(value))
            }
            Err(EvalAltResult::Return(..) | EvalAltResult::Exit(..)) => Ok(None),
            Err(_) if self.session.is_over() => Ok(None),
            Err(error) => Err(self.explainer(scope).explain(&error, source)),
        };
        self.session.units.borrow_mut().release(source);
        self.session.check_output()?;
        result
    }

    /// Runs an entry of mixed input. If it fails, the workspace is left as it was before it.
    /// Returns whether the input should go on.
    pub(super) fn mixed_entry(
        &self,
        origin: &Origin,
        entry: &Entry,
        scope: &mut Scope,
        show: ShowValues,
    ) -> Result<bool, ScriptError> {
        if entry.is_blank() {
            return Ok(true);
        }
        let before = self.session.snapshot();
        if !entry.has_classic() {
            self.session.echo(entry.text.trim_end());
        }
        let value =
            self.entry(origin, entry, scope).map_err(|error| self.session.undo(before, error))?;
        self.record(&entry.text, entry.dialect);
        let shown = match show {
            ShowValues::Never => false,
            ShowValues::UnlessAction => entry.leaves_value() && !entry.ends_with_action(),
            ShowValues::Always => entry.leaves_value(),
        };
        if let Some(value) = value.as_ref().filter(|value| shown && !value.is_unit()) {
            // Rhai's own `print` knows how each type shows itself.
            let mut scope = Scope::new();
            scope.push_dynamic("value", value.clone());
            self.entry(origin, &Entry::plain("print(value);", &[]), &mut scope)?;
        }
        Ok(value.is_some() && !self.session.is_over())
    }

    /// Keeps input for HISTORY. Of what runs inside other input, the outer line is enough.
    fn record(&self, text: &str, dialect: Dialect) {
        if self.session.arguments.borrow().len() == 1 {
            self.session.history.borrow_mut().record(text, dialect);
        }
    }

    /// Cuts mixed text into entries, and defines its functions, which may be called from above.
    pub(super) fn entries(&self, origin: &Origin, text: &str, scope: &Scope) -> Vec<Entry> {
        let entries: Vec<Entry> =
            Entries::of_text(text, self.session.commands(), &names_in(scope)).collect();
        for entry in entries.iter().filter(|entry| entry.defines_function()) {
            // One that does not compile is reported when its turn comes.
            if let Ok(ast) = self.compile(origin, entry) {
                self.define(&ast);
            }
        }
        entries
    }

    /// Runs mixed text up to its first error.
    pub(super) fn mixed(
        &self,
        origin: &Origin,
        text: &str,
        scope: &mut Scope,
        show: ShowValues,
    ) -> Result<(), ScriptError> {
        for entry in self.entries(origin, text, scope) {
            if !self.mixed_entry(origin, &entry, scope, show)? {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn file(&self, path: &Path, scope: &mut Scope) -> Result<(), ScriptError> {
        let (origin, text) = (Origin::file(path), formats::read_text(path)?);
        if is_plain_rhai(path) {
            self.entry(&origin, &Entry::plain(&text, &[]), scope)?;
            self.record(&text, Dialect::Plain);
            return Ok(());
        }
        super::hints::refuse_data_as_script(&text)
            .map_err(|error| error.in_file(path.display()))?;
        self.mixed(&origin, &text, scope, ShowValues::Never)
    }
}

//! Goes through each function and statement for names that are not there.

use std::collections::HashMap;
use std::path::Path;

use rhai::{AST, ASTNode, EvalAltResult, Expr, Namespace, Position, Scope, Stmt};

use super::calls::Functions;
use super::properties::Types;
use super::sources::{CheckedText, CheckedTexts};
use crate::script::evaluate::Evaluator;
use crate::script::failure::ScriptError;
use crate::script::nodes::{call_at, function_alone, visit};
use crate::script::syntax::{ASSIGNED, is_workspace_name};
use crate::script::unit::Origin;
use crate::{Error, Result};

struct Checker<'a> {
    sources: &'a CheckedTexts<'a>,
    source: &'a CheckedText,
    functions: &'a Functions<'a>,
    types: Types<'a>,
    /// The variables that the top level has declared so far.
    declared: Scope<'static>,
    mistakes: Vec<ScriptError>,
}

impl Checker<'_> {
    fn check_qualified(&self, namespace: &Namespace, name: &str) -> Result<()> {
        let (all, missing) = (&self.sources.all, || {
            Error::new(format!("there is no variable named '{namespace}::{name}'"))
        });
        let is_there = if namespace.root() == "global" {
            self.sources.is_open
                || all.iter().any(|it| it.is_broken || it.outline.constants.contains(name))
        } else {
            let modules = self.sources.modules_named(namespace)?;
            modules.is_empty()
                || modules.iter().any(|module| module.outline.exported.contains(name))
        };
        is_there.then_some(()).ok_or_else(missing)
    }

    /// For a name that Rhai's parser did not find in the text around it. `function` is the one
    /// that it stands in.
    fn may_exist(&self, name: &str, function: Option<&str>) -> bool {
        let outline = &self.source.outline;
        let is_declared = match function {
            // A closure gets such a name from where it is made, and it is looked at there.
            Some(function) => function.contains('$') || outline.seeing_caller.contains(function),
            None => {
                self.declared.contains(name) || self.source.is_broken || self.sources.is_loading
            }
        };
        is_declared
            || is_workspace_name(name.trim_end_matches(ASSIGNED))
            || ["ARGS", "SCRIPT_DIR"].contains(&name)
            || self.functions.is_users(name)
            || outline.asked_about.contains(name)
            || outline.has_eval
    }

    fn note(&mut self, checked: Result<()>, unit: &str, position: Position) {
        self.mistakes.extend(checked.err().map(|error| self.sources.placed(error, unit, position)));
    }

    fn check_names(&mut self, ast: &AST, unit: &str, function: Option<&str>) {
        visit(ast, |node| {
            if let Some((call, is_method, position)) = call_at(node) {
                self.note(self.functions.check(call, is_method), unit, position);
            }
            let ASTNode::Expr(Expr::Variable(variable, near, position)) = node else { return };
            let (index, name, namespace, _) = &**variable;
            if !namespace.is_empty() {
                self.note(self.check_qualified(namespace, name), unit, *position);
            } else if index.is_none() && near.is_none() && !self.may_exist(name, function) {
                let error = EvalAltResult::ErrorVariableNotFound(name.to_string(), *position);
                self.mistakes
                    .push(self.sources.evaluator.explainer(&self.declared).explain(&error, unit));
            }
        });
    }

    /// Closures are left out, since their parameters may hide a variable whose type is known.
    fn check_properties(&mut self, ast: &AST, unit: &str) {
        visit(ast, |node| {
            if let Some((error, position)) = self.types.check(node) {
                self.note(Err(error), unit, position);
            }
        });
    }

    fn check_all(&mut self) {
        for ast in &self.source.entries {
            let unit = ast.source().unwrap_or_default();
            for statement in ast.statements() {
                let alone = AST::new([statement.clone()], rhai::Module::new());
                self.check_names(&alone, unit, None);
                self.check_properties(&alone, unit);
                if let Stmt::Var(variable, ..) = statement {
                    self.declared.push(variable.0.as_str(), ());
                }
            }
        }
        for ast in &self.source.entries {
            let unit = ast.source().unwrap_or_default();
            for (_, _, name, _, function) in ast.shared_lib().iter_script_fn_info() {
                let alone = function_alone(function);
                self.check_names(&alone, unit, Some(name));
                if !name.contains('$') {
                    self.types.variables.clear();
                    self.check_properties(&alone, unit);
                }
            }
        }
    }
}

/// The mistakes in a file, or else in mixed `text`, in the order of their places.
pub(in crate::script) fn check(
    evaluator: &Evaluator,
    file: Option<&Path>,
    text: &str,
) -> Vec<ScriptError> {
    let mut sources = CheckedTexts::new(evaluator);
    match file.map(|file| sources.add_script(file)) {
        Some(Err(error)) => return vec![error.into()],
        Some(Ok(())) => {}
        None => sources.add(&Origin::named("<script>"), text, false, false),
    }
    if sources.is_open && sources.mistakes.is_empty() {
        log::info!(
            "calls are not checked, since a file that is run or loaded may define any function"
        );
    }
    let mut mistakes = std::mem::take(&mut sources.mistakes);
    for source in &sources.all {
        let functions = &Functions::seen_from(source, &sources);
        let (catalog, outline) = (evaluator.session.catalog(), &source.outline);
        let types = Types { catalog, functions, outline, variables: HashMap::new() };
        let mut checker = Checker {
            sources: &sources,
            source,
            functions,
            types,
            declared: Scope::new(),
            mistakes,
        };
        checker.check_all();
        mistakes = checker.mistakes;
    }
    mistakes.sort_by(|a, b| a.place().cmp(&b.place()));
    mistakes.dedup_by(|a, b| (a.place(), a.message()) == (b.place(), b.message()));
    mistakes
}

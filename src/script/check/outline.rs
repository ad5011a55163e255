//! What some compiled text defines, and what else in it bears on the names that it uses.

use std::collections::{HashMap, HashSet};

use rhai::{AST, ASTFlags, ASTNode, Expr, FnAccess, FnCallExpr, Stmt};

use crate::script::nodes::{call_at, literal, visit};

#[derive(Default)]
pub(super) struct Outline {
    /// Each function's name and number of parameters, and whether other modules may call it.
    pub(super) functions: HashMap<(String, usize), bool>,
    pub(super) exported: HashSet<String>,
    pub(super) constants: HashSet<String>,
    /// Every literal text and key. A map's key may hold a method, and `is_def_fn` names a guess.
    pub(super) keys: HashSet<String>,
    /// The names that the script asks about, with `is_def_var` or `is_def_fn`, before using them.
    pub(super) asked_about: HashSet<String>,
    /// The functions that are called with `!`, and so see their caller's variables.
    pub(super) seeing_caller: HashSet<String>,
    /// How often each variable is given a value.
    pub(super) bindings: HashMap<String, usize>,
    pub(super) has_eval: bool,
}

impl Outline {
    pub(super) fn add(&mut self, ast: &AST) {
        for function in ast.iter_functions() {
            let is_public = function.access == FnAccess::Public;
            self.functions.insert((function.name.to_owned(), function.params.len()), is_public);
            // A closure's captured variables are among its parameters, and keep their values.
            if !function.name.contains('$') {
                function.params.iter().for_each(|name| self.bind(name));
            }
        }
        visit(ast, |node| self.note(node));
    }

    pub(super) fn has_function(&self, name: &str) -> bool {
        self.functions.keys().any(|(known, _)| known == name)
    }

    fn bind(&mut self, name: &str) {
        *self.bindings.entry(name.to_owned()).or_default() += 1;
    }

    fn note(&mut self, node: &ASTNode) {
        match node {
            ASTNode::Stmt(Stmt::Var(variable, flags, _)) => {
                let name = variable.0.as_str();
                self.bind(name);
                self.exported.extend(flags.contains(ASTFlags::EXPORTED).then(|| name.to_owned()));
                self.constants.extend(flags.contains(ASTFlags::CONSTANT).then(|| name.to_owned()));
            }
            ASTNode::Stmt(Stmt::Export(names, _)) => {
                self.exported
                    .insert(if names.1.is_empty() { &names.0 } else { &names.1 }.name.to_string());
            }
            ASTNode::Stmt(Stmt::For(parts, _)) => {
                parts.1.iter().chain([&parts.0]).for_each(|variable| self.bind(variable.as_str()));
            }
            ASTNode::Stmt(Stmt::TryCatch(parts, _)) => {
                if let Expr::Variable(variable, ..) = &parts.expr {
                    self.bind(&variable.1);
                }
            }
            ASTNode::Stmt(Stmt::Assignment(assignment)) => {
                let mut target = &assignment.1.lhs;
                if let Expr::Variable(variable, ..) = target {
                    self.bind(&variable.1);
                }
                while let Expr::Dot(link, ..) | Expr::Index(link, ..) = target {
                    target = &link.rhs;
                }
                if let Expr::Property(property, _) = target {
                    self.keys.insert(property.2.to_string());
                }
            }
            ASTNode::Expr(Expr::Map(map, _)) => {
                self.keys.extend(map.0.iter().map(|(key, _)| key.name.to_string()))
            }
            ASTNode::Expr(Expr::StringConstant(text, _)) => self.keys.extend([text.to_string()]),
            _ => call_at(node).into_iter().for_each(|(call, ..)| self.note_call(call)),
        }
    }

    fn note_call(&mut self, call: &FnCallExpr) {
        self.has_eval |= call.name == "eval";
        self.seeing_caller.extend(call.capture_parent_scope.then(|| call.name.to_string()));
        if call.name.starts_with("is_def_") {
            self.asked_about
                .extend(call.args.iter().filter_map(|it| literal(Some(it))).map(String::from));
        }
    }
}

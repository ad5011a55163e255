//! Whether a closure may change a variable that it has captured. In doubt, it may.

use std::rc::Rc;

use rhai::{ASTNode, Expr, FnPtr, Module, ScriptFuncDef, Stmt};

use crate::script::manual::Catalog;
use crate::script::nodes::{function_alone, visit};
use crate::script::syntax::READING_METHODS;

const OTHER_READING_METHODS: [&str; 6] =
    ["contains", "extract", "get", "is_empty", "len", "values"];

/// Functions of ours whose names are also those of methods that change an array.
const AMBIGUOUS_METHODS: [&str; 2] = ["set", "split"];

pub(super) fn definition(name: &str, modules: &[Rc<Module>]) -> Option<Rc<ScriptFuncDef>> {
    let mut functions = modules.iter().flat_map(|module| module.iter_script_fn_info());
    functions.find(|info| info.2 == name).map(|info| Rc::clone(info.4))
}

/// For the variable that is bound to parameter number `place` of the function `name`.
pub(super) fn may_change(
    name: &str,
    place: usize,
    modules: &[Rc<Module>],
    catalog: &Catalog,
) -> bool {
    let variable = definition(name, modules).and_then(|it| it.params.get(place).cloned());
    !variable.is_some_and(|variable| {
        CapturedVariable { variable: &variable, modules, catalog }.only_reads(name)
    })
}

struct CapturedVariable<'a> {
    variable: &'a str,
    modules: &'a [Rc<Module>],
    catalog: &'a Catalog,
}

/// The first method in a chain of properties, indices and calls. Later ones get only its result.
fn first_method(chain: &Expr) -> Option<&str> {
    match chain {
        Expr::MethodCall(call, _) => Some(&call.name),
        Expr::Dot(link, ..) | Expr::Index(link, ..) => match &link.lhs {
            Expr::MethodCall(call, _) => Some(&call.name),
            _ => first_method(&link.rhs),
        },
        _ => None,
    }
}

impl CapturedVariable<'_> {
    fn only_reads(&self, function: &str) -> bool {
        let Some(function) = definition(function, self.modules) else { return false };
        let mut only_reads = true;
        visit(&function_alone(&function), |node| only_reads &= self.is_harmless(node));
        only_reads
    }

    fn is_root_of(&self, expression: &Expr) -> bool {
        match expression {
            Expr::Variable(variable, ..) => variable.1 == self.variable,
            Expr::Dot(link, ..) | Expr::Index(link, ..) => self.is_root_of(&link.lhs),
            _ => false,
        }
    }

    fn is_reading(&self, method: &str) -> bool {
        let is_ours =
            self.catalog.function(method).is_some() && !AMBIGUOUS_METHODS.contains(&method);
        (is_ours || READING_METHODS.contains(&method) || OTHER_READING_METHODS.contains(&method))
            && definition(method, self.modules).is_none()
    }

    fn is_harmless(&self, node: &ASTNode) -> bool {
        match node {
            ASTNode::Stmt(Stmt::Assignment(assignment)) => !self.is_root_of(&assignment.1.lhs),
            ASTNode::Expr(Expr::ThisPtr(_)) => false,
            ASTNode::Stmt(Stmt::FnCall(call, _)) | ASTNode::Expr(Expr::FnCall(call, _)) => {
                let binds_unseen = call.name == "curry"
                    && !matches!(call.args.first(), Some(Expr::DynamicConstant(..)));
                !(binds_unseen || call.name == "eval" || call.capture_parent_scope)
            }
            ASTNode::Expr(Expr::DynamicConstant(value, _)) => {
                value.read_lock::<FnPtr>().is_none_or(|inner| self.only_reads(inner.fn_name()))
            }
            ASTNode::Expr(Expr::Dot(link, ..) | Expr::Index(link, ..))
                if self.is_root_of(&link.lhs) =>
            {
                first_method(&link.rhs).is_none_or(|method| self.is_reading(method))
            }
            _ => true,
        }
    }
}

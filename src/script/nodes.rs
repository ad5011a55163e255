//! Looking through compiled Rhai.

use std::rc::Rc;

use rhai::{AST, ASTNode, Expr, FnCallExpr, Module, Position, ScriptFuncDef, Stmt};

/// A function as an `AST` by itself, which is the only way to its body.
pub(super) fn function_alone(function: &Rc<ScriptFuncDef>) -> AST {
    let mut module = Module::new();
    module.set_script_fn(Rc::clone(function));
    AST::new([], module)
}

/// A call, and whether it is written as a method.
pub(super) fn call_at<'a>(node: &ASTNode<'a>) -> Option<(&'a FnCallExpr, bool, Position)> {
    match *node {
        ASTNode::Stmt(Stmt::FnCall(call, at)) | ASTNode::Expr(Expr::FnCall(call, at)) => {
            Some((call, false, *at))
        }
        ASTNode::Expr(Expr::MethodCall(call, at)) => Some((call, true, *at)),
        _ => None,
    }
}

pub(super) fn literal(expression: Option<&Expr>) -> Option<&str> {
    match expression? {
        Expr::StringConstant(text, _) => Some(text),
        _ => None,
    }
}

/// Visits every node of the statements and of the functions.
pub(super) fn visit(ast: &AST, mut on_node: impl FnMut(&ASTNode)) {
    let mut step = |path: &[ASTNode]| {
        path.last().into_iter().for_each(&mut on_node);
        true
    };
    ast.walk(&mut |path| {
        // Rhai's walk does not look into the value of a `break`.
        if let Some(ASTNode::Stmt(Stmt::BreakLoop(Some(value), ..))) = path.last() {
            value.walk(&mut Vec::new(), &mut step);
        }
        step(path)
    });
}

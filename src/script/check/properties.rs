//! Misspelt properties, of the values whose type the text settles: `fit.tmscore`.

use std::collections::HashMap;

use rhai::{ASTNode, Expr, Position, Stmt};

use super::calls::Functions;
use super::outline::Outline;
use crate::Error;
use crate::script::hints::no_such_property;
use crate::script::manual::{Catalog, TypeEntry};
use crate::script::signature::Signature;
use crate::workspace::Register;

/// Rhai gives every value a `tag`, and some of our functions give an array for an array.
const UNDECLARED: [&str; 3] = ["tag", "len", "is_empty"];

pub(super) struct Types<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) functions: &'a Functions<'a>,
    pub(super) outline: &'a Outline,
    /// The variables that get one value only, from a function that has one type of result.
    pub(super) variables: HashMap<String, &'a TypeEntry>,
}

impl<'a> Types<'a> {
    fn of(&self, expression: &Expr) -> Option<&'a TypeEntry> {
        match expression {
            Expr::Variable(variable, ..) if variable.2.is_empty() => {
                let register = Register::named(&variable.1).filter(|it| variable.1 == it.name());
                let declared = || self.variables.get(variable.1.as_str()).copied();
                register.map_or_else(declared, |register| self.catalog.kind(register.type_name()))
            }
            Expr::FnCall(call, _)
                if !call.is_qualified() && !self.functions.is_users(&call.name) =>
            {
                let forms = self
                    .catalog
                    .function(&call.name)?
                    .signatures
                    .iter()
                    .map(|it| Signature::parse(it));
                let mut results =
                    forms.filter(|it| it.arities().contains(&call.args.len())).map(|it| it.returns);
                let first = results.next()?;
                self.catalog.kind(first).filter(|_| results.all(|other| other == first))
            }
            _ => None,
        }
    }

    /// Learns from a declaration, or finds the fault in a chain of properties.
    pub(super) fn check(&mut self, node: &ASTNode) -> Option<(Error, Position)> {
        if let ASTNode::Stmt(Stmt::Var(variable, ..)) = node
            && self.outline.bindings.get(variable.0.as_str()) == Some(&1)
            && !self.outline.has_eval
        {
            self.variables.insert(variable.0.name.to_string(), self.of(&variable.1)?);
        }
        let ASTNode::Expr(Expr::Dot(link, ..)) = node else { return None };
        let (mut kind, mut chain) = (self.of(&link.lhs)?, Some(&link.rhs));
        loop {
            let (step, rest) = match chain? {
                Expr::Dot(link, ..) => (&link.lhs, Some(&link.rhs)),
                Expr::Index(link, ..) => (&link.lhs, None),
                last => (last, None),
            };
            let Expr::Property(property, position) = step else { return None };
            let name = property.2.as_str();
            let Some(known) = kind.properties.iter().find(|it| it.name == name) else {
                return (!UNDECLARED.contains(&name))
                    .then(|| (no_such_property(kind, name, self.catalog), *position));
            };
            (kind, chain) = (self.catalog.kind(known.kind)?, rest);
        }
    }
}

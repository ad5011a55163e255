//! Misspelt properties, of the values whose type the text settles: `fit.tmscore`.

use std::collections::HashMap;

use rhai::{ASTNode, Expr, Ident, Position, Stmt};

use super::calls::Functions;
use super::outline::Outline;
use crate::Error;
use crate::script::hints::no_such_property;
use crate::script::manual::{Catalog, PropertyEntry, TypeEntry};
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

    /// The type of the items of `value.list`.
    fn of_items(&self, expression: &Expr) -> Option<&'a TypeEntry> {
        let Expr::Dot(link, ..) = expression else { return None };
        let Expr::Property(list, _) = &link.rhs else { return None };
        self.item_type(self.of(&link.lhs)?.properties.iter().find(|it| it.name == list.2)?)
    }

    fn item_type(&self, list: &PropertyEntry) -> Option<&'a TypeEntry> {
        self.catalog.types.iter().find(|kind| Some(kind.id) == list.item)
    }

    fn learn(&mut self, variable: &Ident, kind: Option<&'a TypeEntry>) {
        if self.outline.bindings.get(variable.as_str()) == Some(&1) && !self.outline.has_eval {
            self.variables.extend(kind.map(|kind| (variable.name.to_string(), kind)));
        }
    }

    /// Learns from a declaration, or finds the fault in a chain of properties.
    pub(super) fn check(&mut self, node: &ASTNode) -> Option<(Error, Position)> {
        match node {
            ASTNode::Stmt(Stmt::Var(variable, ..)) => self.learn(&variable.0, self.of(&variable.1)),
            ASTNode::Stmt(Stmt::For(parts, _)) => {
                self.learn(&parts.0, self.of_items(&parts.2.expr))
            }
            ASTNode::Expr(Expr::Dot(link, ..)) => {
                return self.fault(self.of(&link.lhs)?, &link.rhs);
            }
            _ => {}
        }
        None
    }

    fn fault(&self, kind: &TypeEntry, chain: &Expr) -> Option<(Error, Position)> {
        let (step, rest) = match chain {
            Expr::Dot(link, ..) => (&link.lhs, Some(&link.rhs)),
            Expr::Index(link, ..) => (&link.lhs, None),
            last => (last, None),
        };
        let Expr::Property(property, position) = step else { return None };
        let name = property.2.as_str();
        match kind.properties.iter().find(|it| it.name == name) {
            Some(known) => self.fault(self.catalog.kind(known.kind)?, rest?),
            None if UNDECLARED.contains(&name) => None,
            None => Some((no_such_property(kind, name, self.catalog), *position)),
        }
    }
}

//! Rhai's values in a form that can cross threads, which its own cannot.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::time::Instant;

use rhai::{Array, Blob, Dynamic, FnPtr, Map, Module};

use super::captures::{definition, may_change};
use crate::script::api::share;
use crate::script::manual::SharedValue;
use crate::script::names::Slot;
use crate::script::session::Session;
use crate::{Error, Result};

enum Node {
    Unit,
    Int(i64),
    Float(f64),
    Text(String),
    Array(Vec<Node>),
    Map(Vec<(String, Node)>),
    Function {
        name: String,
        is_closure: bool,
        curry: Vec<Node>,
    },
    /// A variable that closures have captured, by its index among the cells.
    Cell(usize),
    Other(SharedValue),
    /// What cannot leave its thread, by its index among the packer's `left_behind`.
    LeftBehind(usize),
}

struct Capture {
    value: Node,
    /// Whether a call may leave it different, so that the next needs a new copy.
    may_change: bool,
}

pub(super) struct Packed {
    root: Node,
    cells: Vec<Capture>,
}

pub(super) struct Packer<'a> {
    session: &'a Session,
    /// Where closures are defined.
    modules: &'a [Rc<Module>],
    pub(super) left_behind: Vec<Dynamic>,
    /// The cells of the value under way, each with the address that identifies it.
    cells: Vec<(*const Dynamic, Capture)>,
    functions_met: usize,
}

/// The types outside the catalog. A closure that assigns to a register has captured its `Slot`.
const OTHER_TYPES: [fn(&Dynamic) -> Option<SharedValue>; 7] = [
    share::<Slot>,
    share::<bool>,
    share::<char>,
    share::<Blob>,
    share::<Range<i64>>,
    share::<RangeInclusive<i64>>,
    share::<Instant>,
];

impl<'a> Packer<'a> {
    pub(super) fn new(session: &'a Session, modules: &'a [Rc<Module>]) -> Self {
        Self { session, modules, left_behind: Vec::new(), cells: Vec::new(), functions_met: 0 }
    }

    pub(super) fn pack(&mut self, value: &Dynamic) -> Result<Packed> {
        let root = self.node(value);
        let cells = self.cells.drain(..).map(|(_, cell)| cell).collect();
        Ok(Packed { root: root?, cells })
    }

    fn node(&mut self, value: &Dynamic) -> Result<Node> {
        Ok(if value.is_shared() {
            Node::Cell(self.cell(value)?)
        } else if value.is_unit() {
            Node::Unit
        } else if let Ok(whole) = value.as_int() {
            Node::Int(whole)
        } else if let Ok(real) = value.as_float() {
            Node::Float(real)
        } else if let Ok(text) = value.as_immutable_string_ref() {
            Node::Text(text.to_string())
        } else if let Ok(items) = value.as_array_ref() {
            Node::Array(items.iter().map(|item| self.node(item)).collect::<Result<_>>()?)
        } else if let Ok(map) = value.as_map_ref() {
            let entries = map.iter().map(|(key, value)| Ok((key.to_string(), self.node(value)?)));
            Node::Map(entries.collect::<Result<_>>()?)
        } else if let Some(function) = value.read_lock::<FnPtr>() {
            self.function(&function)?
        } else {
            let ours = self.session.kind_of(value).into_iter();
            let shared = ours.map(|it| it.share).chain(OTHER_TYPES).find_map(|share| share(value));
            shared.map_or_else(|| self.leave_behind(value.clone()), Node::Other)
        })
    }

    fn leave_behind(&mut self, value: Dynamic) -> Node {
        self.left_behind.push(value);
        Node::LeftBehind(self.left_behind.len() - 1)
    }

    fn cell(&mut self, shared: &Dynamic) -> Result<usize> {
        let inner = shared.read_lock::<Dynamic>().ok_or_else(|| {
            Error::new("the function uses a variable while a method of that variable runs")
                .with_hint("give it a copy, made with let before this line")
        })?;
        let address = std::ptr::from_ref::<Dynamic>(&inner);
        if let Some(known) = self.cells.iter().position(|(known, _)| *known == address) {
            return Ok(known);
        }
        let (index, functions_before) = (self.cells.len(), self.functions_met);
        self.cells.push((address, Capture { value: Node::Unit, may_change: false }));
        let value = self.node(&inner)?;
        let cell = &mut self.cells[index].1;
        cell.value = value;
        cell.may_change |= self.functions_met > functions_before;
        Ok(index)
    }

    fn function(&mut self, function: &FnPtr) -> Result<Node> {
        self.functions_met += 1;
        // It may be the embedding program's own, which a name would not find again.
        if self.session.is_extended.get() && !function.is_curried() {
            return Ok(self.leave_behind(function.clone().into()));
        }
        let curry: Vec<Node> =
            function.iter_curry().map(|it| self.node(it)).collect::<Result<_>>()?;
        let name = function.fn_name();
        for (place, node) in curry.iter().enumerate() {
            if let Node::Cell(index) = *node {
                self.cells[index].1.may_change |=
                    may_change(name, place, self.modules, self.session.catalog());
            }
        }
        Ok(Node::Function { name: name.to_owned(), is_closure: function.is_anonymous(), curry })
    }
}

pub(super) struct Unpacker<'a> {
    pub(super) modules: &'a [Rc<Module>],
    pub(super) left_behind: &'a [Dynamic],
}

impl Unpacker<'_> {
    pub(super) fn unpack(&self, packed: &Packed) -> Result<Dynamic> {
        self.unpack_again(packed, &mut Vec::new())
    }

    /// Keeps, of the `cells` that it made last time, those that cannot have changed. So a large
    /// table that a closure only reads is copied once for each thread, not for each item.
    pub(super) fn unpack_again(
        &self,
        packed: &Packed,
        cells: &mut Vec<Dynamic>,
    ) -> Result<Dynamic> {
        let kept = cells.len();
        cells.resize(packed.cells.len(), Dynamic::UNIT);
        let stale = || {
            packed
                .cells
                .iter()
                .enumerate()
                .filter(|(index, cell)| *index >= kept || cell.may_change)
        };
        // A closure may hold itself, so all the cells exist before any is filled.
        stale().for_each(|(index, _)| cells[index] = Dynamic::UNIT.into_shared());
        for (index, cell) in stale() {
            let value = self.value(&cell.value, cells)?;
            if let Some(mut inner) = cells[index].write_lock::<Dynamic>() {
                *inner = value;
            }
        }
        self.value(&packed.root, cells)
    }

    fn value(&self, node: &Node, cells: &[Dynamic]) -> Result<Dynamic> {
        let all = |nodes: &[Node]| {
            nodes.iter().map(|it| self.value(it, cells)).collect::<Result<Array>>()
        };
        Ok(match node {
            Node::Unit => Dynamic::UNIT,
            Node::Int(whole) => (*whole).into(),
            Node::Float(real) => (*real).into(),
            Node::Text(text) => text.as_str().into(),
            Node::Array(items) => all(items)?.into(),
            Node::Map(entries) => {
                let entries =
                    entries.iter().map(|(key, node)| Ok((key.into(), self.value(node, cells)?)));
                entries.collect::<Result<Map>>()?.into()
            }
            Node::Function { name, is_closure, curry } => {
                let found = if *is_closure {
                    definition(name, self.modules).map(FnPtr::from)
                } else {
                    FnPtr::new(name).ok()
                };
                let lost =
                    || Error::new("a closure cannot be called outside the module that defines it");
                let mut function = found.ok_or_else(lost)?;
                function.set_curry(all(curry)?);
                function.into()
            }
            Node::Cell(index) => cells[*index].clone(),
            Node::Other(value) => value(),
            Node::LeftBehind(index) => self.left_behind[*index].clone(),
        })
    }
}

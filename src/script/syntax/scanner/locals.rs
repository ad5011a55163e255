//! Which names the user has declared at a point in the text.

use std::collections::{HashMap, HashSet};

struct Local {
    name: String,
    /// How many brackets were open where it was declared.
    depth: usize,
    /// A closure's parameter lasts only to the end of the expression.
    in_expression: bool,
}

#[derive(Default)]
pub(super) struct Locals {
    live: Vec<Local>,
    /// How many of `live` have each name, so that a long file is not searched word by word.
    counts: HashMap<String, usize>,
    /// Parameters and loop variables, which start to count at the next block.
    awaiting_block: Vec<String>,
    functions: HashSet<String>,
}

impl Locals {
    pub(super) fn contains(&self, name: &str) -> bool {
        self.counts.get(name).is_some_and(|&count| count > 0)
    }

    pub(super) fn declare(&mut self, name: &str, depth: usize, in_expression: bool) {
        *self.counts.entry(name.to_owned()).or_default() += 1;
        self.live.push(Local { name: name.to_owned(), depth, in_expression });
    }

    pub(super) fn has_function(&self, name: &str) -> bool {
        self.functions.contains(name)
    }

    pub(super) fn declare_function(&mut self, name: &str) {
        self.functions.insert(name.to_owned());
    }

    pub(super) fn declare_for_next_block(&mut self, name: &str) {
        self.awaiting_block.push(name.to_owned());
    }

    pub(super) fn open_block(&mut self, depth: usize) {
        for name in std::mem::take(&mut self.awaiting_block) {
            self.declare(&name, depth, false);
        }
    }

    /// Forgets what was declared deeper than `depth`.
    pub(super) fn close_to(&mut self, depth: usize) {
        self.forget(|local| local.depth > depth);
    }

    /// Forgets the parameters of closures at `depth`, whose expression has ended.
    pub(super) fn end_expression(&mut self, depth: usize) {
        self.forget(|local| local.in_expression && local.depth >= depth);
    }

    /// Keeps only what the next entry can see.
    pub(super) fn end_entry(&mut self) {
        self.forget(|local| local.in_expression || local.depth > 0);
        self.awaiting_block.clear();
    }

    fn forget(&mut self, is_over: impl Fn(&Local) -> bool) {
        while let Some(local) = self.live.pop_if(|local| is_over(local)) {
            self.counts.entry(local.name).and_modify(|count| *count -= 1);
        }
    }
}

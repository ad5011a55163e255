//! The commands, functions and types that scripts are offered, with their help.

use std::any::TypeId;

use rhai::Dynamic;

use super::chapter::Chapter;
use crate::script::signature::Signature;
use crate::script::syntax::Commands;

pub(crate) struct FunctionEntry {
    pub(crate) name: &'static str,
    pub(crate) signatures: Vec<&'static str>,
    pub(in crate::script) help: String,
    pub(in crate::script) example: String,
    pub(in crate::script) chapter: Chapter,
    /// Where it is written, if it is in the standard library.
    pub(in crate::script) library_file: Option<&'static str>,
}

pub(crate) struct PropertyEntry {
    pub(crate) name: &'static str,
    pub(crate) kind: &'static str,
    /// The type of its items, if it is a list.
    pub(in crate::script) item: Option<TypeId>,
    pub(in crate::script) help: &'static str,
}

/// A value of one of our types, of which any thread can take a copy.
pub(in crate::script) type SharedValue = Box<dyn Fn() -> Dynamic + Send + Sync>;

pub(crate) struct TypeEntry {
    pub(crate) name: &'static str,
    pub(in crate::script) id: TypeId,
    pub(in crate::script) help: &'static str,
    pub(in crate::script) chapter: Chapter,
    pub(crate) properties: Vec<PropertyEntry>,
    /// Whether an array of them prints as a table.
    pub(in crate::script) is_row: bool,
    pub(in crate::script) share: fn(&Dynamic) -> Option<SharedValue>,
}

#[derive(Default)]
pub(crate) struct Catalog {
    pub(crate) commands: Commands,
    /// Each command's name with its chapter.
    pub(in crate::script) command_chapters: Vec<(&'static str, Chapter)>,
    pub(crate) functions: Vec<FunctionEntry>,
    pub(crate) types: Vec<TypeEntry>,
    /// The properties that are indexed without being built.
    pub(in crate::script) lists: Vec<&'static str>,
    /// The functions that the standard library calls by their second names.
    pub(in crate::script) protected: Vec<&'static str>,
}

impl FunctionEntry {
    /// Whether a form of it takes this type first, and so can be called with a dot.
    pub(crate) fn is_method_of(&self, kind: &str) -> bool {
        let takes = |form: &&'static str| {
            Signature::parse(form).parameters.first().is_some_and(|it| it.kind == kind)
        };
        self.signatures.iter().any(takes) || ["to_map", "to_json"].contains(&self.name)
    }

    /// The type that it returns, as its first form declares it.
    pub(crate) fn returns(&self) -> &'static str {
        self.signatures.first().map_or("?", |first| Signature::parse(first).returns)
    }
}

impl Catalog {
    pub(crate) fn function(&self, name: &str) -> Option<&FunctionEntry> {
        self.functions.iter().find(|function| function.name == name)
    }

    pub(crate) fn kind(&self, name: &str) -> Option<&TypeEntry> {
        self.types.iter().find(|kind| kind.name == name)
    }

    /// In alphabetical order.
    pub(super) fn functions_in(&self, chapter: Chapter) -> Vec<&FunctionEntry> {
        let mut found: Vec<_> = self.functions.iter().filter(|it| it.chapter == chapter).collect();
        found.sort_by_key(|function| function.name);
        found
    }

    /// Reads the doc comments of a file of the standard library. Each starts with the function's
    /// forms in back quotes, goes on with its help, and ends with an example that is indented by four.
    pub(in crate::script) fn add_library_file(
        &mut self,
        file: &'static str,
        text: &'static str,
        chapter: Chapter,
    ) {
        let lines: Vec<&'static str> = text.lines().collect();
        let is_doc = |line: &&str| line.starts_with("///");
        for comment in
            lines.chunk_by(|a, b| is_doc(a) == is_doc(b)).filter(|chunk| is_doc(&chunk[0]))
        {
            let (mut signatures, mut help, mut example) = (Vec::new(), Vec::new(), Vec::new());
            for line in comment.iter().filter_map(|line| line.strip_prefix("/// ")) {
                match (line.strip_prefix("    "), line.strip_prefix('`')) {
                    (Some(code), _) => example.push(code),
                    (_, Some(form)) if help.is_empty() => {
                        signatures.push(form.trim_end_matches('`'))
                    }
                    _ => help.push(line),
                }
            }
            self.functions.push(FunctionEntry {
                name: signatures.first().map_or("", |first| Signature::parse(first).name),
                signatures,
                help: help.join(" "),
                example: example.join("\n"),
                chapter,
                library_file: Some(file),
            });
        }
    }
}

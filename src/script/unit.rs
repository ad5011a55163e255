//! Compiled pieces of text, remembered so that an error can show the line as it was typed.

use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rhai::Position;

use super::failure::Place;
use super::syntax::{Dialect, Rewritten, is_word_character};

/// Where some text came from.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(super) name: Arc<str>,
    /// `SCRIPT_DIR`, and the base of `import`.
    pub(super) folder: Arc<Path>,
    /// A file's folder in full, for when CD has changed what `folder` means.
    pub(super) absolute_folder: Option<Arc<Path>>,
    /// An error inside the standard library is shown at the user's call.
    pub(super) is_library: bool,
}

impl Origin {
    /// Text that is no file, such as `-e`.
    pub(super) fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            folder: Path::new(".").into(),
            absolute_folder: None,
            is_library: false,
        }
    }

    pub(super) fn file(path: &Path) -> Self {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.map_or_else(|| PathBuf::from("."), Path::to_owned);
        let absolute_folder = std::path::absolute(&folder).ok().map(Into::into);
        Self { folder: folder.into(), absolute_folder, ..Self::named(&path.to_string_lossy()) }
    }

    /// The folder, spelt as it was given for as long as that still leads to it.
    fn present_folder(&self) -> Arc<Path> {
        let has_moved = |absolute: &&Arc<Path>| {
            std::path::absolute(&self.folder).is_ok_and(|present| present != ***absolute)
        };
        Arc::clone(self.absolute_folder.as_ref().filter(has_moved).unwrap_or(&self.folder))
    }
}

pub(super) struct Unit {
    pub(super) origin: Origin,
    pub(super) dialect: Dialect,
    pub(super) first_line: usize,
    pub(super) typed: String,
    pub(super) rewritten: Rewritten,
    pub(super) functions: Vec<String>,
}

impl Unit {
    /// The byte of the Rhai at a position.
    fn offset(&self, position: Position) -> Option<usize> {
        // Rhai stops counting there, and a wrong line would be worse than none.
        position.line().filter(|&line| line < usize::from(u16::MAX))?;
        let rhai = &self.rewritten.rhai;
        let line_start: usize =
            rhai.split_inclusive('\n').take(position.line()? - 1).map(str::len).sum();
        let line = rhai[line_start..].lines().next().unwrap_or("");
        let column = position.position().unwrap_or(1).saturating_sub(1);
        let within = line.char_indices().nth(column).map_or(line.len(), |(at, _)| at);
        Some(line_start + within)
    }

    /// The typed text behind a position in the Rhai.
    pub(super) fn place(&self, position: Position) -> Option<Place> {
        let typed = self.rewritten.origin(self.offset(position)?);
        Some(locate(&self.origin, self.first_line, &self.typed, typed))
    }
}

/// The place of some bytes of `text`. An empty range stands for the word that starts there.
pub(super) fn locate(origin: &Origin, first_line: usize, text: &str, bytes: Range<usize>) -> Place {
    // An error at the very end, such as an unclosed bracket, is shown after the last character.
    let start = bytes.start.min(text.trim_end().len());
    let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
    let marked = match text.get(start..bytes.end).filter(|marked| !marked.is_empty()) {
        Some(marked) => marked.trim_end().chars().count(),
        None => text[start..].chars().take_while(|&c| is_word_character(c)).count(),
    };
    Place {
        file: origin.name.to_string(),
        line: first_line + text[..start].matches('\n').count(),
        column: text[line_start..start].chars().count() + 1,
        width: marked.max(1),
        text: text[line_start..].lines().next().unwrap_or("").to_owned(),
    }
}

/// The units that are running, or whose functions may yet be called, by their source in Rhai.
#[derive(Clone, Default)]
pub(super) struct Units {
    by_source: HashMap<String, (usize, Arc<Unit>)>,
    made: usize,
}

impl Units {
    /// Returns the name under which Rhai is to know the unit.
    pub(super) fn add(&mut self, unit: Unit) -> String {
        self.made += 1;
        let source = format!("{}#{}", unit.origin.name, self.made);
        self.by_source.insert(source.clone(), (self.made, Arc::new(unit)));
        source
    }

    /// Forgets a unit that has run, unless it left functions behind.
    pub(super) fn release(&mut self, source: &str) {
        if self.get(source).is_some_and(|unit| unit.functions.is_empty()) {
            self.by_source.remove(source);
        }
    }

    /// How many units there have been.
    pub(super) fn made(&self) -> usize {
        self.made
    }

    pub(super) fn forget_after(&mut self, made: usize) {
        if self.made > made {
            self.by_source.retain(|_, (number, _)| *number <= made);
        }
    }

    pub(super) fn get(&self, source: &str) -> Option<Arc<Unit>> {
        self.by_source.get(source).map(|(_, unit)| Arc::clone(unit))
    }

    /// The unit that defines a function. For a closure, Rhai may name its caller's `source`.
    pub(super) fn defining(&self, function: &str, source: &str) -> Option<Arc<Unit>> {
        self.likeliest(source, |unit| unit.functions.iter().any(|name| name == function))
    }

    /// Where `word` stands at `position`. For a closure, Rhai may name its caller's `source`.
    pub(super) fn place_of(&self, word: &str, source: &str, position: Position) -> Option<Place> {
        let holds = |unit: &Arc<Unit>| {
            unit.offset(position).is_some_and(|at| unit.rewritten.rhai[at..].starts_with(word))
        };
        self.likeliest(source, holds)?.place(position)
    }

    /// The unit of `source` if it fits, and otherwise the newest that does.
    fn likeliest(&self, source: &str, fits: impl Fn(&Arc<Unit>) -> bool) -> Option<Arc<Unit>> {
        self.get(source).filter(&fits).or_else(|| {
            let candidates = self.by_source.values().filter(|(_, unit)| fits(unit));
            candidates.max_by_key(|(made, _)| made).map(|(_, unit)| Arc::clone(unit))
        })
    }

    pub(super) fn folder(&self, source: Option<&str>) -> Arc<Path> {
        let unit = source.and_then(|source| self.get(source));
        unit.map_or_else(|| Path::new(".").into(), |unit| unit.origin.present_folder())
    }
}

//! Hands the `let` variables to SAVE and takes them from LOAD, as a function cannot reach them.

use rhai::Scope;

use super::failure::Outcome;
use super::saved::SavedVariable;
use super::session::Session;
use super::syntax::is_word_character;

/// The newest variable of each name.
fn variables_in(scope: &Scope) -> Vec<SavedVariable> {
    let mut seen = std::collections::HashSet::new();
    let newest = scope.iter_raw().filter(|&(name, ..)| seen.insert(name));
    let saved = newest.map(|(name, is_constant, value)| SavedVariable {
        name: name.to_owned(),
        is_constant,
        value: value.flatten_clone(),
    });
    saved.collect()
}

impl Session {
    /// Runs the entry with this text.
    pub(super) fn with_scope_at_hand<T>(
        &self,
        text: &str,
        scope: &mut Scope,
        run: impl FnOnce(&mut Scope) -> Outcome<T>,
    ) -> Outcome<T> {
        // A copy costs time, so it is made only where SAVE is in sight.
        let is_save = |word: &str| word.eq_ignore_ascii_case("save");
        let saves = !scope.is_empty() && text.split(|c| !is_word_character(c)).any(is_save);
        let outer = saves.then(|| self.outer_variables.replace(variables_in(scope)));
        let result = run(scope);
        if let Some(outer) = outer {
            self.outer_variables.replace(outer);
        }
        let loaded = self.loaded_variables.take().into_iter().rev().filter(|_| result.is_ok());
        for SavedVariable { name, is_constant, value } in loaded {
            if is_constant {
                let definitions = self.definitions.borrow();
                definitions.constants.borrow_mut().insert(name.as_str().into(), value.clone());
                scope.push_constant_dynamic(name, value);
            } else {
                scope.push_dynamic(name, value);
            }
        }
        result
    }
}

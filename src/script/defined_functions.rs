//! The functions that the user has defined or imported in a session, and HELP on them.

use std::path::Path;
use std::sync::Arc;

use rhai::Module;

use super::session::Session;
use super::user_function::UserFunction;

impl Session {
    fn typed_functions(&self, module: &Module) -> Vec<UserFunction> {
        let unit = module.id().and_then(|source| self.units.borrow().get(source));
        unit.map_or(Vec::new(), |it| UserFunction::all_in(&it.typed, it.dialect, self.commands()))
    }

    /// The functions that the user has defined and not replaced since, each with its `SCRIPT_DIR`.
    pub(super) fn own_functions(&self) -> Vec<(UserFunction, Arc<Path>)> {
        let mut live: Vec<(UserFunction, Arc<Path>)> = Vec::new();
        for module in &self.definitions.borrow().functions {
            let folder = self.units.borrow().folder(module.id());
            for function in self.typed_functions(module) {
                live.retain(|(old, _)| !old.is_replaced_by(&function));
                live.push((function, Arc::clone(&folder)));
            }
        }
        live
    }

    /// The user's own functions, and those of the modules imported.
    pub(super) fn user_functions(&self) -> Vec<UserFunction> {
        let mut all: Vec<_> = self.own_functions().into_iter().map(|(own, _)| own).collect();
        for (alias, module) in &self.definitions.borrow().imports {
            let qualified =
                |it: UserFunction| UserFunction { name: format!("{alias}::{}", it.name), ..it };
            all.extend(self.typed_functions(module).into_iter().map(qualified));
        }
        all
    }

    /// HELP, in which the user's functions come first, as they do in a call.
    pub(super) fn help(&self, topic: &str) -> crate::Result<String> {
        let (functions, name) = (self.user_functions(), topic.trim().trim_end_matches("()"));
        let built_in = self.catalog().help(topic);
        if name.is_empty() && !functions.is_empty() {
            let mut names: Vec<&str> = functions.iter().map(|it| it.name.as_str()).collect();
            names.sort_unstable();
            names.dedup();
            return Ok(format!("{}\nYour functions\n  {}\n", built_in?, names.join(", ")));
        }
        let explained = |function: &UserFunction| {
            let comment: String = function.comment().map(|line| format!("  {line}\n")).collect();
            let stand_in = "  Yours. A /// comment above its fn would be shown here.\n";
            format!(
                "{}\n{}",
                function.signature(),
                if comment.is_empty() { stand_in } else { &comment }
            )
        };
        let own: Vec<String> =
            functions.iter().filter(|it| it.name == name).map(explained).collect();
        if own.is_empty() {
            return built_in;
        }
        Ok(own.into_iter().chain(built_in.ok()).collect::<Vec<_>>().join("\n"))
    }
}

//! The functions that the user has defined or imported in a session, and HELP on them.

use rhai::Module;

use super::session::Session;
use super::user_function::UserFunction;

impl Session {
    fn typed_functions(&self, module: &Module) -> Vec<UserFunction> {
        let unit = module.id().and_then(|source| self.units.borrow().get(source));
        let commands = &self.catalog().commands;
        unit.map_or(Vec::new(), |unit| UserFunction::all_in(&unit.typed, unit.dialect, commands))
    }

    /// The functions that the user has defined and not replaced since, oldest first.
    pub(super) fn own_functions(&self) -> Vec<UserFunction> {
        let mut live: Vec<UserFunction> = Vec::new();
        for module in &self.definitions.borrow().functions {
            for function in self.typed_functions(module) {
                live.retain(|old| !old.is_replaced_by(&function));
                live.push(function);
            }
        }
        live
    }

    /// The user's own functions, and those of the modules imported.
    pub(super) fn user_functions(&self) -> Vec<UserFunction> {
        let mut all = self.own_functions();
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

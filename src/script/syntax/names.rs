//! The names of the registers and variables.

use crate::workspace::{Register, Variable};

/// The names that stand for parts of the workspace.
pub(crate) fn workspace_names() -> impl Iterator<Item = &'static str> {
    let registers = Register::ALL.into_iter().map(Register::name);
    registers.chain(["matrix"]).chain(Variable::ALL.into_iter().map(Variable::name))
}

pub(crate) fn is_workspace_name(word: &str) -> bool {
    workspace_names().any(|name| name == word)
}

//! Makes the registers, the variables, `ARGS` and `SCRIPT_DIR` plain names in every scope.
//!
//! Each read takes the value from the workspace, which shares its contents, so nothing is copied
//! and nothing goes stale. An assignment has been rewritten to go through a [`Slot`].

use std::rc::Rc;

use rhai::{Dynamic, Engine};

use super::call::{contents_of, describe};
use super::failure::Outcome;
use super::session::Session;
use super::suggestions::closest;
use super::syntax::{ASSIGNED, workspace_names};
use crate::workspace::{Contents, Register, Setting, Variable, Workspace};
use crate::{Alignment, Error, Matrix, Result};

/// A part of the workspace that has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slot {
    Register(Register),
    Matrix,
    Variable(Variable),
}

impl Slot {
    /// In any case, as on a classic line.
    pub(super) fn named(name: &str) -> Option<Self> {
        (Register::named(name).map(Self::Register))
            .or_else(|| Variable::named(name).map(Self::Variable))
            .or_else(|| name.eq_ignore_ascii_case("matrix").then_some(Self::Matrix))
    }

    pub(super) fn required(name: &str) -> Result<Self> {
        Self::named(name).ok_or_else(|| {
            let run_together = Register::ALL.into_iter().find_map(|target| {
                let (start, rest) = name.split_at_checked(target.name().len())?;
                Some(format!("{} {}", Register::named(start)?, Register::named(rest)?))
            });
            let meant = run_together.or(closest(name, workspace_names()).map(str::to_uppercase));
            let hint = meant.map_or("SET alone lists the variables".to_owned(), |meant| {
                format!("did you mean {meant}?")
            });
            Error::new(format!("there is no variable or register named '{name}'")).with_hint(hint)
        })
    }

    pub(super) fn get(self, workspace: &Workspace) -> Dynamic {
        match self {
            Self::Register(register) => match workspace.get(register) {
                Contents::Sequences(alignment) => Dynamic::from(alignment),
                Contents::Structure(structure) => Dynamic::from(structure),
            },
            Self::Matrix => Dynamic::from(workspace.matrix.clone()),
            Self::Variable(variable) => match workspace.variables().get(variable) {
                Setting::Real(value) => value.into(),
                Setting::Whole(value) => value.into(),
                Setting::Switch(value) => value.into(),
            },
        }
    }

    pub(super) fn assign(self, workspace: &mut Workspace, value: &Dynamic) -> Result<()> {
        let refuse = |name: String, wanted: &str| {
            Error::new(format!("{name} must be {wanted}, not {}", describe(value)))
        };
        match self {
            Self::Register(register) => {
                let wanted = if register.holds_structure() {
                    "a structure"
                } else {
                    "an alignment or a sequence"
                };
                let contents = contents_of(value).ok_or_else(|| {
                    let hint = format!("read(\"{}\", file) fills it from a file", register.name());
                    refuse(register.to_string(), wanted).with_hint(hint)
                })?;
                workspace.fill(register, contents)
            }
            Self::Matrix => {
                let matrix = value.clone().try_cast::<Matrix>().ok_or_else(|| {
                    refuse("MATRIX".to_owned(), "a matrix")
                        .with_hint("read(\"matrix\", name) loads one")
                })?;
                workspace.matrix = matrix;
                Ok(())
            }
            Self::Variable(variable) => {
                let setting = (value.as_float().map(Setting::Real))
                    .or(value.as_int().map(Setting::Whole))
                    .or(value.as_bool().map(Setting::Switch))
                    .map_err(|_| variable.refuse(describe(value)))?;
                workspace.set_variable(variable, setting)
            }
        }
    }
}

fn resolve(session: &Session, name: &str, source: Option<&str>) -> Option<Dynamic> {
    if let Some(slot) = name.strip_suffix(ASSIGNED).and_then(Slot::named) {
        // Rhai lets a resolver's value be changed only if it is shared.
        return Some(Dynamic::from(slot).into_shared());
    }
    match name {
        "ARGS" => {
            session.arguments_seen.set(true);
            session.arguments.borrow().last().cloned()
        }
        "SCRIPT_DIR" => {
            let folder = session.units.borrow().folder(source);
            // Shared, since Rhai refuses even some harmless methods on a read-only string.
            Some(Dynamic::from(folder.to_string_lossy().into_owned()).into_shared())
        }
        _ if name.bytes().any(|byte| byte.is_ascii_uppercase()) => None,
        _ => {
            let value = Slot::named(name)?.get(&session.workspace.borrow());
            // After any method on a row, Rhai writes the row back, which a read-only value refuses.
            Some(if value.is::<Alignment>() { value.into_shared() } else { value })
        }
    }
}

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    let (resolver, getter, setter) = (Rc::clone(session), Rc::clone(session), Rc::clone(session));
    #[allow(deprecated, reason = "Rhai marks its low-level interface so")]
    engine.on_var(move |name, _, context| {
        // A script may declare an `ARGS` of its own, to give it a default.
        let is_own = name == "ARGS" && context.scope().contains(name);
        Ok(if is_own { None } else { resolve(&resolver, name, context.source()) })
    });
    engine.register_get("value", move |slot: &mut Slot| slot.get(&getter.workspace.borrow()));
    engine.register_set("value", move |slot: &mut Slot, value: Dynamic| -> Outcome<()> {
        Ok(setter.command(|workspace, _| slot.assign(workspace, &value))?)
    });
}

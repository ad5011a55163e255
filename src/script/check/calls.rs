//! Whether a call names a function that takes so many arguments, and names what exists in them.

use std::collections::{BTreeSet, HashMap};

use rhai::{Expr, FnCallExpr};

use super::sources::{CheckedText, CheckedTexts};
use crate::script::call::register_named;
use crate::script::library_names::LIBRARY;
use crate::script::names::Slot;
use crate::script::nodes::literal;
use crate::script::suggestions::{did_you_mean, for_word};
use crate::{Error, Result};

/// What Rhai's interpreter does itself, with no registered function.
const BUILT_IN: [&str; 8] =
    ["call", "curry", "eval", "Fn", "is_def_fn", "is_def_var", "is_shared", "type_of"];

/// The numbers of arguments that each function takes.
type Arities = HashMap<String, BTreeSet<usize>>;

pub(super) struct Functions<'a> {
    sources: &'a CheckedTexts<'a>,
    native: Arities,
    /// Those written in Rhai, whose `this` is no parameter.
    scripted: Arities,
}

fn arities<'a>(functions: impl Iterator<Item = &'a (String, usize)>) -> Arities {
    let mut all = Arities::new();
    for (name, arity) in functions {
        all.entry(name.clone()).or_default().insert(*arity);
    }
    all
}

fn wrong_count(name: &str, given: usize, taken: &BTreeSet<usize>) -> Error {
    let taken: Vec<String> = taken.iter().map(usize::to_string).collect();
    let plural = if taken == ["1"] { "" } else { "s" };
    Error::new(format!("{name} takes {} argument{plural}, not {given}", taken.join(" or ")))
}

fn unknown<'a>(name: &str, known: impl Iterator<Item = &'a String>) -> Error {
    let mut known: Vec<&str> =
        known.map(String::as_str).filter(|it| !it.contains('$') && !it.contains("__")).collect();
    known.sort_unstable();

    let error = Error::new(format!("there is no function named '{name}'"));
    error.with_any_hint(for_word(name).or_else(|| did_you_mean(name, known)))
}

impl<'a> Functions<'a> {
    /// Those that `source` can call by their plain names.
    pub(super) fn seen_from(source: &CheckedText, sources: &'a CheckedTexts<'a>) -> Self {
        let describe = |info: rhai::FuncInfo| {
            Some((
                info.script.is_some(),
                (info.metadata.name.to_string(), info.metadata.num_params),
            ))
        };
        let ours = sources.evaluator.engine.collect_fn_metadata(None, describe, true);
        let of_kind =
            |is_scripted| ours.iter().filter(move |it| it.0 == is_scripted).map(|it| &it.1);
        let scripts = sources.all.iter().filter(|other| !other.is_module).chain([source]);
        let own = scripts.flat_map(|source| source.outline.functions.keys());
        Self {
            sources,
            native: arities(of_kind(false)),
            scripted: arities(of_kind(true).chain(own)),
        }
    }

    pub(super) fn is_users(&self, name: &str) -> bool {
        self.sources.all.iter().any(|source| source.outline.has_function(name))
    }

    fn check_known(&self, name: &str) -> Result<()> {
        let is_known = self.native.contains_key(name) || self.scripted.contains_key(name);
        if is_known || self.sources.is_open {
            Ok(())
        } else {
            Err(unknown(name, self.native.keys().chain(self.scripted.keys())))
        }
    }

    fn check_qualified(&self, call: &FnCallExpr) -> Result<()> {
        let modules = self.sources.modules_named(&call.namespace)?;
        let functions = modules.iter().flat_map(|module| &module.outline.functions);
        let public = arities(functions.filter(|(_, is_public)| **is_public).map(|(form, _)| form));
        match public.get(call.name.as_str()) {
            None if modules.is_empty() => Ok(()),
            None => Err(unknown(&call.name, public.keys())),
            Some(taken) if taken.contains(&call.args.len()) => Ok(()),
            Some(taken) => Err(wrong_count(&call.name, call.args.len(), taken)),
        }
    }

    pub(super) fn check(&self, call: &FnCallExpr, is_method: bool) -> Result<()> {
        if call.is_qualified() {
            return self.check_qualified(call);
        }
        let (name, given) = (call.name.as_str(), call.args.len());
        let is_excused = |source: &CheckedText| {
            source.outline.asked_about.contains(name)
                || (is_method && source.outline.keys.contains(name))
        };
        if call.op_token.is_some() || self.sources.all.iter().any(is_excused) {
            return Ok(());
        }
        if !is_method && !self.is_users(name) {
            self.check_literals(call)?;
        }
        if BUILT_IN.contains(&name) {
            return Ok(());
        }
        self.check_known(name)?;
        let native = self.native.get(name).into_iter().flatten();
        let mut taken: BTreeSet<usize> =
            native.filter_map(|arity| arity.checked_sub(is_method.into())).collect();
        taken.extend(self.scripted.get(name).into_iter().flatten());
        if taken.contains(&given) || self.sources.is_open {
            return Ok(());
        }
        let name = name.trim_end_matches(LIBRARY);
        let error = if taken.is_empty() {
            Error::new(format!("{name} is no method"))
        } else {
            wrong_count(name, given, &taken)
        };
        let declared = self
            .sources
            .evaluator
            .session
            .catalog()
            .function(name)
            .filter(|_| !self.is_users(name));
        let form = declared.map(|it| format!("the form is {}", it.signatures.join(" or ")));
        Err(error.with_any_hint(form))
    }

    /// The names of registers, variables and functions that are given as text, as classic lines do.
    fn check_literals(&self, call: &FnCallExpr) -> Result<()> {
        match (call.name.as_str(), literal(call.args.first()), &call.args[..]) {
            ("__fail", Some(cause), [_, hint]) => {
                let hint = literal(Some(hint)).filter(|hint| !hint.is_empty());
                Err(Error::new(cause).with_any_hint(hint))
            }
            ("set", Some(name), [_] | [_, _])
            | ("get", Some(name), [_])
            | ("scan", Some(name), _) => Slot::required(name).map(drop),
            ("with_vars", _, [Expr::Map(settings, _), _]) => {
                settings.0.iter().try_for_each(|(name, _)| Slot::required(name.as_str()).map(drop))
            }
            ("read", Some(name), _) if Slot::named(name) == Some(Slot::Matrix) => Ok(()),
            (function @ ("read" | "show" | "weight" | "filled"), Some(name), _) => {
                register_named(name, function).map(drop)
            }
            ("Fn", Some(name), _) if name.starts_with(char::is_alphabetic) => {
                self.check_known(name)
            }
            _ => Ok(()),
        }
    }
}

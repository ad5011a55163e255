//! Errors met while a script runs.

use rhai::{Engine, EvalAltResult, Scope};

use crate::Error;
use crate::script::failure::{Place, ScriptError};
use crate::script::library_names::LIBRARY;
use crate::script::limits::CALL_DEPTH;
use crate::script::manual::{Catalog, TypeEntry};
use crate::script::session::Session;
use crate::script::suggestions::{closest, for_word};
use crate::script::syntax::{Dialect, LOCAL, is_word_character, workspace_names};
use crate::script::unit::Unit;

pub(in crate::script) struct Explainer<'a> {
    pub(in crate::script) session: &'a Session,
    pub(in crate::script) engine: &'a Engine,
    pub(in crate::script) scope: &'a Scope<'a>,
}

impl Explainer<'_> {
    /// `source` names the unit that was running when `error` came out of it.
    pub(in crate::script) fn explain(
        &self,
        mut error: &EvalAltResult,
        source: &str,
    ) -> ScriptError {
        let units = self.session.units.borrow();
        let mut unit = units.get(source);
        let mut places: Vec<Place> = Vec::new();
        loop {
            let users = unit.as_ref().filter(|unit| !unit.origin.is_library);
            places.extend(users.and_then(|unit| unit.place(error.position())));
            match error {
                EvalAltResult::ErrorInFunctionCall(function, source, inner, _) => {
                    unit = units.defining(function, source).or(unit);
                    error = inner;
                }
                EvalAltResult::ErrorInModule(source, inner, _) => {
                    unit = units.get(source);
                    error = inner;
                }
                _ => break,
            }
        }
        let explained = self.cause(error, unit.as_deref(), places.last());
        places.into_iter().rev().fold(explained, |error, place| error.at(Some(place)))
    }

    fn cause(
        &self,
        error: &EvalAltResult,
        unit: Option<&Unit>,
        place: Option<&Place>,
    ) -> ScriptError {
        use EvalAltResult::*;
        ScriptError::from(match error {
            ErrorRuntime(value, _) | ErrorTerminated(value, _) => {
                if let Some(ours) = value.read_lock::<ScriptError>() {
                    return ours.clone();
                }
                // A caught error of Rhai's own, thrown again, is a map.
                let message = value.as_map_ref().ok().and_then(|map| map.get("message").cloned());
                let message = message.as_ref().unwrap_or(value).to_string();
                Error::new(if message.is_empty() {
                    "the script threw an error".to_owned()
                } else {
                    message
                })
            }
            ErrorVariableNotFound(name, _) => self.unknown_name(name, unit, place),
            ErrorFunctionNotFound(signature, _) => self.unknown_function(signature),
            ErrorDotExpr(message, _) => self.unknown_property(message),
            ErrorStackOverflow(_) => {
                Error::new(format!("functions call each other more than {CALL_DEPTH} deep"))
                    .with_hint("this looks like endless recursion")
            }
            ErrorArrayBounds(count, ..) if place.is_some_and(|at| at.text.contains("ARGS[")) => {
                Error::new(format!("the script needs more arguments than the {count} it was given"))
                    .with_hint("they follow its name: sequoia FILE ARG...")
            }
            ErrorDataRace(..) => {
                Error::new("a closure uses a variable while a method of that variable runs")
                    .with_hint("give the closure a copy of it, made with let before this line")
            }
            ErrorNonPureMethodCallOnConstant(name, _) if !name.contains('$') => {
                Error::new(format!("{name} changes its value in place, and this is a constant"))
                    .with_hint("copy it with let first")
            }
            ErrorMismatchDataType(_, found, _) if found.contains("Range") => {
                Error::new("a range cannot stand here").with_hint("list.extract(1..3) takes part of an array")
            }
            ErrorMismatchDataType(wanted, found, _) if found == "char" && wanted == "string" => {
                Error::new("a text's letter is a character, and text is needed here")
                    .with_hint("letter.to_string() converts it")
            }
            ErrorIndexingType(kinds, _) if kinds.ends_with("[string]") => {
                Error::new(format!("{} cannot be indexed by text", kinds.trim_end_matches(" [string]")))
                    .with_hint("a property follows a dot, as in fit.rmsd, and rows.filter(|row| row.name == \"a\") finds rows")
            }
            ErrorFor(_) => {
                Error::new("a for loop needs an array, a range, an alignment or a structure")
                    .with_hint("as in `for d in [10, 8, 6]` or `for i in 0..10`")
            }
            other => {
                let text = other.to_string();
                let place = format!(" ({})", other.position());
                Error::new(
                    text.strip_suffix(&place)
                        .unwrap_or(&text)
                        .replace(LOCAL, "")
                        .replace(LIBRARY, ""),
                )
            }
        })
    }

    fn unknown_name(&self, name: &str, unit: Option<&Unit>, place: Option<&Place>) -> Error {
        let commands = self.session.commands();
        let is_mixed = unit.is_some_and(|unit| unit.dialect == Dialect::Mixed);
        let stands_alone =
            place.is_some_and(|place| place.text.split(';').any(|part| part.trim() == name));
        let suggest = |meant: &str| format!("did you mean {meant}?");
        let declared = self.scope.iter_raw().map(|(name, ..)| name);
        let mut variables: Vec<&str> = workspace_names().chain(["ARGS", "SCRIPT_DIR"]).collect();
        variables.extend(declared);
        let hint = if self.scope.contains(name) {
            Some(format!("a function cannot see variables outside it: pass {name} as an argument"))
        } else if let Some(hint) = for_word(name) {
            Some(hint)
        } else if self.session.function_names(self.engine).iter().any(|function| function == name) {
            Some(format!(
                "to call the function, write {name}(...); to hand it over, Fn(\"{name}\")"
            ))
        } else if let Some(command) = commands.named(name).filter(|_| stands_alone) {
            Some(format!("a .rhai file is plain Rhai: write {}();", command.function))
        } else if stands_alone
            && is_mixed
            && (closest(name, commands.words()).is_some()
                || closest(name, variables.clone()).is_none())
        {
            return commands.unknown(name);
        } else if place
            .is_some_and(|place| place.text.trim_start().starts_with(&format!("{name} =")))
        {
            let declare = format!("a new variable needs let, as in `let {name} = ...;`");
            Some(
                closest(name, variables).map_or(declare.clone(), |meant| {
                    format!("{} If not, {declare}", suggest(meant))
                }),
            )
        } else {
            let rest = place.map(|at| at.text.chars().skip(at.column - 1));
            let is_in_name = |c: &char| is_word_character(*c) || "./-".contains(*c);
            let word: String = rest.into_iter().flatten().take_while(is_in_name).collect();
            let word = if word.starts_with(name) { word.as_str() } else { name };
            let quote = || format!("text and file names go in double quotes, as in \"{word}\"");
            Some(closest(name, variables).map_or_else(quote, suggest))
        };
        Error::new(format!("there is no variable named '{name}'")).with_any_hint(hint)
    }

    /// `signature` is as Rhai gives it: `name (i64, string)`.
    fn unknown_function(&self, signature: &str) -> Error {
        let (name, types) = signature.split_once(" (").unwrap_or((signature, ")"));
        let name = name.trim_end_matches(LIBRARY);
        let types = types
            .replace("&str | ImmutableString | String", "String")
            .replace("i64", "int")
            .replace("f64", "float");
        let arity = if types == ")" { 0 } else { types.split(", ").count() };
        let catalog = self.session.catalog();
        if name.starts_with("anon$") {
            return Error::new(
                "the closure is called with another number of arguments than it takes",
            );
        }
        if name.starts_with("..") && types.contains("String") {
            return Error::new("a range takes whole numbers, not text")
                .with_hint("to_number(text) converts it");
        }
        if name.starts_with("..") {
            return Error::new("a range with .. takes whole numbers").with_hint(
                "for real numbers write range(10.0, 3.9, -2.0), or list them as in [10.0, 8.0]",
            );
        }
        if name == "^" {
            return Error::new(format!("^ does not work on ({types}"))
                .with_hint("a power is written x ** 2");
        }
        if !name.starts_with(char::is_alphabetic) {
            let hint = types
                .contains("String")
                .then(|| "parse_float(text) turns text into a number".to_owned());
            return Error::new(format!("{name} does not work on ({types}")).with_any_hint(hint);
        }
        let names = self.session.function_names(self.engine);
        let hint = if let Some(function) = catalog.function(name) {
            Some(format!("the form is {}", function.signatures.join(" or ")))
        } else if self.scope.get(name).is_some_and(|value| value.is_fnptr()) {
            Some(format!("a closure is called as {name}.call(...)"))
        } else if self.is_defined(name, arity) {
            let hint = format!(
                "call it as {name}(...), with no dot; and if it comes from RUN or LOAD, a .rhai file must import it instead"
            );
            return Error::new(format!("the function '{name}' cannot be reached in this way"))
                .with_hint(hint);
        } else {
            let meant = closest(name, names.iter().map(String::as_str));
            let meant = meant.filter(|meant| *meant != name);
            for_word(name).or(meant.map(|meant| format!("did you mean {meant}?")))
        };
        if names.iter().any(|known| known == name) {
            return Error::new(format!("{name} does not take ({types}")).with_any_hint(hint);
        }
        Error::new(format!("there is no function named '{name}'")).with_any_hint(hint)
    }

    /// Whether the user has this function, so that a failed call must have been out of its reach.
    fn is_defined(&self, name: &str, arity: usize) -> bool {
        let definitions = self.session.definitions.borrow();
        definitions.functions.iter().any(|module| module.get_script_fn(name, arity).is_some())
    }

    /// Rhai's message quotes the property first and the type after it.
    fn unknown_property(&self, message: &str) -> Error {
        let quoted: Vec<&str> = message.split('\'').skip(1).step_by(2).collect();
        let (Some(property), Some(kind)) = (quoted.first(), quoted.get(1)) else {
            return Error::new(message);
        };
        let Some(declared) = self.session.catalog().kind(kind) else {
            let hint = (*kind == "()")
                .then(|| "the value before the dot is (), which stands for nothing".to_owned());
            return Error::new(format!("{kind} has no property '{property}'")).with_any_hint(hint);
        };
        if declared.properties.iter().any(|known| known.name == *property) {
            return Error::new(format!("{kind}'s {property} can be read but not changed"));
        }
        no_such_property(declared, property, self.session.catalog())
    }
}

pub(in crate::script) fn no_such_property(
    kind: &TypeEntry,
    property: &str,
    catalog: &Catalog,
) -> Error {
    let names: Vec<&str> = kind.properties.iter().map(|known| known.name).collect();
    let hint = match closest(property, names.iter().copied()) {
        _ if catalog.function(property).is_some_and(|it| it.is_method_of(kind.name)) => {
            format!("{property} is a function: write {property}(...)")
        }
        Some(meant) => format!("did you mean {meant}?"),
        None => format!("it has {}", names.join(", ")),
    };
    Error::new(format!("{} has no property '{property}'", kind.name)).with_hint(hint)
}

//! The arguments of a call from a script, converted with errors that name the argument.

use std::path::PathBuf;

use rhai::{Array, Dynamic, EvalAltResult, FnPtr, NativeCallContext};

use super::evaluate::Evaluator;
use super::failure::Outcome;
use super::library_names::LIBRARY;
use super::session::Session;
use super::signature::Signature;
use super::suggestions::closest;
use crate::superpose::Criteria;
use crate::workspace::{Contents, Register, Setting, Variable, expand_home};
use crate::{Alignment, Error, Result, Sequence, Structure};

/// A value in a few words, for an error that refuses it.
pub(super) fn describe(value: &Dynamic) -> String {
    if let Ok(text) = value.as_immutable_string_ref() {
        return format!("{:?}", text.chars().take(60).collect::<String>());
    }
    if value.is_int() || value.is_float() || value.is_bool() {
        return value.to_string();
    }
    match value.type_name().rsplit("::").next().unwrap_or_default() {
        "()" => "()".to_owned(),
        "ScriptError" => "an Error".to_owned(),
        name if name.starts_with("StepRange") => "a range with a step".to_owned(),
        name if name.starts_with(['a', 'A', 'O']) => format!("an {name}"),
        name => format!("a {name}"),
    }
}

/// An alignment, a structure, a sequence, or an array of sequences and alignments.
pub(super) fn contents_of(value: &Dynamic) -> Option<Contents> {
    if let Some(structure) = value.read_lock::<Structure>() {
        return Some(Contents::Structure(structure.clone()));
    }
    let rows_of = |value: &Dynamic| {
        let alignment = value.read_lock::<Alignment>().map(|alignment| alignment.clone());
        alignment.or_else(|| Some(value.read_lock::<Sequence>()?.clone().into()))
    };
    let Ok(array) = value.as_array_ref() else {
        return rows_of(value).map(Contents::Sequences);
    };
    let parts: Vec<Alignment> = array.iter().map(rows_of).collect::<Option<_>>()?;
    Some(Contents::Sequences(Alignment::new(
        parts.iter().flat_map(Alignment::rows).cloned().collect(),
    )))
}

/// A number, or text that reads as one, as the words of `ARGS` do.
pub(super) fn number_of(value: &Dynamic) -> Option<Setting> {
    let from_text = || Setting::parse(&value.as_immutable_string_ref().ok()?);
    let number = value.as_int().map(Setting::Whole).or(value.as_float().map(Setting::Real)).ok();
    number.or_else(from_text).filter(|number| number.real().is_some_and(f64::is_finite))
}

/// [`number_of`] as a real number. A float need not be finite.
pub(super) fn real_of(value: &Dynamic) -> Option<f64> {
    value.as_float().ok().or_else(|| number_of(value)?.real())
}

/// The register of this name, which was given to `function`.
pub(super) fn register_named(name: &str, function: &str) -> Result<Register> {
    Register::named(name).ok_or_else(|| {
        let hint = match closest(name, Register::ALL.map(Register::name)) {
            Some(meant) => format!("did you mean {}?", meant.to_uppercase()),
            None if Variable::named(name).is_some() => {
                format!("SET {name} shows that variable")
            }
            None if function == "show" => {
                format!("Rhai prints any value: print({name})")
            }
            None => "name one of SEQ1, SEQ2, ALIGN, STRUCT1, STRUCT2 and OVERLAY first".to_owned(),
        };
        Error::new(format!("there is no register named '{name}'")).with_hint(hint)
    })
}

pub(super) struct Call<'a, 'b> {
    pub(super) session: &'a Session,
    pub(super) context: &'a NativeCallContext<'a>,
    pub(super) signature: &'a Signature,
    pub(super) arguments: &'a [&'b mut Dynamic],
    /// A key of an options map and its value, which are read in place of an argument.
    option: Option<(&'static str, Dynamic)>,
}

impl<'a, 'b> Call<'a, 'b> {
    pub(super) fn new(
        session: &'a Session,
        context: &'a NativeCallContext<'a>,
        signature: &'a Signature,
        arguments: &'a [&'b mut Dynamic],
    ) -> Self {
        Self { session, context, signature, arguments, option: None }
    }

    /// The same call, with this option as the argument that is converted.
    pub(super) fn for_option(&self, key: &'static str, value: Dynamic) -> Self {
        Self { option: Some((key, value)), ..*self }
    }

    fn parameter(&self, index: usize) -> &'static str {
        self.option.as_ref().map_or_else(|| self.signature.parameters[index].name, |(key, _)| key)
    }

    pub(super) fn has(&self, index: usize) -> bool {
        index < self.arguments.len()
    }

    pub(super) fn value(&self, index: usize) -> &Dynamic {
        self.option.as_ref().map_or_else(|| &*self.arguments[index], |(_, value)| value)
    }

    /// Converts an argument that may be left out.
    pub(super) fn optional<T>(
        &self,
        index: usize,
        convert: fn(&Self, usize) -> Result<T>,
    ) -> Result<Option<T>> {
        self.has(index).then(|| convert(self, index)).transpose()
    }

    pub(super) fn refuse(&self, index: usize, wanted: &str) -> Error {
        let (function, parameter) = (self.signature.name, self.parameter(index));
        let given = describe(self.value(index));
        // The name of an internal function would mean nothing to the user.
        let owner =
            if function.starts_with("__") { String::new() } else { format!("{function}: ") };
        Error::new(format!("{owner}{parameter} must be {wanted}, not {given}"))
    }

    pub(super) fn cast<T: Clone + 'static>(&self, index: usize, wanted: &str) -> Result<T> {
        let value = self.value(index).read_lock::<T>().map(|value| value.clone());
        value.ok_or_else(|| self.refuse(index, wanted))
    }

    pub(super) fn text(&self, index: usize) -> Result<String> {
        let text = self.value(index).as_immutable_string_ref().map(|text| text.to_string());
        let letter = || self.value(index).as_char().map(String::from);
        text.or_else(|_| letter()).map_err(|_| self.refuse(index, "text"))
    }

    /// Text, or a whole number taken as text: a chain or a file may be named 1.
    pub(super) fn word(&self, index: usize) -> Result<String> {
        self.value(index).as_int().map(|number| number.to_string()).or_else(|_| self.text(index))
    }

    pub(super) fn path(&self, index: usize) -> Result<PathBuf> {
        let name = self.word(index).ok().filter(|name| !name.is_empty());
        name.map(|name| expand_home(&name)).ok_or_else(|| self.refuse(index, "a file name"))
    }

    /// A file to write. `write seq1 seq2` is far likelier a slip than a wish for such a file.
    pub(super) fn output_path(&self, index: usize) -> Result<PathBuf> {
        if let Ok(register) = self.register(index) {
            log::warn!("{register} is taken as the name of a file here, not as the register");
        }
        self.path(index)
    }

    pub(super) fn real(&self, index: usize) -> Result<f64> {
        number_of(self.value(index))
            .and_then(Setting::real)
            .ok_or_else(|| self.refuse(index, "a number"))
    }

    pub(super) fn whole(&self, index: usize) -> Result<i64> {
        let whole = number_of(self.value(index)).and_then(Setting::whole);
        whole.ok_or_else(|| self.refuse(index, "a whole number"))
    }

    /// A whole number from 1 up.
    pub(super) fn count(&self, index: usize) -> Result<usize> {
        let count = self.whole(index).ok().and_then(|whole| usize::try_from(whole).ok());
        count.filter(|&it| it >= 1).ok_or_else(|| self.refuse(index, "a whole number from 1 up"))
    }

    pub(super) fn switch(&self, index: usize) -> Result<bool> {
        self.cast(index, "true or false")
    }

    pub(super) fn function(&self, index: usize) -> Result<FnPtr> {
        self.cast(index, "a function, such as || align()")
    }

    pub(super) fn array(&self, index: usize) -> Result<Array> {
        self.cast(index, "an array")
    }

    /// An array, or the items of a range or of another value that `for` can go through.
    pub(super) fn items(&self, index: usize) -> Outcome<Array> {
        let (value, refusal) = (self.value(index), || self.refuse(index, "an array or a range"));
        // A register of rows comes shared, which hides its type from `is_variant`.
        if !value.is_variant() && !value.is::<Alignment>() {
            return Ok(self.array(index).map_err(|_| refusal())?);
        }
        let items = self.context.call_fn(format!("to_array{LIBRARY}"), (value.flatten_clone(),));
        items.map_err(|error| match error.unwrap_inner() {
            EvalAltResult::ErrorFor(_) => refusal().into(),
            _ => error,
        })
    }

    pub(super) fn register(&self, index: usize) -> Result<Register> {
        let name = self
            .text(index)
            .map_err(|_| self.refuse(index, "a register's name, such as \"seq1\""))?;
        register_named(&name, self.signature.name)
    }

    /// A value, or what the register of that name holds. Either way it is not empty.
    pub(super) fn contents(&self, index: usize) -> Result<Contents> {
        if self.value(index).is_string() {
            return self.session.workspace.borrow().filled(self.register(index)?);
        }
        let contents = contents_of(self.value(index))
            .ok_or_else(|| self.refuse(index, "an alignment, a sequence or a structure"))?;
        if contents.alignment().is_empty() {
            let (function, parameter) = (self.signature.name, self.parameter(index));
            return Err(Error::new(format!("{function}: {parameter} is empty"))
                .with_hint("a register is empty until READ or a command fills it"));
        }
        Ok(contents)
    }

    pub(super) fn alignment(&self, index: usize) -> Result<Alignment> {
        if self.value(index).is_string() && self.register(index).is_err() {
            let hint = "sequences(file) reads a file, and sequence(title, text) makes a sequence";
            return Err(self.refuse(index, "an alignment or a sequence").with_hint(hint));
        }
        Ok(self.contents(index)?.alignment().clone())
    }

    pub(super) fn structure(&self, index: usize) -> Result<Structure> {
        let refusal = || self.refuse(index, "a structure").with_hint("structure(file) reads one");
        if self.value(index).is_string() && self.register(index).is_err() {
            return Err(refusal());
        }
        match self.contents(index)? {
            Contents::Structure(structure) => Ok(structure),
            Contents::Sequences(_) => Err(refusal()),
        }
    }

    /// DCUTOFF and the other tests of equivalence, as they stand.
    pub(super) fn criteria(&self) -> Criteria {
        self.session.workspace.borrow().variables().criteria
    }

    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator {
            session: self.session,
            engine: self.context.engine(),
            call_level: self.context.call_level(),
        }
    }

    /// A value as `print` shows it.
    pub(super) fn printed(&self, value: &Dynamic) -> String {
        let text = self.context.call_native_fn::<String>("to_string", (value.clone(),));
        text.unwrap_or_else(|_| value.to_string())
    }
}

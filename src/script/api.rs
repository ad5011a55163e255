//! Registers a function or a type in the engine and in the manual at once, so that the two agree.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::rc::Rc;

use rhai::{Dynamic, Engine, Map};

use super::call::Call;
use super::failure::Outcome;
use super::manual::{Catalog, FunctionEntry, PropertyEntry, TypeEntry};
use super::session::Session;

pub(super) struct Parameter {
    pub(super) name: &'static str,
    pub(super) kind: &'static str,
    pub(super) optional: bool,
}

/// A declaration such as `read(register: String, selection?: String) -> Receipt`, taken apart.
pub(super) struct Signature {
    pub(super) name: &'static str,
    pub(super) parameters: Vec<Parameter>,
    pub(super) returns: &'static str,
}

impl Signature {
    pub(super) fn parse(declaration: &'static str) -> Self {
        let (call, returns) = declaration.split_once(" -> ").unwrap_or((declaration, "()"));
        let (name, list) = call.trim_end_matches(')').split_once('(').unwrap_or((call, ""));
        let parameter = |text: &'static str| {
            let (name, kind) = text.split_once(": ").unwrap_or((text, "?"));
            Parameter { name: name.trim_end_matches('?'), kind, optional: name.ends_with('?') }
        };
        let parameters = list.split(", ").filter(|text| !text.is_empty()).map(parameter).collect();
        Self { name, parameters, returns }
    }

    pub(super) fn arities(&self) -> std::ops::RangeInclusive<usize> {
        self.parameters.iter().filter(|parameter| !parameter.optional).count()
            ..=self.parameters.len()
    }
}

type Body = Rc<dyn Fn(&Call) -> Outcome<Dynamic>>;

pub(super) struct Api<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) session: &'a Rc<Session>,
    pub(super) catalog: Catalog,
}

impl<'a> Api<'a> {
    /// Starts a function's entry in the manual; [`Api::function`] adds each of its forms.
    pub(super) fn topic(&mut self, help: &str, example: &str) -> &mut Self {
        let entry = FunctionEntry {
            name: "",
            signatures: Vec::new(),
            help: help.into(),
            example: example.into(),
            is_in_library: false,
        };
        self.catalog.functions.push(entry);
        self
    }

    /// Adds one form of the function whose entry was started last.
    pub(super) fn function<T: Any + Clone>(
        &mut self,
        declaration: &'static str,
        body: impl Fn(&Call) -> Outcome<T> + 'static,
    ) -> &mut Self {
        if let Some(entry) = self.catalog.functions.last_mut() {
            entry.name = Signature::parse(declaration).name;
            entry.signatures.push(declaration);
        }
        self.internal(declaration, body)
    }

    /// Registers a function that the manual leaves out. Parameters take any type, so that a wrong
    /// one gets an error of ours rather than "function not found".
    pub(super) fn internal<T: Any + Clone>(
        &mut self,
        declaration: &'static str,
        body: impl Fn(&Call) -> Outcome<T> + 'static,
    ) -> &mut Self {
        self.register(declaration, Rc::new(move |call| body(call).map(Dynamic::from)))
    }

    fn register(&mut self, declaration: &'static str, body: Body) -> &mut Self {
        let signature = Rc::new(Signature::parse(declaration));
        for arity in signature.arities() {
            let (session, signature, body) =
                (Rc::clone(self.session), Rc::clone(&signature), Rc::clone(&body));
            let types = vec![TypeId::of::<Dynamic>(); arity];
            self.engine.register_raw_fn(signature.name, types, move |context, arguments| {
                let call =
                    Call { session: &session, context: &context, signature: &signature, arguments };
                session.with_own_limits(|| body(&call))
            });
        }
        self
    }

    /// Registers a type that prints as `describe` says.
    pub(super) fn kind<T: Any + Clone>(
        &mut self,
        name: &'static str,
        help: &'static str,
        describe: fn(&T, &Session) -> String,
    ) -> KindBuilder<'_, 'a, T> {
        self.engine.register_type_with_name::<T>(name);
        let text: Getter = Rc::new(move |value, session| {
            Ok(value
                .read_lock::<T>()
                .map(|value| describe(&value, session))
                .unwrap_or_default()
                .into())
        });
        for function in ["to_string", "to_debug"] {
            self.getter(function, TypeId::of::<T>(), Rc::clone(&text));
        }
        self.catalog.types.push(TypeEntry {
            name,
            id: TypeId::of::<T>(),
            help,
            properties: Vec::new(),
        });
        KindBuilder { api: self, kind: PhantomData }
    }

    fn getter(&mut self, function: &str, kind: TypeId, get: Getter) {
        let session = Rc::clone(self.session);
        self.engine
            .register_raw_fn(function, [kind], move |_, arguments| get(arguments[0], &session));
    }
}

pub(super) type Getter = Rc<dyn Fn(&Dynamic, &Session) -> Outcome<Dynamic>>;

pub(super) struct KindBuilder<'b, 'a, T> {
    api: &'b mut Api<'a>,
    kind: PhantomData<T>,
}

impl<T: Any + Clone> KindBuilder<'_, '_, T> {
    /// Adds a property, declared as `name: type`.
    pub(super) fn property<V: Any + Clone>(
        self,
        declaration: &'static str,
        help: &'static str,
        get: fn(&T) -> V,
    ) -> Self {
        self.computed(declaration, help, move |value, _| Ok(Dynamic::from(get(value))))
    }

    /// Adds a property that needs the workspace, or may fail.
    pub(super) fn computed(
        self,
        declaration: &'static str,
        help: &'static str,
        get: impl Fn(&T, &Session) -> Outcome<Dynamic> + 'static,
    ) -> Self {
        let (name, kind) = declaration.split_once(": ").unwrap_or((declaration, "?"));
        let get: Getter = Rc::new(move |value, session| {
            value.read_lock::<T>().map_or(Ok(Dynamic::UNIT), |value| get(&value, session))
        });
        // As with Rhai's own `len`, the parentheses are optional.
        for function in [&format!("get${name}"), name] {
            self.api.getter(function, TypeId::of::<T>(), Rc::clone(&get));
        }
        if let Some(entry) = self.api.catalog.types.last_mut() {
            entry.properties.push(PropertyEntry { name, kind, help, get });
        }
        self
    }
}

/// The properties of one of our values. One that cannot be computed is `()`.
pub(super) fn properties_of(value: &Dynamic, session: &Session) -> Option<Map> {
    let entry = session.catalog().types.iter().find(|entry| entry.id == value.type_id())?;
    let pair = |property: &PropertyEntry| {
        (property.name.into(), (property.get)(value, session).unwrap_or_default())
    };
    Some(entry.properties.iter().map(pair).collect())
}

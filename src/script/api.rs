//! Registers a command, a function or a type in the engine and in the manual at once, so that the two agree.

use std::any::{Any, TypeId};
use std::marker::PhantomData;
use std::rc::Rc;

use rhai::{Array, Dynamic, Engine};

use super::call::Call;
use super::failure::Outcome;
use super::library_names::is_replaceable;
use super::lists::{self, List};
use super::manual::{Catalog, Chapter, FunctionEntry, PropertyEntry, SharedValue, TypeEntry};
use super::session::{Getter, Session};
use super::signature::Signature;
use super::stdlib::STANDARD_LIBRARY;
use super::syntax::{Command, Commands, rhai_spelling};

pub(super) fn array<T: Clone + 'static>(items: impl IntoIterator<Item = T>) -> Array {
    items.into_iter().map(Dynamic::from).collect()
}

pub(super) fn share<T: Any + Clone + Send + Sync>(value: &Dynamic) -> Option<SharedValue> {
    let value = value.read_lock::<T>()?.clone();
    Some(Box::new(move || Dynamic::from(value.clone())))
}

type Body = Rc<dyn Fn(&Call) -> Outcome<Dynamic>>;

pub(super) struct Api<'a> {
    pub(super) engine: &'a mut Engine,
    pub(super) session: &'a Rc<Session>,
    catalog: Catalog,
    /// The chapter of what is declared next.
    chapter: Chapter,
    commands: Vec<Command>,
    lists: Vec<List>,
}

impl<'a> Api<'a> {
    pub(super) fn new(engine: &'a mut Engine, session: &'a Rc<Session>) -> Self {
        Self {
            engine,
            session,
            catalog: Catalog::default(),
            chapter: Chapter::default(),
            commands: Vec::new(),
            lists: Vec::new(),
        }
    }

    /// The manual of all that was registered, and of the standard library.
    pub(super) fn finish(self) -> Catalog {
        let mut catalog = Catalog { commands: Commands::new(self.commands), ..self.catalog };
        for function in catalog.functions.iter_mut().filter(|it| it.example.is_empty()) {
            let command = catalog.commands.iter().find(|it| it.function == function.name);
            let lines = command.into_iter().flat_map(|command| command.example.lines());
            let calls =
                lines.map(|line| rhai_spelling(line, &catalog.commands).unwrap_or(line.into()));
            function.example = calls.collect::<Vec<_>>().join("\n");
        }
        for &(file, text, chapter) in STANDARD_LIBRARY {
            catalog.add_library_file(file, text, chapter);
        }
        catalog.protected = catalog.functions.iter().map(|function| function.name).collect();
        catalog.protected.retain(|name| !is_replaceable(name));
        catalog.lists = self.lists.iter().map(|list| list.name).collect();
        lists::register(self.engine, self.session, self.lists);
        catalog
    }

    /// Puts all that `declare` declares in this chapter of the manual.
    pub(super) fn chapter(&mut self, chapter: Chapter, declare: &[&dyn Fn(&mut Api)]) {
        self.chapter = chapter;
        declare.iter().for_each(|declare| declare(self));
    }

    /// Declares a classic command. Its line calls the function that [`CommandBuilder::function`]
    /// adds, which shares its help, and its example in Rhai's spelling.
    pub(super) fn command(&mut self, command: Command) -> CommandBuilder<'_, 'a> {
        self.commands.push(command);
        self.catalog.command_chapters.push((command.name, self.chapter));
        CommandBuilder { api: self, help: command.help, example: "" }
    }

    /// Starts a function's entry in the manual; [`Api::function`] adds each of its forms.
    pub(super) fn topic(&mut self, help: &str, example: &str) -> &mut Self {
        let entry = FunctionEntry {
            name: "",
            signatures: Vec::new(),
            help: help.into(),
            example: example.into(),
            chapter: self.chapter,
            library_file: None,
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
                let call = Call::new(&session, &context, &signature, arguments);
                session.memory.with_own_limits(|| body(&call))
            });
        }
        self
    }

    /// Registers a type that prints as `describe` says. Its values may be handed to other threads.
    pub(super) fn kind<T: Any + Clone + Send + Sync>(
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
        let chapter = self.chapter;
        let entry = self.type_entry::<T>();
        (entry.name, entry.help, entry.chapter, entry.share) = (name, help, chapter, share::<T>);
        self.extend()
    }

    /// Goes on with a type that another file registers, before or after this one.
    pub(super) fn extend<T: Any + Clone>(&mut self) -> KindBuilder<'_, 'a, T> {
        KindBuilder { api: self, kind: PhantomData }
    }

    fn type_entry<T: Any>(&mut self) -> &mut TypeEntry {
        let (types, id) = (&mut self.catalog.types, TypeId::of::<T>());
        let index = types.iter().position(|entry| entry.id == id).unwrap_or_else(|| {
            types.push(TypeEntry {
                name: "",
                id,
                help: "",
                chapter: Chapter::default(),
                properties: Vec::new(),
                is_row: false,
                share: |_| None,
            });
            types.len() - 1
        });
        &mut types[index]
    }

    /// Rhai cannot compare values of our types until it is told how.
    pub(super) fn comparable<T: Any + Clone>(&mut self, equal: fn(&T, &T) -> bool) {
        self.engine.register_fn("==", move |a: T, b: T| equal(&a, &b));
        self.engine.register_fn("!=", move |a: T, b: T| !equal(&a, &b));
    }

    fn getter(&mut self, function: &str, kind: TypeId, get: Getter) {
        let session = Rc::clone(self.session);
        self.engine
            .register_raw_fn(function, [kind], move |_, arguments| get(arguments[0], &session));
    }
}

pub(super) struct CommandBuilder<'b, 'a> {
    api: &'b mut Api<'a>,
    help: &'b str,
    example: &'b str,
}

impl<'b, 'a> CommandBuilder<'b, 'a> {
    /// Gives the function a help and an example of its own, where it takes more than the line can.
    pub(super) fn in_rhai(self, help: &'b str, example: &'b str) -> Self {
        Self { help, example, ..self }
    }

    /// Adds the form that the line calls. [`Api::function`] adds any others.
    pub(super) fn function<T: Any + Clone>(
        self,
        declaration: &'static str,
        body: impl Fn(&Call) -> Outcome<T> + 'static,
    ) -> &'b mut Api<'a> {
        let command = self.api.commands.last_mut().expect("`Api::command` has added it");
        command.function = Signature::parse(declaration).name;
        let help = format!("{} This is {}.", self.help, command.name);
        self.api.topic(&help, self.example).function(declaration, body)
    }
}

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

    /// Adds a property that is an array, of which `value.name[i]` makes only the one item.
    pub(super) fn list<V: Any + Clone>(
        self,
        declaration: &'static str,
        help: &'static str,
        len: fn(&T) -> usize,
        item: fn(&T, usize) -> V,
    ) -> Self {
        let name = declaration.split(':').next().unwrap_or_default();
        let builder = self.computed(declaration, help, move |owner, _| {
            Ok(array((0..len(owner)).map(|index| item(owner, index))).into())
        });
        builder.indexed(name, len, item)
    }

    /// The same for the property added last, which makes its whole array in a way of its own.
    pub(super) fn indexed<V: Any + Clone>(
        self,
        name: &'static str,
        len: fn(&T) -> usize,
        item: fn(&T, usize) -> V,
    ) -> Self {
        self.api.lists.push(List {
            owner: TypeId::of::<T>(),
            name,
            len: Box::new(move |owner| Some(len(&*owner.read_lock()?))),
            item: Box::new(move |owner, index| {
                Some(Dynamic::from(item(&*owner.read_lock()?, index)))
            }),
        });
        if let Some(property) = self.api.type_entry::<T>().properties.last_mut() {
            property.item = Some(TypeId::of::<V>());
        }
        self
    }

    /// Makes an array of these values print as a table of their plain properties.
    pub(super) fn printed_as_row(self) -> Self {
        self.api.type_entry::<T>().is_row = true;
        self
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
        self.api.type_entry::<T>().properties.push(PropertyEntry { name, kind, item: None, help });
        self.api.session.getters.borrow_mut().push((TypeId::of::<T>(), name, get));
        self
    }
}

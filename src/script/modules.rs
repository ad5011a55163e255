//! `import`, relative to the importing script, and the standard library.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::{Engine, EvalAltResult, Module, ModuleResolver, Position, Scope};

use super::evaluate::Evaluator;
use super::failure::Outcome;
use super::session::Session;
use super::stdlib::STANDARD_LIBRARY;
use super::syntax::Entry;
use super::unit::Origin;
use crate::workspace::expand_home;
use crate::{Error, formats};

fn build(session: &Session, engine: &Engine, origin: &Origin, text: &str) -> Outcome<Rc<Module>> {
    let ast =
        Evaluator { session, engine, call_level: 0 }.compile(origin, &Entry::plain(text, &[]))?;
    let source = ast.source().unwrap_or_default().to_owned();
    let module = Module::eval_ast_as_new(Scope::new(), &ast, engine)
        .map_err(|error| EvalAltResult::ErrorInModule(source, error, Position::NONE))?;
    Ok(Rc::new(module))
}

pub(super) fn load_standard_library(session: &Session, engine: &mut Engine) {
    for (name, text) in STANDARD_LIBRARY {
        let origin = Origin { is_library: true, ..Origin::named(name) };
        let module =
            build(session, engine, &origin, text).expect("the tests run the standard library");
        engine.register_global_module(module);
    }
}

pub(super) struct Resolver {
    session: Rc<Session>,
    /// Each module with its text. It runs once, and again only if its file has been edited.
    loaded: RefCell<HashMap<PathBuf, (String, Rc<Module>)>>,
    loading: RefCell<Vec<PathBuf>>,
}

impl Resolver {
    pub(super) fn new(session: Rc<Session>) -> Self {
        Self { session, loaded: RefCell::default(), loading: RefCell::default() }
    }

    fn load(&self, engine: &Engine, path: &Path) -> Outcome<Rc<Module>> {
        let text = formats::read_text(path)?;
        let key = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some((_, module)) = self.loaded.borrow().get(&key).filter(|(old, _)| *old == text) {
            return Ok(Rc::clone(module));
        }
        if self.loading.borrow().contains(&key) {
            return Err(Error::new("this module imports itself, directly or through others")
                .in_file(path.display())
                .into());
        }
        self.loading.borrow_mut().push(key.clone());
        let built = build(&self.session, engine, &Origin::file(path), &text);
        self.loading.borrow_mut().pop();
        let module = built?;
        self.loaded.borrow_mut().insert(key, (text, Rc::clone(&module)));
        Ok(module)
    }
}

impl ModuleResolver for Resolver {
    fn resolve(
        &self,
        engine: &Engine,
        source: Option<&str>,
        name: &str,
        position: Position,
    ) -> Outcome<Rc<Module>> {
        let file = if name.ends_with(".rhai") { name.to_owned() } else { format!("{name}.rhai") };
        let path = self.session.units.borrow().folder(source).join(expand_home(&file));
        self.load(engine, path.strip_prefix(".").unwrap_or(&path)).map_err(|mut error| {
            error.set_position(position);
            error
        })
    }
}

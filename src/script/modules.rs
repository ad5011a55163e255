//! `import`, relative to the importing script.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rhai::{
    Engine, EvalAltResult, GlobalRuntimeState, Map, Module, ModuleResolver, Position, Scope,
};

use super::evaluate::Evaluator;
use super::failure::Outcome;
use super::session::Session;
use super::syntax::Entry;
use super::unit::Origin;
use crate::workspace::expand_home;
use crate::{Error, formats};

/// The function that gives the constants in force as a map, and the variable in which a module
/// keeps its own, so that a worker can rebuild the module without running it again.
pub(super) const CONSTANTS: &str = "__constants";

pub(super) fn constants_of(global: &GlobalRuntimeState) -> Map {
    let constants = global.constants.iter().flat_map(|all| all.borrow().clone());
    constants.map(|(name, value)| (name.as_str().into(), value)).collect()
}

fn build(session: &Session, engine: &Engine, origin: &Origin, text: &str) -> Outcome<Rc<Module>> {
    let mut ast =
        Evaluator { session, engine, call_level: 0 }.compile(origin, &Entry::plain(text, &[]))?;
    let source = ast.source().unwrap_or_default().to_owned();
    ast.combine(engine.compile(format!("export const {CONSTANTS} = {CONSTANTS}();"))?);
    let module = Module::eval_ast_as_new(Scope::new(), &ast, engine)
        .map_err(|error| EvalAltResult::ErrorInModule(source, error, Position::NONE))?;
    Ok(Rc::new(module))
}

/// The file that `import NAME` means in the unit `source`.
pub(super) fn module_path(session: &Session, source: Option<&str>, name: &str) -> PathBuf {
    let file = if name.ends_with(".rhai") { name.to_owned() } else { format!("{name}.rhai") };
    let path = session.units.borrow().folder(source).join(expand_home(&file));
    path.strip_prefix(".").unwrap_or(&path).to_owned()
}

pub(super) struct Resolver {
    session: Rc<Session>,
    loading: RefCell<Vec<PathBuf>>,
}

impl Resolver {
    pub(super) fn new(session: Rc<Session>) -> Self {
        Self { session, loading: RefCell::default() }
    }

    fn load(&self, engine: &Engine, path: &Path) -> Outcome<Rc<Module>> {
        let text = formats::read_text(path)?;
        let key = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some((_, module)) =
            self.session.modules.borrow().get(&key).filter(|(old, _)| *old == text)
        {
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
        self.session.modules.borrow_mut().insert(key, (text, Rc::clone(&module)));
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
        self.load(engine, &module_path(&self.session, source, name)).map_err(|mut error| {
            error.set_position(position);
            error
        })
    }
}

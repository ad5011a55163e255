//! The functions, imports and constants in force at a call, and how a worker gets the same.
//!
//! Compiled Rhai cannot cross threads, so a worker compiles the same text. A closure's name is a
//! hash of its code, and so comes out the same.

use std::collections::HashMap;
use std::rc::Rc;

use rhai::module_resolvers::StaticModuleResolver;
use rhai::{AST, Dynamic, Engine, GlobalRuntimeState, Map, Module, Scope};

use super::packed::{Packed, Packer, Unpacker};
use crate::script::failure::Outcome;
use crate::script::modules::{CONSTANTS, Resolver, constants_of};
use crate::script::session::{Definitions, Session};
use crate::script::unit::Units;
use crate::{Error, Result};

/// An imported module as it was when it had run.
struct Import {
    alias: String,
    source: String,
    variables: Packed,
    imports: Vec<Import>,
}

pub(super) struct Program {
    units: Units,
    /// The units whose functions can be called by their plain names.
    libraries: Vec<String>,
    imports: Vec<Import>,
    constants: Packed,
    source: Option<String>,
    call_level: usize,
}

/// Every module that may define a closure that is in use.
pub(super) fn modules_in(global: &GlobalRuntimeState) -> Vec<Rc<Module>> {
    let imported = global.scan_imports_raw().map(|(_, module)| module);
    let mut modules: Vec<Rc<Module>> = global.lib.iter().chain(imported).cloned().collect();
    let mut next = 0;
    while let Some(module) = modules.get(next).cloned() {
        modules.extend(module.iter_sub_modules().map(|(_, inner)| Rc::clone(inner)));
        next += 1;
    }
    modules
}

impl Import {
    fn of(alias: &str, module: &Module, packer: &mut Packer) -> Result<Self> {
        let variables: Map =
            module.iter_var().map(|(name, value)| (name.into(), value.clone())).collect();
        let imports =
            module.iter_sub_modules().map(|(alias, inner)| Self::of(alias, inner, packer));
        Ok(Self {
            alias: alias.to_owned(),
            source: module.id().unwrap_or_default().to_owned(),
            imports: imports.collect::<Result<_>>()?,
            variables: packer.pack(&variables.into())?,
        })
    }

    fn sources(&self) -> Vec<&String> {
        self.imports.iter().flat_map(Self::sources).chain([&self.source]).collect()
    }

    /// Runs only the module's imports and constants again, and those with the values that they had.
    fn rebuild(
        &self,
        engine: &mut Engine,
        compiled: &Compiled,
        unpacker: &Unpacker,
    ) -> Outcome<Module> {
        let variables: Map = unpacker.unpack(&self.variables)?.cast();
        let constants: Map = variables.get(CONSTANTS).map(Dynamic::clone_cast).unwrap_or_default();
        let (mut resolver, mut text) = (StaticModuleResolver::new(), String::new());
        for inner @ Self { alias, .. } in &self.imports {
            resolver.insert(alias, inner.rebuild(engine, compiled, unpacker)?);
            text.push_str(&format!("import \"{alias}\" as {alias};"));
        }
        text.extend(constants.keys().map(|name| format!("const {name} = {CONSTANTS}.{name};")));
        let mut ast = compiled[&self.source].clone();
        ast.combine(engine.compile(text)?);
        let mut scope = Scope::new();
        scope.push(CONSTANTS, constants);
        let mut module =
            Module::eval_ast_as_new(scope, &ast, engine.set_module_resolver(resolver))?;
        for (name, value) in variables {
            module.set_var(name, value);
        }
        module.build_index();
        Ok(module)
    }
}

/// The functions of each unit that a worker has compiled.
pub(super) type Compiled = HashMap<String, AST>;

impl Program {
    pub(super) fn of(
        session: &Session,
        global: &GlobalRuntimeState,
        packer: &mut Packer,
    ) -> Result<Self> {
        let imports =
            global.scan_imports_raw().map(|(alias, module)| Import::of(alias, module, packer));
        let libraries = global.lib.iter().filter(|module| !module.is_empty());
        Ok(Self {
            units: session.units.borrow().clone(),
            libraries: libraries.filter_map(|module| Some(module.id()?.to_owned())).collect(),
            imports: imports.collect::<Result<_>>()?,
            constants: packer.pack(&constants_of(global).into())?,
            source: global.source().map(String::from),
            call_level: global.level,
        })
    }

    fn compile(&self, engine: &Engine, compiled: &mut Compiled) -> Outcome<()> {
        let mut earlier = std::mem::take(compiled);
        for source in self.imports.iter().flat_map(Import::sources).chain(&self.libraries) {
            if let Some(ast) = earlier.remove(source) {
                compiled.insert(source.clone(), ast);
            } else if !compiled.contains_key(source) {
                let lost = || Error::new(format!("the text of {source} is not known"));
                let mut ast =
                    engine.compile(&self.units.get(source).ok_or_else(lost)?.rewritten.rhai)?;
                ast.set_source(source).clear_statements();
                compiled.insert(source.clone(), ast);
            }
        }
        Ok(())
    }

    /// Makes a worker's engine and session as the caller's were, and gives the state to call in.
    pub(super) fn install(
        &self,
        engine: &mut Engine,
        session: &Rc<Session>,
        compiled: &mut Compiled,
    ) -> Outcome<GlobalRuntimeState> {
        session.units.replace(self.units.clone());
        self.compile(engine, compiled)?;
        let modules: Vec<Rc<Module>> =
            compiled.values().map(|ast| Rc::clone(ast.shared_lib())).collect();
        let unpacker = Unpacker { modules: &modules, left_behind: &[] };
        let imports = self.imports.iter().map(|import| {
            Ok((
                import.alias.as_str().into(),
                Rc::new(import.rebuild(engine, compiled, &unpacker)?),
            ))
        });
        let imports = imports.collect::<Outcome<_>>();
        engine.set_module_resolver(Resolver::new(Rc::clone(session)));
        let constants: Map = unpacker.unpack(&self.constants)?.cast();
        let constants = constants.into_iter().map(|(name, value)| (name.into(), value)).collect();
        let definitions = Definitions {
            functions: self
                .libraries
                .iter()
                .map(|it| Rc::clone(compiled[it].shared_lib()))
                .collect(),
            imports: imports?,
            constants: Rc::new(std::cell::RefCell::new(constants)),
        };
        let mut global = definitions.state(engine, self.source.as_deref(), self.call_level);
        // The first operations of a state would start the count of memory anew.
        global.num_operations = 2;
        session.definitions.replace(definitions);
        Ok(global)
    }
}

//! Puts an engine together.

use std::rc::Rc;

use rhai::{Engine, OptimizationLevel};

use super::api::Api;
use super::manual::Chapter;
use super::session::Session;
use super::{bindings, language, library, limits, modules, names, parallel};

/// An engine with all our names, functions and types, which work on `session`.
pub(super) fn build(session: &Rc<Session>) -> Engine {
    let mut engine = Engine::new();
    // The optimiser would drop statements that errors and hints need to see.
    engine.set_optimization_level(OptimizationLevel::None);
    engine.set_module_resolver(modules::Resolver::new(Rc::clone(session)));
    let printer = Rc::clone(session);
    engine.on_print(move |text| printer.output.line(text));
    engine.on_debug(|text, _, _| log::info!("{text}"));
    names::register(&mut engine, session);
    limits::register(&mut engine, session);
    let mut api = Api::new(&mut engine, session);
    bindings::register(&mut api);
    api.chapter(Chapter::Arrays, &[&language::register]);
    api.chapter(Chapter::Strategies, &[&|api| parallel::register(api, build)]);
    let catalog = api.finish();
    session.catalog.get_or_init(|| catalog);
    library::load(session, &mut engine);
    engine
}

//! Loads the standard library, and joins each of our functions to its second name.

use std::any::TypeId;
use std::collections::BTreeSet;

use rhai::{ASTNode, Dynamic, Engine, Module, Scope};

use super::evaluate::Evaluator;
use super::library_names::{LIBRARY, is_replaceable};
use super::nodes::{call_at, visit};
use super::session::Session;
use super::signature::Signature;
use super::stdlib::STANDARD_LIBRARY;
use super::syntax::Entry;
use super::unit::Origin;

/// A function's name, without [`LIBRARY`], and its number of arguments.
type Form = (String, usize);

fn form(name: &str, arity: usize) -> Option<Form> {
    Some((name.strip_suffix(LIBRARY)?.to_owned(), arity))
}

fn called_by(node: &ASTNode) -> Option<Form> {
    let (call, is_method, _) = call_at(node)?;
    form(&call.name, call.args.len() + usize::from(is_method))
}

/// The forms that classic lines call by their second names.
fn called_by_commands(session: &Session) -> BTreeSet<Form> {
    let names = session.commands().iter().map(|it| it.function).filter(|it| !is_replaceable(it));
    let functions = names.filter_map(|name| session.catalog().function(name));
    let signatures = functions.flat_map(|it| &it.signatures).map(|it| Signature::parse(it));
    signatures.flat_map(|it| it.arities().map(move |arity| (it.name.to_owned(), arity))).collect()
}

pub(super) fn load(session: &Session, engine: &mut Engine) {
    let (mut called, mut defined) = (called_by_commands(session), BTreeSet::new());
    for (name, text, _) in STANDARD_LIBRARY {
        let origin = Origin { is_library: true, ..Origin::named(name) };
        let ast = Evaluator { session, engine, call_level: 0 }
            .compile(&origin, &Entry::plain(text, &[]))
            .unwrap_or_else(|error| panic!("the tests compile the standard library: {error}"));
        visit(&ast, |node| called.extend(called_by(node)));
        defined.extend(ast.iter_functions().filter_map(|it| form(it.name, it.params.len())));
        let module = Module::eval_ast_as_new(Scope::new(), &ast, engine);
        engine.register_global_module(module.expect("it holds only functions").into());
    }
    let any = |arity: &usize| vec![TypeId::of::<Dynamic>(); *arity];
    for (name, arity) in called.difference(&defined) {
        let public = name.clone();
        engine.register_raw_fn(
            format!("{name}{LIBRARY}"),
            any(arity),
            move |context, arguments| context.call_native_fn_raw(&public, true, arguments),
        );
    }
    // Being native, the public name yields to an embedding program's function as to a script's.
    for (name, arity) in &defined {
        let second = format!("{name}{LIBRARY}");
        engine.register_raw_fn(name, any(arity), move |context, arguments| {
            let copies: Vec<Dynamic> = arguments.iter().map(|it| it.flatten_clone()).collect();
            context.call_fn::<Dynamic>(&second, copies)
        });
    }
}

//! Properties that are arrays, indexed without building the array.
//!
//! Rhai copies an array whenever it hands one over, so `s.residues[i]` in a loop would be
//! quadratic. The rewrite makes it `s["residues"][i]`, whose first step gives a [`View`].

use std::any::TypeId;
use std::rc::Rc;

use rhai::{
    Array, Dynamic, Engine, EvalAltResult, FuncRegistration, ImmutableString, Module,
    NativeCallContext, Position, RhaiFunc,
};

use super::failure::Outcome;
use super::session::Session;

type Length = dyn Fn(&Dynamic) -> Option<usize>;
type Item = dyn Fn(&Dynamic, usize) -> Option<Dynamic>;
type Setter = dyn Fn(Option<NativeCallContext>, &mut [&mut Dynamic]) -> Outcome<Dynamic>;

pub(super) struct List {
    pub(super) owner: TypeId,
    pub(super) name: &'static str,
    pub(super) len: Box<Length>,
    pub(super) item: Box<Item>,
}

#[derive(Clone)]
struct View {
    list: Rc<List>,
    owner: Dynamic,
    /// What Rhai has written back, after an assignment or any method of an item.
    written: Option<(usize, Dynamic)>,
}

impl View {
    fn len(&mut self) -> i64 {
        (self.list.len)(&self.owner).unwrap_or(0) as i64
    }

    fn place(&mut self, index: i64) -> Outcome<usize> {
        let len = self.len() as usize;
        place_among(len, index)
            .ok_or_else(|| EvalAltResult::ErrorArrayBounds(len, index, Position::NONE).into())
    }

    /// Whether what was written back differs from the item, which it does not after a mere method.
    fn is_changed(&self, context: &NativeCallContext) -> bool {
        let Some((place, written)) = &self.written else { return false };
        let shown = |mut item: Dynamic| {
            context
                .call_native_fn_raw("to_debug", true, &mut [&mut item])
                .ok()
                .map(|it| it.to_string())
        };
        (self.list.item)(&self.owner, *place).and_then(shown) != shown(written.clone())
    }
}

/// The place of an index among so many items. A negative one counts from the end.
pub(super) fn place_among(count: usize, index: i64) -> Option<usize> {
    let from_start = if index < 0 { index + count as i64 } else { index };
    usize::try_from(from_start).ok().filter(|&place| place < count)
}

/// Rhai also tries an index where it finds no property, and this error makes it report its own.
fn no_index(context: &NativeCallContext, owner: &Dynamic) -> Box<EvalAltResult> {
    let kind = context.engine().map_type_name(owner.type_name());
    EvalAltResult::ErrorIndexingType(format!("{kind} [string]"), Position::NONE).into()
}

/// Lets `owner.NAME[i]` be changed, where `owner[i]` is the same item and can be set.
pub(super) fn register_setter<T: Clone + 'static>(engine: &mut Engine) {
    let types = [TypeId::of::<T>(), TypeId::of::<ImmutableString>(), TypeId::of::<View>()];
    engine.register_raw_fn("index$set$", types, |context, arguments| {
        let Some((index, mut item)) = arguments[2].take().cast::<View>().written else {
            return Ok(Dynamic::UNIT);
        };
        let mut index = Dynamic::from(index as i64);
        context.call_native_fn_raw("index$set$", true, &mut [arguments[0], &mut index, &mut item])
    });
}

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>, lists: Vec<List>) {
    engine.register_type_with_name::<View>("array");
    engine.register_get("len", View::len).register_fn("len", View::len);
    engine.register_indexer_get(|view: &mut View, index: i64| -> Outcome<Dynamic> {
        let place = view.place(index)?;
        Ok((view.list.item)(&view.owner, place).unwrap_or_default())
    });
    engine.register_indexer_set(|view: &mut View, index: i64, item: Dynamic| -> Outcome<()> {
        view.written = Some((view.place(index)?, item));
        Ok(())
    });

    let lists: Vec<Rc<List>> = lists.into_iter().map(Rc::new).collect();
    let [any, text] = [TypeId::of::<Dynamic>(), TypeId::of::<ImmutableString>()];
    engine.register_raw_fn("index$get$", [any, text], move |context, arguments| {
        let name: ImmutableString = arguments[1].clone_cast();
        let mut named = lists.iter().filter(|list| list.name == name).peekable();
        if named.peek().is_none() {
            return Err(no_index(&context, arguments[0]));
        }
        match named.find(|list| list.owner == arguments[0].type_id()) {
            Some(list) => {
                let (list, owner) = (Rc::clone(list), arguments[0].flatten_clone());
                Ok(Dynamic::from(View { list, owner, written: None }))
            }
            // Another type, perhaps an embedding program's, has a property of the same name.
            None => context.call_native_fn_raw(format!("get${name}"), true, &mut arguments[..1]),
        }
    });
    let session = Rc::clone(session);
    let drop_change = move |context: Option<NativeCallContext>, arguments: &mut [&mut Dynamic]| {
        let (context, view) =
            (context.expect("it is registered with one"), arguments[2].take().cast::<View>());
        if view.is_changed(&context) {
            session.warn_once(&context, "", || {
                format!("{} can be read but not changed; copy it with let first", view.list.name)
            });
        }
        Ok(Dynamic::UNIT)
    };
    // Rhai tries these after any method on any array property. It would refuse a constant, had they
    // been registered in the usual way.
    let mut module = Module::new();
    let setters: [(TypeId, Rc<Setter>); 2] = [
        (TypeId::of::<Array>(), Rc::new(write_back)),
        (TypeId::of::<View>(), Rc::new(drop_change)),
    ];
    for (value, func) in setters {
        let function =
            RhaiFunc::Method { func, has_context: true, is_pure: true, is_volatile: true };
        FuncRegistration::new("index$set$").set_into_module_raw(
            &mut module,
            [any, text, value],
            function,
        );
    }
    engine.register_global_module(module.into());
}

/// Hands an array back to the property of another type that it came from.
fn write_back(
    context: Option<NativeCallContext>,
    arguments: &mut [&mut Dynamic],
) -> Outcome<Dynamic> {
    let context = context.expect("it is registered with one");
    let (setter, mut items) = (format!("set${}", arguments[1]), arguments[2].take());
    let set = context.call_native_fn_raw(setter, true, &mut [arguments[0], &mut items]);
    set.map_err(|error| match *error {
        EvalAltResult::ErrorDotExpr(..) => no_index(&context, arguments[0]),
        _ => error,
    })
}

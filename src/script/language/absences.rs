//! Places that an array lacks and fields that a map lacks, which Rhai passes over without a word.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use rhai::{Array, Dynamic, NativeCallContext};

use super::mutators::mutator;
use crate::script::api::Api;
use crate::script::lists::place_among;
use crate::script::session::Session;
use crate::script::syntax::MISSING;

fn place(
    session: &Session,
    context: &NativeCallContext,
    items: &Array,
    index: i64,
) -> Option<usize> {
    let (method, count) = (context.fn_name(), items.len());
    place_among(count, index).or_else(|| {
        session.warn_once(context, method, || {
            format!("{method} does nothing here: it takes an index, and {count} items have none of {index}")
        });
        None
    })
}

/// Scripts may rely on `i - 2..i` stopping at the start, so the answer stays Rhai's.
fn extract(
    session: &Session,
    context: &NativeCallContext,
    items: &Array,
    [start, end]: [i64; 2],
    takes_end: bool,
) -> Array {
    if !items.is_empty() && (end < 0 || (start < 0 && end == i64::MAX)) {
        session.warn_once(context, "extract", || {
            "a range does not count from an array's end; extract(-2) gives the last two, and \
             extract(0..list.len - 1) all but the last"
                .to_owned()
        });
    }
    let start = start.max(0);
    let end = end.max(start).saturating_add(takes_end.into());
    let [start, end] = [start, end].map(|at| at.min(items.len() as i64) as usize);
    items[start..end].to_vec()
}

pub(super) fn register(api: &mut Api) {
    let session = Rc::clone(api.session);
    let set = move |context: NativeCallContext, items: &mut Array, index: i64, item: Dynamic| {
        if let Some(at) = place(&session, &context, items, index) {
            items[at] = item;
        }
    };
    mutator("set").register_into_engine(api.engine, set);
    let session = Rc::clone(api.session);
    let remove = move |context: NativeCallContext, items: &mut Array, index: i64| {
        place(&session, &context, items, index).map(|at| items.remove(at)).unwrap_or_default()
    };
    mutator("remove").register_into_engine(api.engine, remove);

    let session = Rc::clone(api.session);
    let part = move |context: NativeCallContext, items: &mut Array, range: Range<i64>| {
        extract(&session, &context, items, [range.start, range.end], false)
    };
    api.engine.register_fn("extract", part);
    let session = Rc::clone(api.session);
    let part = move |context: NativeCallContext, items: &mut Array, range: RangeInclusive<i64>| {
        extract(&session, &context, items, range.into_inner().into(), true)
    };
    api.engine.register_fn("extract", part);

    let session = Rc::clone(api.session);
    let missing = move |context: NativeCallContext, owner: Dynamic, field: &str| {
        if owner.as_map_ref().is_ok_and(|map| !map.contains_key(field)) {
            session.warn_once(&context, MISSING, || {
                format!(
                    "the map has no field {field}, so the text leaves it out; ?? \"\" allows that"
                )
            });
        }
    };
    api.engine.register_fn(MISSING, missing);
}

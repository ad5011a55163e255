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

/// Scripts may rely on `i - 2..i` stopping at the start, so the answer stays.
fn extract(
    session: &Session,
    context: &NativeCallContext,
    items: &Array,
    range: Range<i64>,
) -> Array {
    let is_from_end = range.end < 0 || (range.start < 0 && range.end == i64::MAX);
    if is_from_end {
        session.warn_once(context, "extract", || {
            "a range does not count from an array's end; extract(-2) gives the last two, and \
             extract(0..list.len - 1) all but the last"
                .to_owned()
        });
    }
    let [start, end] = [range.start, range.end].map(|at| at.clamp(0, items.len() as i64) as usize);
    items[start..end.max(start)].to_vec()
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
        extract(&session, &context, items, range)
    };
    api.engine.register_fn("extract", part.clone());
    api.engine.register_fn(
        "extract",
        move |context: NativeCallContext, items: &mut Array, range: RangeInclusive<i64>| {
            let end = if *range.end() < 0 { *range.end() } else { range.end().saturating_add(1) };
            part(context, items, *range.start()..end)
        },
    );

    let session = Rc::clone(api.session);
    api.engine.register_fn(MISSING, move |context: NativeCallContext| {
        session.warn_once(&context, MISSING, || {
            "the text leaves out a missing value, as a misspelt field gives; ?? \"\" allows that".to_owned()
        });
    });
}

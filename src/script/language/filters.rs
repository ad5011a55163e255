//! Going through items with a function: ranges that `map` and `filter`, and tests that warn where
//! Rhai's own would take a missing value for false.

use std::rc::Rc;

use rhai::{Array, Dynamic, FnPtr, NativeCallContext};

use super::callback::Callback;
use super::mutators::mutator;
use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::failure::Outcome;
use crate::script::session::Session;

/// Whether each item passes `test`, up to the first whose answer is `last`.
fn answers(
    session: &Session,
    context: &NativeCallContext,
    items: &mut Array,
    test: &FnPtr,
    last: Option<bool>,
) -> Outcome<Vec<bool>> {
    let mut callback = Callback::AS_IN_RHAI;
    let (mut passed, mut any_switch, mut answer) = (Vec::new(), false, Dynamic::UNIT);
    for (index, item) in items.iter_mut().enumerate() {
        answer = callback.call(context, test, index, item)?;
        any_switch |= answer.is_bool();
        passed.push(answer.as_bool().unwrap_or(false));
        if passed.last().copied() == last {
            break;
        }
    }
    if !passed.is_empty() && !any_switch {
        session.warn_once(context, context.fn_name(), || {
            format!(
                "the test gives {}, which is taken as false; it must give true or false",
                describe(&answer)
            )
        });
    }
    Ok(passed)
}

/// Leaves the items whose answer is `kept`, and gives the others.
fn part(items: &mut Array, passed: &[bool], kept: bool) -> Dynamic {
    let mut passed = passed.iter();
    items.extract_if(.., |_| passed.next() != Some(&kept)).collect::<Array>().into()
}

type Conclusion = fn(&mut Array, &[bool]) -> Dynamic;

fn first(passed: &[bool]) -> Option<usize> {
    passed.iter().position(|&passed| passed)
}

/// Each method with the answer that ends its search, whether it changes the array, and its result.
const TESTS: [(&str, Option<bool>, bool, Conclusion); 7] = [
    ("filter", None, false, |items, passed| {
        items.iter().zip(passed).filter(|it| *it.1).map(|it| it.0.clone()).collect::<Array>().into()
    }),
    ("retain", None, true, |items, passed| part(items, passed, true)),
    ("drain", None, true, |items, passed| part(items, passed, false)),
    ("all", Some(false), false, |_, passed| (!passed.contains(&false)).into()),
    ("some", Some(true), false, |_, passed| passed.contains(&true).into()),
    ("find", Some(true), false, |items, passed| {
        first(passed).map(|at| items[at].clone()).unwrap_or_default()
    }),
    ("index_of", Some(true), false, |_, passed| first(passed).map_or(-1, |at| at as i64).into()),
];

/// Hands the items of a range to the method of the same name that arrays have.
fn as_array(call: &Call) -> Outcome<Dynamic> {
    let (items, f) = (call.items(0)?, call.function(1)?);
    call.context.call_native_fn(call.signature.name, (items, f))
}

pub(super) fn register(api: &mut Api) {
    for (name, last, changes, conclude) in TESTS {
        let session = Rc::clone(api.session);
        let method =
            move |context: NativeCallContext, items: &mut Array, test: FnPtr| -> Outcome<Dynamic> {
                let passed = answers(&session, &context, items, &test, last)?;
                Ok(conclude(items, &passed))
            };
        mutator(name).with_purity(!changes).register_into_engine(api.engine, method);
    }
    api.topic(
        "What `f` gives for each item of an array, a range, an alignment or a structure.",
        "print((1..=3).map(|n| n * n));",
    )
    .function("map(items, f: Fn) -> Array", as_array);
    api.topic(
        "The items of an array, a range, an alignment or a structure for which `f` is true.",
        "print((0..10).filter(|n| n % 3 == 0));",
    )
    .function("filter(items, f: Fn) -> Array", as_array);
}

//! Operators that may give what their writer did not mean, and say so.

use std::any::TypeId;
use std::cmp::Ordering;
use std::rc::Rc;

use rhai::{Dynamic, NativeCallContext};

use crate::script::api::Api;
use crate::script::call::{describe, real_of};
use crate::script::failure::Outcome;
use crate::script::session::Session;
use crate::script::syntax::{ADDITION, COMPARISONS, DIVISION};

fn holds(symbol: &str, order: Option<Ordering>) -> bool {
    match symbol {
        "<" => order.is_some_and(Ordering::is_lt),
        "<=" => order.is_some_and(Ordering::is_le),
        ">" => order.is_some_and(Ordering::is_gt),
        ">=" => order.is_some_and(Ordering::is_ge),
        _ => order.is_some_and(Ordering::is_eq) == (symbol == "=="),
    }
}

/// As in Rhai, numbers that differ only by rounding are equal. Unlike there, infinity has its place.
fn real_order(a: f64, b: f64) -> Option<Ordering> {
    let scale = if a == 0.0 || b == 0.0 { 1.0 } else { a.abs().max(b.abs()) };
    if (a - b).abs() / scale <= f64::EPSILON { Some(Ordering::Equal) } else { a.partial_cmp(&b) }
}

fn is_number(value: &Dynamic) -> bool {
    value.is_int() || value.is_float()
}

/// The order of a number and a text that spells one, whichever comes first.
fn order_with_text(a: &Dynamic, b: &Dynamic) -> Option<Ordering> {
    let is_mixed = (a.is_string() && is_number(b)) || (is_number(a) && b.is_string());
    is_mixed.then(|| real_order(real_of(a)?, real_of(b)?))?
}

/// Whether Rhai has no order for the two. An embedding program may have one for its own types.
fn have_no_order(a: &Dynamic, b: &Dynamic, session: &Session) -> bool {
    let is_text = |value: &Dynamic| value.is_string() || value.is_char();
    let is_foreign = |value: &Dynamic| value.is_variant() && session.kind_of(value).is_none();
    let are_alike = a.type_id() == b.type_id() || (is_text(a) && is_text(b));
    a.is_unit() || b.is_unit() || !(are_alike || is_foreign(a) || is_foreign(b))
}

fn compare(
    session: &Session,
    context: &NativeCallContext,
    (symbol, operator): (&str, &str),
    [a, b]: [&Dynamic; 2],
) -> Outcome<Dynamic> {
    let spelt_order = order_with_text(a, b);
    let comparison = || format!("{} {symbol} {}", describe(a), describe(b));
    if matches!(symbol, "==" | "!=") {
        // Scripts may tell "1" from 1 in this way, so the answer stays.
        if spelt_order == Some(Ordering::Equal) {
            session.warn_once(context, operator, || {
                format!(
                    "in {}, text never equals a number; to_number(text) converts it",
                    comparison()
                )
            });
        }
    } else if spelt_order.is_some() {
        return Ok(holds(symbol, spelt_order).into());
    } else if have_no_order(a, b, session) {
        session.warn_once(context, operator, || {
            let is_missing = a.is_unit() || b.is_unit();
            let why = if is_missing {
                "() is a missing value, as a misspelt field gives"
            } else {
                "the two have no order"
            };
            format!("{} is taken as false: {why}", comparison())
        });
    }
    context.call_native_fn_raw(symbol, false, &mut [&mut a.flatten_clone(), &mut b.flatten_clone()])
}

/// `ARGS[0] + 1` joins them, as it must for a name such as "model" + 1.
fn register_addition(api: &mut Api) {
    let ((symbol, operator, precedence), session) = (ADDITION, Rc::clone(api.session));
    api.engine.register_custom_operator(operator, precedence).expect("it is no word of Rhai's");
    api.engine.register_raw_fn(operator, [TypeId::of::<Dynamic>(); 2], move |context, operands| {
        let [mut a, mut b] = [0, 1].map(|index| operands[index].flatten_clone());
        if order_with_text(&a, &b).is_some() {
            session.warn_once(&context, operator, || {
                format!(
                    "{} + {} joins them as text; to_number(text) converts it",
                    describe(&a),
                    describe(&b)
                )
            });
        }
        context.call_native_fn_raw(symbol, false, &mut [&mut a, &mut b])
    });
}

/// `fit.equivalences / fit.length1` is meant as a share, and is 0.
fn register_division(api: &mut Api) {
    let ((symbol, operator, precedence), session) = (DIVISION, Rc::clone(api.session));
    api.engine.register_custom_operator(operator, precedence).expect("it is no word of Rhai's");
    let by_rhai = move |context: NativeCallContext, mut a: Dynamic, mut b: Dynamic| {
        context.call_native_fn_raw(symbol, false, &mut [&mut a, &mut b])
    };
    api.engine.register_fn(operator, by_rhai);
    // Calling back into Rhai would double the time of the usual cases.
    api.engine.register_fn(operator, |a: f64, b: f64| a / b);
    api.engine.register_fn(operator, |a: f64, b: i64| a / b as f64);
    api.engine.register_fn(operator, move |context: NativeCallContext, part: i64, whole: i64| {
        if (1..whole).contains(&part) {
            session.warn_once(&context, operator, || {
                format!("{part} / {whole} is 0, as whole numbers stay whole; 1.0 * a / b gives the share")
            });
        }
        part.checked_div(whole).map_or_else(|| by_rhai(context, part.into(), whole.into()), |it| Ok(it.into()))
    });
}

/// A P-value of 1e-20 is not above zero in Rhai. Loops that count down by 0.1 rely on that, so the
/// answer stays.
fn compare_reals(
    session: &Session,
    context: &NativeCallContext,
    (symbol, operator): (&str, &str),
    [a, b]: [f64; 2],
) -> bool {
    let answer = holds(symbol, real_order(a, b));
    // What is left of 1 after ten steps of 0.1 has few binary digits, and a measured value has many.
    let is_measured = (a + b).to_bits().trailing_zeros() < 32;
    if (a == 0.0 || b == 0.0)
        && is_measured
        && symbol.starts_with(['<', '>'])
        && answer != holds(symbol, a.partial_cmp(&b))
    {
        session.warn_once(context, operator, || {
            format!(
                "{:e} is taken for zero, as all under 2e-16 is; compare it with 1e-300 instead",
                a + b
            )
        });
    }
    answer
}

pub(super) fn register(api: &mut Api) {
    register_addition(api);
    register_division(api);
    for (symbol, operator, precedence) in COMPARISONS {
        api.engine.register_custom_operator(operator, precedence).expect("it is no word of Rhai's");
        api.engine.register_fn(operator, move |a: i64, b: i64| holds(symbol, Some(a.cmp(&b))));
        let session = Rc::clone(api.session);
        let reals = move |context: NativeCallContext, a: f64, b: f64| {
            compare_reals(&session, &context, (symbol, operator), [a, b])
        };
        let (real_first, real_last) = (reals.clone(), reals.clone());
        api.engine.register_fn(operator, reals);
        api.engine.register_fn(operator, move |context: NativeCallContext, a: f64, b: i64| {
            real_first(context, a, b as f64)
        });
        api.engine.register_fn(operator, move |context: NativeCallContext, a: i64, b: f64| {
            real_last(context, a as f64, b)
        });
        let session = Rc::clone(api.session);
        api.engine.register_raw_fn(
            operator,
            [TypeId::of::<Dynamic>(); 2],
            move |context, operands| {
                compare(&session, &context, (symbol, operator), [operands[0], operands[1]])
            },
        );
    }
}

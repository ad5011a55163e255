//! Sorting. Rhai's own ignores a comparison that gives a float, and swallows its errors.

use std::cmp::Ordering;
use std::rc::Rc;

use rhai::{Array, Dynamic, EvalAltResult, FnPtr, NativeCallContext};

use super::callback::Callback;
use super::mutators::mutator;
use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::failure::Outcome;
use crate::script::session::Session;
use crate::script::suggestions::closest;
use crate::{Error, Result};

/// The order of numbers, of texts, of switches, or of arrays of those. NaN comes last.
pub(super) fn compare(a: &Dynamic, b: &Dynamic) -> Result<Ordering> {
    let real = |value: &Dynamic| value.as_float().or(value.as_int().map(|whole| whole as f64));
    if let (Ok(a), Ok(b)) = (a.as_int(), b.as_int()) {
        Ok(a.cmp(&b))
    } else if let (Ok(a), Ok(b)) = (real(a), real(b)) {
        Ok(a.partial_cmp(&b).unwrap_or(a.is_nan().cmp(&b.is_nan())))
    } else if let (Ok(a), Ok(b)) = (a.as_immutable_string_ref(), b.as_immutable_string_ref()) {
        Ok(a.cmp(&b))
    } else if let (Ok(a), Ok(b)) = (a.as_char(), b.as_char()) {
        Ok(a.cmp(&b))
    } else if let (Ok(a), Ok(b)) = (a.as_bool(), b.as_bool()) {
        Ok(a.cmp(&b))
    } else if let (Ok(a), Ok(b)) = (a.as_array_ref(), b.as_array_ref()) {
        let mut orders = a.iter().zip(b.iter()).map(|(a, b)| compare(a, b));
        orders.find(|order| *order != Ok(Ordering::Equal)).unwrap_or(Ok(a.len().cmp(&b.len())))
    } else if a.is_unit() && b.is_unit() {
        Ok(Ordering::Equal)
    } else {
        Err(Error::new(format!("{} and {} have no order", describe(a), describe(b)))
            .with_hint("sorted_by(\"field\") orders maps and results by one of their fields"))
    }
}

/// A stable merge sort. The standard one cannot stop at an error, and panics if a script's
/// comparison contradicts itself.
fn merge_sort<T: Copy>(
    items: &mut [T],
    is_less: &mut impl FnMut(T, T) -> Outcome<bool>,
) -> Outcome<()> {
    if items.len() < 2 {
        return Ok(());
    }
    let (mut left, mut right) =
        (items[..items.len() / 2].to_vec(), items[items.len() / 2..].to_vec());
    merge_sort(&mut left, is_less)?;
    merge_sort(&mut right, is_less)?;
    let (mut i, mut j) = (0, 0);
    for place in items {
        if i == left.len() || (j < right.len() && is_less(right[j], left[i])?) {
            (*place, j) = (right[j], j + 1);
        } else {
            (*place, i) = (left[i], i + 1);
        }
    }
    Ok(())
}

/// The items in the order of their keys.
fn sorted(
    items: &[Dynamic],
    keys: &[Dynamic],
    mut is_less: impl FnMut(&Dynamic, &Dynamic) -> Outcome<bool>,
) -> Outcome<Array> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    merge_sort(&mut order, &mut |i, j| is_less(&keys[i], &keys[j]))?;
    Ok(order.into_iter().map(|index| items[index].clone()).collect())
}

fn sorted_with(
    session: &Session,
    context: &NativeCallContext,
    items: &Array,
    f: &FnPtr,
) -> Outcome<Array> {
    let (mut asked, mut answered) = (false, false);
    let result = sorted(items, items, |a, b| {
        let answer =
            f.call_raw(context, None, [a.clone(), b.clone()]).map_err(|error| match *error {
                EvalAltResult::ErrorFunctionNotFound(..) if f.is_anonymous() => {
                    Error::new("the function that sorts must take two items")
                        .with_hint("sorted_by(|item| key) takes a function of one")
                        .into()
                }
                _ => error,
            })?;
        let sign =
            answer.as_int().map(|sign| sign < 0).or(answer.as_float().map(|sign| sign < 0.0));
        let is_less = sign.or(answer.as_bool());
        (asked, answered) = (true, answered || is_less.is_ok());
        // An `if` with no `else` gives () for a tie.
        Ok(is_less.unwrap_or(false))
    })?;
    if asked && !answered {
        session.warn_once(context, context.fn_name(), || {
            "nothing was sorted: the function gave no number, as |a, b| a.rmsd - b.rmsd would"
                .to_owned()
        });
    }
    Ok(result)
}

/// What argument `index`, a field's name or a function, gives for each item.
fn keys(call: &Call, index: usize, items: &Array) -> Outcome<Array> {
    let function = call.signature.name;
    let Ok(field) = call.text(index) else {
        let f =
            call.function(index).map_err(|_| call.refuse(index, "a field's name or a function"))?;
        let mut callback = Callback::ITEM_FIRST;
        let key = |(index, mut item)| callback.call(call.context, &f, index, &mut item);
        let keys: Array = items.iter().cloned().enumerate().map(key).collect::<Outcome<_>>()?;
        if !keys.is_empty() && keys.iter().all(Dynamic::is_unit) {
            let cause = format!("{function}: the function gave () for every item");
            return Err(Error::new(cause).with_hint("a misspelt field gives ()").into());
        }
        return Ok(keys);
    };
    let keys: Vec<_> =
        items.iter().map(|it| call.session.property(it, &field)).collect::<Outcome<_>>()?;
    if let Some(first) = items.first().filter(|_| keys.iter().all(Option::is_none)) {
        let fields = call.session.fields_of(first);
        let names: Vec<&str> = fields.iter().flatten().map(|(name, _)| name.as_str()).collect();
        let hint = match closest(&field, names.iter().copied()) {
            Some(meant) => format!("did you mean {meant}?"),
            None if names.is_empty() => format!("the first is {}", describe(first)),
            None => format!("the first has {}", names.join(", ")),
        };
        return Err(Error::new(format!("{function}: no item has the field '{field}'"))
            .with_hint(hint)
            .into());
    }
    Ok(keys.into_iter().map(Option::unwrap_or_default).collect())
}

/// Items whose key is missing or NaN come last, whichever the direction.
fn sorted_by(call: &Call, key: usize, descending: bool) -> Outcome<Array> {
    let items = call.items(0)?;
    let is_missing = |key: &Dynamic| key.is_unit() || key.as_float().is_ok_and(f64::is_nan);
    sorted(&items, &keys(call, key, &items)?, |a, b| {
        if is_missing(a) || is_missing(b) {
            return Ok(!is_missing(a));
        }
        Ok(compare(a, b)? == if descending { Ordering::Greater } else { Ordering::Less })
    })
}

fn replace_rhais_own(api: &mut Api) {
    for (changing, copying, first) in
        [("sort", "order", Ordering::Less), ("sort_desc", "order_desc", Ordering::Greater)]
    {
        let plainly =
            move |items: &mut Array| sorted(items, items, |a, b| Ok(compare(a, b)? == first));
        api.engine.register_fn(copying, plainly);
        mutator(changing).register_into_engine(
            api.engine,
            move |items: &mut Array| -> Outcome<Array> {
                *items = plainly(items)?;
                Ok(items.clone())
            },
        );
    }
    for (changing, copying) in [("sort", "order"), ("sort_by", "order_by")] {
        let session = Rc::clone(api.session);
        let with = move |context: NativeCallContext, items: &mut Array, f: FnPtr| {
            sorted_with(&session, &context, items, &f)
        };
        api.engine.register_fn(copying, with.clone());
        let in_place =
            move |context: NativeCallContext, items: &mut Array, f: FnPtr| -> Outcome<Array> {
                *items = with(context, items, f)?;
                Ok(items.clone())
            };
        mutator(changing).register_into_engine(api.engine, in_place);
    }
}

pub(super) fn register(api: &mut Api) {
    replace_rhais_own(api);
    let rows =
        |line: &str| format!("let hits = one_vs_all(\"trypsin.pdb\", glob(\"*.pdb\"));\n{line}");
    api.topic(
        "A copy in the rising order of a field, or of what a function gives for each item; with \
         `#{ descending: true }`, in falling order. Ties keep their order, and missing values go last.",
        &rows(r#"print(hits.sorted_by("rmsd"));"#),
    )
    .function("sorted_by(items: Array, key, options?: Map) -> Array", |call| {
        let descending = call.options(2, &["descending"])?.get("descending", Call::switch)?;
        sorted_by(call, 1, descending.unwrap_or(false))
    });
    api.topic(
        "The first n items, or all if there are fewer. Given a field or a function, the n for \
         which it is greatest.",
        &rows("print(hits.sorted_by(\"rmsd\").top(2));\nprint(hits.top(2, \"tm1\"));"),
    )
    .function("top(items: Array, n: int, key?) -> Array", |call| {
        let count = usize::try_from(call.whole(1)?).map_err(|_| call.refuse(1, "0 or more"))?;
        let mut items = if call.has(2) { sorted_by(call, 2, true)? } else { call.items(0)? };
        items.truncate(count);
        Ok(items)
    });
}

//! Sums, means and other summaries of an array.

use rhai::Dynamic;

use super::sorting::compare;
use crate::Error;
use crate::script::api::Api;
use crate::script::call::{Call, describe, number_of, real_of};
use crate::script::failure::{Outcome, ScriptError};
use crate::workspace::Setting;

/// The items, of which there must be `least`, each converted.
fn converted<T>(call: &Call, least: usize, convert: fn(&Dynamic) -> Option<T>) -> Outcome<Vec<T>> {
    let (items, function) = (call.items(0)?, call.signature.name);
    if items.len() < least {
        let cause = format!("{function} needs at least {least} item(s), and has {}", items.len());
        return Err(Error::new(cause).into());
    }
    let checked = |(index, item): (usize, &Dynamic)| {
        convert(item).ok_or_else(|| {
            let hint = if item.is_unit() {
                "a misspelt field gives (); filter(|x| x != ()) leaves missing values out"
            } else if item.is::<ScriptError>() {
                "filter(|x| type_of(x) != \"Error\") leaves out the items that failed"
            } else {
                "map takes a field from each item, as in rows.map(|row| row.rmsd)"
            };
            let cause = format!("{function}: item {index} is {}, not a number", describe(item));
            Error::new(cause).with_hint(hint).into()
        })
    };
    items.iter().enumerate().map(checked).collect()
}

fn sum(call: &Call) -> Outcome<Dynamic> {
    let numbers =
        converted(call, 0, |item| item.as_float().map(Setting::Real).ok().or(number_of(item)))?;
    let whole_sum = numbers.iter().try_fold(0_i64, |sum, number| match number {
        Setting::Whole(whole) => sum.checked_add(*whole),
        _ => None,
    });
    let real_sum = || numbers.iter().filter_map(|number| number.real()).sum::<f64>().into();
    Ok(whole_sum.map_or_else(real_sum, Dynamic::from))
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

fn median(mut numbers: Vec<f64>) -> f64 {
    if numbers.iter().any(|number| number.is_nan()) {
        return f64::NAN;
    }
    numbers.sort_by(f64::total_cmp);
    numbers[(numbers.len() - 1) / 2].midpoint(numbers[numbers.len() / 2])
}

fn standard_deviation(numbers: &[f64]) -> f64 {
    let mean = mean(numbers);
    let squares: f64 = numbers.iter().map(|number| (number - mean).powi(2)).sum();
    (squares / (numbers.len() - 1) as f64).sqrt()
}

/// The item that compares as `wanted` with all the others. As in a mean, NaN spreads.
fn extreme(call: &Call, wanted: std::cmp::Ordering) -> Outcome<Dynamic> {
    let items = converted(call, 1, |item| {
        (!(item.is_unit() || item.is_map() || item.is_variant())).then(|| item.clone())
    })?;
    if let Some(nan) = items.iter().find(|item| item.as_float().is_ok_and(f64::is_nan)) {
        return Ok(nan.clone());
    }
    // The words of ARGS are compared as the numbers that they spell.
    let numbers: Option<Vec<Dynamic>> =
        items.iter().map(|it| real_of(it).map(Dynamic::from)).collect();
    let keys = numbers.filter(|_| items.iter().any(Dynamic::is_string));
    let keys = keys.as_ref().unwrap_or(&items);
    let mut best = 0;
    for (index, key) in keys.iter().enumerate() {
        if compare(key, &keys[best])? == wanted {
            best = index;
        }
    }
    Ok(items[best].clone())
}

/// Rhai's own take two of one type, and this what is left: a number and a text that spells one.
fn of_two(call: &Call) -> Outcome<Dynamic> {
    call.context.call_native_fn(call.signature.name, (call.real(0)?, call.real(1)?))
}

pub(super) fn register(api: &mut Api) {
    let example = |function: &str| format!("print([0.71, 0.93, 0.42].{function}());");
    api.topic(
        "The sum of an array or a range. Whole numbers give a whole number.",
        &example("sum"),
    )
    .function("sum(numbers: Array) -> ?", sum);
    api.topic("The mean of an array or a range.", &example("mean"))
        .function("mean(numbers: Array) -> float", |call| Ok(mean(&converted(call, 1, real_of)?)));
    api.topic("The middle value, or the mean of the middle two.", &example("median"))
        .function("median(numbers: Array) -> float", |call| {
            Ok(median(converted(call, 1, real_of)?))
        });
    api.topic("The standard deviation of a sample, which divides by n - 1.", &example("sd"))
        .function("sd(numbers: Array) -> float", |call| {
            Ok(standard_deviation(&converted(call, 2, real_of)?))
        });
    api.topic("The least item, or the lesser of two.", &example("min"))
        .function("min(items: Array) -> ?", |call| extreme(call, std::cmp::Ordering::Less))
        .function("min(a, b) -> ?", of_two);
    api.topic("The greatest item, or the greater of two.", &example("max"))
        .function("max(items: Array) -> ?", |call| extreme(call, std::cmp::Ordering::Greater))
        .function("max(a, b) -> ?", of_two);
    api.topic(
        "The items as one text, with the separator between them.",
        r#"print([16, 57, 195].join("+"));"#,
    )
    .function("join(items: Array, separator?: String) -> String", |call| {
        let separator = call.optional(1, Call::text)?.unwrap_or_default();
        let texts: Vec<String> = call.items(0)?.iter().map(|item| call.printed(item)).collect();
        call.session.memory.reserve(texts.len() as i64, separator.len())?;
        Ok(texts.join(&separator))
    });
}

//! Rhai's methods that change a text or an array in place.
//!
//! Its own give nothing, so that `"out_" + file.replace("a", "b")` loses the name in silence. These
//! give the result too. Those that can grow by any amount look at the memory limit first.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use rhai::{
    Array, Blob, Dynamic, Engine, FnPtr, FuncRegistration, ImmutableString, NativeCallContext,
};

use crate::script::api::Api;
use crate::script::failure::Outcome;
use crate::script::session::Session;

type Text = ImmutableString;

/// A method that a constant refuses.
pub(super) fn mutator(name: &str) -> FuncRegistration {
    FuncRegistration::new(name).with_purity(false)
}

fn keep(text: &mut Text, changed: impl Into<Text>) -> Text {
    *text = changed.into();
    text.clone()
}

fn length(count: i64) -> usize {
    usize::try_from(count).unwrap_or(0)
}

/// The methods whose first argument may be a text or a character.
fn register_with<Piece: ToString + Clone + 'static>(engine: &mut Engine, session: &Rc<Session>) {
    let this = Rc::clone(session);
    let replace = move |text: &mut Text, old: Piece, new: &str| -> Outcome<Text> {
        let old = old.to_string();
        this.memory.reserve(text.matches(&old).count() as i64, new.len())?;
        Ok(keep(text, text.replace(&old, new)))
    };
    mutator("replace").register_into_engine(engine, replace.clone());
    mutator("replace").register_into_engine(
        engine,
        move |text: &mut Text, old: Piece, new: char| {
            replace(text, old, new.encode_utf8(&mut [0; 4]))
        },
    );
    mutator("remove").register_into_engine(engine, |text: &mut Text, old: Piece| {
        keep(text, text.replace(&old.to_string(), ""))
    });
    let this = Rc::clone(session);
    let pad = move |text: &mut Text, length: i64, filler: Piece| -> Outcome<Text> {
        let missing = this.memory.reserve(length, 4)?.saturating_sub(text.chars().count());
        text.make_mut().extend(filler.to_string().chars().cycle().take(missing));
        Ok(text.clone())
    };
    mutator("pad").register_into_engine(engine, pad);
}

fn register_crop<Part: Clone + 'static>(engine: &mut Engine) {
    let crop = |context: NativeCallContext, text: &mut Text, part: Part| -> Outcome<Text> {
        Ok(keep(text, context.call_native_fn::<Text>("sub_string", (text.clone(), part))?))
    };
    mutator("crop").register_into_engine(engine, crop);
}

fn register_texts(engine: &mut Engine, session: &Rc<Session>) {
    register_with::<Text>(engine, session);
    register_with::<char>(engine, session);
    mutator("trim")
        .register_into_engine(engine, |text: &mut Text| keep(text, text.trim().to_owned()));
    mutator("make_upper")
        .register_into_engine(engine, |text: &mut Text| keep(text, text.to_uppercase()));
    mutator("make_lower")
        .register_into_engine(engine, |text: &mut Text| keep(text, text.to_lowercase()));
    mutator("truncate").register_into_engine(engine, |text: &mut Text, count: i64| {
        keep(text, text.chars().take(length(count)).collect::<String>())
    });
    register_crop::<i64>(engine);
    register_crop::<Range<i64>>(engine);
    register_crop::<RangeInclusive<i64>>(engine);
    let crop = |context: NativeCallContext,
                text: &mut Text,
                start: i64,
                count: i64|
     -> Outcome<Text> {
        Ok(keep(text, context.call_native_fn::<Text>("sub_string", (text.clone(), start, count))?))
    };
    mutator("crop").register_into_engine(engine, crop);
}

/// Rhai's own swallows the errors of `same`.
fn dedup(context: NativeCallContext, items: &mut Array, same: FnPtr) -> Outcome<Array> {
    let mut kept = Array::new();
    for item in items.iter() {
        let answer =
            kept.last().map(|last| same.call_raw(&context, None, [last.clone(), item.clone()]));
        if answer.transpose()?.is_none_or(|answer| answer.as_bool() != Ok(true)) {
            kept.push(item.clone());
        }
    }
    items.clone_from(&kept);
    Ok(kept)
}

fn register_arrays(engine: &mut Engine, session: &Rc<Session>) {
    mutator("reverse").register_into_engine(engine, |items: &mut Array| {
        items.reverse();
        items.clone()
    });
    mutator("truncate").register_into_engine(engine, |items: &mut Array, count: i64| {
        items.truncate(length(count));
        items.clone()
    });
    mutator("chop").register_into_engine(engine, |items: &mut Array, count: i64| {
        items.drain(..items.len().saturating_sub(length(count)));
        items.clone()
    });
    mutator("dedup").register_into_engine(engine, dedup);
    mutator("dedup").register_into_engine(
        engine,
        |context: NativeCallContext, items: &mut Array| {
            let equal = |context: NativeCallContext, pair: &mut [&mut Dynamic]| {
                // Values that cannot be compared are different.
                Ok(context.call_native_fn_raw("==", false, pair).unwrap_or(Dynamic::FALSE))
            };
            #[allow(deprecated, reason = "Rhai marks its low-level interface so")]
            dedup(context, items, FnPtr::from_fn("equal", equal)?)
        },
    );
    let this = Rc::clone(session);
    let pad = move |items: &mut Array, length: i64, item: Dynamic| -> Outcome<Array> {
        let length = this.memory.reserve(length, 2 * size_of::<Dynamic>())?;
        let mut result = items.clone();
        while items.len() < length {
            // The item may be large itself.
            this.memory.reserve(0, 0)?;
            items.push(item.clone());
            result.push(item.clone());
        }
        Ok(result)
    };
    mutator("pad").register_into_engine(engine, pad);
    let this = Rc::clone(session);
    let pad = move |blob: &mut Blob, length: i64, byte: i64| -> Outcome<()> {
        blob.resize(this.memory.reserve(length, 1)?.max(blob.len()), byte as u8);
        Ok(())
    };
    mutator("pad").register_into_engine(engine, pad);
}

pub(super) fn register(api: &mut Api) {
    register_texts(api.engine, api.session);
    register_arrays(api.engine, api.session);
}

//! What the standard library is built from, and so a user's own strategy can be: checks of
//! arguments, errors with hints, undoing and progress.

use rhai::{Dynamic, Map};

use super::examples::after_sequences;
use crate::Error;
use crate::script::api::Api;
use crate::script::call::{Call, describe, number_of};
use crate::script::failure::Outcome;
use crate::script::options::refuse_unknown_keys;
use crate::workspace::Setting;

pub(super) fn fail(call: &Call) -> Outcome<()> {
    let hint = call.optional(1, Call::text)?.filter(|hint| !hint.is_empty());
    Err(Error::new(call.text(0)?).with_any_hint(hint).into())
}

pub(super) fn to_number(call: &Call) -> Outcome<Dynamic> {
    match number_of(call.value(0)) {
        Some(Setting::Whole(number)) => Ok(number.into()),
        Some(Setting::Real(number)) => Ok(number.into()),
        _ => {
            let given = describe(call.value(0));
            Err(Error::new(format!("a number is needed here, not {given}")).into())
        }
    }
}

pub(super) fn register_checks(api: &mut Api) {
    api.topic(
        "Stops with an error, and this message, unless the condition is true.",
        r#"assert(sequences("proteases.fa").len > 1, "a family needs two sequences");"#,
    )
    .function("assert(condition: bool, message?)", |call| {
        if call.switch(0)? {
            return Ok(());
        }
        let message =
            if call.has(1) { format!(": {}", call.printed(call.value(1))) } else { String::new() };
        Err(Error::new(format!("assertion failed{message}")).into())
    });
    api.topic(
        "Stops with an error like SEQUOIA's own: a cause, and a hint at the mend.",
        r#"try { fail("no files were given", "name a folder"); } catch (error) { print(error.hint); }"#,
    )
    .function("fail(cause: String, hint?: String)", fail);
    api.topic(
        "A number as it is, or the number that a text reads as. Anything else is an error.",
        r#"print(to_number("2.5") * 2);"#,
    )
    .function("to_number(value) -> ?", to_number);
    api.topic(
        "The value as a whole number from 1 up, or else an error that calls it by this name.",
        r#"print(to_count("20", "rounds"));"#,
    )
    .function("to_count(value, name: String) -> int", |call| {
        let (name, given) = (call.text(1)?, describe(call.value(0)));
        let cause = format!("{name} must be a whole number from 1 up, not {given}");
        Ok(call.count(0).map_err(|_| Error::new(cause))? as i64)
    });
    api.topic(
        "The defaults, with the given options in their places. A key that the defaults lack is an \
         error, which names the function.",
        r#"print(with_defaults(#{ rounds: 5 }, #{ rounds: 20, quiet: false }, "polish"));"#,
    )
    .function("with_defaults(options: Map, defaults: Map, function: String) -> Map", |call| {
        let (mut all, function) = (call.cast::<Map>(1, "a map")?, call.text(2)?);
        let given: Map = call.cast(0, "").map_err(|_| {
            Error::new(format!(
                "{function}: options must be a map, not {}",
                describe(call.value(0))
            ))
        })?;
        refuse_unknown_keys(
            &function,
            &given,
            &all.keys().map(|key| key.as_str()).collect::<Vec<_>>(),
        )?;
        all.extend(given);
        Ok(all)
    });
    api.topic(
        "The rows in the register of that name. An empty register is an error.",
        &after_sequences(r#"print(filled("seq1").width);"#),
    )
    .function("filled(register: String) -> Alignment", |call| Ok(call.alignment(0)?));
    api.topic(
        "How many arguments a function takes, beyond the variables that it has captured.",
        "print(arity(|a, b| a + b));",
    )
    .function("arity(f: Fn) -> int", |call| {
        let pointer = call.function(0)?;
        let functions =
            call.context.iter_namespaces().flat_map(|module| module.iter_script_fn_info());
        let arities = functions.filter(|info| info.2 == pointer.fn_name()).map(|info| info.3);
        Ok(arities.max().map_or(1, |arity| arity.saturating_sub(pointer.curry().len()) as i64))
    });
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "The next number of the random stream, from 0 up to but not including 1. The same \
         RANDOM_SEED gives the same numbers.",
        "gpen = 5 + 10 * rand();",
    )
    .function("rand() -> float", |call| Ok(call.session.workspace.borrow_mut().draws.fraction()));
    api.topic(
        "Calls `f` and gives its result. After an error or Ctrl-C, which go on, the registers, the \
         variables and the random stream are as they were.",
        &after_sequences("undone_on_error(|| { align(); optimize() });"),
    )
    .function("undone_on_error(f: Fn) -> ?", |call| {
        let (work, before) = (call.function(0)?, call.session.snapshot());
        work.call_within_context::<Dynamic>(call.context, ()).inspect_err(|_| {
            call.session.workspace.replace(before);
        })
    });
    api.topic(
        "Calls `f` with each item in turn. If that takes long, a bar shows the task's progress.",
        r#"each_with_progress("reading", glob("*.pdb"), |file| print(structure(file).name));"#,
    )
    .function("each_with_progress(task: String, items: Array, f: Fn)", |call| {
        let (task, items, work) = (call.text(0)?, call.array(1)?, call.function(2)?);
        call.session.watched(|monitor| {
            items.iter().enumerate().try_for_each(|(done, item)| {
                monitor.progress(&task, done, items.len())?;
                work.call_within_context::<Dynamic>(call.context, (item.clone(),)).map(drop)
            })
        })
    });
}

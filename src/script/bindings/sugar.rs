//! What rewritten classic lines and the standard library call. None of it is for users.

use rhai::{Dynamic, EvalAltResult, FnPtr, Position};

use crate::Error;
use crate::script::api::Api;
use crate::script::call::{describe, number_of};
use crate::script::failure::Outcome;
use crate::script::limits::CALL_DEPTH;
use crate::script::names::Slot;
use crate::script::syntax::{Entry, rewrite};
use crate::workspace::Setting;

pub(super) fn register(api: &mut Api) {
    api.internal("__echo(line)", |call| {
        call.session.echo(&call.text(0)?);
        Ok(())
    });
    api.internal("__show(result)", |call| {
        let text = call.printed(call.value(0));
        if !text.is_empty() {
            call.session.output.line(&text);
        }
        Ok(())
    });
    api.internal("__status(status)", |call| {
        match call.whole(0)? {
            0 => {}
            status => log::warn!("the system command ended with status {status}"),
        }
        Ok(())
    });
    api.internal("__fail(cause, hint)", |call| -> Outcome<()> {
        let (error, hint) = (Error::new(call.text(0)?), call.text(1)?);
        Err(if hint.is_empty() { error } else { error.with_hint(hint) }.into())
    });
    api.internal("__join(pieces)", |call| {
        Ok(call.array(0)?.iter().map(|piece| call.printed(piece)).collect::<String>())
    });
    api.internal("__number(value)", |call| match number_of(call.value(0)) {
        Some(Setting::Whole(number)) => Ok(Dynamic::from(number)),
        Some(Setting::Real(number)) => Ok(Dynamic::from(number)),
        _ => {
            Err(Error::new(format!("a number is needed here, not {}", describe(call.value(0))))
                .into())
        }
    });
    api.internal("__rewritten(code)", |call| {
        // Rhai counts the depth of `eval`, but only a function's call looks at the count.
        if call.context.call_level() > CALL_DEPTH {
            return Err(EvalAltResult::ErrorStackOverflow(Position::NONE).into());
        }
        let mut entry = Entry::plain(&call.text(0)?, &[]);
        entry.yields_value = true;
        Ok(rewrite(&entry).map_err(|(error, _)| error)?.rhai)
    });
    // A register cannot be put back by itself, since filling one changes others.
    api.internal("__variable(name)", |call| match Slot::required(&call.text(0)?)? {
        Slot::Register(register) => {
            Err(Error::new(format!("{register} is a register, not a variable"))
                .with_hint("snapshot() and restore(saved) bring registers back")
                .into())
        }
        slot => Ok(slot.get(&call.session.workspace.borrow())),
    });
    api.internal("__count(value, name)", |call| match call.whole(0) {
        Ok(count) if count >= 1 => Ok(count),
        _ => {
            let (name, given) = (call.text(1)?, describe(call.value(0)));
            Err(Error::new(format!("{name} must be a whole number from 1 up, not {given}")).into())
        }
    });
    api.internal("__filled(register)", |call| Ok(call.alignment(0)?));
    // Unlike `catch`, this also sees an interruption, and brings the random stream back.
    api.internal("__undone_on_error(f)", |call| {
        let (work, before) = (call.cast::<FnPtr>(0, "a function")?, call.session.snapshot());
        work.call_within_context::<Dynamic>(call.context, ()).inspect_err(|_| {
            call.session.workspace.replace(before);
        })
    });
    api.internal("__each_with_progress(task, items, f)", |call| {
        let (task, items, work) =
            (call.text(0)?, call.array(1)?, call.cast::<FnPtr>(2, "a function")?);
        call.session.watched(|monitor| {
            items.iter().enumerate().try_for_each(|(done, item)| {
                monitor.progress(&task, done, items.len())?;
                work.call_within_context::<Dynamic>(call.context, (item.clone(),)).map(drop)
            })
        })
    });
    // How many arguments a closure takes, beyond the variables that it has captured.
    api.internal("__arity(f)", |call| {
        let pointer: FnPtr = call.cast(0, "a function, such as || align()")?;
        let functions =
            call.context.iter_namespaces().flat_map(|module| module.iter_script_fn_info());
        let arities = functions.filter(|info| info.2 == pointer.fn_name()).map(|info| info.3);
        Ok(arities.max().map_or(1, |arity| arity.saturating_sub(pointer.curry().len()) as i64))
    });
}

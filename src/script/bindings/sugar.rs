//! What rewritten text calls, under names that no function of the user's can hide.

use rhai::{EvalAltResult, Position};

use super::strategies::{fail, to_number};
use crate::script::api::Api;
use crate::script::limits::CALL_DEPTH;
use crate::script::modules::constants_of;
use crate::script::syntax::{Entry, rewrite};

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
    api.internal("__fail(cause, hint)", fail);
    api.internal("__join(pieces)", |call| {
        Ok(call.array(0)?.iter().map(|piece| call.printed(piece)).collect::<String>())
    });
    api.internal("__copy(value)", |call| Ok(call.value(0).flatten_clone()));
    api.internal("__constants()", |call| Ok(constants_of(call.context.global_runtime_state())));
    api.internal("__number(value)", to_number);
    api.internal("__rewritten(code)", |call| {
        // Rhai counts the depth of `eval`, but only a function's call looks at the count.
        if call.context.call_level() > CALL_DEPTH {
            return Err(EvalAltResult::ErrorStackOverflow(Position::NONE).into());
        }
        let mut entry = Entry::plain(&call.text(0)?, &[]);
        entry.yields_value = true;
        Ok(rewrite(&entry, call.evaluator().names(false)).map_err(|(error, _)| error)?.rhai)
    });
}

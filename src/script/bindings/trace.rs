//! The rounds that a strategy leaves behind, and keeping it from telling of them.

use rhai::{Array, Dynamic, Map};
use serde_json::Value;

use super::conversions::json_scalar;
use super::examples::after_structures;
use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::{Error, Result};

fn stored_cell(name: &str, cell: &Dynamic) -> Result<Value> {
    json_scalar(cell).ok_or_else(|| {
        let given = describe(cell);
        Error::new(format!("set_trace: {name} must be a number, a switch or text, not {given}"))
    })
}

fn script_cell(cell: &Value) -> Dynamic {
    (cell.as_i64().map(Dynamic::from))
        .or(cell.as_f64().map(Dynamic::from))
        .or(cell.as_bool().map(Dynamic::from))
        .or(cell.as_str().map(Into::into))
        .unwrap_or_default()
}

fn set_trace(call: &Call) -> Result<()> {
    let stored_row = |row: &Dynamic| {
        let row = row.as_map_ref().map_err(|_| call.refuse(0, "an array of maps"))?;
        row.iter().map(|(name, cell)| Ok((name.to_string(), stored_cell(name, cell)?))).collect()
    };
    let rows = call.array(0)?.iter().map(stored_row).collect::<Result<_>>()?;
    call.session.workspace.borrow_mut().trace = rows;
    Ok(())
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "The rounds of the last `converge`, `step_dcutoff`, `anneal`, `anneal_overlay` or \
         `best_of`, as an array of maps to tabulate or plot.",
        &after_structures("step_dcutoff(10, 4, 3);\nwrite_tsv(\"rounds.tsv\", trace());"),
    )
    .function("trace() -> Array", |call| {
        let rows = call.session.workspace.borrow().trace.clone();
        let rows = rows.iter().map(|row| {
            let cells = row.iter().map(|(name, cell)| (name.into(), script_cell(cell)));
            Dynamic::from(cells.collect::<Map>())
        });
        Ok(rows.collect::<Array>())
    });
    api.topic(
        "Leaves the rounds of a strategy of your own for `trace`.",
        "set_trace([#{ round: 1, score: 0.5 }]);\nprint(trace());",
    )
    .function("set_trace(rows: Array)", |call| Ok(set_trace(call)?));
    api.topic(
        "Calls `f` and gives its result. Meanwhile `note` and `warn` write nothing, so that a \
         strategy does not tell of each round.",
        &after_structures("print(quietly(|| step_dcutoff(10, 4, 3)));"),
    )
    .function("quietly(f: Fn) -> ?", |call| {
        let work = call.function(0)?;
        let before = call.session.output.is_quiet.replace(true);
        let result = work.call_within_context::<Dynamic>(call.context, ());
        call.session.output.is_quiet.set(before);
        result
    });
}

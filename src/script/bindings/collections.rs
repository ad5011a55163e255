//! The arithmetic under `overlay_all`, `all_vs_all` and `one_vs_all`.

use rhai::Dynamic;

use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::failure::Outcome;
use crate::workspace::{PairBatch, Source, expand_home};
use crate::{Error, Result, Structure, superpose};

pub(super) fn source(item: Dynamic) -> Result<Source> {
    match item.as_immutable_string_ref() {
        Ok(name) => Ok(Source::File(expand_home(&name))),
        Err(_) => item
            .read_lock::<Structure>()
            .map(|value| Source::Value(value.clone()))
            .ok_or_else(|| {
                Error::new(format!(
                    "the list must hold file names or structures, not {}",
                    describe(&item)
                ))
            }),
    }
}

fn sources(call: &Call) -> Result<Vec<Source>> {
    let listed = call.array(0).map_err(|error| error.with_hint("glob(\"*.pdb\") lists files"))?;
    listed.into_iter().map(source).collect()
}

fn overlay_pairs(call: &Call) -> Outcome<()> {
    let options = call.options(2, &["shard", "first_only", "mode"])?;
    let batch = PairBatch {
        shard: options.get("shard", Call::text)?.as_deref().unwrap_or("1/1").parse()?,
        sources: sources(call)?,
        query_only: options.get("first_only", Call::switch)?.unwrap_or(false),
        mode: options.get("mode", |call, at| call.text(at)?.parse())?.unwrap_or_default(),
        criteria: call.criteria(),
    };
    let take = call.function(1)?;
    call.session.watched(|monitor| {
        batch.run(monitor, |first, second, fit| {
            let arguments = (first.to_owned(), second.to_owned(), fit.clone());
            take.call_within_context::<Dynamic>(call.context, arguments).map(drop)
        })
    })
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "Superposes and aligns files or structures as `overlay_all` does, without touching the \
         registers.",
        r#"print(overlay_many(glob("zinc_fingers/*.pdb")).core);"#,
    )
    .function("overlay_many(paths: Array) -> MultipleFit", |call| {
        let sources = sources(call)?;
        Ok(call.session.watched(|monitor| {
            superpose::overlay_many(
                &Source::load_all(&sources, monitor)?,
                &call.criteria(),
                monitor,
            )
        })?)
    });
    api.topic(
        "Runs OVERLAY AUTO on every pair, on all cores, and calls `f` in order with the two names \
         and the Fit. The option `shard`, such as \"3/16\", takes a part of the pairs, \
         `first_only` only those of the first structure, and `mode` names another OVERLAY command.",
        r#"overlay_pairs(glob("*.pdb"), |first, second, fit| print(fit.rmsd), #{ first_only: true });"#,
    )
    .function("overlay_pairs(paths: Array, f: Fn, options?: Map)", overlay_pairs);
}

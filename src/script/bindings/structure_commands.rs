//! The commands over structures.

use rhai::{Dynamic, FnPtr};

use crate::script::api::Api;
use crate::script::call::{Call, describe};
use crate::script::failure::Outcome;
use crate::superpose::{self, Criteria, Fit};
use crate::workspace::{Batch, Shard, Source, Workspace, expand_home};
use crate::{Error, Monitor, Result, Structure};

const READ_TWO: &str =
    "read(\"struct1\", \"trypsin.pdb\");\nread(\"struct2\", \"elastase.pdb\");\n";

pub(super) fn example(lines: &str) -> String {
    [READ_TWO, lines].concat()
}

fn criteria(call: &Call) -> Criteria {
    call.session.workspace.borrow().variables().criteria
}

fn sources(call: &Call) -> Result<Vec<Source>> {
    let source = |item: Dynamic| match item.as_immutable_string_ref() {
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
    };
    let listed = call.array(0).map_err(|error| error.with_hint("glob(\"*.pdb\") lists files"))?;
    listed.into_iter().map(source).collect()
}

fn overlay_pairs(call: &Call) -> Outcome<()> {
    let shard: Shard = call.text(2)?.parse()?;
    let batch = Batch {
        sources: sources(call)?,
        query_only: call.cast(1, "true or false")?,
        shard,
        criteria: criteria(call),
    };
    let take: FnPtr = call.cast(3, "a function")?;
    call.session.watched(|monitor| {
        batch.run(monitor, |first, second, fit| {
            let arguments = (first.to_owned(), second.to_owned(), fit.clone());
            take.call_within_context::<Dynamic>(call.context, arguments).map(drop)
        })
    })
}

pub(super) fn register(api: &mut Api) {
    let fitting = |command: fn(&mut Workspace, &Monitor) -> Result<Fit>| {
        move |call: &Call| -> Outcome<Fit> { Ok(call.session.command(command)?) }
    };
    api.topic(
        "Measures the present superposition and ALIGN, and changes nothing.",
        &example("auto_overlay();\nprint(fit().tm_score);"),
    )
    .function("fit() -> Fit", fitting(|workspace, _| workspace.fit()));
    api.topic(
        "Fits STRUCT2 on STRUCT1 over the upper-case pairs of ALIGN. This is SUPERPOSE.",
        &example("print(superpose().transform);"),
    )
    .function("superpose() -> Fit", fitting(Workspace::superpose));
    api.topic(
        "Puts the equivalent pairs of ALIGN in upper case. This is EQUIVALENCE.",
        &example("auto_overlay();\ndcutoff = 2;\nprint(equivalence().equivalences);"),
    )
    .function("equivalence() -> Fit", fitting(|workspace, _| workspace.equivalence()));
    api.topic(
        "Superposes from ALIGN, refits, and aligns by structure. This is OVERLAY.",
        &example("dcutoff = 8;\nprint(overlay().rmsd);"),
    )
    .function("overlay() -> Fit", fitting(Workspace::overlay));
    api.topic(
        "Finds the best superposition of STRUCT2 on STRUCT1, or of two values without touching the \
         registers. This is OVERLAY AUTO.",
        r#"print(auto_overlay(structure("trypsin.pdb"), structure("elastase.pdb")));"#,
    )
    .function("auto_overlay() -> Fit", fitting(Workspace::auto_overlay))
    .function("auto_overlay(fixed: Structure, mobile: Structure) -> Fit", |call| {
        let (fixed, mobile, criteria) = (call.structure(0)?, call.structure(1)?, criteria(call));
        Ok(call.session.watched(|monitor| {
            superpose::auto_overlay(&fixed, &mobile, None, &criteria, monitor)
        })?)
    });
    api.topic(
        "Gives the size, mean and deviation of SALIGN's score table. This is STABULATE.",
        &example("superpose();\nprint(stabulate().sigma);"),
    )
    .function("stabulate() -> Table", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.stabulate(monitor))?)
    });
    api.topic(
        "Aligns STRUCT1 with STRUCT2 into ALIGN by where their residues lie. This is SALIGN.",
        &example("superpose();\nprint(salign().alignment);"),
    )
    .function("salign() -> Aligned", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.salign(monitor))?)
    });

    // The arithmetic under `overlay_all` and `all_vs_all`.
    api.internal("__overlay_many(paths)", |call| {
        let structures: Vec<Structure> =
            sources(call)?.iter().map(Source::load).collect::<Result<_>>()?;
        Ok(call
            .session
            .watched(|monitor| superpose::overlay_many(&structures, &criteria(call), monitor))?)
    });
    api.internal("__overlay_pairs(paths, query_only, shard, f)", overlay_pairs);
}

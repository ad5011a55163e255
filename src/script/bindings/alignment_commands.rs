//! The commands over sequences.

use super::Receipt;
use crate::report::{Figure, alignment_summary, titles};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::{Error, Result, align};

const READ_TWO: &str = "read(\"seq1\", \"test1.seq\");\nread(\"seq2\", \"test2.seq\");\n";

fn example(lines: &str) -> String {
    [READ_TWO, lines].concat()
}

fn weight(call: &Call) -> Result<Receipt> {
    let only = call.optional(0, Call::register)?;
    call.session.command(|workspace, monitor| {
        let weighted = match (only, call.has(1), call.has(2)) {
            (Some(register), _, true) => {
                let (row, weight) = (call.whole(1)?, call.real(2)?);
                workspace.set_weight(register, row, weight)?;
                return Ok(Receipt::new(
                    format!("Row {row} of {register} has weight {}", Figure(weight)),
                    1,
                ));
            }
            (_, true, _) => {
                return Err(Error::new("WEIGHT needs a row and its weight")
                    .with_hint("as in WEIGHT SEQ1 2 3.0"));
            }
            _ => workspace.weight(only, monitor)?,
        };
        let listing = |&register| {
            format!("Weights in {register}:\n{}", titles(workspace.get(register).alignment()))
        };
        Ok(Receipt::new(
            weighted.iter().map(listing).collect::<String>().trim_end(),
            weighted.len(),
        ))
    })
}

fn shuffles(call: &Call) -> Result<usize> {
    let count = call.optional(0, Call::whole)?.unwrap_or(10);
    usize::try_from(count)
        .ok()
        .filter(|&count| count >= 2)
        .ok_or_else(|| call.refuse(0, "at least 2"))
}

pub(super) fn register(api: &mut Api) {
    api.topic(
        "Gives the size, mean and deviation of ALIGN's score table. This is TABULATE.",
        &example("print(tabulate().sigma);"),
    )
    .function("tabulate() -> Table", |call| {
        Ok(call.session.command(|workspace, _| workspace.tabulate())?)
    });
    api.topic(
        "Aligns SEQ1 with SEQ2 into ALIGN, or two values without touching the registers. This is ALIGN.",
        &example("print(align().score);"),
    )
    .function("align() -> Aligned", |call| Ok(call.session.command(|workspace, monitor| workspace.align(monitor))?))
    .function("align(first: Alignment, second: Alignment) -> Aligned", |call| {
        let (first, second) = (call.alignment(0)?, call.alignment(1)?);
        Ok(call.session.command(|workspace, monitor| workspace.align_values(&first, &second, monitor))?)
    });
    api.topic(
        "Joins SEQ1 and SEQ2 into ALIGN as accurately as it can, or two values without touching the \
         registers. This is MERGE.",
        &example("print(merge().alignment);"),
    )
    .function("merge() -> Merged", |call| Ok(call.session.command(|workspace, monitor| workspace.merge(monitor))?))
    .function("merge(first: Alignment, second: Alignment) -> Merged", |call| {
        let (first, second) = (call.alignment(0)?, call.alignment(1)?);
        Ok(call.session.watched(|monitor| align::merge(&first, &second, monitor))?)
    });
    api.topic(
        "Aligns the sequences of SEQ1 into ALIGN, or those of a value without touching the \
         registers. This is ALIGN ALL.",
        "let family = align_all(sequences(\"proteases.fa\"));\nprint(family.confidence[0]);",
    )
    .function("align_all() -> Alignment", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.align_all(monitor))?)
    })
    .function("align_all(sequences: Alignment) -> Alignment", |call| {
        let sequences = call.alignment(0)?;
        Ok(call.session.watched(|monitor| align::align_all(&sequences, monitor))?)
    });
    // The line ALIGN ALL sums its result up, where `print` would show every row.
    api.internal("__summary(alignment)", |call| {
        Ok(format!("Aligned {}", alignment_summary(&call.alignment(0)?)))
    });
    api.topic(
        "Aligns each row of ALIGN again with the others. This is OPTIMIZE.",
        &example("align();\nprint(optimize().score);"),
    )
    .function("optimize() -> Optimized", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.optimize(monitor))?)
    });
    api.topic(
        "Scores SEQ1 against shuffles (10) of SEQ2. This is RANDOM.",
        &example("print(random(200).z);"),
    )
    .function("random(shuffles?: int) -> Shuffled", |call| {
        let shuffles = shuffles(call)?;
        Ok(call.session.command(|workspace, monitor| workspace.random(shuffles, monitor))?)
    });
    api.topic(
        "Puts the consensus of ALIGN in SEQ2. This is CONSENSUS.",
        &example("align();\nprint(consensus(1.5).text);"),
    )
    .function("consensus(sigma?: float) -> Sequence", |call| {
        let sigma = call.optional(0, Call::real)?.unwrap_or(1.2);
        Ok(call.session.command(|workspace, _| workspace.consensus(sigma))?)
    });
    api.topic(
        "Puts one row of ALIGN, counted from 1, in SEQ1 and the others in SEQ2. This is SPLIT.",
        &example("align();\nsplit(2);"),
    )
    .function("split(row?: int) -> Receipt", |call| {
        let number = call.optional(0, Call::whole)?.unwrap_or(1);
        let row = call.session.command(|workspace, _| workspace.split(number))?;
        Ok(Receipt::new(
            format!("Row {number} ({}) is in SEQ1, and the others are in SEQ2", row.name()),
            1,
        ))
    });
    api.topic(
        "Weights the rows of all sequence registers or of one, or sets the weight of one row, \
         counted from 1. This is WEIGHT.",
        &example("align();\nweight();\nweight(\"align\", 2, 3.0);"),
    )
    .function("weight(register?: String, row?: int, weight?: float) -> Receipt", |call| {
        Ok(weight(call)?)
    });
    api.topic(
        "A quick estimate of how close a sequence is to an alignment, for ranking: higher is closer.",
        &example("print(similarity(seq1[0], seq2));"),
    )
    .function("similarity(sequence: Sequence, alignment: Alignment) -> float", |call| {
        Ok(align::similarity(&call.cast(0, "a sequence")?, &call.alignment(1)?))
    });
}

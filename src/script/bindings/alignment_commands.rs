//! The commands over sequences.

use super::examples::{after_sequences, with_sequences};
use super::receipt::Receipt;
use crate::report::{Figure, alignment_summary, titles};
use crate::script::api::Api;
use crate::script::call::Call;
use crate::script::syntax::{Command, Role};
use crate::{Error, Result, align};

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
    api.command(Command {
        name: "TABULATE",
        help: "Reports the mean and deviation of ALIGN's score table. ALIGN makes its own, so this \
               is never needed first.",
        example: with_sequences!("tabulate"),
        ..Command::PLAIN
    })
    .function("tabulate() -> Table", |call| {
        Ok(call.session.command(|workspace, _| workspace.tabulate())?)
    });
    api.command(Command {
        name: "ALIGN",
        help: "Aligns SEQ1 with SEQ2 into ALIGN, keeping both intact. The matrix, GPEN, EPEN and \
               SUBOPTIMAL apply.",
        example: with_sequences!("align\nprint align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Aligns SEQ1 with SEQ2 into ALIGN, or two values without touching the registers.",
        &after_sequences("print(align().score);"),
    )
    .function("align() -> Aligned", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.align(monitor))?)
    })
    .function("align(first: Alignment, second: Alignment) -> Aligned", |call| {
        let (first, second) = (call.alignment(0)?, call.alignment(1)?);
        Ok(call
            .session
            .command(|workspace, monitor| workspace.align_values(&first, &second, monitor))?)
    });
    api.command(Command {
        name: "MERGE",
        help: "Aligns SEQ1 with SEQ2 into ALIGN, keeping both intact. More accurate than ALIGN, \
               with nothing to tune. Each column gets a confidence.",
        example: with_sequences!("merge\nprint align"),
        ..Command::PLAIN
    })
    .in_rhai(
        "Joins SEQ1 and SEQ2 into ALIGN as accurately as it can, or two values without touching the \
         registers.",
        &after_sequences("print(merge().alignment);"),
    )
    .function("merge() -> Merged", |call| Ok(call.session.command(|workspace, monitor| workspace.merge(monitor))?))
    .function("merge(first: Alignment, second: Alignment) -> Merged", |call| {
        let (first, second) = (call.alignment(0)?, call.alignment(1)?);
        Ok(call.session.watched(|monitor| align::merge(&first, &second, monitor))?)
    });
    api.command(Command {
        name: "ALIGN ALL",
        help: "Aligns the unaligned sequences of SEQ1 into ALIGN, in their order. Each column gets \
               a confidence.",
        example: "read seq1 proteases.fa\nalign all\nprint align",
        shown_by: "__show_summary",
        ..Command::PLAIN
    })
    .in_rhai(
        "Aligns the sequences of SEQ1 into ALIGN, or those of a value without touching the \
         registers.",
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
    api.internal("__show_summary(alignment)", |call| {
        call.session.output.line(&format!("Aligned {}", alignment_summary(&call.alignment(0)?)));
        Ok(())
    });
    api.command(Command {
        name: "OPTIMIZE",
        help: "Takes each row of ALIGN out in turn, in random order, and aligns it again with the \
               others.",
        example: "read seq1 proteases.fa\nalign all\noptimize",
        ..Command::PLAIN
    })
    .function("optimize() -> Optimized", |call| {
        Ok(call.session.command(|workspace, monitor| workspace.optimize(monitor))?)
    });
    api.command(Command {
        name: "RANDOM",
        usage: "[SHUFFLES]",
        roles: &[Role::Number],
        help: "Scores SEQ1 against shuffles (10) of SEQ2's columns, to judge whether their \
               alignment is better than chance. The same RANDOM_SEED gives the same shuffles.",
        example: with_sequences!("random 200"),
        ..Command::PLAIN
    })
    .function("random(shuffles?: int) -> Shuffled", |call| {
        let shuffles = shuffles(call)?;
        Ok(call.session.command(|workspace, monitor| workspace.random(shuffles, monitor))?)
    });
    api.command(Command {
        name: "CONSENSUS",
        usage: "[SIGMA]",
        roles: &[Role::Number],
        help: "Puts the weighted consensus of ALIGN in SEQ2. A column whose best residue stands \
               less than SIGMA (1.2) standard deviations above the rest gives X.",
        example: with_sequences!("align\nconsensus 1.5"),
        ..Command::PLAIN
    })
    .function("consensus(sigma?: float) -> Sequence", |call| {
        let sigma = call.optional(0, Call::real)?.unwrap_or(1.2);
        Ok(call.session.command(|workspace, _| workspace.consensus(sigma))?)
    });
    api.command(Command {
        name: "SPLIT",
        usage: "[ROW]",
        roles: &[Role::Number],
        help: "Puts one row of ALIGN (the first), without gaps, in SEQ1, and the others in SEQ2. \
               Rows count from 1.",
        example: with_sequences!("align\nsplit 2"),
        ..Command::PLAIN
    })
    .function("split(row?: int) -> Receipt", |call| {
        let number = call.optional(0, Call::whole)?.unwrap_or(1);
        let row = call.session.command(|workspace, _| workspace.split(number))?;
        Ok(Receipt::new(
            format!("Row {number} ({}) is in SEQ1, and the others are in SEQ2", row.name()),
            1,
        ))
    });
    api.command(Command {
        name: "WEIGHT",
        usage: "[REGISTER [ROW WEIGHT]]",
        roles: &[Role::Register, Role::Number, Role::Number],
        help: "Weights the rows of SEQ1, SEQ2 and ALIGN, or of one of them, so that near copies \
               count less. With a row, counted from 1, it sets that row's weight.",
        example: with_sequences!("align\nweight\nweight align 2 3.0"),
        ..Command::PLAIN
    })
    .function("weight(register?: String, row?: int, weight?: float) -> Receipt", |call| {
        Ok(weight(call)?)
    });
    api.topic(
        "A quick estimate of how close a sequence is to an alignment, for ranking: higher is closer.",
        &after_sequences("print(similarity(seq1[0], seq2));"),
    )
    .function("similarity(sequence: Sequence, alignment: Alignment) -> float", |call| {
        Ok(align::similarity(&call.cast(0, "a sequence")?, &call.alignment(1)?))
    });
}

#!/usr/bin/env sequoia
// Improves an alignment's sum-of-pairs score by OPTIMIZE under a falling SUBOPTIMAL.
// Sequences that are not aligned yet are first aligned one after another.
//
//     sequoia anneal.rhai [SEQUENCES [OUTPUT [ROUNDS]]]

if ARGS.len > 3 || "--help" in ARGS {
    throw "usage: sequoia anneal.rhai [SEQUENCES [OUTPUT [ROUNDS]]]";
}
let rows = sequences(ARGS.get(0) ?? `${SCRIPT_DIR}/data/proteases.fa`);
if rows.is_aligned {
    align = rows;
} else {
    align = rows[0];
    for next in 1..rows.len {
        align = align(align, rows[next]).alignment;
    }
}

let before = align.sp_score;
anneal(5, 0, ARGS.get(2) ?? 12);

print(align);
print("");
print(`Sum-of-pairs score ${fixed(before, 1)} before, ${fixed(align.sp_score, 1)} after`);
if ARGS.len > 1 {
    print(write(align, ARGS[1]));
}

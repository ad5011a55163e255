#!/usr/bin/env sequoia
let o = options(
`Improves an alignment's sum-of-pairs score by OPTIMIZE under a falling SUBOPTIMAL.
Sequences that are not aligned yet are first aligned one after another.`,
    #{
        arguments: #{ usage: "[SEQUENCES [OUTPUT [ROUNDS]]]" },
        suboptimal: #{ value: 5.0, help: "SUBOPTIMAL in the first round" },
        trace: #{ name: "FILE", help: "Write the rounds as a table" },
    },
);
let words = o.arguments;
if words.len > 3 {
    throw "usage: sequoia anneal.rhai [SEQUENCES [OUTPUT [ROUNDS]]]";
}

let rows = sequences(words.get(0) ?? `${SCRIPT_DIR}/data/proteases.fa`);
if rows.is_aligned {
    align = rows;
} else {
    align = rows[0];
    for next in 1..rows.len {
        align = align(align, rows[next]).alignment;
    }
}

let before = align.sp_score;
anneal(o.suboptimal, 0, words.get(2) ?? 12);
if o.trace != () {
    write_tsv(o.trace, trace(), ["round", "suboptimal", "score", "best"]);
}

print(align);
print("");
print(`Sum-of-pairs score ${fixed(before, 1)} before, ${fixed(align.sp_score, 1)} after`);
if words.len > 1 {
    print(write(align, words[1]));
}

#!/usr/bin/env sequoia
let o = options(
`Finds the GPEN at which two sequences or alignments stand furthest above their shuffles.
Every value meets the same shuffles, so the z-scores can be compared.`,
    #{
        arguments: #{ usage: "[FIRST SECOND [SHUFFLES]]" },
    },
);
let words = o.arguments;
if words.len == 1 || words.len > 3 {
    throw "usage: sequoia gpen_scan.rhai [FIRST SECOND [SHUFFLES]]";
}
read("seq1", words.get(0) ?? `${SCRIPT_DIR}/data/trypsin.pdb`);
read("seq2", words.get(1) ?? `${SCRIPT_DIR}/data/protease_sgt.pdb`);

let values = [1, 2, 3, 4, 6, 8, 10, 14, 20];
let results = scan("gpen", values, || random(words.get(2) ?? 1000));

let best = 0;
print("GPEN     score       z");
for (result, i) in results {
    print(`${fixed(values[i], 0, 4)} ${fixed(result.score, 2, 9)} ${fixed(result.z, 2, 7)}`);
    if result.z > results[best].z {
        best = i;
    }
}

print("");
print(`Best GPEN: ${values[best]}`);
gpen = values[best];
print(align().alignment);

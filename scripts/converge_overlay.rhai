#!/usr/bin/env sequoia
let o = options("Superposes two structures from their sequence alignment, stepping DCUTOFF down.", #{
    arguments: #{ usage: "[FIXED MOBILE [OVERLAY_FILE]]" },
    from: #{ value: 10.0, help: "The first DCUTOFF" },
    to: #{ value: 4.0, help: "The last DCUTOFF" },
    step: #{ value: 2.0, help: "How far DCUTOFF falls at each step" },
    trace: #{ name: "FILE", help: "Write the rounds as a table" },
});
let words = o.arguments;
if words.len == 1 || words.len > 3 {
    throw "usage: sequoia converge_overlay.rhai [FIXED MOBILE [OVERLAY_FILE]]";
}
print(read("struct1", words.get(0) ?? `${SCRIPT_DIR}/data/elastase.pdb`));
print(read("struct2", words.get(1) ?? `${SCRIPT_DIR}/data/protease_sgt.pdb`));

// A generous cutoff survives the rough first fit; each tighter one sharpens it.
align();
let result = step_dcutoff(o.from, o.to, o.step);
if o.trace != () {
    write_tsv(o.trace, trace(), ["round", "dcutoff", "equivalences", "rmsd", "tm_score"]);
}

print("");
print(align);
print("");
print(result);
if result.is_chance {
    warn("the sequences may be too remote to start from; OVERLAY AUTO needs no start");
}
if words.len == 3 {
    print(write(overlay, words[2]));
}

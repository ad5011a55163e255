#!/usr/bin/env sequoia
// The classic tutorial in Rhai. See also tutorial.inp.

let words = options("Aligns two sequences, then adds a third. Writes test.align and test.pretty.", #{
    arguments: #{ usage: "[FIRST SECOND THIRD]" },
}).arguments;
let files = if words.is_empty() { glob(`${SCRIPT_DIR}/data`, "test?.seq") } else { words };
if files.len != 3 {
    throw "usage: sequoia tutorial.rhai [FIRST SECOND THIRD]";
}

read("seq1", files[0]);
read("seq2", files[1]);
print(align());
print(align);

seq1 = align;
read("seq2", files[2]);
print(align());
print(align);

write(align, "test.align");
print(align, "test.pretty");
print_id(align);

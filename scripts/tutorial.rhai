#!/usr/bin/env sequoia
// The classic tutorial in Rhai: aligns two sequences, then adds a third. See also tutorial.inp.
// Writes test.align and test.pretty.
//
//     sequoia tutorial.rhai [FIRST SECOND THIRD]

let files = if ARGS.is_empty() { glob(`${SCRIPT_DIR}/data`, "test?.seq") } else { ARGS };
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

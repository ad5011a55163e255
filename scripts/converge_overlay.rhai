#!/usr/bin/env sequoia
// Superposes two structures from their sequence alignment, stepping DCUTOFF down.
//
//     sequoia converge_overlay.rhai [FIXED MOBILE [OVERLAY_FILE]]

if ARGS.len == 1 || ARGS.len > 3 {
    throw "usage: sequoia converge_overlay.rhai [FIXED MOBILE [OVERLAY_FILE]]";
}
print(read("struct1", ARGS.get(0) ?? `${SCRIPT_DIR}/data/elastase.pdb`));
print(read("struct2", ARGS.get(1) ?? `${SCRIPT_DIR}/data/protease_sgt.pdb`));

// A generous cutoff survives the rough first fit; each tighter one sharpens it.
align();
let result = step_dcutoff(10, 4, 2);

print("");
print(align);
print("");
print(result);
if result.is_chance {
    warn("the sequences may be too remote to start from; OVERLAY AUTO needs no start");
}
if ARGS.len == 3 {
    print(write(overlay, ARGS[2]));
}

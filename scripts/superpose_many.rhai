#!/usr/bin/env sequoia
// Superposes and aligns many structures, and reports their common core.
// With -o NAME it writes NAME.pdb, NAME.fa and NAME.html.
//
//     sequoia superpose_many.rhai [-o NAME] [FILE|FOLDER|@LIST]...

let words = ARGS;
let name;
let option = words.index_of("-o");
if option >= 0 {
    name = words.drain(option, 2).get(1) ?? throw "-o needs a name";
}
if words.is_empty() {
    words = [`${SCRIPT_DIR}/data/zinc_fingers`];
}

let result = overlay_all(structure_files(words));
print(align);
print("");
print(result);

if name != () {
    print(write(overlay, `${name}.pdb`));
    print(write(align, `${name}.fa`));
    print(report(`${name}.html`));
}

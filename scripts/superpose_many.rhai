#!/usr/bin/env sequoia
let o = options("Superposes and aligns many structures, and reports their common core.", #{
    arguments: #{ usage: "[FILE|FOLDER|@LIST]..." },
    output: #{ short: "o", name: "NAME", help: "Write NAME.pdb, NAME.fa and NAME.html" },
});
let name = o.output;
let words = o.arguments;
if words.is_empty() {
    words = [`${SCRIPT_DIR}/data/zinc_fingers`];
}

let result = overlay_all(structure_files(words, #{ only: ["Structure"] }));
print(align);
print("");
print(result);

if name != () {
    print(write(overlay, `${name}.pdb`));
    print(write(align, `${name}.fa`));
    print(report(`${name}.html`));
}

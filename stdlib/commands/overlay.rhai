// Superposes structures, and prints their scores and alignment.

let o = options(
`Superposes B on A with no starting alignment, and prints the scores and the alignment.
Given more structures, or one with several models (1abc.pdb:model=all), it superposes them all.

Each is a PDB or mmCIF file, or - for standard input. A selection follows a colon, as in
1abc.pdb:B or 1abc.pdb:A:10-200. A folder or @LIST stands for the files in it.`,
    #{
        arguments: #{ usage: "A B [MORE...]", least: 1 },
        complex: #{ value: false, help: "Compare every chain, matched one to one in any order" },
        flexible: #{ value: false, help: "Let B bend at hinges" },
        bent: #{ value: false, help: "With --flexible, write each rigid body of B on its partner" },
        permuted: #{ value: false, help: "Let B start anywhere and wrap round" },
        json: #{ value: false, help: "Print the figures, the transform and the rows as JSON" },
        output: #{ short: "o", name: "FILE", help: "Write the superposed structures; - prints them instead of the scores" },
        format: #{ name: "NAME", help: "The format of that file, if its extension does not tell" },
        report: #{ name: "FILE", help: "Write a page (.html), a figure (.svg), or a script for PyMOL (.pml) or ChimeraX (.cxc)" },
    },
);

fn transform_map(motion) {
    #{ rotation: motion.rotation, translation: motion.translation }
}

// What a mode finds beyond the figures of any fit.
fn mode_map(fit, mode) {
    let body_map = |body| #{
        selection1: body.selection1, selection2: body.selection2, pairs: body.residues.len,
        rmsd: body.rmsd, angle: body.angle, transform: transform_map(body.transform),
    };
    let chain_map = |pair| #{
        chain1: pair.chain1, chain2: pair.chain2, length1: pair.length1, length2: pair.length2,
        aligned: pair.aligned, rmsd: pair.rmsd, identity: pair.identity, tm_score: pair.tm_score,
    };
    switch mode {
        "complex" => #{ chains: fit.chains.map(chain_map), unmatched1: fit.unmatched1, unmatched2: fit.unmatched2 },
        "flexible" => #{ rigid_tm_score: fit.rigid_tm_score, bodies: fit.bodies.map(body_map) },
        "permuted" => #{ rigid_tm_score: fit.rigid_tm_score, cut: fit.cut, cut_insertion: fit.cut_insertion },
        _ => #{},
    }
}

// An RMSD over no pairs is none.
fn measured(rmsd, pairs) {
    if pairs > 0 { rmsd }
}

// The figures and rows of a pair, without its long lists.
fn pair_json(fit, mode, words) {
    to_json(mode_map(fit, mode) + #{
        first: fit.alignment[0].name, second: fit.alignment[if mode == "auto" { struct1.len } else { 1 }].name,
        input1: words[0], input2: words[1],
        length1: fit.length1, length2: fit.length2,
        tm1: fit.tm1, tm2: fit.tm2, tm_score: fit.tm_score, lddt: fit.lddt,
        aligned: fit.aligned, rmsd_all: measured(fit.rmsd_all, fit.aligned), equivalences: fit.equivalences,
        rmsd: measured(fit.rmsd, fit.equivalences), identity: fit.identity, is_chance: fit.is_chance,
        transform: transform_map(fit.transform),
        rows: fit.alignment.rows.map(|row| row.text),
    })
}

// The motion that took one member from `given` to `placed`, where its chains may stand in another order.
fn motion(given, placed) {
    superpose(placed.select("(all)"), given.select("(all)"), #{ pair_by: "number" }).transform
}

fn many_json(many, structures, words) {
    let transforms = [];
    let inputs = [];
    for (given, index) in structures {
        for member in given {
            transforms.push(transform_map(motion(member, many.overlay[transforms.len])));
            inputs.push(words[index]);
        }
    }
    to_json(#{
        core: many.core,
        core_rmsd: measured(many.core_rmsd, many.core),
        mean_tm: many.mean_tm,
        inputs: inputs,
        names: many.alignment.rows.map(|row| row.name),
        rows: many.alignment.rows.map(|row| row.text),
        transforms: transforms,
    })
}

// Whether two paths, however they are spelt, lead to one file or to copies with one name.
fn is_same_file(first, second) {
    first == second || (file_stem(first) == file_stem(second) && is_file(first) && read_text(first) == read_text(second))
}

let words = structure_files(o.arguments, #{ only: ["Structure"] });
if words.len < 2 && !words.map(|word| split_selection(word).file).some(|file| file == "-" || is_file(file)) {
    wrong_call("at least two structures are needed");
}
if [o.json, o.output == "-", o.report == "-"].filter(|prints| prints).len > 1 {
    wrong_call("only one of --json, -o - and --report - can have standard output");
}
if o.format != () && o.output == () {
    wrong_call("--format needs -o");
}

for (word, index) in words {
    let file = split_selection(word).file;
    if index > 0 && file != "-" && "." !in file && "/" !in file && !is_file(file) {
        let before = split_selection(words[index - 1]).file;
        fail(`${word}: there is no such file`, `a selection follows a colon, as in ${before}:${word}`);
    }
}

let modes = overlay_modes().filter(|mode| o[mode] == true);
if modes.len > 1 {
    wrong_call(`--${modes[0]} and --${modes[1]} cannot be used together`);
}
let mode = modes.get(0) ?? "auto";
if mode != "auto" && words.len != 2 {
    wrong_call(`--${mode} compares two structures, not ${words.len}`);
}
if o.bent && !o.flexible {
    wrong_call("--bent needs --flexible");
}

let structures = [];
each_with_progress("reading", words, |word| {
    let given = split_selection(word);
    let is_whole = o.complex && (given.selection ?? "") == "";
    structures.push(structure(given.file, if is_whole { "polymer" } else { given.selection }));
});

if structures.len == 1 && structures[0].len == 1 {
    wrong_call("at least two structures are needed");
}

let result;
if structures.len != 2 {
    result = overlay_all(structures);
} else {
    struct1 = structures[0];
    struct2 = structures[1];
    result = if o.bent { overlay_flexible("bent") } else { overlay_by(mode) };
}

if o.output != () {
    if o.output != "-" && is_file(o.output) && words.some(|word| is_same_file(split_selection(word).file, o.output)) {
        warn(`${o.output} held an input, and the overlay replaces it`);
    }
    note(if o.format == () { write(overlay, o.output) } else { write(overlay, o.output, o.format) });
}
if o.report != () {
    note(report(result, o.report));
}
if o.json {
    print(if structures.len != 2 { many_json(result, structures, words) } else { pair_json(result, mode, words) });
} else if o.output != "-" && o.report != "-" {
    print(result);
    print("");
    print(align);
}

#!/usr/bin/env sequoia
// A strategy of your own on all cores: copy this and change `superposed`.

let o = options(
`Superposes each pair of structures in a list, on all cores, and prints a tab-separated row for each.
Each pair starts from several sequence alignments, steps DCUTOFF down, anneals, and keeps the best.

LIST has two files on each line, parted by a tab or else by spaces; - is standard input.
A selection follows a colon, as in 1abc.pdb:B.`,
    #{
        arguments: #{ usage: "[LIST]", most: 1 },
        starts: #{ value: [0.5, 1, 2, 4, 10], help: "The GPEN of each starting alignment" },
        rounds: #{ value: 10, help: "Rounds of annealing for each start" },
        output: #{ short: "o", name: "FOLDER", help: "Write each pair's alignment here, as NUMBER.fa" },
    },
);

fn superposed(starts, rounds) {
    best_of(starts, |penalty| {
        with_vars(#{ gpen: penalty }, || align());
        step_dcutoff(10, 4, 2);
        with_vars(#{ dcutoff: 4, gpen: 3 }, || anneal_overlay(5, 0, rounds))
    })
}

fn listed_pairs(file) {
    let pairs = [];
    for (line, index) in read_text(file).split("\n") {
        line.trim();
        if line == "" || line.starts_with("#") {
            continue;
        }
        let pair = if "\t" in line { line.split("\t") } else { line.split() };
        if pair.len != 2 {
            fail(`${file}:${index + 1}: a line must name two files, and this has ${pair.len} words`);
        }
        pairs.push(#{ first: pair[0], second: pair[1], number: pairs.len + 1 });
    }
    pairs
}

fn named(word) {
    let given = split_selection(word);
    structure(given.file, given.selection)
}

let pairs = if o.arguments.is_empty() {
    let data = `${SCRIPT_DIR}/data`;
    [
        #{ first: `${data}/trypsin.pdb`, second: `${data}/protease_sgt.pdb`, number: 1 },
        #{ first: `${data}/zinc_fingers/zf_1ard.pdb`, second: `${data}/zinc_fingers/zf_1znf.pdb`, number: 2 },
    ]
} else {
    listed_pairs(o.arguments[0])
};
if o.output != () {
    make_folder(o.output);
}

let columns = ["first", "second", "tm_score", "lddt", "aligned", "equivalences", "rmsd"];
let rows = parallel_map(pairs, |pair| {
    struct1 = named(pair.first);
    struct2 = named(pair.second);
    let fit = quietly(|| superposed(o.starts, o.rounds));
    if o.output != () {
        write(align, `${o.output}/${pair.number}.fa`);
    }
    [pair.first, pair.second, fixed(fit.tm_score, 4), fixed(fit.lddt, 4), fit.aligned, fit.equivalences, fixed(fit.rmsd, 4)]
}, #{ keep_going: true });

print(tsv_line(columns));
let failed = 0;
for (row, index) in rows {
    if type_of(row) == "Error" {
        warn(`skipped ${pairs[index].first} with ${pairs[index].second}: ${row.message}`);
        failed += 1;
    } else {
        print(tsv_line(row));
    }
}
if failed == rows.len {
    fail("no pair could be superposed");
}

#!/usr/bin/env sequoia
import "modules/pair_table" as table;

let o = options(
`Compares every pair of structures on all cores, and prints a tab-separated row for each.
With a shard such as 3/16 it does that part of the pairs; see cluster/Snakefile.`,
    #{
        arguments: #{ usage: "[SHARD] [FILE|FOLDER|@LIST]..." },
        mode: table::mode_option(),
    },
);

let given = table::arguments(o.arguments);
let words = if given.words.is_empty() { [`${SCRIPT_DIR}/data/zinc_fingers`] } else { given.words };
let paths = structure_files(words);
if paths.len < 2 {
    throw `at least two structures are needed, and ${words} gives ${paths.len}`;
}

table::print_header();
all_vs_all(paths, #{ shard: given.shard, mode: o.mode }, |row| table::print_row(row));

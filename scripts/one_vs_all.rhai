#!/usr/bin/env sequoia
import "modules/pair_table" as table;

let o = options(
`Compares one structure with each of many on all cores, and prints a tab-separated row for each.
tm1 is the TM-score by the query's length. With a shard such as 3/16 it does that part of them.`,
    #{
        arguments: #{ usage: "[SHARD] [QUERY FILE|FOLDER|@LIST...]" },
        mode: table::mode_option(),
    },
);

let given = table::arguments(o.arguments);
let words = given.words;
if words.is_empty() {
    words = [`${SCRIPT_DIR}/data/zinc_fingers/zf_1znf.pdb`, `${SCRIPT_DIR}/data/zinc_fingers`];
}
let query = words.shift();
let paths = structure_files(words);
if paths.is_empty() {
    throw "usage: sequoia one_vs_all.rhai [SHARD] QUERY FILE|FOLDER|@LIST...";
}

table::print_header();
one_vs_all(query, paths, #{ shard: given.shard, mode: o.mode }, |row| table::print_row(row));

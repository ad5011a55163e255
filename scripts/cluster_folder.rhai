#!/usr/bin/env sequoia
let o = options(
`Compares every pair of structures, and prints their clusters, one to a line. It writes the table of
pairs as NAME.tsv, a heat map of their TM-scores as NAME.svg, and the tree as NAME.nwk.`,
    #{
        arguments: #{ usage: "[FILE|FOLDER|@LIST...]" },
        tm: #{ value: 0.5, help: "Join groups whose mean TM-score is at least this" },
        output: #{ value: "clusters", short: "o", name: "NAME", help: "The name of the files to write" },
    },
);

let words = if o.arguments.is_empty() { [`${SCRIPT_DIR}/data/zinc_fingers`, `${SCRIPT_DIR}/data/ldh`] } else { o.arguments };
let rows = all_vs_all(structure_files(words));
if rows.is_empty() { fail("clustering needs at least two structures"); }
let joined = tree(rows);
for cluster in joined.clusters(1 - o.tm) { print(tsv_line(cluster)); }
write_tsv(`${o.output}.tsv`, rows, pair_columns());
note(heatmap(rows, "tm_score", `${o.output}.svg`));
note(write(joined, `${o.output}.nwk`));

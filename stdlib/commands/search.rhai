// Finds the relatives of structures in an index or a folder, and prints a table.

let o = options(
`Finds the relatives of each query, and prints a tab-separated table, the best hits first.

A query is a structure file, or - for standard input. A selection follows a colon, as in 1abc.pdb:B.
A folder or @LIST stands for the files in it. The last argument is what is searched: an index from
sequoia index, or a folder, tar archive, @LIST or structure file, which is then indexed for this
search alone.`,
    #{
        arguments: #{ usage: "QUERY... INDEX_OR_FOLDER", least: 2 },
        top: #{ value: 100, name: "N", help: "The most hits for each query" },
        evalue: #{ value: 10.0, name: "E", help: "The highest E-value" },
        entries: #{ name: "N", help: "If the index is a shard, the entries of all the shards" },
        paths: #{ value: false, help: "Start each name with its file's folder, unless an index gives it" },
        blast: #{ value: false, help: "Print BLAST's twelve columns, with no header" },
        output: #{ value: "-", short: "o", name: "FILE", help: "Write the table here" },
        report: #{ name: "FILE", help: "Write a page of the hits (.html), or a script for PyMOL (.pml) or ChimeraX (.cxc)" },
    },
);

fn rounded(number, places) {
    let scale = 10.0 ** places;
    round(number * scale) / scale
}

// Three digits, at any size.
fn evalue_cell(evalue) {
    if evalue < 1e-300 {
        return 0.0;
    }
    let exponent = floor(log(evalue)).to_int();
    let cell = `${fixed(evalue / 10.0 ** exponent, 2)}e${exponent}`;
    // A table spells a number out, zero by zero.
    if exponent < -3 { cell } else { parse_float(cell) }
}

fn own_row(hit) {
    [
        hit.query, hit.target, evalue_cell(hit.evalue), rounded(hit.score, 3),
        rounded(hit.tm1, 4), rounded(hit.tm2, 4), rounded(hit.lddt, 4), rounded(hit.identity, 4),
        hit.aligned, rounded(hit.rmsd, 2),
        hit.query_start, hit.query_end, hit.target_start, hit.target_end, hit.length1, hit.length2,
        hit.query_range, hit.target_range,
    ]
}

// BLAST's length and identity count the columns with gaps too.
fn blast_row(hit) {
    let columns = hit.query_end - hit.query_start + hit.target_end - hit.target_start + 2 - hit.aligned;
    [
        hit.query, hit.target, rounded(100.0 * hit.identical / columns, 3), columns,
        hit.aligned - hit.identical, hit.gaps,
        hit.query_start, hit.query_end, hit.target_start, hit.target_end,
        evalue_cell(hit.evalue), rounded(hit.score, 3),
    ]
}

if o.report == "-" && o.output == "-" {
    wrong_call("--report - needs -o FILE, since only one result can have standard output");
}

let words = o.arguments;
let searched = words.pop();
let queries = structure_files(words).map(|word| {
    let given = split_selection(word);
    let is_stream = given.file == "-" || (given.selection != "" && !is_file(given.file));
    if is_stream { structure(given.file, given.selection) } else { word }
});
if queries.is_empty() {
    wrong_call("there are no files to search for");
}

let wanted = #{ top: o.top, evalue: o.evalue, paths: o.paths };
if o.entries != () {
    wanted.entries = o.entries;
}
// A Hit is larger than its row, so many queries go in parts, unless each would have to index anew.
let is_index = true;
try { index_entries(searched); } catch { is_index = false; }
let parts = if is_index { queries.len / 1000 + 1 } else { 1 };
let rows = [];
let hits = [];
for part in 0..parts {
    let some = queries.extract(queries.len * part / parts..queries.len * (part + 1) / parts);
    for hit in search(some, searched, wanted) {
        rows.push(if o.blast { blast_row(hit) } else { own_row(hit) });
        if o.report != () {
            hits.push(hit);
        }
    }
}

if rows.is_empty() {
    note(`no hit has an E-value of ${o.evalue} or less`);
} else if o.report != () {
    note(report(hits, o.report));
}
if o.blast {
    write_tsv(o.output, rows);
} else {
    write_tsv(o.output, rows, [
        "query", "target", "evalue", "score", "tm1", "tm2", "lddt", "identity", "aligned", "rmsd",
        "query_start", "query_end", "target_start", "target_end", "length1", "length2",
        "query_range", "target_range",
    ]);
}

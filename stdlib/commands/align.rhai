// Aligns the sequences in some files, and prints aligned FASTA.

let o = options(
`Aligns all the sequences in the files, in their order, and prints aligned FASTA.

A file may be in any format, or - for standard input. A structure gives its sequence, and takes a
selection after a colon, as in 1abc.pdb:B. A folder or @LIST stands for the files in it.`,
    #{
        arguments: #{ usage: "FILE...", least: 1 },
        keep: #{ value: false, help: "Keep each file that is an alignment intact, and merge them" },
        output: #{ value: "-", short: "o", name: "FILE", help: "Write the alignment here" },
        format: #{ name: "NAME", help: "The format, if the extension does not tell: fasta, clustal, stockholm, phylip..." },
        report: #{ name: "FILE", help: "Write a page (.html) or a figure (.svg)" },
    },
);

if o.report == "-" && o.output == "-" {
    wrong_call("--report - needs -o FILE, since only one result can have standard output");
}

let parts = [];
each_with_progress("reading", structure_files(o.arguments), |word| {
    let given = split_selection(word);
    parts.push(if given.selection == "" { sequences(given.file) } else { structure(given.file, given.selection).alignment });
});
if parts.is_empty() {
    wrong_call("there are no files to align");
}

if o.keep {
    align = parts
        .map(|part| if part.is_aligned { part } else { align_all(part) })
        .reduce(|merged, part| if merged == () { part } else { merge(merged, part).alignment });
} else {
    align = align_all(alignment(parts));
}

note(write(align, o.output, o.format ?? format_of(o.output) ?? "fasta"));
if o.report != () {
    note(report(align, o.report));
}

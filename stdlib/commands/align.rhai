// Aligns the sequences and structures in some files, and prints aligned FASTA.

let o = options(
`Aligns all the sequences and structures in the files, in their order, and prints aligned FASTA.

A file may be in any format, or - for standard input. With any structure this is ALIGN FAMILY, which
aligns by shape as well as by letters, and puts the structures' common core in upper case. A
structure takes a selection after a colon, as in 1abc.pdb:B. A folder or @LIST stands for the files in it.`,
    #{
        arguments: #{ usage: "FILE...", least: 1 },
        keep: #{ value: false, help: "Keep each file that is an alignment intact" },
        output: #{ value: "-", short: "o", name: "FILE", help: "Write the alignment here" },
        format: #{ name: "NAME", help: "The format, if the extension does not tell: fasta, clustal, stockholm, phylip..." },
        overlay: #{ name: "FILE", help: "Write the structures, superposed" },
        report: #{ name: "FILE", help: "Write a page (.html) or a figure (.svg)" },
    },
);

if o.overlay == "-" && (o.output == "-" || o.report == "-") {
    wrong_call("--overlay - needs -o FILE, since only one result can have standard output");
}
if o.report == "-" && o.output == "-" {
    wrong_call("--report - needs -o FILE, since only one result can have standard output");
}

let parts = [];
each_with_progress("reading", structure_files(o.arguments, #{ only: ["Structure", "Alignment"] }), |word| {
    let given = split_selection(word);
    parts.push(if given.selection == "" { read_file(given.file, #{ whole: false }) } else { structure(given.file, given.selection) });
});
if parts.is_empty() {
    wrong_call("there are no files to align");
}

if parts.some(|part| type_of(part) == "Structure") {
    align_family(parts, #{ keep: o.keep });
} else if o.overlay != () {
    wrong_call("--overlay needs a structure among the files");
} else if o.keep {
    align = parts
        .map(|part| if part.is_aligned { part } else { align_all(part) })
        .reduce(|merged, part| if merged == () { part } else { merge(merged, part).alignment });
} else {
    align = align_all(alignment(parts));
}

if o.overlay != () {
    note(write(overlay, o.overlay));
}
note(write(align, o.output, o.format ?? format_of(o.output) ?? "fasta"));
if o.report != () {
    note(report(o.report));
}

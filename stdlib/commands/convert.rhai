// Writes a sequence or structure file in another format.

let o = options(
`Writes the sequences or the structure in IN to OUT, in the format that OUT's extension names.
A further .gz compresses. Either may be -, for standard input or output.

A structure keeps every atom of every model. Written as sequences, it gives a row for each chain.
A selection after a colon cuts out a part, as in 1abc.pdb:A:10-200 or 1abc.pdb:model=2. Chains and
ranges leave ligands and water behind; PyMOL's words, as in '1abc.pdb:chain A', take any atoms.`,
    #{
        arguments: #{ usage: "IN OUT", least: 2, most: 2 },
        format: #{ name: "NAME", help: "The format, if the extension does not tell [default: fasta or pdb]" },
    },
);

let given = split_selection(o.arguments[0]);
let wanted = #{ selection: given.selection };
if o.format != () {
    wanted.format = format_of(`file.${o.format}`) ?? o.format;
}
note(convert_file(given.file, o.arguments[1], wanted));

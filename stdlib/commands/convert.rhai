// Writes a sequence or structure file in another format.

let o = options(
`Writes the sequences or the structure in IN to OUT, in the format that OUT's extension names.
A further .gz compresses. Either may be -, for standard input or output.

A structure keeps every atom of every model. Written as sequences, it gives a row for each chain.
A selection after a colon chooses a model or the residues that count, as in 1abc.pdb:model=2.`,
    #{
        arguments: #{ usage: "IN OUT", least: 2, most: 2 },
        format: #{ name: "NAME", help: "The format, if the extension does not tell [default: fasta or pdb]" },
    },
);

const STRUCTURE_FORMATS = ["pdb", "mmcif"];

let given = split_selection(o.arguments[0]);
let output = o.arguments[1];
let value = if given.selection == "" { read_file(given.file) } else { structure(given.file, given.selection) };
let has_atoms = type_of(value) == "Structure";

let format = if o.format == () { format_of(output) } else { format_of(`file.${o.format}`) ?? o.format };
if format == () {
    format = if has_atoms { "pdb" } else { "fasta" };
    if output != "-" {
        warn(`the name ${output} does not tell a format, so it gets ${format}; --format names another`);
    }
}

if format in STRUCTURE_FORMATS {
    if !has_atoms {
        fail(`${given.file} holds sequences, which have no atoms to write as ${format}`);
    }
} else if has_atoms && given.selection == "" && value.chains.len > 1 {
    if value.len == 1 {
        let rows = [];
        for chain in value.chains {
            let label = if chain == "" { "_" } else { chain };
            let row = value.select(label).alignment[0];
            row.title = `${value.name}_${label}`;
            rows.push(row);
        }
        value = alignment(rows);
    } else {
        note(`each row is one model's compared chain; a selection such as ${given.file}:* chooses all chains`);
    }
}
note(write(value, output, format));

// Writes an index of structures, for searching.

let o = options(
`Writes an index of every protein chain in the sources, for sequoia search.

A source is a structure file, a folder with all below it, a tar archive, or @LIST for the names in
that file. A selection follows a colon, as in 1abc.pdb:B. Files that cannot be read are skipped and
counted.`,
    #{
        arguments: #{ usage: "INDEX SOURCE...", least: 2 },
        add: #{ value: false, help: "Extend the index instead of replacing it" },
        paths: #{ value: false, help: "Start each name with its file's folder" },
    },
);

print(build_index(o.arguments.extract(1), o.arguments[0], #{ add: o.add, paths: o.paths }));

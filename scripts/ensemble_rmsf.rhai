#!/usr/bin/env sequoia
let o = options(
`Superposes the models of an ensemble, names its medoid, and lists and plots each residue's RMSF.
A selection follows a colon, as in 2abc.pdb:B.`,
    #{
        arguments: #{ usage: "[ENSEMBLE]", most: 1 },
        output: #{ short: "o", name: "NAME", help: "Write the plot as NAME.svg, and the medoid as NAME.pdb with the RMSF as its B-factors" },
    },
);

let given = split_selection(o.arguments.get(0) ?? `${SCRIPT_DIR}/data/sdf1/ensemble.pdb.gz`);
let many = overlay_many([structure(given.file, `${given.selection} model=all`)]);
let index = many.medoid;
let medoid = many.overlay.with_b(many.rmsf)[index];
let rows = medoid.residues.map(|r| #{ chain: r.chain, residue: r.number, insertion: r.insertion, rmsf: r.b });
print(`Medoid: ${medoid.name}, of ${many.overlay.len} models; mean RMSF ${fixed(mean(many.rmsf), 3)} A`);
for row in rows { print(tsv_line([row.chain, `${row.residue}${row.insertion}`, fixed(row.rmsf, 2)])); }
if o.output == () { plot(rows, "residue", "rmsf"); } else { note(plot(rows, "residue", "rmsf", `${o.output}.svg`)); }
if o.output != () { note(write(medoid, `${o.output}.pdb`)); }

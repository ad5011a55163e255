#!/usr/bin/env sequoia
let o = options(
`Fits a predicted model on its confident residues, and lists and plots those that lie far from
the reference. A selection follows a colon, as in 1abc.pdb:B.`,
    #{
        arguments: #{ usage: "[MODEL REFERENCE]", most: 2 },
        plddt: #{ value: 70.0, help: "Fit on the residues whose pLDDT is above this" },
        cutoff: #{ value: 2.0, help: "List the residues that moved by more ångströms than this" },
        output: #{ short: "o", name: "FILE", help: "Draw the plot in a figure (.svg) or a page (.html)" },
    },
);
let examples = [`${SCRIPT_DIR}/data/sdf1/model.pdb.gz`, `${SCRIPT_DIR}/data/sdf1/ensemble.pdb.gz:model=1`];

let words = switch o.arguments.len { 0 => examples, 2 => o.arguments, _ => wrong_call("two structures are needed") };
let both = words.map(|word| split_selection(word)).map(|given| structure(given.file, given.selection));
let chains = both[0].residues.map(|r| `chain ${if r.chain == "" { "_" } else { r.chain }}`);
chains.dedup();
let fit = superpose(both[0], both[1], #{ on: `(${chains.join(" or ")}) and name CA and plddt > ${o.plddt}` });
let rows = fit.pairs.map(|pair| #{ chain: pair.chain1, residue: pair.number1, insertion: pair.insertion1, distance: pair.distance });
let moved = rows.filter(|row| row.distance > o.cutoff);
print(`RMSD ${fixed(fit.rmsd, 3)} A over ${fit.equivalences} confident residues; ${moved.len} of ${rows.len} moved over ${o.cutoff} A`);
for row in moved { print(tsv_line([row.chain, `${row.residue}${row.insertion}`, fixed(row.distance, 2)])); }
if o.output == () { plot(rows, "residue", "distance"); } else { note(plot(rows, "residue", "distance", o.output)); }

#!/usr/bin/env sequoia
let o = options(
`Fits MOBILE on the residues of FIXED that lie near a ligand, and gives the ligand's RMSD, without
hydrogens. Copies that touch only other chains are left out.
A selection follows a colon, as in 1abc.pdb:B; 1abc.pdb:* fits on every chain.`,
    #{
        arguments: #{ usage: "[FIXED MOBILE]", most: 2 },
        ligand: #{ value: "organic", name: "SELECTION", help: "The ligand in FIXED, such as 'resn ATP and chain A'" },
        radius: #{ value: 6.0, help: "Fit on the C-alphas of the residues within so many ångströms of it" },
        output: #{ short: "o", name: "FILE", help: "Write the superposed structures" },
    },
);
let examples = [`${SCRIPT_DIR}/data/ldh/1i0z.pdb.gz`, `${SCRIPT_DIR}/data/ldh/1i10.pdb.gz`];

let words = switch o.arguments.len { 0 => examples, 2 => o.arguments, _ => wrong_call("two structures are needed") };
let both = words.map(|word| split_selection(word)).map(|given| structure(given.file, given.selection));
let chains = both[0].residues.map(|r| `chain ${if r.chain == "" { "_" } else { r.chain }}`);
chains.dedup();
let ligand = `(byres (${o.ligand}) within 4 of (polymer and (${chains.join(" or ")}))) and not hydrogens`;
let fit = superpose(both[0], both[1], #{ on: `name CA and byres (polymer within ${o.radius} of (${ligand}))` });
print(`Site RMSD ${fixed(fit.rmsd, 3)} A over ${fit.equivalences} residues`);
print(`Ligand RMSD ${fixed(fit.rmsd_of(ligand), 3)} A`);
if o.output != () { note(write(fit.overlay, o.output)); }

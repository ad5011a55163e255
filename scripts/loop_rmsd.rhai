#!/usr/bin/env sequoia
let o = options(
`Fits MOBILE on the backbone of FIXED outside a loop, and gives the RMSD of the loop's backbone
(N, CA, C and O). A selection follows a colon, as in 1abc.pdb:B.`,
    #{
        arguments: #{ usage: "[FIXED MOBILE]", most: 2 },
        residues: #{ name: "RANGE", help: "The loop in the numbers of FIXED, such as 98-110, or as a selection" },
        output: #{ short: "o", name: "FILE", help: "Write the superposed structures" },
    },
);
let examples = [`${SCRIPT_DIR}/data/ldh/1i0z.pdb.gz`, `${SCRIPT_DIR}/data/ldh/1i10.pdb.gz`];

let chosen = o.residues ?? if o.arguments.is_empty() { "98-110" } else { wrong_call("--residues must name the loop") };
let words = switch o.arguments.len { 0 => examples, 2 => o.arguments, _ => wrong_call("two structures are needed") };
let both = words.map(|word| split_selection(word)).map(|given| structure(given.file, given.selection));
let chains = both[0].residues.map(|r| `chain ${if r.chain == "" { "_" } else { r.chain }}`);
chains.dedup();
let backbone = `polymer and (${chains.join(" or ")}) and name N+CA+C+O`;
let fit = superpose(both[0], both[1], #{ on: `${backbone} and not (${chosen})` });
print(`C-alpha RMSD ${fixed(fit.rmsd, 3)} A over the other ${fit.equivalences} residues`);
print(`Loop backbone RMSD ${fixed(fit.rmsd_of(`${backbone} and (${chosen})`), 3)} A`);
if o.output != () { note(write(fit.overlay, o.output)); }

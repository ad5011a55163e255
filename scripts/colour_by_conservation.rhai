#!/usr/bin/env sequoia
let o = options(
`Writes a structure with its family's conservation, from 0 to 100, as its B-factors; in PyMOL,
"spectrum b" then colours it. FAMILY holds sequences, aligned or not, and need not hold the
structure's. A selection follows a colon, as in 1abc.pdb:B.`,
    #{
        arguments: #{ usage: "[STRUCTURE FAMILY]", most: 2 },
        output: #{ value: "conservation.pdb", short: "o", name: "FILE", help: "The structure file to write" },
    },
);

let words = if o.arguments.is_empty() { [`${SCRIPT_DIR}/data/trypsin.pdb`, `${SCRIPT_DIR}/data/proteases.fa`] } else { o.arguments };
let family = sequences(words.get(1) ?? wrong_call("a structure and its family are needed"));
let given = split_selection(words[0]);
let protein = structure(given.file, given.selection);
let joined = merge(if family.is_aligned { family } else { align_all(family) }, protein).alignment;
let scores = joined.rows(0..family.len).conservation;
let is_own = joined.rows([family.len]).occupancy;
let in_both = joined.rows(0..family.len).occupancy.map(|share, column| share > 0 && is_own[column] > 0);
let confidence = joined.confidence.filter(|sure, column| in_both[column]);
// Unrelated chains seldom reach this.
if confidence.is_empty() || confidence.mean() < 0.8 {
    warn(`${protein.name} aligns poorly with ${words[1]} and may not belong to that family, so the colours may mean nothing`);
}
let coloured = protein.with_b(scores.filter(|score, column| is_own[column] > 0).map(|score| 100 * score));
print(`Invariant: ${coloured.residues.filter(|r| r.b > 99.99).map(|r| `${r.letter}${r.number}${r.insertion}`).join(" ")}`);
note(write(coloured, o.output));

// Prints the TM-score and the two rows of OVERLAY AUTO for each pair in a table.
//
//     sequoia overlays.rhai FOLDER PAIRS.tsv

for pair in read_tsv(ARGS[1]) {
    let fit = auto_overlay(structure(`${ARGS[0]}/${pair.first}.pdb`), structure(`${ARGS[0]}/${pair.second}.pdb`));
    print(tsv_line([pair.first, pair.second, (fit.tm1 + fit.tm2) / 2, fit.alignment[0].text, fit.alignment[1].text]));
}

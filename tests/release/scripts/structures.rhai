import "check" as check;

// Values and selections.
let first = structure("fingers/1ard.pdb");
check::same([type_of(first), first.len, first.name, first.chains], ["Structure", 1, "1ard", ["D"]]);
check::same(first.sequence, "RSFVCEVCTRAFARQEHLKRHYRSHTNEK");
check::same(first.alignment[0].text, first.sequence);
let residue = first.residues[0];
check::same([type_of(residue), residue.chain, residue.number], ["Residue", "D", 102]);
check::same([residue.insertion, residue.name, residue.letter], ["", "ARG", "R"]);
check::near(residue.position[0], -11.545);
check::that(first == first && residue == first[0].residues[0] && residue != first.residues[1]);
let selections = #{
    "B": "TRAF", "A:0-2": "SMV", "A:-1-0": "RS", "A:3A-4": "EV", "A:2-3": "VS", "A:5": "C", "A:4-": "VC",
    "1-2": "MV", "A:4-5,A:0": "SVC", "B,A": "RSMVSEVCTRAF", "*": "RSMVSEVCTRAF",
    "model=1": "RSMVSEVC", "B,model=1": "TRAF", "model=all": "RSMVSEVC",
};
for selection in selections.keys() {
    check::same(structure("crystal.pdb", selection).sequence, selections[selection]);
}
check::same(first.select("D:103-105").sequence, "SFV");

let turn = transform([0, 0, 1], 90, [5, 0, 0]);
check::same([type_of(turn), turn.translation], ["Transform", [5.0, 0.0, 0.0]]);
check::near(turn.angle, 90.0);
check::near(turn.axis[2], 1.0);
check::near(turn.rotation[1][0], 1.0);
check::near((turn * turn.inverse()).angle, 0.0);
check::that(turn == turn && turn != inverse(turn));
check::near([1, 0, 0].transformed(turn)[1], 1.0);

// A moved copy has a known answer.
let copy = auto_overlay(first, first.transformed(turn));
check::same([type_of(copy), copy.equivalences, copy.aligned, copy.length1, copy.length2], ["Fit", 29, 29, 29, 29]);
for figure in [copy.tm1, copy.tm2, copy.tm_score, copy.lddt, copy.identity] {
    check::near(figure, 1.0);
}
for figure in [copy.rmsd, copy.rmsd_all, (copy.transform * turn).angle] {
    check::near(figure, 0.0);
}
check::same([copy.is_chance, copy.overlay.len, copy.alignment.len], [false, 2, 2]);
let pair = copy.pairs[3];
check::same([type_of(pair), pair.column, pair.index1, pair.index2], ["Pair", 3, 3, 3]);
check::same([pair.number1, pair.number2, pair.insertion1, pair.insertion2, pair.equivalent], [105, 105, "", "", true]);
check::near(pair.distance, 0.0);
check::within(pair.angle, 0.0, 0.5);

// Commands.
suboptimal = 0;
struct1 = first;
read("struct2", "fingers/1paa.pdb", "K:130-159");
check::same([seq1[0].name, seq2[0].len, struct2.residues.len], ["1ard", 30, 30]);
align();
check::within(superpose().rmsd, 0.5, 6.0);
let table = stabulate();
check::same([table.rows, table.columns], [29, 30]);
check::same(salign().alignment, align);
check::within(equivalence().equivalences, 4, 29);
let result = overlay();
check::within(result.cycles, 1, 100);
check::same([result.converged, result.alignment, overlay.len], [true, align, 2]);
check::within(result.tm_score, 0.5, 0.8);
result = auto_overlay();
check::within(result.tm_score, 0.65, 0.8);
check::near(fit().tm_score, result.tm_score);
check::near(result.to_map().rmsd, result.rmsd);
check::same(parse_json(result.to_json()).equivalences, result.equivalences);

print_structstats();
print_structstats("statistics.txt");
check::holds(read_text("statistics.txt"), "105");
for format in ["pdb", "mmcif"] {
    write(overlay, "overlay.txt", format);
    check::same(structure("overlay.txt").alignment, overlay.alignment);
}
write(overlay, "overlay.fa");
check::same(sequences("overlay.fa").len, 2);
show(struct1, "shown.pdb");
check::same(structure("shown.pdb").sequence, first.sequence);
for extension in ["html", "svg", "pml", "cxc"] {
    check::that(`view.${extension}` in report(`view.${extension}`).files);
    check::holds(read_text(`view.${extension}`), "1paa");
}
check::that(is_file(report(result, "fit.html").files[0]));
check::that(is_file(report(overlay, "overlay.svg").files[0]));

// The standard library.
for fit in [converge(), converge(3), step_dcutoff(10, 4, 3)] {
    check::within(fit.tm_score, 0.5, 0.8);
}
check::same(dcutoff, 4.5);
let paths = ["fingers/1ard.pdb", "fingers/1paa.pdb", "fingers/1znf.pdb"];
write_text("list.txt", "fingers/1paa.pdb\n");
check::same(structure_files(["fingers"]).map(|path| file_stem(path)), ["1ard", "1paa", "1znf"]);
check::same(structure_files(["@list.txt", "other"]), [paths[1], "other"]);
let many = overlay_all(paths);
check::same([type_of(many), many.overlay, many.alignment], ["MultipleFit", overlay, align]);
check::within(many.core, 15, 25);
check::within(many.core_rmsd, 0.1, 3.0);
check::within(many.mean_tm, 0.4, 0.8);
check::same(overlay_all([first, paths[1]]).overlay.len, 2);
check::same(pair_columns().extract(0, 14), [
    "first", "second", "length1", "length2", "tm1", "tm2", "tm_score", "lddt",
    "aligned", "rmsd_all", "equivalences", "rmsd", "identity", "is_chance",
]);
let rows = all_vs_all(paths);
check::each(rows, "first", [paths[0], paths[0], paths[1]]);
check::that(pair_columns().all(|column| column in rows[0]));
check::near(rows[0].tm_score, result.tm_score);
check::each(one_vs_all(paths[0], paths.extract(1)), "length2", [30, 25]);
let streamed = [];
all_vs_all(paths, "1/2", |row| streamed.push(row));
all_vs_all(paths, "2/2", |row| streamed.push(row));
one_vs_all(paths[0], [paths[2]], "1/1", |row| streamed.push(row));
check::each(streamed, "length2", [30, 25, 25, 25]);
print("checked");

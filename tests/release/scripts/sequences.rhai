import "check" as check;

// Variables, registers and matrices.
check::same([gpen, epen, suboptimal, dcutoff, acutoff], [10.0, 0.01, 0.1, 4.5, 45.0]);
check::same([random_seed, pretty_length, runlength, useangle, echo], [1, 50, 4, true, false]);
let start = snapshot();
check::same(type_of(start), "Snapshot");
gpen = 2;
epen += 1;
suboptimal = 0;
dcutoff = 8;
acutoff = 60;
random_seed = 7;
pretty_length = 60;
runlength = 3;
useangle = false;
echo = false;
check::same([get("GPEN"), get("epen"), get("runlength"), get("useangle")], [2.0, 1.01, 3, false]);
check::that(snapshot() != start);
restore(start);
check::that(snapshot() == start);
check::same(type_of(set()), "Receipt");
check::holds(set("gpen").message, "10");
set("gpen", "5");
check::same(gpen, 5.0);
set("gpen", 10);
suboptimal = 0;
let blosum = matrix;
check::same([matrix.score("A", "W"), score(matrix, "W", "W")], [-3.0, 11.0]);
for name in ["blosum45", "blosum80", "pam250", "gonnet", "sequoia62", "blosum62"] {
    read("matrix", name);
    check::holds(matrix.name.to_lower(), name);
}
set("matrix", "pam250");
check::same(get("matrix").score("W", "W"), 17.0);
matrix = blosum;
check::that(matrix == blosum);

// Values.
let row = sequence("a first row", "MK-T");
check::same([row.name, row.title, row.text, row.residues], ["a", "a first row", "MK-T", "MKT"]);
check::same([row.first, row.weight, row.len, row.len()], [1, 1.0, 3, 3]);
row.title = "b row";
row.text = "M--T";
row.first = 5;
row.weight = 2;
check::same([row.name, row.text, row.first, row.weight], ["b", "M--T", 5, 2.0]);
let rows = alignment([row, alignment([sequence("c", "MK-S"), sequence("d", "MK-T")])]);
check::same([type_of(row), type_of(rows), type_of(matrix)], ["Sequence", "Alignment", "Matrix"]);
check::same([rows.len, rows.width, rows.is_aligned, rows.confidence], [3, 4, true, []]);
check::same(type_of(rows.sp_score), "f64");
check::that(rows[0] == row && rows.rows[1] != row && rows == rows);
check::near(rows.identity(1, 2), 0.6667);
check::each(rows.rows([0, 2]), "name", ["b", "d"]);
check::each(rows.rows(0..2).columns(1..4), "text", ["--T", "K-S"]);
check::same(rows.columns([0, 3])[1].text, "MS");
check::same(rows.without_empty_columns().width, 3);
rows[1] = row;
rows[2].weight = 3;
check::each(rows, "weight", [2.0, 2.0, 3.0]);
rows.rows = [row];
check::same(rows.len, 1);

// Commands.
let receipt = read("seq1", "test1.seq");
check::same([receipt.count, receipt.files], [1, ["test1.seq"]]);
check::holds(receipt.message, "1 sequence");
seq2 = sequences("test2.seq");
let table = tabulate();
check::same([type_of(table), table.rows, table.columns], ["Table", 26, 26]);
check::within(table.mean, -2.0, 1.0);
check::within(table.sigma, 1.0, 3.0);
let aligned = align();
check::same([type_of(aligned), aligned.gaps, aligned.alignment], ["Aligned", 0, align]);
check::near(aligned.sigma, table.sigma);
check::within(aligned.score, 20.0, 100.0);
check::near(align(seq1, seq2).score, aligned.score);
let shuffled = random(50);
check::same([type_of(shuffled), shuffled.scores.len, shuffled.delta_sigma], ["Shuffled", 50, ()]);
check::near(shuffled.score, aligned.score);
check::near(shuffled.z, (shuffled.score - shuffled.mean) / shuffled.sd);
check::near(shuffled.variance, shuffled.sd * shuffled.sd);
check::within(shuffled.p_value, 0.0, 0.5);
gpen = 2;
for figure in [shuffled.skewness, shuffled.kurtosis, shuffled.lambda, shuffled.mu, random(50).delta_sigma] {
    check::within(figure, -100.0, 100.0);
}
gpen = 10;
check::same(random().scores.len, 10);
check::that(similarity(seq1[0], seq1) > similarity(sequence("w", "WWWWCCCC"), seq1));
let merged = merge();
check::same([type_of(merged), type_of(merged.gaps), merged.alignment], ["Merged", "i64", align]);
check::within(merged.score, 1.0, 26.0);
check::same(align.confidence.len, align.width);
check::within(align.confidence[0], 0.0, 1.0);
let three = merge(align, sequences("test3.seq")).alignment;
check::same([three.len, align.len], [3, 2]);
seq1 = alignment([seq1, seq2, sequences("test3.seq")]);
check::that(!seq1.is_aligned && align_all(seq1).is_aligned);
check::each(align_all(), "name", ["test1", "test2", "test3"]);
let before = align.sp_score;
let optimized = optimize();
check::same([type_of(optimized), optimized.alignment], ["Optimized", align]);
check::near(optimized.previous, before);
check::near(optimized.score, align.sp_score);
weight();
weight("align");
weight("align", 2, 3.0);
check::same(align[1].weight, 3.0);
check::within(consensus().len, 20, align.width);
check::same(consensus(1.5), seq2[0]);
split();
check::same([seq1[0].name, seq2.len], ["test1", 2]);
split(2);
check::same(seq1[0].name, "test2");
set("seq2", "align");
check::same(get("seq2"), align);

// Printing and writing.
write();
write(align);
write("bare.seq");
check::same(sequences("bare.seq"), align);
check::same(write("align", "named.fa").files, ["named.fa"]);
for format in ["sequoia", "fasta", "a2m", "pir", "stockholm", "clustal", "msf", "phylip"] {
    write(align, "format.txt", format);
    check::each(sequences("format.txt"), "name", ["test1", "test2", "test3"]);
}
for extension in ["fasta", "faa", "afa"] {
    write(align, `rows.${extension}`);
    check::same(read_text(`rows.${extension}`), read_text("named.fa"));
}
show(align);
show("align", "shown.txt");
print(align, "printed.txt");
print_id();
print_id(align);
print_id(align, "identity.txt");
report("page.html");
report(align, "figure.svg");
report(align, "figure.txt", "svg");
for file in ["shown.txt", "printed.txt", "page.html", "figure.svg", "figure.txt"] {
    check::holds(read_text(file), "test3");
}
check::holds(read_text("identity.txt"), "100");
print_matrix();
print_matrix("matrix.txt");
read("matrix", "matrix.txt");
check::same(matrix.score("W", "W"), 11.0);

// The standard library.
check::same(with_vars(#{ gpen: 2, matrix: "pam250" }, || [gpen, matrix.score("W", "W")]), [2.0, 17.0]);
check::same(scan("gpen", [2, 5], || gpen), [2.0, 5.0]);
check::same(scan("runlength", [2, 5], |value| value + runlength), [4, 10]);
check::same([gpen, runlength, matrix.score("W", "W")], [10.0, 4, 11.0]);
before = align.sp_score;
check::that(anneal(5, 0, 3).sp_score >= before);
check::same(add_sequences("test1.seq").len, 4);
let width = align.width;
check::same(add_sequences([sequence("more", "MKTSIRYALLWWWWWWAAALTAATPALADITV")], #{ keep_width: true }).width, width);
check::same(align.len, 5);
print("checked");

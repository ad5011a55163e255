import "check" as check;

for extension in ["seq", "fa", "a2m", "pir", "sto", "aln", "msf", "phy", "seq.gz", "fa.gz"] {
    let rows = sequences(`written/rows.${extension}`);
    check::each(rows, "name", ["one", "two", "three"]);
    check::each(rows, "text", ["MKT-SIRYallAAALUOBZJX", "MKTASI--allAAGLTAATPA", "M-TASIRYallAA-LTAATP-"]);
    if extension !in ["aln", "msf", "phy"] {
        check::each(rows, "title", ["one the first row", `two 50% "odd" row`, "three"]);
    }
    if extension.starts_with("seq") {
        check::each(rows, "first", [16, -3, 1]);
        check::each(rows, "weight", [2.5, 1.0, 0.25]);
    }
}
for extension in ["seq", "fa", "pir"] {
    check::each(sequences(`written/unaligned.${extension}`), "text", ["MKTSI", "MQFKHFKL"]);
}
let long = "";
for block in 0..14 {
    long += "MKTSIRYALW";
}
for extension in ["seq", "fa", "a2m", "pir", "sto", "aln", "msf", "phy"] {
    let rows = sequences(`written/wide.${extension}`);
    check::each(rows, "name", ["a_name_of_over_ten_letters", "b"]);
    check::each(rows, "text", [`${long}-`, `-${long}`]);
}
check::each(sequences("written/like_dna.seq"), "text", ["GATTACAGATTACAGATTACAGATTACA"]);

for extension in ["pdb", "cif"] {
    let crystal = structure(`written/crystal.${extension}`);
    check::same(crystal.sequence, "RSMVSEVC");
    check::same(crystal.chains, ["A", "B"]);
    check::each(crystal.residues, "number", [-1, 0, 1, 2, 3, 3, 4, 5]);
    check::each(crystal.residues, "insertion", ["", "", "", "", "", "A", "", ""]);
    check::each(crystal.residues, "name", ["ARG", "SER", "MSE", "VAL", "XYZ", "GLU", "VAL", "CYS"]);

    let chain = structure(`written/chain.${extension}`);
    check::same(chain.sequence, "TRAF");
    check::each(chain.residues, "number", [9998, 9999, 10000, 10001]);
    check::same(structure(`written/chain.${extension}`, "A").sequence, "RSMVSEVC");
    check::same(structure(`written/parts.${extension}`).sequence, "SMEVCTRAF");

    let pair = structure(`written/pair.${extension}`);
    check::each(pair.alignment, "title", [`1ard 50% "odd" finger's title that needs two notes é`, "1paa"]);
    check::each(pair.alignment, "text", ["rsfVCEVCTRAFARQEHLKRHYRShtnek", "---ACGLCNRAFTRRDLLIRHAQKihsgn"]);
    check::each(pair.alignment, "first", [102, -7]);
    check::each(pair.alignment, "weight", [2.5, 1.0]);
    check::same(pair[1].residues[0].number, 133);

    let three = structure(`written/three.${extension}.gz`);
    check::each(three.alignment, "name", ["1ard", "1paa", "1znf"]);
    check::each(three.alignment, "text", [
        "rsFVCEVCTRAFARQEHLKRHYR-SHTnek-",
        "kaYACGLCNRAFTRRDLLIRHAQkIHSgn-l",
        "--YKCGLCERSFVEKSALSRHQR-VHKn---",
    ]);
    check::same(sequences(`written/three.${extension}.gz`).len, 3);
    check::same(structure(`written/three.${extension}.gz`, "model=3").residues.len, 25);
}

read("matrix", "written/small.mat");
check::same([matrix.score("A", "C"), matrix.score("W", "W"), matrix.score("W", "A")], [-1.5, 11.25, -3.0]);
read("matrix", "pam250");
let built_in = matrix;
read("matrix", "written/pam250.mat.gz");
for a in "ACDEFGHIKLMNPQRSTVWY" {
    for b in "ACDEFGHIKLMNPQRSTVWY" {
        check::same(matrix.score(`${a}`, `${b}`), built_in.score(`${a}`, `${b}`));
    }
}

let table = read_tsv("written/table.tsv");
check::each(table, "name", ["a b", "=1+1", "1e10x"]);
check::each(table, "count", [3, -12, 0]);
check::each(table, "z", [-4.5, 1e-12, 2.0]);
check::each(table, "kept", [true, false, true]);
check::each(table, "remark", ["tab\there", `say "é"`, ""]);
check::each(read_tsv("written/one_column.tsv.gz"), "name", ["a,b", "c;d"]);
let pairs = read_tsv("written/pairs.tsv");
check::each(pairs, "second", ["fingers/1paa.pdb", "fingers/1znf.pdb", "fingers/1znf.pdb"]);
check::each(pairs, "aligned", [29, 25, 25]);
check::near(pairs[0].tm1, 0.6885);
check::same(read_text("written/text.txt.gz"), "first é\nsecond\n");
print("checked");

// How release 0.1.0 made the files in ../written. Never run it there again.
let rows = sequences("rows.seq");
for extension in ["seq", "fa", "a2m", "pir", "sto", "aln", "msf", "phy", "seq.gz", "fa.gz"] {
    write(rows, `written/rows.${extension}`);
}
let unaligned = alignment([sequence("short", "MKTSI"), sequence("long", "MQFKHFKL")]);
for extension in ["seq", "fa", "pir"] {
    write(unaligned, `written/unaligned.${extension}`);
}
let long = "";
for block in 0..14 {
    long += "MKTSIRYALW";
}
let wide = alignment([sequence("a_name_of_over_ten_letters", `${long}-`), sequence("b", `-${long}`)]);
for extension in ["seq", "fa", "a2m", "pir", "sto", "aln", "msf", "phy"] {
    write(wide, `written/wide.${extension}`);
}
write(sequence("peptide", "GATTACAGATTACAGATTACAGATTACA"), "written/like_dna.seq");

let many = overlay_all(glob("fingers/*.pdb"));
for extension in ["pdb", "cif"] {
    write(structure("crystal.pdb"), `written/crystal.${extension}`);
    write(structure("crystal.pdb", "B"), `written/chain.${extension}`);
    write(structure("crystal.pdb", "A:0-1,A:3A-5,B"), `written/parts.${extension}`);
    write(many.overlay, `written/three.${extension}.gz`);
}

read("struct1", "fingers/1ard.pdb");
read("struct2", "fingers/1paa.pdb", "133-158");
align();
write(overlay().overlay, "pair.pdb");
// A member's weight and first number can only come from a file.
let text = read_text("pair.pdb");
text.replace("TITLE    1ard", `TITLE    1ard%2050%25%20%22odd%22%20finger%27s%20title%20that%20needs%20two%20notes%20%C3%A9
REMARK 999 SEQUOIA   1 WEIGHT   2.5
REMARK 999 SEQUOIA   2 FIRST    -7`);
write_text("pair.pdb", text);
for extension in ["pdb", "cif"] {
    write(structure("pair.pdb"), `written/pair.${extension}`);
}

read("matrix", "small.mat");
print_matrix("written/small.mat");
read("matrix", "pam250");
write(matrix, "written/pam250.mat.gz");

let table = [
    #{ name: "a b", count: 3, z: -4.5, kept: true, remark: "tab\there" },
    #{ name: "=1+1", count: -12, z: 1e-12, kept: false, remark: `say "é"` },
    #{ name: "1e10x", count: 0, z: 2.0, kept: true },
];
write_tsv("written/table.tsv", table, ["name", "count", "z", "kept", "remark"]);
write_tsv("written/one_column.tsv.gz", [#{ name: "a,b" }, #{ name: "c;d" }]);
write_tsv("written/pairs.tsv", all_vs_all(glob("fingers/*.pdb")), pair_columns());
write_text("written/text.txt.gz", "first é\nsecond\n");

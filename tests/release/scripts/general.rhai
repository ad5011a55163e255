import "check" as check;

check::same(ARGS, ["one", "--two"]);
check::that(is_file(`${SCRIPT_DIR}/check.rhai`) && is_folder("fingers"));
check::that(!is_file("fingers") && !is_folder("test1.seq"));
check::same(glob("test?.seq"), ["test1.seq", "test2.seq", "test3.seq"]);
check::same(glob("fingers", "*.pdb").len, 3);
check::same(file_stem("models/1abc.cif.gz"), "1abc");
write_text("notes.txt", "one\n");
append_text("notes.txt", "two\n");
check::same(read_text("notes.txt"), "one\ntwo\n");
write_tsv("table.tsv", [#{ z: 4.5, name: "a" }]);
check::same(read_text("table.tsv"), "name\tz\na\t4.5\n");
write_tsv("table.tsv", [[4.5, "a"]], ["z", "name"]);
check::same(read_tsv("table.tsv"), [#{ z: 4.5, name: "a" }]);
check::same(tsv_line(["a", 0.75, 3]), "a\t0.75\t3");
check::same([fixed(3.14159, 2), fixed(3, 1, 5), fixed("2.5", 2)], ["3.14", "  3.0", "2.50"]);
check::same(to_json([1, "a", #{ b: () }]), `[1,"a",{"b":null}]`);
check::same(to_map(sequence("a", "MK")).text, "MK");
check::same([sqrt(16), floor(2), ln(1)], [4.0, 2.0, 0.0]);

// Rhai's own functions, whose names later releases give more forms.
let word = " ab ";
word.trim();
word.replace("a", "xy");
word.pad(5, '.');
check::same(word, "xyb..");
let numbers = [3, 1, 2];
numbers.sort(|a, b| b - a);
check::same([numbers, min(1, 2), max(1.5, 2.5), "a,b".split(",")], [[3, 2, 1], 1, 2.5, ["a", "b"]]);
check::same(#{}.absent ?? 1, 1);

// A script's own names win.
fn sum(items) { "mine" }
fn options(a, b) { "mine" }
fn trace() { "mine" }
let search = 1;
let status = 2;
check::same([sum([1]), options(1, 2), trace(), search + status], ["mine", "mine", "mine", 3]);

let caught;
try {
    read("seq1", "absent.seq");
} catch (error) {
    caught = error;
}
check::same([type_of(caught), type_of(caught.hint)], ["Error", "string"]);
check::holds(caught.message, "absent.seq");
check::that("absent.seq" in caught);

command("set dcutoff 8");
check::same(dcutoff, 8.0);
write_text("inner.inp", "set gpen ${ARGS.len}\n");
run("inner.inp");
check::same(gpen, 2.0);
run("inner.inp", ["a"]);
check::same(gpen, 1.0);
check::same(system("exit 3"), 3);
help();
help("converge");
help("overlay", "auto");
note("a note");
warn("a warning");
print("checked");
quit();
throw "QUIT did not end the script";

// Many structures at once.

/// `overlay_all(paths: Array) -> MultipleFit`
///
/// Superposes and aligns many structures into OVERLAY and ALIGN, in the order given, with the
/// common core in upper case. The array holds file names, or structures where a selection is needed.
///
///     print(overlay_all(glob("zinc_fingers/*.pdb")));
///     write(overlay, "fingers.pdb");
fn overlay_all(paths) {
    let many = overlay_many(paths);
    overlay = many.overlay;
    align = many.alignment;
    many
}

/// `all_vs_all(paths: Array, options?: Map) -> Array`
/// `all_vs_all(paths: Array, options: Map, f: Fn)`
/// `all_vs_all(paths: Array, shard: String, f: Fn)`
///
/// Runs OVERLAY AUTO on every pair, on all cores, reading each file once. A file that cannot be
/// read is reported and skipped. Each pair gives a map of the fields that `pair_columns` lists.
/// The option `mode`, one of `overlay_modes()`, runs another OVERLAY command, and `shard`, such as
/// "3/16", does that part of the pairs. A function is called with each map in order, and they are
/// not kept.
///
///     let table = all_vs_all(glob("zinc_fingers/*.pdb"));
///     write_tsv("pairs.tsv", table, pair_columns());
///     print(all_vs_all(["trypsin.pdb", "elastase.pdb"], #{ mode: "flexible" })[0].tm_score);
fn all_vs_all(paths, options, f) {
    if type_of(paths) != "array" {
        fail(`all_vs_all needs an array of files, not ${type_of(paths)}`, "structure_files([folder]) lists a folder");
    }
    let given = if type_of(options) == "map" { options } else { #{ shard: options } };
    let all = with_defaults(given, #{ mode: "auto", shard: "1/1" }, "all_vs_all");
    overlay_pairs(paths, |first, second, fit| f.call(pair_row(first, second, fit)), all);
}

fn all_vs_all(paths, options) {
    let rows = [];
    all_vs_all(paths, options, |row| rows.push(row));
    rows
}

fn all_vs_all(paths) {
    all_vs_all(paths, #{})
}

/// `one_vs_all(query: String, paths: Array, options?: Map) -> Array`
/// `one_vs_all(query: String, paths: Array, options: Map, f: Fn)`
/// `one_vs_all(query: String, paths: Array, shard: String, f: Fn)`
///
/// The same as `all_vs_all`, for one query against each of the others.
///
///     for row in one_vs_all("trypsin.pdb", glob("*.pdb")) {
///         print(`${row.second}: ${fixed(row.tm1, 3)}`);
///     }
fn one_vs_all(query, paths, options, f) {
    if type_of(paths) != "array" {
        fail(`one_vs_all needs an array of files, not ${type_of(paths)}`, "structure_files([folder]) lists a folder");
    }
    let given = if type_of(options) == "map" { options } else { #{ shard: options } };
    let all = with_defaults(given, #{ mode: "auto", shard: "1/1" }, "one_vs_all");
    let take = |first, second, fit| f.call(pair_row(first, second, fit));
    overlay_pairs([query] + paths, take, all + #{ first_only: true });
}

fn one_vs_all(query, paths, options) {
    let rows = [];
    one_vs_all(query, paths, options, |row| rows.push(row));
    rows
}

fn one_vs_all(query, paths) {
    one_vs_all(query, paths, #{})
}

/// `pair_columns() -> Array`
///
/// The fields of a row of `all_vs_all`, in the order of a table: `first` and `second` name the
/// files, and the others are those of `Fit`.
///
///     print(tsv_line(pair_columns()));
fn pair_columns() {
    [
        "first", "second", "length1", "length2", "tm1", "tm2", "tm_score", "lddt",
        "aligned", "rmsd_all", "equivalences", "rmsd", "identity", "is_chance",
    ]
}

/// `pair_row(first: String, second: String, fit: Fit) -> Map`
///
/// A fit of two named structures as a row of `all_vs_all`.
///
///     let fit = auto_overlay(structure("trypsin.pdb"), structure("elastase.pdb"));
///     print(pair_row("trypsin", "elastase", fit).tm1);
fn pair_row(first, second, fit) {
    #{
        first: first, second: second, length1: fit.length1, length2: fit.length2,
        tm1: fit.tm1, tm2: fit.tm2, tm_score: fit.tm_score, lddt: fit.lddt,
        aligned: fit.aligned, rmsd_all: fit.rmsd_all, equivalences: fit.equivalences,
        rmsd: fit.rmsd, identity: fit.identity, is_chance: fit.is_chance,
    }
}

/// `structure_files(words: Array, options?: Map) -> Array`
///
/// Turns a script's arguments into file names: a folder stands for the files in it, `@list` for
/// the names in that file, one to a line, and any other word for itself. With `only: ["Structure"]`,
/// or "Alignment" too, a folder's other files are skipped with a warning, if it has any such.
///
///     print(structure_files(["zinc_fingers", "trypsin.pdb"]));
fn structure_files(words, options) {
    let only = with_defaults(options, #{ only: [] }, "structure_files").only;
    let paths = [];
    for word in words {
        if word.starts_with("@") {
            for line in read_text(word.sub_string(1)).split("\n") {
                line.trim();
                if line != "" {
                    paths.push(line);
                }
            }
        } else if is_folder(word) {
            let files = glob(word, "*").filter(|path| is_file(path));
            if only.is_empty() {
                paths += files;
                continue;
            }
            let wanted = [];
            let others = [];
            for path in files {
                // Only a file whose name does not tell is read here as well.
                let format = format_of(path);
                let kind = if format in ["pdb", "mmcif", "bcif", "gro"] { "Structure" } else { "Alignment" };
                if format == () {
                    try { kind = type_of(read_file(path)); } catch { kind = (); }
                }
                if kind in only { wanted.push(path); } else { others.push(path); }
            }
            if !wanted.is_empty() && !others.is_empty() {
                let named = others[0];
                for path in others.extract(1, 4) { named += `, ${path}`; }
                if others.len > 5 { named += ` and ${others.len - 5} more`; }
                warn(`skipped what is no structure${if "Alignment" in only { " or sequence" }} file: ${named}`);
            }
            paths += if wanted.is_empty() { files } else { wanted };
        } else {
            paths.push(word);
        }
    }
    paths
}

fn structure_files(words) {
    structure_files(words, #{})
}

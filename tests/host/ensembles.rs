//! Ensembles, the columns of a family, trees and pictures.

use crate::made_up::{Trace, pdb};
use crate::support::*;

const FAMILY: &str = r#"let a = alignment([sequence("x/26-29", "WK-DA"), sequence("y", "WR-D-"),
    sequence("z", "W-GEA"), sequence("w", "W--DA")]);
"#;

const PAIRS: &str = r#"let rows = [["a", "b", 0.2], ["a", "<c>", 0.9], ["b", "<c>", 0.4]]
    .map(|r| #{ first: r[0], second: r[1], tm_score: r[2], rmsd: r[2] });
"#;

#[test]
fn shifted_copies_have_a_known_rmsf_and_medoid() {
    // The last residue of the three copies lies at 0, 6 and 3 Å along one line.
    let folder = Folder::new();
    let text = folder.read("trypsin.pdb");
    for (name, by) in [("a.pdb", 0.0), ("b.pdb", 6.0), ("c.pdb", 3.0)] {
        let moved = |line: &str| match line.get(22..26) {
            Some(" 245") if line.starts_with("ATOM") => shifted(line, by),
            _ => line.to_owned(),
        };
        folder.write(name, text.lines().map(moved).collect::<Vec<_>>().join("\n"));
    }
    let code = r#"let many = overlay_many(["a.pdb", "b.pdb", "c.pdb"]); let all = many.rmsf;
        print([many.medoid, fixed(all[0], 1), fixed(all[-1], 1), many.rmsf[-1] == all[-1]]);
        let pairs = many.pairs; let keys = pair_columns(); keys.sort();
        print([pairs.len, pairs[0].keys() == keys, many.pairs[2] == pairs[2], pairs[2].first, fixed(pairs[0].rmsd_all, 1)]);"#;
    assert_eq!(
        folder.eval(code).ok(),
        "[2, \"0.0\", \"2.4\", true]\n[3, true, true, \"b\", \"0.4\"]\n"
    );
}

#[test]
fn columns_have_an_occupancy_and_a_conservation() {
    assert_eq!(last_line(FAMILY, "print(a.occupancy);"), "[1.0, 0.5, 0.25, 1.0, 0.75]");
    assert_eq!(
        last_line(FAMILY, "print([0, 2, 3, 4].map(|i| a.conservation[i]));"),
        "[1.0, 0.0, 0.75, 0.5]"
    );
    let unaligned = Folder::new().eval(r#"sequences("proteases.fa").conservation"#);
    assert_holds(&unaligned.failed(), &["not aligned"]);
}

#[test]
fn equivalents_keep_their_numbers_through_trimming() {
    let shown = r#".map(|r| if r == () { "-" } else { `${r.letter}${r.number}` }).join(" "));"#;
    for call in [
        r#"a.equivalents("x/26-29", 29)"#,
        "a.equivalents(2, 4)",
        "a.trimmed(0.75).equivalents(0, 29)",
        "a.trimmed(0.75).columns(1..3).equivalents(0, 29)",
    ] {
        assert_eq!(last_line(FAMILY, &format!("print({call}{shown}")), "A29 - A4 A3", "{call}");
    }
    assert_eq!(last_line(FAMILY, "print(a.trimmed(0.75)[0].text);"), "WDA");
    assert_holds(
        &Folder::new().eval(&format!("{FAMILY}a.equivalents(0, 1)")).failed(),
        &["from 26 to 29"],
    );
}

#[test]
fn a_range_in_a_name_numbers_the_row_and_changes_no_file() {
    let folder = Folder::new();
    let code = r#"let a = sequences("in.fa"); write(a, "out.seq"); print(a[0].first);
        a[0].first = 1; write(a, "one.seq"); print(sequences("one.seq")[0].first);"#;
    assert_eq!(folder.write("in.fa", ">x/26-29\nWKDE\n").eval(code).ok(), "26\n1\n");
    assert_eq!(folder.read("out.seq"), ">x/26-29\nWKDE*\n");
}

#[test]
fn a_tree_follows_its_field_and_is_written_as_newick() {
    let folder = Folder::new();
    let code = r#"print(tree(rows).clusters(0.5)); print(tree(rows, "rmsd").clusters(0.5)); write(tree(rows), "t.nwk");"#;
    let out = folder.eval(&format!("{PAIRS}{code}")).ok();
    assert_eq!(out, "[[\"a\", \"<c>\"], [\"b\"]]\n[[\"a\", \"b\"], [\"<c>\"]]\n");
    assert_eq!(folder.read("t.nwk"), "((a:0.050000,<c>:0.050000):0.300000,b:0.350000);\n");
    assert_eq!(last_line(FAMILY, "print(tree(a).clusters(0)[0]);"), r#"["x/26-29", "w"]"#);
    assert_holds(
        &folder.eval(&format!("{PAIRS}rows.pop(); tree(rows);")).err,
        &["1 of the 3 pairs"],
    );
}

#[test]
fn a_heat_map_is_in_the_order_of_its_tree() {
    let folder = Folder::new();
    folder.eval(&format!(r#"{PAIRS}heatmap(rows, "tm_score", "h.html");"#)).ok();
    let page = folder.read("h.html");
    let places =
        [">a</text>", ">&lt;c&gt;</text>", ">b</text>"].map(|label| page.find(label).unwrap());
    assert!(places.is_sorted() && !page.contains("<c>"));
    assert_holds(&page, &["<!DOCTYPE html>", "b with a: 0.2", ">tm_score<"]);
}

#[test]
fn a_plot_labels_its_axes_and_breaks_its_line_at_a_missing_value() {
    let folder = Folder::new();
    let code = r#"let rows = (1..=5).map(|i| #{ step: i, up: i, down: if i != 3 { 6 - i } });
        plot(rows, "step", ["up", "down"], "p.svg"); plot(rows, "step", "up");"#;
    let out = folder.eval(code).ok();
    let lines: Vec<&str> = out.lines().collect();
    assert_eq!((lines[0], lines[1].len(), lines[17], lines[20].trim()), ("up", 69, "1 +*", "step"));
    let figure = folder.read("p.svg");
    assert_holds(&figure, &[">step<", ">up, down<"]);
    assert_eq!(figure.matches("stroke-width=\"1\"").count(), 3);
}

#[test]
fn what_cannot_be_drawn_says_why() {
    for (code, part) in [
        (r#"plot([], "x", "y")"#, "there are no rows"),
        (r#"plot(rows, "rmsd", "tm_scor")"#, "did you mean tm_score?"),
        (r#"plot(rows, "rmsd", "first")"#, "must be a number"),
        (r#"plot(rows, "rmsd", [])"#, "a field's name"),
        (r#"plot(rows, "rmsd", "rmsd", "p.png")"#, "use .svg"),
        (r#"heatmap([#{ x: 1 }], "x", "h.svg")"#, "each row names a pair"),
        (r#"write(tree(rows), "t.svg")"#, "heatmap"),
    ] {
        assert_holds(&Folder::new().eval(&format!("{PAIRS}{code}")).failed(), &[part]);
    }
}

const ENSEMBLE: &str = "sdf1/ensemble.pdb.gz:model=all";

fn overlay_json(folder: &Folder, arguments: &[&str]) -> (serde_json::Value, String) {
    let outcome = folder.run(&[&["overlay", "--json"], arguments].concat());
    let messages = outcome.err.clone();
    (serde_json::from_str(&outcome.ok()).unwrap(), messages)
}

#[test]
fn a_model_stays_in_register_with_its_ensemble() {
    let arguments = ["overlay", "sdf1/ensemble.pdb.gz:model=1", ENSEMBLE];
    assert_holds(
        &Folder::new().run(&arguments).ok(),
        &[
            "over 670 aligned pairs, between all members of the two\n",
            "Between the first member of each: 100.0% identical, LDDT 1.0000\nTM-score 1.0000",
        ],
    );
}

#[test]
fn one_ensemble_is_enough_to_overlay() {
    let (json, messages) = overlay_json(&Folder::new(), &[ENSEMBLE]);
    assert_eq!(messages, "");
    assert_eq!(json["inputs"], serde_json::json!(vec![ENSEMBLE; 10]));
    assert_ne!(json["transforms"][8], json["transforms"][9]);
}

#[test]
fn a_stranger_among_many_is_named() {
    let (folder, family) = (Folder::new(), ["trypsin.pdb", "elastase.pdb", "protease_sgt.pdb"]);
    assert_eq!(overlay_json(&folder, &family).1, "");
    let (_, messages) = overlay_json(&folder, &[&family[..], &["sdf1/model.pdb.gz"]].concat());
    assert_holds(&messages, &["may not belong to the family: 'model'\n"]);
}

#[test]
fn an_rmsd_over_no_pairs_is_none() {
    let folder = Folder::new();
    let apart = ["trypsin.pdb", "trypsin.pdb:16-100", "trypsin.pdb:130-245"];
    let (json, messages) = overlay_json(&folder, &apart);
    assert!(json["core"] == 0 && json["core_rmsd"].is_null(), "{json}");
    assert_holds(&messages, &["warning: no column is equivalent"]);
    let text = folder.run(&[&["overlay"], &apart[..]].concat()).ok();
    assert_holds(&text, &["3 structures with no common core\n"]);

    folder.write("walk.pdb", pdb(&[Trace::protein(1, 60)]));
    let (json, messages) = overlay_json(&folder, &["trypsin.pdb", "walk.pdb"]);
    assert!(json["equivalences"] == 0 && json["rmsd"].is_null(), "{json}");
    assert_holds(&messages, &["warning: no pair is equivalent"]);
}

#[test]
fn the_inputs_of_an_overlay_are_told_apart_and_not_replaced_in_silence() {
    let folder = Folder::new();
    folder
        .write("a/x.pdb", folder.read("trypsin.pdb"))
        .write("b/x.pdb", folder.read("elastase.pdb"));
    let (json, _) = overlay_json(&folder, &["a/x.pdb", "b/x.pdb:A"]);
    assert_eq!([&json["input1"], &json["input2"]], ["a/x.pdb", "b/x.pdb:A"]);
    let warns = |output: &str| {
        overlay_json(&folder, &["a/x.pdb:A", "elastase.pdb", "-o", output])
            .1
            .contains("held an input")
    };
    assert_eq!([warns("b/x.pdb"), warns("./a/x.pdb")], [false, true]);
}

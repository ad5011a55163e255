//! Each script under `scripts/`, with its defaults and with arguments. The tutorial has its own file.

use crate::support::{Folder, Outcome, assert_holds, project};

fn script(folder: &Folder, name: &str, arguments: &[&str]) -> Outcome {
    let path = project(&format!("scripts/{name}.rhai"));
    folder.run(&[&[path.to_str().unwrap()], arguments].concat())
}

fn number_after(text: &str, label: &str) -> f64 {
    text.rsplit_once(label).unwrap().1.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn converge_overlay() {
    let folder = Folder::new();
    let out = script(&folder, "converge_overlay", &[]).ok();
    assert!(number_after(&out, "TM-score") > 0.8 && number_after(&out, "RMSD") < 3.0, "{out}");
    script(&folder, "converge_overlay", &["trypsin.pdb", "elastase.pdb", "both.pdb"]).ok();
    assert_eq!(folder.read("both.pdb").matches("ENDMDL").count(), 2);
    assert_holds(&script(&folder, "converge_overlay", &["one.pdb"]).failed(), &["usage"]);
}

#[test]
fn anneal() {
    let folder = Folder::new();
    let out = script(&folder, "anneal", &[]).ok();
    assert!(number_after(&out, "before,") > number_after(&out, "Sum-of-pairs score"), "{out}");
    script(&folder, "anneal", &["proteases.fa", "out.fa", "2"]).ok();
    assert_eq!(folder.read("out.fa").matches('>').count(), 8);
}

#[test]
fn gpen_scan() {
    let folder = Folder::new();
    assert!(number_after(&script(&folder, "gpen_scan", &[]).ok(), "Best GPEN:") > 1.0);
    assert_holds(&script(&folder, "gpen_scan", &["test1.seq", "test2.seq", "50"]).ok(), &["test2"]);
}

#[test]
fn superpose_many() {
    let folder = Folder::new();
    assert_holds(
        &script(&folder, "superpose_many", &[]).ok(),
        &["6 structures with a common core"],
    );
    let out = script(
        &folder,
        "superpose_many",
        &["trypsin.pdb", "-o", "all", "elastase.pdb", "protease_sgt.pdb"],
    )
    .ok();
    assert!(
        number_after(&out, "common core of") > 100.0 && folder.path("all.html").exists(),
        "{out}"
    );
}

#[test]
fn all_vs_all_in_shards_equals_the_whole() {
    let folder = Folder::new();
    folder.write("zinc_fingers/notes.txt", "not a structure");
    let whole = script(&folder, "all_vs_all", &["zinc_fingers"]).ok();
    assert_eq!(whole.lines().count(), 1 + 15);
    let shard =
        |number| script(&folder, "all_vs_all", &[&format!("{number}/4"), "zinc_fingers"]).ok();
    let rows = |table: String| table.split_once('\n').unwrap().1.to_owned();
    assert_eq!((1..=4).map(shard).map(rows).collect::<String>(), rows(whole));
    assert_holds(&script(&folder, "all_vs_all", &["5/4"]).failed(), &["not a shard"]);
}

#[test]
fn one_vs_all() {
    let folder = Folder::new();
    assert_eq!(script(&folder, "one_vs_all", &[]).ok().lines().count(), 1 + 6);
    folder.write("list", "elastase.pdb\n\ntrypsin.pdb\n");
    assert_holds(
        &script(&folder, "one_vs_all", &["trypsin.pdb", "@list"]).ok(),
        &["trypsin.pdb\ttrypsin.pdb\t223\t223\t1.0000"],
    );
    assert_holds(
        &script(&folder, "one_vs_all", &["missing.pdb", "@list"]).failed(),
        &["missing.pdb"],
    );
}

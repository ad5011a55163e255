//! Each script under `scripts/`, with its defaults and with arguments. The tutorial has its own file.

use crate::made_up::{Trace, pdb};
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

#[test]
fn fit_confident() {
    let folder = Folder::new();
    let out = script(&folder, "fit_confident", &[]).ok();
    assert!(number_after(&out, "RMSD") < 1.0, "{out}");
    assert_holds(&out, &["\nA\t1\t", "\ndistance\n"]);
    assert!(!out.contains("\nA\t20\t"), "{out}");
    let same =
        ["sdf1/model.pdb.gz", "sdf1/ensemble.pdb.gz:model=5", "--plddt", "90", "-o", "p.svg"];
    assert_holds(&script(&folder, "fit_confident", &same).ok(), &["RMSD 0.000", "0 of 67 moved"]);
    assert_holds(&folder.read("p.svg"), &[">residue<", ">distance<"]);
}

#[test]
fn ligand_rmsd() {
    let folder = Folder::new();
    let out = script(&folder, "ligand_rmsd", &[]).ok();
    assert!((0.1..1.0).contains(&number_after(&out, "Ligand RMSD")), "{out}");
    let same = ["ldh/1i0z.pdb.gz", "ldh/1i0z.pdb.gz:A", "--ligand", "resn OXM"];
    assert_holds(&script(&folder, "ligand_rmsd", &same).ok(), &["Ligand RMSD 0.000"]);
    let none = script(&folder, "ligand_rmsd", &["trypsin.pdb", "elastase.pdb"]);
    assert_holds(&none.failed(), &["matches no atom"]);
}

#[test]
fn loop_rmsd() {
    let folder = Folder::new();
    assert!(number_after(&script(&folder, "loop_rmsd", &[]).ok(), "backbone RMSD") < 2.0);
    let two = ["sdf1/ensemble.pdb.gz:model=1", "sdf1/model.pdb.gz", "--residues", "1-8"];
    let out = script(&folder, "loop_rmsd", &two).ok();
    assert!(
        number_after(&out, "backbone RMSD") > 5.0 && out.contains("other 59 residues"),
        "{out}"
    );
    assert_eq!(script(&folder, "loop_rmsd", &two[..2]).status, 2);
}

#[test]
fn ensemble_rmsf() {
    let folder = Folder::new();
    let out = script(&folder, "ensemble_rmsf", &["sdf1/ensemble.pdb.gz", "-o", "out"]).ok();
    assert!(
        number_after(&out, "\nA\t1\t") > 10.0 && number_after(&out, "\nA\t40\t") < 0.5,
        "{out}"
    );
    assert_holds(&out, &["Medoid: ensemble_model", "of 10 models"]);
    assert!(
        folder.path("out.svg").exists() && folder.read("out.pdb").matches(" CA ").count() == 67
    );
}

#[test]
fn colour_by_conservation() {
    let folder = Folder::new();
    assert_holds(&script(&folder, "colour_by_conservation", &[]).ok(), &["H57", "D102", "S195"]);
    let code = r#"print(structure("conservation.pdb").atoms("resi 195 and name OG")[0].b);"#;
    assert_eq!(folder.eval(code).ok(), "100.0\n");
}

#[test]
fn cluster_folder() {
    let folder = Folder::new();
    let files = ["trypsin.pdb", "ldh", "elastase.pdb", "-o", "c"];
    let out = script(&folder, "cluster_folder", &files).ok();
    assert_eq!(out, "trypsin.pdb\telastase.pdb\nldh/1i0z.pdb.gz\tldh/1i10.pdb.gz\n");
    assert!(
        folder.read("c.nwk").starts_with("((trypsin.pdb:") && folder.read("c.svg").contains("<svg")
    );
    assert_eq!(folder.read("c.tsv").lines().count(), 1 + 6);
}

#[test]
fn scripts_warn_of_unrelated_inputs_and_not_of_chains_left_out() {
    let folder = Folder::new();
    let colour = |file| script(&folder, "colour_by_conservation", &[file, "proteases.fa"]).err;
    assert_holds(&colour("ldh/1i0z.pdb.gz:A"), &["may not belong to that family"]);
    assert!(!colour("protease_sgt.pdb").contains("warning"));
    folder.write("dimer.pdb", pdb(&[Trace::protein(1, 40), Trace::protein(1, 40)]));
    let chains = ["dimer.pdb:A", "dimer.pdb:B", "--residues", "10-20"];
    let outcome = script(&folder, "loop_rmsd", &chains);
    assert!(outcome.status == 0 && !outcome.err.contains("no partner"), "{outcome:?}");
}

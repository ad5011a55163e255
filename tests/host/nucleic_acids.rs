//! RNA and DNA in the commands.

use crate::made_up::{Trace, any_motion, pdb, random};
use crate::support::{Folder, assert_holds};

/// `one.pdb` is an RNA; `two.pdb` is it moved and without its ends; `dna.pdb` is a short DNA.
fn folder() -> Folder {
    let one = Trace::rna(1, 70);
    let mut two = one.moved(&any_motion(&mut random(2), 30.0));
    two.residues = two.residues[5..65].to_vec();
    let folder = Folder::new();
    folder.write("one.pdb", pdb(&[one])).write("two.pdb", pdb(&[two]));
    folder.write("dna.pdb", pdb(&[Trace::dna(3, 12)]));
    folder
}

const READ: &str = "read struct1 one.pdb\nread struct2 two.pdb\n";

#[test]
fn every_structure_command_takes_rna() {
    let folder = folder();
    for command in [
        "superpose()",
        "superpose(struct1, struct2)",
        "overlay()",
        "auto_overlay()",
        "overlay_complex()",
        "overlay_flexible()",
        "overlay_permuted()",
        "{ superpose(); salign(); equivalence() }",
    ] {
        let code =
            format!("{READ}let found = {command};\nprint([found.aligned, found.tm2 > 0.999]);");
        assert_holds(&folder.eval(&code).ok(), &["[60, true]"]);
    }
    let many = r#"print(overlay_all(["one.pdb", "two.pdb", "one.pdb"]).core);"#;
    assert_holds(&folder.eval(many).ok(), &["60"]);
}

#[test]
fn two_values_that_differ_are_paired_by_the_matrix_for_nucleotides() {
    let (one, folder) = (Trace::rna(5, 80), Folder::new());
    let mut two = one.clone();
    two.residues.iter_mut().step_by(5).for_each(|residue| residue.0 = "A");
    two.residues.drain(40..46);
    folder.write("one.pdb", pdb(&[one])).write("two.pdb", pdb(&[two]));
    let code = format!("{READ}let found = superpose(struct1, struct2);\nprint(found.tm2 > 0.95);");
    assert_holds(&folder.eval(&code).ok(), &["true"]);
}

#[test]
fn the_tm_score_has_the_d0_of_nucleic_acids() {
    // One pair of 40 lies d0 apart, and the other 39 hold the superposition nearly still.
    let (one, d0) = (Trace::rna(4, 40), 0.6 * 39.5_f64.sqrt() - 2.5);
    let mut two = one.clone();
    two.residues[20].1[0] += d0;
    let folder = Folder::new();
    folder.write("one.pdb", pdb(&[one])).write("two.pdb", pdb(&[two]));
    let printed = folder.eval(&format!("{READ}print(superpose().tm_score * 40);")).ok();
    let sum: f64 = printed.lines().last().unwrap().parse().unwrap();
    assert!((sum - 39.5).abs() < 0.02, "{sum}");
}

#[test]
fn rows_come_back_as_nucleotides_and_align_by_their_own_matrix() {
    let folder = folder();
    for (file, other) in [("one.pdb", "two.pdb"), ("dna.pdb", "dna.pdb")] {
        // Twelve letters of DNA could be a peptide, unless the format can say otherwise.
        let formats = ["seq", "pir", "msf", "nex", "fa", "aln", "sto"];
        for format in &formats[..if file == "dna.pdb" { 4 } else { 7 }] {
            let run = folder.eval(&format!(
                "write(structure(\"{file}\").alignment, \"a.{format}\");\n\
                 write(structure(\"{other}\").alignment, \"b.{format}\");\n\
                 read seq1 a.{format}\nread seq2 b.{format}\nlet found = align();\n\
                 print([seq1[0].text == structure(\"{file}\").alignment[0].text, seq1[0].name]);\n\
                 print(found.alignment.identity(0, 1) == 1.0);"
            ));
            assert!(!run.err.contains("warning"), "{format}: {}", run.err);
            assert_holds(&run.err, &["matrix `nucleotide` is used"]);
            assert_holds(&run.ok(), &[&format!("[true, \"{}\"]\ntrue", &file[..3])]);
        }
    }
}

#[test]
fn uracil_scores_as_thymine() {
    let matrix = sequoia::Matrix::builtin("rna").unwrap();
    let scores = [('U', 'T'), ('U', 'C'), ('R', 'A'), ('N', 'G')].map(|(a, b)| matrix.score(a, b));
    assert_eq!(scores, [5.0, -4.0, 0.5, -1.75]);
}

#[test]
fn commands_for_proteins_say_so() {
    let folder = folder();
    for command in ["merge", "seq1 = alignment([seq1, seq2]);\nalign all", "align\nconsensus"] {
        assert_holds(&folder.eval(&format!("{READ}{command}")).failed(), &["is for proteins"]);
    }
}

#[test]
fn protein_is_not_compared_with_nucleic_acid() {
    let folder = folder();
    let many = r#"overlay_all(["one.pdb", "trypsin.pdb", "two.pdb"]);"#;
    for command in
        ["overlay auto", "superpose", "overlay flexible", "overlay complex", "align", many]
    {
        let code = format!("read struct1 one.pdb\nread struct2 trypsin.pdb\n{command}");
        assert_holds(&folder.eval(&code).failed(), &["'trypsin' is protein", "'one' is nucleic"]);
    }
}

//! What each command does to the registers.

use crate::support::{Folder, SEQUENCES, STRUCTURES, assert_holds, last_line};

#[test]
fn every_synonym_works() {
    let folder = Folder::new();
    for word in ["QUIT", "bye", "End", "exit", "halt", "kill", "q", "stop"] {
        assert!(!folder.eval(&format!("{word}\nprint(\"later\");")).ok().contains("later"));
    }
    for word in ["help", "?", "MAN"] {
        assert_holds(
            &folder.eval(&format!("{word} overlay auto")).ok(),
            &["OVERLAY AUTO", "Example:"],
        );
    }
    assert_eq!(
        folder
            .eval("comment a\nREM b\n# c\n[ d\n{ e\n/ f\nLET GPEN 2\nSYSTEM echo a\n!echo b")
            .ok()
            .replace('\r', ""),
        "GPEN = 2\na\nb\n"
    );
}

#[test]
fn set_lists_the_defaults() {
    assert_eq!(
        Folder::new().eval("set").ok(),
        "GPEN = 10\nEPEN = 0.01\nSUBOPTIMAL = 0.1\nRANDOM_SEED = 1\nPRETTY_LENGTH = 50\nDCUTOFF = 4.5\n\
         ACUTOFF = 45\nRUNLENGTH = 4\nUSEANGLE = true\nECHO = false\nMATRIX = blosum62\n"
    );
}

#[test]
fn print_numbers_residues_from_the_first() {
    let folder = Folder::new();
    folder.write("a.seq", ">a\n#17 MKTAY-IAKQRQ*\n>b\n#-3 MKSAYWIAK---*\n");
    assert_eq!(
        folder.eval("read(\"seq1\", \"a.seq\");\npretty_length = 10;\nweight(\"seq1\", 2, 2.5);\nprint seq1").ok(),
        "  1) (w=1) a\n  2) (w=2.5) b\n\n              .10\n  1) MKTAY-IAKQ 25\n  2) MKSAYWIAK- 5\n     ** ** ***\n\n              \
         .20\n  1) RQ 27\n  2) -- 5\n\n"
    );
}

#[test]
fn split_consensus_and_weight_fill_their_registers() {
    let setup = "align = alignment([sequence(\"a\", \"MKWC-\"), sequence(\"b\", \"MKWC-\"), sequence(\"c\", \"M-WHE\")]);\n";
    assert_eq!(
        last_line(setup, "split 3\nprint([seq1[0].text, seq2.len, seq2.width]);"),
        r#"["MWHE", 2, 4]"#
    );
    assert_eq!(last_line(setup, "consensus\nprint(seq2[0].text);"), "MKWC");
    // The sums of identities are 8/3, 8/3 and 7/3.
    assert_eq!(
        last_line(setup, "weight\nprint(align.rows.map(|row| fixed(row.weight, 4)));"),
        r#"["1.0000", "1.0000", "1.1429"]"#
    );
}

#[test]
fn random_reports_its_fit_and_the_change_since_the_last_run() {
    let out = Folder::new().eval(&format!("{SEQUENCES}random 50\nset gpen 2\nrandom 50")).ok();
    assert_holds(&out, &["50 shuffles", "skewness", "kurtosis", "lambda", "####"]);
    assert_eq!(out.matches("delta sigma").count(), 1);
}

#[test]
fn the_seed_restarts_the_stream_and_restore_does_not() {
    let code = "suboptimal = 30;\ngpen = 1;\nfn draw() { [align().score, align().score, align().score] }\n\
                random_seed = 5;\nlet saved = snapshot();\nlet first = draw();\nrestore(saved);\nlet second = draw();\n\
                random_seed = 5;\nprint([first == second, first == draw()]);";
    assert_eq!(last_line(SEQUENCES, code), "[false, true]");
}

#[test]
fn a_third_structure_joins_an_overlay_and_reads_back() {
    let code = "overlay auto\nset struct1 overlay\nread struct2 elastase.pdb\nset dcutoff 8\noverlay\nlet made = overlay;\n\
                let fit_is_good = fit().tm_score > 0.7;\n\
                write overlay all.pdb\nread struct1 all.pdb\n\
                print([made.len, align.len, fit_is_good, struct1.len, seq1.rows.map(|r| r.text) == align.rows.map(|r| r.text)]);";
    assert_eq!(last_line(STRUCTURES, code), "[3, 3, true, 3, true]");
}

#[test]
fn a_register_behaves_the_same_however_it_was_filled() {
    let code = "overlay auto\nlet best = overlay;\nlet rmsd = fit().rmsd;\nwrite overlay both.pdb\n\
                struct2 = struct2;\nlet unplaced = fit().rmsd;\noverlay = best;\nlet assigned = fit().rmsd;\n\
                struct2 = struct2;\nread overlay both.pdb\n\
                print([unplaced > rmsd, abs(assigned - rmsd) < 1e-6, abs(fit().rmsd - rmsd) < 1e-3]);";
    assert_eq!(last_line(STRUCTURES, code), "[true, true, true]");
}

#[test]
fn structures_placed_by_eye_are_aligned_where_they_lie() {
    let code = "struct2 = auto_overlay(struct1, struct2).overlay[1].transformed(transform([1, 0, 0], 2, [1, 1, 0]));\n\
                set dcutoff 10\nalign\nsalign\nequivalence\noverlay\nprint(fit().tm_score > 0.8);";
    assert_eq!(last_line(STRUCTURES, code), "true");
}

#[test]
fn the_value_forms_leave_the_registers_alone() {
    let code = "let before = snapshot();\nalign(seq1, seq2);\nmerge(seq1, seq2);\nalign_all([seq1, seq2]);\n\
                auto_overlay(struct1, struct2);\nprint(before == snapshot());";
    assert_eq!(last_line(STRUCTURES, code), "true");
}

#[test]
fn fits_label_their_figures() {
    let out =
        Folder::new().eval(&format!("{STRUCTURES}superpose\noverlay auto\nprint structstats")).ok();
    assert_holds(
        &out,
        &[
            "Rotation of",
            "pairs before the fit",
            "equivalent pairs",
            "by the first length (223)",
            "ILE A    16",
        ],
    );
    assert_eq!(
        last_line(STRUCTURES, "print(fixed(auto_overlay(struct1, struct1).tm_score, 6));"),
        "1.000000"
    );
}

#[test]
fn report_follows_what_was_aligned_last() {
    let folder = Folder::new();
    folder
        .eval(&format!("{STRUCTURES}overlay auto\nreport a.html\n{SEQUENCES}align\nreport b.html"))
        .ok();
    assert!(
        folder.read("a.html").contains("protease_sgt")
            && !folder.read("b.html").contains("protease_sgt")
    );
    assert_holds(&folder.read("b.html"), &["test2"]);
}

use crate::support::{Folder, SEQUENCES, STRUCTURES, assert_holds, last_line, project};

#[test]
fn converge_reaches_an_alignment_that_overlay_keeps() {
    let code = "dcutoff = 6;\nlet result = converge();\nlet slack = suboptimal;\nsuboptimal = 0;\n\
                print([result.alignment == align, overlay().alignment == result.alignment, slack]);";
    assert_eq!(last_line(STRUCTURES, code), "[true, true, 0.1]");
}

#[test]
fn converge_keeps_the_best_state_of_a_cycle() {
    // A script's own `overlay` takes the place of the command, and goes round three states.
    let code = r#"fn overlay() {
            runlength = runlength % 3 + 1;
            #{ alignment: runlength, tm_score: [0.5, 0.9, 0.7][runlength - 1], rmsd: 0, equivalences: 0, length1: 1, length2: 1 }
        }
        print([converge().tm_score, runlength]);"#;
    let run = Folder::new().rhai(code);
    assert_holds(&run.err, &["the last 3 alignments form a cycle"]);
    assert_eq!(run.ok(), "[0.9, 2]\n");
}

#[test]
fn step_dcutoff_keeps_the_last_fit_that_held() {
    let run = Folder::new().eval(&format!("{STRUCTURES}let last = step_dcutoff(8, 0.01, 4);\nprint([last.alignment == align, last.tm_score > 0.8, dcutoff]);"));
    assert_holds(&run.err, &["DCUTOFF  8.0", "DCUTOFF  4.0", "stopped before DCUTOFF 0.01"]);
    assert_eq!(run.ok(), "[true, true, 4.5]\n");
}

#[test]
fn anneal_never_makes_an_alignment_worse() {
    let code = "align = align_all(sequences(\"proteases.fa\"));\nanneal(1, 0, 4);\nlet before = align.sp_score;\n\
                anneal(500, 400, 2);\nprint([align.sp_score >= before, suboptimal]);";
    assert_eq!(last_line("", code), "[true, 0.1]");
}

#[test]
fn scan_and_with_vars_restore_even_after_an_error() {
    let code = r#"let seen = scan("gpen", 1..3, |value| [value, gpen]) + scan("EPEN", [5], || epen);
        try { with_vars(#{ gpen: 1, matrix: "pam250" }, || overlay()); } catch { seen.push("caught"); }
        try { with_vars(#{ acutoff: 1, gpen: -1 }, || 0); } catch { seen.push(acutoff); }
        print(seen + [gpen, matrix.name]);"#;
    assert_eq!(
        last_line(SEQUENCES, code),
        r#"[[1, 1.0], [2, 2.0], 5.0, "caught", 45.0, 10.0, "blosum62"]"#
    );
}

#[test]
fn add_sequences_keeps_the_alignment_intact() {
    let setup = "let all = sequences(\"proteases.fa\");\nlet base = align_all(all.rows(0..3));\nalign = base;\n";
    let code = "let twin = all[1];\ntwin.title = \"twin\";\nadd_sequences([all[6], twin]);\n\
                print([align.rows(0..3).without_empty_columns() == base, align[3].name, align[4].residues == all[6].residues]);";
    assert_eq!(last_line(setup, code), r#"[true, "twin", true]"#);
    let code = "add_sequences(all.rows(3..8), #{ keep_width: true });\nprint([align.len, align.rows(0..3) == base]);";
    assert_eq!(last_line(setup, code), "[8, true]");
}

#[test]
fn overlay_all_fills_overlay_and_align() {
    let code = "let many = overlay_all(glob(\"zinc_fingers/*.pdb\"));\n\
                print([overlay.len, align == overlay.alignment, many.core > 10, many.core_rmsd < 2.5]);";
    assert_eq!(last_line("", code), "[6, true, true, true]");
}

#[test]
fn all_vs_all_skips_a_bad_file_and_agrees_with_single_pairs() {
    let code = "let rows = all_vs_all([\"trypsin.pdb\", \"test1.seq\", \"elastase.pdb\", \"protease_sgt.pdb\"]);\n\
                print([rows.len, rows[1].second, rows[1].tm_score == auto_overlay().tm_score]);";
    let run = Folder::new().eval(&format!("{STRUCTURES}{code}"));
    assert_eq!(run.err.matches("skipped test1.seq").count(), 1, "{}", run.err);
    assert_eq!(run.ok(), "[3, \"protease_sgt.pdb\", true]\n");
}

#[test]
fn a_copy_of_any_function_works_by_itself() {
    let folder = Folder::new();
    for entry in project("stdlib").read_dir().unwrap().map(Result::unwrap) {
        let Ok(text) = std::fs::read_to_string(entry.path()) else { continue };
        assert!(!text.contains("__") && !text.contains("private fn"), "{:?}", entry.path());
        for piece in text.split("\n\n/// `").skip(1) {
            let name = piece.split('(').next().unwrap();
            let example: Vec<&str> =
                piece.lines().filter_map(|it| it.strip_prefix("///     ")).collect();
            let example = example.join("\n");
            let copy = format!("/// {piece}\n{example}").replace(&format!("{name}("), "my_copy(");
            assert_eq!(folder.rhai(&copy).ok(), folder.rhai(&example).ok(), "{name}");
        }
    }
}

#[test]
fn a_misspelt_option_is_refused() {
    let folder = Folder::new();
    let error = |code: &str| folder.rhai(code).failed();
    assert_holds(
        &error("add_sequences([], #{ keep_widht: true });"),
        &["did you mean keep_width?"],
    );
    assert_holds(
        &error("overlay_pairs([], || 1, #{ x: 1 });"),
        &["option 'x'", "shard, first_only"],
    );
    assert_holds(
        &error("overlay_pairs([], || 1, #{ first_only: 1 });"),
        &["first_only must be true or false"],
    );
}

#[test]
fn a_fit_that_kept_no_atoms_is_not_written_as_an_empty_file() {
    let folder = Folder::new();
    for action in [
        r#"write(fit.overlay, "both.pdb")"#,
        r#"report(fit, "both.pml")"#,
        r#"fit.overlay.select("model=2")"#,
    ] {
        let code =
            format!(r#"overlay_pairs(["trypsin.pdb", "elastase.pdb"], |a, b, fit| {action});"#);
        assert_holds(&folder.rhai(&code).failed(), &["only the C-alphas"]);
    }
    assert!(!folder.path("both.pdb").exists());
}

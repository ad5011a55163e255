//! The two spellings, and the names that they share.

use crate::support::{Folder, SEQUENCES, assert_holds, last_line};

#[test]
fn names_are_read_and_assigned_everywhere() {
    let folder = Folder::new();
    folder.write(
        "lib/outer.rhai",
        "import \"inner\" as inner;\nfn raise() { gpen += inner::step(); SCRIPT_DIR }",
    );
    folder.write("lib/inner.rhai", "epen = 1;\nfn step() { epen }");
    let out = folder.rhai(
        r#"import "lib/outer" as outer;
        fn halve() { dcutoff /= 2; }
        let later = || dcutoff;
        let assign = |value| runlength = value;
        dcutoff = 8;
        print(dcutoff / 3 > 2.6);
        halve();
        assign.call(6.0);
        useangle = 0;
        print(outer::raise());
        print([later.call(), runlength, useangle, gpen]);"#,
    );
    assert_eq!(out.ok(), "true\nlib\n[4.0, 6, false, 11.0]\n");
}

#[test]
fn a_parameter_hides_a_name_only_inside_its_function() {
    let code = "fn f(gpen) {\n gpen += 1;\n set epen ${gpen}\n}\nf(2);\nprint([[5].map(|gpen| gpen * 2), gpen, epen]);";
    assert_eq!(last_line("", code), "[[10], 10.0, 3.0]");
}

#[test]
fn assignment_copies() {
    let code = r#"let kept = seq1;
        fn spoil(rows) { rows[0].weight = 9; rows[0].weight }
        seq1[0].weight = 2;
        seq1[0].title.replace("test", "row ");
        kept[0].first = 17;
        print([spoil(seq1), seq1[0].weight, seq1[0].title, seq1[0].first, kept[0].weight]);"#;
    assert_eq!(last_line(SEQUENCES, code), r#"[9.0, 2.0, "row 1", 1, 1.0]"#);
}

#[test]
fn no_table_goes_stale() {
    let code = "tabulate\nseq2[0].weight = 2;\nlet doubled = align().sigma;\nseq2[0].weight = 1;\nprint(doubled / align().sigma);";
    assert!((last_line(SEQUENCES, code).parse::<f64>().unwrap() - 2.0).abs() < 1e-6);
}

#[test]
#[cfg(unix)]
fn an_expression_is_one_argument_and_never_shell_syntax() {
    let folder = Folder::new();
    let code = "let name = \"a b; $(touch pwned) \\\".fa\";\nread seq1 test1.seq\nwrite seq1 ${name}\nread seq2 ${name}\n\
                !echo x${name}x\nsystem([\"echo\", name]);\nprint(system(\"exit 3\"));";
    assert!(folder.eval(code).ok().ends_with("xx\na b; $(touch pwned) \".fa\n3\n"));
    assert!(folder.path("a b; $(touch pwned) \".fa").exists() && !folder.path("pwned").exists());
}

#[test]
fn errors_are_caught_in_both_spellings() {
    let code = r#"try {
            read seq1 missing.fa
        } catch (error) { print("missing.fa" in error.message); }
        try { dcutoff = -1; } catch (error) { print(error); }
        try { command("alig"); } catch (error) { print(error.hint); }
        try {
            overlay now
        }
        catch (error) { print(error.message); }"#;
    assert_eq!(
        Folder::new().eval(code).ok(),
        "true\nDCUTOFF must be a number from 0.001 to 1e9, not -1\ndid you mean ALIGN?\nOVERLAY does not take 'now'\n"
    );
}

#[test]
fn functions_imports_and_constants_last_from_line_to_line() {
    let folder = Folder::new();
    folder.write("m.rhai", "fn one() { 1 }").write("defs.inp", "print(two());\nfn two() { 2 }");
    let input = "import \"m\" as m;\nconst N = 4;\nfn f() { global::N }\n@defs.inp\nlet g = |x| x + m::one();\ng.call(two()) + f()\n";
    assert_eq!(folder.piped(&[], input).ok(), "2\n7\n");
}

#[test]
fn functions_print_nothing() {
    assert_eq!(
        Folder::new()
            .eval(&format!(
                "{SEQUENCES}align()\nrandom();\nwrite(align, \"a.fa\")\nprint(align, \"a.txt\");"
            ))
            .ok(),
        ""
    );
}

#[test]
fn echo_shows_each_command_as_typed() {
    let out = Folder::new().eval("set echo 1\nSet  Gpen\nprint(1);\nset echo off\nset gpen").ok();
    assert_eq!(
        out,
        "ECHO = true\nSEQUOIA> Set  Gpen\nGPEN = 10\nSEQUOIA> print(1);\n1\nSEQUOIA> set echo off\nECHO = false\nGPEN = 10\n"
    );
}

#[test]
fn a_tilde_is_the_home_folder() {
    assert_eq!(last_line("", "read seq1 ~/test3.seq\nprint(seq1[0].name);"), "test3");
}

#[test]
fn run_nests_to_a_depth_of_64() {
    let folder = Folder::new();
    folder
        .write("deep.inp", "runlength += 1;\nif runlength <= ARGS[0].parse_int() {\n @deep.inp\n}");
    assert_eq!(folder.eval("runlength = 1;\n@deep.inp 64\nprint(runlength);").ok(), "65\n");
    assert_holds(&folder.eval("runlength = 1;\n@deep.inp 65").failed(), &["more than 64 deep"]);
}

#[test]
fn an_error_shows_the_line_as_typed_and_its_callers() {
    let folder = Folder::new();
    folder.write("inner.inp", "fn f() {\n\n    gpen = 1; Overlay  # go\n}\nset gpen 2\nf();");
    assert_eq!(
        folder.write("outer.inp", "\n@inner.inp").run(&["outer.inp"]).failed(),
        "error: STRUCT1 is empty\n --> inner.inp:3:15\n3 |     gpen = 1; Overlay  # go\n  |               ^^^^^^^^^^^^^\n  \
         = called from inner.inp:6\n  = called from outer.inp:2\n  \
         = the changes to GPEN were undone\n  = hint: fill it with READ STRUCT1 FILE\n"
    );
    assert_holds(
        &folder.rhai("\n  converge();").failed(),
        &["STRUCT1 is empty", "script.rhai:2:3"],
    );
    assert_holds(
        &folder.rhai("scan(\"gpen\", [1], ||\n    align());").failed(),
        &["SEQ1 is empty", "script.rhai:2:5"],
    );
}

#[test]
fn rows_of_a_register_take_methods_and_changes() {
    let code = r#"align();
        align.rows[0].weight = 3;
        align.rows.push(align[1]);
        eval("gpen = eval(\"2\")");
        print([align[0].len(), align[0].title.split("e").len, align[0].weight, align.len, gpen]);"#;
    assert_eq!(last_line(SEQUENCES, code), "[26, 2, 3.0, 3, 2.0]");
}

#[test]
fn a_whole_number_serves_as_a_real_one() {
    let code = "let all = [sqrt(4)];\nfor d in range(5, 4, -0.5) { all.push(d); }\nprint(all);";
    assert_eq!(last_line("", code), "[2.0, 5.0, 4.5]");
}

//! `sequoia --check`.

use crate::support::{Folder, assert_holds, project};

#[test]
fn each_kind_of_mistake_is_found_on_its_line() {
    let folder = Folder::new();
    folder.write("tools.rhai", "fn twice(x) { 2 * x }\nprivate fn hidden() {}");
    for (code, cause) in [
        ("let x = ;", "error"),
        ("if false { auto_overly(); }", "did you mean auto_overlay?"),
        ("print(cutof);", "did you mean cutoff?"),
        ("fn f() { cutoff }", "a function cannot see variables outside it"),
        ("print([1].map(|x| x + y));", "no variable named 'y'"),
        ("loop { break nothing; }", "no variable named 'nothing'"),
        ("print(`${ { let a = 1; } } ${a}`);", "no variable named 'a'"),
        ("fixed(1.5);", "fixed takes 2 or 3 arguments, not 1"),
        ("\"a\".trim(1);", "trim takes 0 arguments, not 1"),
        ("step_dcutoff(10, 4);", "step_dcutoff takes 3 arguments"),
        ("fn f(a) {} f();", "f takes 1 argument, not 0"),
        ("import \"tools\" as t; t::twice();", "twice takes 1 argument"),
        ("import \"tools\" as t; t::hidden();", "no function named 'hidden'"),
        ("import \"absent\" as t;", "absent.rhai"),
        ("t::twice(1);", "no module is imported as 't'"),
        ("with_vars(#{ gpne: 1 }, || 1);", "did you mean GPEN?"),
        ("for pair in fit().pairs { pair.distanse }", "did you mean distance?"),
        ("let fit = overlay(); fit.tmscore", "did you mean tm_score?"),
    ] {
        for file in ["a.rhai", "a.inp"] {
            folder.write(file, format!("let cutoff = 4; write_text(\"ran\", \"\");\n{code}"));
            assert_holds(&folder.run(&["--check", file]).failed(), &[cause, &format!("{file}:2")]);
        }
    }
    assert!(!folder.path("ran").exists());
}

#[test]
fn all_the_mistakes_of_a_command_file_are_listed() {
    let folder = Folder::new();
    folder.write(
        "a.inp",
        "raed seq1 a.fa\nset gpne 5\nread sq1 a.fa\nalign now\nread seq1 ${file}\n@b.inp\n",
    );
    folder.write("b.inp", "\nsplit 1 2\n");
    let errors = folder.run(&["--check", "a.inp"]).failed();
    assert_holds(&errors, &["a.inp:1", "a.inp:2", "a.inp:3", "a.inp:4", "a.inp:5", "b.inp:2"]);
}

#[test]
fn what_works_passes() {
    let folder = Folder::new();
    folder
        .write("common.rhai", "fn common() {}")
        .write("m.rhai", "export const K = 1; fn f() { own() }");
    folder.write("a.inp", "run common.rhai\ncommon();").run(&["--check", "a.inp"]).ok();
    for code in [
        "import \"m\" as m; fn own() {} fn c() { global::C } const C = m::K; m::f(); c();",
        "let o = #{ step: |x| x }; o.stop = || 1; o.step(1); o.stop();",
        "fn double() { this *= 2 } let x = 1; x.double();",
        "fn inner() { x } let x = 1; inner!();",
        "eval(\"let x = 1\"); print(x);",
        "if is_def_var(\"x\") { x } if is_def_fn(\"g\", 0) { g() }",
        "fn f(x) { x } let g = f; g.call(1); call(g, 1); [1].map(f);",
        "try { throw 1; } catch (e) { e } for (x, i) in [1] { x + i } gpen += 1; 1 in [1];",
        "fn sum(a, b) { a } sum(1, 2); sum([1]); switch 1 { 1 => gpen, _ => ARGS }",
        "let s = structure(\"trypsin.pdb\"); s = #{ x: 1 }; s.x; let t = matrix; [#{}].map(|t| t.x);",
    ] {
        for file in ["a.rhai", "a.inp"] {
            assert_eq!(folder.write(file, code).run(&["--check", file]).ok(), "");
            folder.run(&[file]).ok();
        }
    }
}

#[test]
fn our_own_scripts_and_examples_pass() {
    let folder = Folder::new();
    let mut files: Vec<String> = Vec::new();
    for pattern in ["scripts/**/*.rhai", "scripts/**/*.inp", "stdlib/**/*.rhai"] {
        let found = glob::glob(&format!(
            "{}/{pattern}",
            glob::Pattern::escape(project("").to_str().unwrap())
        ));
        files.extend(found.unwrap().map(|path| path.unwrap().display().to_string()));
    }
    let pages = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for text in
        pages.chain([project("README.md")]).filter_map(|page| std::fs::read_to_string(page).ok())
    {
        for block in text.split("```").skip(1).step_by(2) {
            if let Some((language @ ("rhai" | "sequoia"), code)) = block.split_once('\n') {
                let extension = if language == "rhai" { "rhai" } else { "inp" };
                files.push(format!("example{}.{extension}", files.len()));
                folder.write(files.last().unwrap(), code);
            }
        }
    }
    assert!(files.len() > 100);
    let arguments: Vec<&str> =
        ["--check"].into_iter().chain(files.iter().map(String::as_str)).collect();
    folder.run(&arguments).ok();
}

#[test]
fn standard_input_is_checked() {
    let folder = Folder::new();
    for arguments in [&["--check"][..], &["--check", "-"]] {
        assert_eq!(folder.piped(arguments, "print(1);").ok(), "");
        let errors = folder.piped(arguments, "auto_overly();").failed();
        assert_holds(&errors, &["did you mean auto_overlay?"]);
    }
}

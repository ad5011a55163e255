//! Where Rhai alone would give a wrong answer in silence.

use crate::support::{Folder, assert_holds};

#[test]
fn these_give_what_their_writer_meant() {
    let folder = Folder::new();
    for (code, value) in [
        ("let a = [0.7, 0.9, 0.4]; a.sort(|a, b| b - a); print(a);", "[0.9, 0.7, 0.4]"),
        ("print([2, 1, 3].order(|a, b| a > b) + [2, 1.5].sort());", "[3, 2, 1, 1.5, 2]"),
        ("print([2, 1].sort(|a, b| if a < b { -1 }));", "[1, 2]"),
        ("print((0..50).to_array().sort(|a, b| rand() - 0.5).len);", "50"),
        (
            "print([0.9 > \"0.5\", \"10\" > 9, \"3\" <= 3, 5 < 1.0 / 0.0]);",
            "[true, true, true, true]",
        ),
        (
            "print([0.1 + 0.2 == 0.3, 0.1 + 0.2 > 0.3, 1 < -2, 8 >> 1 > 3, \"a\" < \"b\"]);",
            "[true, false, false, true, true]",
        ),
        (
            "let m = #{}; print([m.absent ?? 1 > 0, m.absent == (), m.absent == 1]);",
            "[true, true, false]",
        ),
        ("let f = \" a.pdb\"; print(\"x\" + f.trim().replace(\".pdb\", \"\") + f);", "xaa.pdb"),
        (
            "print([\"abc\".crop(1), \"abc\".remove('b'), \"a\".pad(2, '.'), \"abc\".truncate(1)]);",
            r#"["bc", "ac", "a.", "a"]"#,
        ),
        ("ARGS.push(\"2\"); print([\"a\" + ARGS[0] + 1, max(ARGS[0], 1)]);", r#"["a21", 2.0]"#),
        (
            "let kind = |c| switch c { \"C\" => 1, \"D\" | \"E\" if true => 2, _ => 0 };\n\
             print(\"CEA\".to_chars().map(kind) + [kind.call(\"C\")]);",
            "[1, 2, 0, 1]",
        ),
        (
            "print([range(4.0, 5.0, 0.1), range(1.0, 0.0, -0.1)].map(|r| r.to_array().len));",
            "[10, 10]",
        ),
        ("read(\"seq1\", \"test1.seq\"); print(seq1.map(|row| row.weight));", "[1.0]"),
        (
            "let m = #{ a: 7, b: 2 }; print([m.a / m.b * 2, 12 / m.b / m.b, 1.0 / m.b, -m.b ** 3]);",
            "[6, 3, 0.5, -8]",
        ),
        ("let m = #{ a: 1 }; print(`${m.a}${m.b ?? \"\"}`);", "1"),
        (
            "let a = [1, 2, 3]; a.set(-1, 5); print([a.remove(0)] + a.extract(-1..1) + a.extract(1..=9));",
            "[1, 2, 5]",
        ),
        ("let all = []; for m in [#{}] { m.z = 1; all.push(m); } print(all[0].z);", "1"),
        ("let x = 1.0; while x > 0 { x -= 0.1; } print(x < 0.01);", "true"),
        ("let m = #{ n: 60, no: () }; let i = 5; print(`${m.no}${i / m.n}`);", "0"),
        ("let none = []; print(none.extract(0..none.len - 1));", "[]"),
        ("let x = 2; let y = x // base\n - x ** 2; print(y);", "-2"),
        ("let z = 'A'; print(switch \"A*\"[1] { \"A\" => 1, \"*\" => 2 }); // '*'", "2"),
        ("print(switch 'A' { \"A\" => 1, 'A' => 2 });", "2"),
        ("fn twice(gpen) { 2 * gpen } print(twice(2));", "4"),
        ("let s = structure(\"trypsin.pdb\"); print(s.residues[0].to_string());", "ILE A16"),
        ("print([1, 1, 2].dedup().reverse());", "[2, 1]"),
        ("let d = [1, 2, 3]; print(d.filter(|x| x > d[0]).map(|x| x + d.len));", "[5, 6]"),
        (
            "let d = [1, 2, 3]; print([d.drain(|x, i| i == 1), d.retain(|| this > 1), d]);",
            "[[2], [1], [3]]",
        ),
        (
            "let d = [4, 5]; print([d.find(|x| x > 4), d.index_of(|x| x > 9), d.all(Fn(\"is_even\"))]);",
            "[5, -1, false]",
        ),
    ] {
        let run = folder.rhai(code);
        assert_eq!(run.err, "", "{code}");
        assert_eq!(run.ok().trim(), value, "{code}");
    }
}

#[test]
fn these_are_warned_of_once_with_their_line() {
    let folder = Folder::new();
    for (code, cause) in [
        ("rows.filter(|row| row.tmscore > 0.5)", "() > 0.5 is taken as false"),
        ("rows.filter(|row| row.is_chanec)", "the test gives ()"),
        ("rows.sort(|a, b| { a.tm - b.tm; () })", "nothing was sorted"),
        ("rows = rows.push(1);", "push changes its value in place"),
        ("print(\"${rows}\");", "only between back quotes"),
        ("3 ^ 2", "x ** 2"),
        ("ARGS.push(\"2\"); ARGS[0] + 1", "\"2\" + 1 joins them as text"),
        ("let n = 2; ARGS.push(\"2\"); ARGS[0] != n", "text never equals a number"),
        ("\"high\" < 1", "have no order"),
        ("\"3\" == 3", "text never equals a number"),
        ("rows[0].tm == \"1\"", "text never equals a number"),
        ("print(`TM ${rows.len}`); let row = rows[0]; `TM ${row.tmscore}`", "has no field tmscore"),
        ("let name = 1; system(\"echo ${name}\");", "only between back quotes"),
        ("exp(-rows[0].tm ** 2.0)", "write -(x ** 2)"),
        ("rows[0].tm / rows.len()", "1 / 2 is 0"),
        ("1e-20 > 0", "1e-20 is taken for zero"),
        ("[1, 8].map(|dcutoff| rows.len)", "does not set the real dcutoff"),
        ("for row in rows { row.z = 2 * row.tm; }", "row is a copy"),
        ("rows.push(3);", "rows is a copy"),
        ("rows.remove(8)", "remove does nothing here"),
        ("rows.set(-3, 1)", "set does nothing here"),
        ("rows.extract(0..-1)", "does not count from an array's end"),
        ("rows.extract(-1..)", "does not count from an array's end"),
        (
            "let s = structure(\"trypsin.pdb\"); s.residues[0] = 5;",
            "residues can be read but not changed",
        ),
    ] {
        let text = format!(
            "let rows = [#{{ tm: 1 }}, #{{ tm: 2 }}];\nfn f(rows) {{\n    {code}\n}}\nf(rows);\nf(rows);"
        );
        for (run, place) in [(folder.rhai(&text), "script.rhai:3"), (folder.eval(&text), "<-e>:3")]
        {
            assert_holds(&run.err, &[cause, place, code]);
            assert_eq!((run.status, run.err.matches("warning").count()), (0, 1), "{}", run.err);
        }
    }
}

#[test]
fn these_are_errors() {
    let folder = Folder::new();
    for (code, cause) in [
        ("[1, 2].sort(|a, b| a.nothing());", "no function named 'nothing'"),
        ("[1, 2].sort(|a| a);", "sorted_by"),
        ("[1, 2].dedup(|a, b| { throw \"inside\"; });", "inside"),
        ("const A = \"a\"; A.replace(\"a\", \"b\");", "this is a constant"),
        ("const A = \"a\"; A.pad(3, ' ');", "this is a constant"),
        ("const A = [1]; A.pad(3, 0);", "this is a constant"),
        ("const A = [2, 1]; A.sort(|a, b| a - b);", "this is a constant"),
        ("let d = [2, 1]; d.retain(|x| x > d[0]);", "give the closure a copy"),
        ("2.5 ^ 2", "x ** 2"),
        ("let m = #{ a: 1, b: 0 }; m.a / m.b", "Division by zero"),
        ("let m = #{ a: 1 }; m.a / m.b", "/ does not work on (int, ())"),
        ("let half = 7 // 2;\nprint(half);", "// starts a comment"),
        ("let twice = |x| 2 * x; twice(1)", "twice.call(...)"),
        ("let list = [1, 2]; list[0..1]", "list.extract(1..3)"),
        ("let counts = #{}; for letter in \"AB\" { counts[letter] = 1; }", "letter.to_string()"),
        ("structure(\"trypsin.pdb\")[\"name\"]", "a property follows a dot"),
    ] {
        assert_holds(&folder.rhai(code).failed(), &[cause]);
    }
}

#[test]
fn a_line_that_starts_with_an_operator_carries_on_the_one_above() {
    let folder = Folder::new();
    for (rest, value) in [
        ("    / 4;", "2.5"),
        ("- 4;", "6.0"),
        ("  * 2\n  - 1;", "19.0"),
        ("  / an old file's comment", "10.0"),
        ("/ alignment", "10.0"),
        ("  / 1997", "10.0"),
        ("  / ------", "10.0"),
        ("/4.0; // each of four", "2.5"),
        ("- if true { 1 } else { 2 };", "9.0"),
        ("* if true { 1 } else { 2 }\n/ 4;", "2.5"),
    ] {
        assert_eq!(folder.eval(&format!("let x = 10.0\n{rest}\nprint(x);")).ok().trim(), value);
    }
    assert_holds(&folder.eval("let half = 7 // 2;\nprint(half);").err, &["// starts a comment"]);
}

#[test]
fn each_doubt_of_a_line_is_told() {
    let run = Folder::new().eval("let m = #{}; print(3 ^ 2); print(m.a > 0.5);");
    assert_holds(&run.err, &["x ** 2", "is taken as false"]);
}

#[test]
fn history_spares_data_and_scripts_that_it_would_only_empty() {
    let folder = Folder::new();
    folder.write("mine.rhai", "print(1);");
    assert_holds(&folder.eval("history mine.rhai").err, &["no history yet"]);
    assert_holds(&folder.eval("status\nhistory proteases.fa").failed(), &["promises fasta"]);
    assert_eq!(folder.read("mine.rhai"), "print(1);");
}

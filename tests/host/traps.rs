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
    ] {
        assert_holds(&folder.rhai(code).failed(), &[cause]);
    }
}

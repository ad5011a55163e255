//! The helpers over arrays and ranges, and the user's own functions of the same names.

use crate::support::{Folder, STRUCTURES, assert_holds, last_line};

#[test]
fn helpers_give_their_values() {
    let setup = "let rows = [#{ n: \"a\", z: 2.5 }, #{ n: \"b\" }, #{ n: \"c\", z: 1 }, #{ n: \"d\", z: 2.5 }];\n";
    for (code, value) in [
        (
            "[[1, 2].sum(), [1, 2.5].sum(), [].sum(), sum(1..=4), [\"1\", \"2\"].sum()]",
            "[3, 3.5, 0, 10, 3]",
        ),
        (
            "[[1, 2].mean(), [3, 1, 2].median(), [4, 1, 2, 9].median(), [2, 4, 6].sd()]",
            "[1.5, 2.0, 3.0, 2.0]",
        ),
        (
            "[[3, 1.5].min(), [3, 1.5].max(), [\"b\", \"a\"].min(), [\"9\", \"10\"].max(), max(1, 2)]",
            r#"[1.5, 3, "a", "10", 2]"#,
        ),
        ("[1, \"a\", 2.5].join(\", \")", "1, a, 2.5"),
        ("rows.sorted_by(\"z\").map(|r| r.n).join()", "cadb"),
        ("rows.sorted_by(|r| r.z, #{ descending: true }).map(|r| r.n).join()", "adcb"),
        ("[rows.top(1)[0].n, rows.top(9).len, rows.top(2, \"z\")[1].n]", r#"["a", 4, "d"]"#),
        ("(1..4).map(|n| n * n) + range(9, 0, -3).filter(|n| n > 3)", "[1, 4, 9, 9, 6]"),
        ("distance([0, 3, 0], #{ position: [4, 0, 0] })", "5.0"),
    ] {
        assert_eq!(last_line(setup, &format!("print({code});")), value, "{code}");
    }
}

#[test]
fn helpers_refuse_what_has_no_answer() {
    let folder = Folder::new();
    for (code, cause) in [
        ("[].mean()", "mean needs at least 1"),
        ("[1].sd()", "sd needs at least 2"),
        ("[1, ()].sum()", "item 1 is (), not a number"),
        ("[1, \"a\"].max()", "have no order"),
        ("[#{ rmsd: 1 }].sorted_by(\"rsmd\")", "did you mean rmsd?"),
        ("[#{ rmsd: 1 }].sorted_by(|r| r.rsmd)", "() for every item"),
        ("sum(\"12\")", "must be an array or a range"),
        ("assert(1 > 2, \"too few\")", "assertion failed: too few"),
        ("assert(1)", "must be true or false"),
        ("make_folder(\"trypsin.pdb/x\")", "trypsin.pdb/x: the folder cannot be made"),
    ] {
        assert_holds(&folder.rhai(code).failed(), &[cause, "script.rhai:1"]);
    }
    assert_eq!(folder.rhai("assert(true); make_folder(\"a/b\"); make_folder(\"a/b\"); print(is_folder(\"a/b\"));").ok(), "true\n");
}

#[test]
fn rand_follows_the_seed() {
    let code = "random_seed = 7;\nlet drawn = (0..200).map(|i| rand());\nrandom_seed = 7;\n\
                print([rand() == drawn[0], drawn[0] != drawn[1], drawn.min() >= 0, drawn.max() < 1]);";
    assert_eq!(last_line("", code), "[true, true, true, true]");
}

#[test]
fn a_structure_gives_its_members() {
    let code = "auto_overlay();\nlet names = [];\nfor member in overlay { names.push(member.name); }\n\
                print(names == [struct1.name, struct2.name]);";
    assert_eq!(last_line(STRUCTURES, code), "true");
}

#[test]
fn maps_and_pairs_print_as_tables() {
    let folder = Folder::new();
    let table = folder.rhai("print([#{ z: 10.25, name: \"a\", n: 1 }, #{ z: 2.0, name: \"longer\" }]); print([1, #{}]);");
    assert_eq!(table.ok(), "name    n      z\na       1  10.25\nlonger      2.00\n[1, #{}]\n");
    let pairs = folder.rhai(&format!("{STRUCTURES}print(auto_overlay().pairs.top(3));")).ok();
    assert!(pairs.starts_with("column  number1  number2") && pairs.lines().count() == 4, "{pairs}");
}

#[test]
fn lists_are_indexed_and_changed_as_arrays_are() {
    let code = r#"const S = struct1;
        let all = S.residues;
        assert(S.residues[-1] == all[-1] && S.residues.len == all.len && S.residues[2].position.len() == 3);
        assert(struct1.chains.filter(|chain| true) == S.chains.map(|chain| chain));
        assert(struct1.residues.filter(|residue| true).len == all.len);
        let map = #{ rows: [[1]], residues: "ab" };
        map.rows[0].push(2);
        let a = sequences("proteases.fa");
        a.rows[1].weight = 3;
        a.rows[2].title.replace(a[2].title, "new");
        align = a;
        align.rows[0] = a[2];
        print([map.rows[0], map.residues[1], a[1].weight, align[0].title, a[0].residues[0] == a[0].text[0]]);"#;
    assert_eq!(last_line(STRUCTURES, code), r#"[[1, 2], b, 3.0, "new", true]"#);
    let folder = Folder::new();
    assert_holds(&folder.rhai("struct1.residues[5]").failed(), &["index 5 out of bounds"]);
    assert_holds(&folder.rhai("struct1.pairs[5]").failed(), &["Structure has no property 'pairs'"]);
}

#[test]
fn an_embedding_programs_property_may_have_a_lists_name() {
    #[derive(Clone)]
    struct Sheet(sequoia::rhai::Array);
    let mut host = sequoia::Host::new();
    let engine = host.engine_mut().register_fn("sheet", Sheet);
    engine.register_get_set(
        "rows",
        |it: &mut Sheet| it.0.clone(),
        |it: &mut Sheet, rows| it.0 = rows,
    );
    assert_eq!(host.eval::<i64>("let s = sheet([1]); s.rows[0] += 2; s.rows[0]").unwrap(), 3);
}

#[test]
fn the_users_functions_win_and_leave_the_library_alone() {
    let code = r#"fn to_count(a, b) { "mine" }
        fn undone_on_error(f) { "mine" }
        fn to_array(items) { "mine" }
        fn pair_row(a, b, c) { "mine" }
        fn mean() { "mine" }
        fn sum(items) { "mine" }
        let top = "mine";
        let inside = [];
        all_vs_all(["trypsin.pdb", "elastase.pdb"], "1/1", |row| inside = [type_of(row), pair_row(1, 2, 3)]);
        print([sum([1]), [1].mean(), to_array(1), top, inside, (1..3).median(), type_of(converge(1))]);"#;
    assert_eq!(
        last_line(STRUCTURES, code),
        r#"["mine", "mine", "mine", "mine", ["map", "mine"], 1.5, "Fit"]"#
    );
}

#[test]
fn an_embedding_programs_functions_win() {
    let mut host = sequoia::Host::new();
    host.engine_mut()
        .register_fn("to_array", |_: i64| 1_i64)
        .register_fn("sum", |_: sequoia::rhai::Array| 2_i64);
    assert_eq!(host.eval::<i64>("to_array(5) + sum([9]) + (1..3).max()").unwrap(), 5);
}

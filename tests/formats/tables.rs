//! `read_tsv` on tables as other programs save them.

use crate::support::*;

/// The rows as printed, and the notes, warnings and error.
fn read(table: &str, options: &str) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.txt");
    std::fs::write(&path, table).unwrap();
    let mut host = sequoia::Host::new();
    host.set_args([path.to_str().unwrap()]);
    let script = format!("read_tsv(ARGS[0], #{{ {options} }}).to_string()");
    let mut outcome = Ok(String::new());
    let logged = messages(|| outcome = host.eval::<String>(&script));
    match outcome {
        Ok(rows) => (rows.replace(['"', '#'], ""), logged),
        Err(error) => (String::new(), error.to_string()),
    }
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert_has(text, part));
}

#[test]
fn one_table_in_many_spellings() {
    for table in [
        "id,n,z\na,1200,-4.5\nb,7,NA\n",
        "id, n, z\na, 1200, -4.5\nb, 7, nan\n",
        "id;n;z\na;1.200;-4,5\nb;7;#N/A\n",
        "sep=|\nid|n|z\na|1200|-4.5\nb|7|\n",
        "id\tn\tz\na\t1\u{a0}200\t\u{2212}4,5\nb\t7\tn/a\n",
        "id\tn\tz\na\t1,200\t-4.5E+00\nb\t7\t\n",
        "id \tn\tz\t\n\na\t1200\t-4.5\t\n\t\t\t\n  \nb\t7\t\t\n\t\t\t\n",
        "Scores\t\t\n\t\t\nid\tn\tz\na\t1200\t-4.5\nb\t7\t\n",
        "Scores, by name\nid\tn\tz\na\t1200\t-4.5\nb\t7\t\n",
        "# run 3, of 4, today\n# again\nid,n,z\na,1200,-4.5\nb,7,\n",
        "id\tn\tz\na\t1200\t-4.5\nid\tn\tz\nb\t7\t\n",
        "```\nid\tn\tz\na\t1200\t-4.5\nb\t7\t\n```\n",
    ] {
        assert_eq!(
            read(table, "").0,
            "[{id: a, n: 1200, z: -4.5}, {id: b, n: 7, z: ()}]",
            "{table}"
        );
    }
}

#[test]
fn what_may_be_text_stays_text() {
    assert_eq!(read("ion\tz\nNA\t1\nCL\t2\n", "").0, "[{ion: NA, z: 1}, {ion: CL, z: 2}]");
    assert_eq!(read("pair\nA,B\nA,C\n", "").0, "[{pair: A,B}, {pair: A,C}]");
    assert_eq!(read("ends\tz\n3,5\t1.125\n", "").0, "[{ends: 3,5, z: 1.125}]");
}

#[test]
fn a_doubt_is_told_and_an_option_settles_it() {
    let (rows, messages) = read("id\tn\na\t1,200\n", "");
    assert_eq!(rows, "[{id: a, n: 1,200}]");
    assert_holds(&messages, &["column 'n'", "'1,200'", "decimal:"]);
    assert_eq!(read("id\tn\na\t1,200\n", "decimal: \",\"").0, "[{id: a, n: 1.2}]");
    assert_eq!(read("id\tn\na\t1,200\n", "decimal: \".\"").0, "[{id: a, n: 1200}]");
    assert_eq!(read("x y\na b\nc d\n", "separator: \" \", header: 2").0, "[{a: c, b: d}]");
    assert_holds(&read("z\n1.5\n\n#DIV/0!\n2\n", "").1, &["'#DIV/0!' on line 4"]);
    assert_holds(&read("a\tb\n\"x\t1\ny\t2\nz\t3\n", "").1, &["line 2", "never closed"]);
    assert_holds(&read("a\tb\n1\t2\t3\n4\t5\t6\n", "").1, &["line 2", "3 cells"]);
}

#[test]
fn a_table_may_have_no_header() {
    for table in ["1\t2.5\n3\t4.5\n", "a\tb\t1e-30\nc\td\t0.5\n"] {
        assert_holds(&read(table, "").1, &["line 1", "header: false"]);
        assert_eq!(read(table, "header: 1").1, "");
    }
    assert_eq!(read("name\t2019\t2020\na\t0.5\t6.5\n", "").1, "");
    assert_eq!(read("# by\tblast\na\t1\n", "header: false").0, "[[a, 1]]");
    assert_eq!(read("id\t1\tz\na\t5\t6\n", "").1, "");
    assert_eq!(read("a\ta\t1\nb\t\t\n", "header: false").0, "[[a, a, 1], [b, , ()]]");
}

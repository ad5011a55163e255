//! The types, and files of text and tables.

use crate::support::{Folder, SEQUENCES, STRUCTURES, last_line};

#[test]
fn alignments_are_cut_and_edited() {
    let setup =
        "let a = alignment([sequence(\"x one\", \"MK.TA\"), sequence(\"y\", \"M-STG\")]);\n";
    for (code, printed) in [
        (
            "[a.len, a.width, a[0].name, a[0].text, a[-1].residues, a[0].len]",
            r#"[2, 5, "x", "MK-TA", "MSTG", 4]"#,
        ),
        ("fixed(a.identity(0, 1), 3)", "0.667"),
        ("[a.columns(2..=4)[0].text, a.columns(2..5)[0].first]", r#"["-TA", 3]"#),
        ("a.rows([1]).without_empty_columns()[0].text", "MSTG"),
        (
            "[matrix.name, matrix.score(\"A\", \"w\"), matrix.score('L', 'R')]",
            r#"["blosum62", -3.0, -2.0]"#,
        ),
    ] {
        assert_eq!(last_line(setup, &format!("print({code});")), printed);
    }
    assert_eq!(
        last_line(
            setup,
            "a[1] = a[0];\nlet names = \"\";\nfor row in a { names += row.name; }\nprint(names);"
        ),
        "xx"
    );
}

#[test]
fn structures_and_transforms_agree() {
    let code = "let turn = transform([0, 0, 1], 90, [1, 0, 0]);\nlet part = struct1.select(\"A:16-19\").transformed(turn);\n\
                let was = struct1.residues[0].position;\nlet now = part.residues[0].position;\n\
                print([part.sequence, part.chains, part.residues[0].number, abs(now[0] - 1 + was[1]) < 1e-9, \
                fixed((turn * turn).angle, 0), fixed((turn * turn.inverse()).translation[0].abs(), 3)]);";
    assert_eq!(last_line(STRUCTURES, code), r#"["IVGG", ["A"], 16, true, "180", "0.000"]"#);
}

#[test]
fn results_become_maps_and_json() {
    let json: serde_json::Value =
        serde_json::from_str(&last_line(STRUCTURES, "print(#{ fit: auto_overlay() }.to_json());"))
            .unwrap();
    assert_eq!(json["fit"]["alignment"]["rows"][0]["name"], "trypsin");
    assert_eq!(json["fit"]["pairs"].as_array().unwrap().len() as u64, json["fit"]["aligned"]);
    assert_eq!(
        last_line(SEQUENCES, "print(align().to_map().keys());"),
        r#"["alignment", "gaps", "score", "sigma"]"#
    );
}

#[test]
fn text_stays_text_in_tables() {
    let folder = Folder::new();
    let code = r#"let rows = [#{ id: "1e10", name: "=1+1", z: -2.5 }, #{ id: "007", name: "a\t\"b\"\nc", z: 3 }];
        write_tsv("t.tsv", rows, ["name", "id", "z"]);
        print(read_tsv("t.tsv") == rows);"#;
    assert_eq!(folder.rhai(code).ok(), "true\n");
    assert_eq!(
        folder.read("t.tsv"),
        "name\tid\tz\n'=1+1\t1e10\t-2.5\n\"a\t\"\"b\"\"\nc\"\t007\t3\n"
    );
    assert!(
        folder
            .write("t.tsv", "a\n1\n2\t3\n")
            .eval("read_tsv(\"t.tsv\");")
            .failed()
            .contains("t.tsv, line 3")
    );
}

#[test]
fn files_are_listed_read_and_written() {
    let folder = Folder::new();
    let code = r#"write_text("a[1]/x.txt", "one\n"); append_text("a[1]/x.txt", "two");
        print([glob("a[1]", "*.txt"), read_text("a[1]/x.txt"), glob("test?.seq").len, file_stem("a/b.cif.gz")]);"#;
    assert_eq!(
        folder.write("a[1]/x.txt", "").rhai(code).ok(),
        "[[\"a[1]/x.txt\"], \"one\\ntwo\", 3, \"b\"]\n"
    );
}

#[test]
fn a_rust_program_shares_values_with_the_host() {
    let mut host = sequoia::Host::new();
    host.engine_mut().register_fn("twice", |x: f64| 2.0 * x);
    host.run("align = sequence(\"a\", \"MK\");\ngpen = twice(gpen);").unwrap();
    assert_eq!(host.eval::<sequoia::Alignment>("align").unwrap().rows()[0].text(), "MK");
    assert_eq!(host.eval::<f64>("gpen").unwrap(), 20.0);
    assert!(host.eval::<bool>("gpen").is_err());
    host.monitor().interrupt();
    assert!(host.run("loop {}").unwrap_err().is_interrupted());
    host.monitor().reset();
    assert_eq!(host.run("\n  overlay").unwrap_err().place(), Some(("<script>", 2, 3)));
}

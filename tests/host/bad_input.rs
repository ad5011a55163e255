//! Each mistake gets a message that names its cause, and changes nothing.

use crate::support::{Folder, SEQUENCES, STRUCTURES, assert_holds};

#[test]
fn a_failure_names_its_cause_and_changes_nothing() {
    let folder = Folder::new();
    folder
        .write("self.inp", "set gpen 1\n@self.inp")
        .write("circle.rhai", "import \"circle\" as c;");
    let line = (1..=6).map(|i| {
        format!("ATOM  {i:5}  CA  ALA A{i:4}    {:8.3}   0.000   0.000\n", 3.8 * f64::from(i))
    });
    folder.write("line.pdb", line.collect::<String>());
    let collinear = "read(\"struct1\", \"line.pdb\");\nstruct2 = struct1;\n";
    let lower_case = format!("{STRUCTURES}align();\nalign[0].text = align[0].text.to_lower();\n");
    let tight = format!("{STRUCTURES}dcutoff = 0.01;\n");
    for (setup, line, parts) in [
        ("", "align", &["SEQ1 is empty"][..]),
        ("", "set seq1 align", &["ALIGN is empty"]),
        ("", "print overlay", &["OVERLAY is empty"]),
        ("", "optimize", &["ALIGN is empty"]),
        ("", "alig", &["did you mean ALIGN?"]),
        ("", "raed seq1 a.fa", &["did you mean READ?"]),
        ("", "ls", &["!ls"]),
        ("", "bogus", &["no command", "HELP"]),
        ("", "SEQUOIA> align", &["prompt"]),
        ("", "step_dcutoff 10 4 2", &["is a function"]),
        ("", "read seq1 ${ARGS[0]}", &["needs more arguments"]),
        ("", "with_vars(#{ struct1: struct2 }, || 1);", &["snapshot()"]),
        ("", "all_vs_all([\"a\", \"b\"]);", &["none of the files"]),
        ("", "dcutoff 8", &["SET DCUTOFF"]),
        ("", "set SEQ1ALIGN", &["SEQ1 ALIGN"]),
        ("", "set gpne 5", &["did you mean GPEN?"]),
        ("", "set gpen five", &["GPEN must be a number"]),
        ("", "set gpen nan", &["GPEN must be a number"]),
        ("", "set runlength 2.5", &["RUNLENGTH must be a whole number"]),
        ("", "gpen = \"5\";", &["GPEN must be a number"]),
        ("", "struct1 = sequence(\"a\", \"MK\");", &["STRUCT1 holds structures"]),
        ("", "let dcutoff = 8;", &["exists already"]),
        ("", "read seq1", &["READ REGISTER"]),
        ("", "read sq1 test1.seq", &["did you mean SEQ1?"]),
        ("", "read struct1 my model.pdb", &["quotes"]),
        ("", "read matrix blosum63", &["blosum62"]),
        ("", "@self.inp", &["endless recursion"]),
        ("fn f() { gpen = 1; f() }\n", "f();", &["endless recursion"]),
        ("let code = \"eval(code)\";\n", "eval(code);", &["endless recursion"]),
        ("", "import \"circle\" as c;", &["imports itself"]),
        (SEQUENCES, "read seq1 missing.fa", &["missing.fa"]),
        (SEQUENCES, "random 0", &["at least 2"]),
        (SEQUENCES, "split abc", &["a number is needed"]),
        (SEQUENCES, "weight seq1 2 3.0", &["SEQ1 has no row 2"]),
        (SEQUENCES, "seq1[0].weight = -1;", &["weight must"]),
        (SEQUENCES, "seq1[3]", &["no row 3"]),
        (SEQUENCES, "align().scor", &["did you mean score?"]),
        (SEQUENCES, "align(seq1)", &["align(first: Alignment, second: Alignment)"]),
        (
            "read(\"seq1\", \"proteases.fa\");\nseq2 = seq1;\n",
            "align",
            &["SEQ1 is not aligned", "ALIGN ALL"],
        ),
        (STRUCTURES, "equivalence", &["ALIGN is empty"]),
        (&lower_case, "superpose", &["4"]),
        (collinear, "superpose", &["line"]),
        (&tight, "overlay", &["DCUTOFF", "OVERLAY AUTO"]),
        (&tight, "step_dcutoff(0.02, 0.01, 0.01);", &["DCUTOFF"]),
    ] {
        let run = folder.piped(
            &[],
            format!("{setup}let before = snapshot();\n{line}\nprint(before == snapshot());\n"),
        );
        assert!(run.out.ends_with("true\n"), "{line}: {run:?}");
        let message = run.failed();
        assert_holds(&message, parts);
        assert_eq!(message.matches("error:").count(), 1, "{message}");
    }
}

#[test]
fn writing_an_empty_register_leaves_the_file_alone() {
    let folder = Folder::new();
    for line in [
        "write align kept",
        "write kept",
        "write overlay kept",
        "write(align, \"kept\");",
        "print seq1 kept",
        "print(seq1, \"kept\");",
    ] {
        assert_holds(&folder.write("kept", "precious").eval(line).failed(), &["empty"]);
        assert_eq!(folder.read("kept"), "precious");
    }
}

#[test]
fn a_newcomers_mistakes_explain_their_mend() {
    let folder = Folder::new();
    for (script, parts) in [
        ("gpen = 5\n\nalign();", &["script.rhai:1:9", "end this line with ;"][..]),
        ("epen = .5;", &["write 0.5"]),
        ("for d in 10..4 { print(d); }", &["range(10, 3, -1)"]),
        ("for d in 10.0..4.0 { print(d); }", &["range(10, 3, -1)"]),
        ("for d in range(10, 4, 2) { print(d); }", &["negative step"]),
        ("useangle = True;", &["lower case"]),
        ("read(\"struct1\", a.pdb);", &["\"a.pdb\""]),
        ("print align;", &["show(\"align\");"]),
        ("read struct1 a.pdb\n", &["read(\"struct1\", \"a.pdb\");"]),
        ("set dcutoff 8\noverlay();", &["set(\"dcutoff\", 8);"]),
        ("overlay;", &["overlay();"]),
        ("align\nprint(1);", &["align();"]),
        ("superpose;", &["superpose("]),
        ("# a comment\n", &["//"]),
        ("DCUTOFF = 8;", &["did you mean dcutoff?"]),
        ("x = 1;", &["let x"]),
        ("read(seq1, \"test1.seq\");", &["such as \"seq1\""]),
        ("read(\"seq1\", 'test1.seq');", &["double quotes"]),
        ("let n = 1;\nfn f() { n }\nf();", &["pass n as an argument"]),
        ("Align();", &["did you mean align?"]),
    ] {
        assert_holds(&folder.rhai(script).failed(), parts);
    }
    assert_holds(&folder.run(&["trypsin.pdb"]).failed(), &["READ STRUCT1"]);
    assert_holds(
        &folder.eval(&format!("{SEQUENCES}set epen .5\nalign;\nprint align;")).ok(),
        &["EPEN = 0.5", "(w=1) test2"],
    );
}

#[test]
fn printing_two_things_does_not_wipe_a_file() {
    let folder = Folder::new();
    assert_holds(&folder.eval("print(\"Reading\", \"test1.seq\");").failed(), &["join them"]);
    assert!(folder.read("test1.seq").starts_with(">test1"));
}

#[test]
fn a_likely_slip_that_is_lawful_gets_a_word() {
    for (line, word) in [
        ("write both.pdb", "WRITE OVERLAY"),
        ("write seq1 seq2", "name of a file"),
        ("align = align.columns(10..50);\nsuperpose", "ALIGN is replaced"),
    ] {
        let run = Folder::new().eval(&format!("{STRUCTURES}align\n{line}"));
        assert!(run.status == 0 && run.err.contains(word), "{run:?}");
    }
}

#[test]
fn a_file_name_that_looks_like_a_slip_is_told_of() {
    let folder = Folder::new();
    let messages = |line: &str| folder.eval(&format!("read align test1.seq\n{line}")).err;
    for (line, advice) in [
        ("write align $name.fa", "${name}"),
        ("write align {name}.fa", "${name}"),
        ("write align fasta", "a format follows"),
        ("write align #out", "a comment"),
        ("print(align, `done`)", "join them"),
        #[cfg(unix)]
        ("print align >out.txt", "no >"),
    ] {
        assert_holds(&messages(line), &["is taken as the name of a file", advice]);
    }
    assert_eq!(messages("write align out\nprint align out\nprint(align, `a.txt`)"), "");
}

#[test]
fn text_is_appended_as_its_file_began() {
    let folder = Folder::new();
    folder.write("plain.gz", "a");
    let script = "write_text(`old.gz`, `a`); append_text(`new.gz`, `a`);
        for file in [`old.gz`, `new.gz`, `plain.gz`] { append_text(file, `b`); print(read_text(file)); }";
    assert_eq!(folder.rhai(script).ok(), "ab\nab\nab\n");
    assert!(std::fs::read(folder.path("new.gz")).unwrap().starts_with(&[0x1f, 0x8b]));
}

#[test]
fn a_written_table_loses_nothing_in_silence() {
    let folder = Folder::new();
    let script =
        "for rows in [[#{x: 1}, #{x: ()}, #{x: 3}], [#{x: 1e16, y: 1e-16}, #{x: (), y: ()}]] {
        write_tsv(`t.tsv`, rows); print(read_tsv(`t.tsv`) == rows); }";
    let read_back = folder.rhai(script);
    assert_eq!((read_back.out.as_str(), read_back.err.as_str()), ("true\ntrue\n", ""));
    let misspelt = folder.rhai("write_tsv(`t.csv`, [#{a: 1}, #{tm_score: 1}], [`a`, `tmscore`]);");
    assert_holds(&misspelt.err, &["no row has a field 'tmscore'", "parted by tabs"]);
    assert!(!misspelt.err.contains("'a'"));
}

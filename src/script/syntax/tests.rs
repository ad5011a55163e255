use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::classic::Action;
use super::{Commands, Entries, Entry, Names, rewrite, rhai_spelling};

thread_local! {
static COMMANDS: Commands = crate::Host::new().catalog().commands.clone();
}

fn entries(text: &str) -> Vec<Entry> {
    COMMANDS.with(|commands| Entries::of_text(text, commands, &[]).collect())
}

/// The calls that the classic statements of `text` become.
fn calls(text: &str) -> Vec<String> {
    let tokens = entries(text).into_iter().flat_map(|entry| entry.tokens);
    let call = |token: super::Token| match token.kind {
        super::Kind::Classic(classic) => match classic.action {
            Action::Call { command, arguments } => {
                Some(format!("{}({arguments})", command.function))
            }
            Action::Mistake(error) => Some(error.cause().to_owned()),
            Action::Comment => None,
        },
        _ => None,
    };
    tokens.filter_map(call).collect()
}

#[test]
fn classic_lines_become_calls() {
    for (line, call) in [
        ("READ struct1 a.pdb", r#"read("struct1", "a.pdb");"#),
        ("read struct1 'my ${x}.pdb' A:10-200", r#"read("struct1", "my ${x}.pdb", "A:10-200");"#),
        (r"read seq1 C:\new\007", r#"read("seq1", "C:\\new\\007");"#),
        ("read seq1 5'utr.fa # a note", r#"read("seq1", "5'utr.fa");"#),
        ("write align out_${i + 1}.fa", r#"write("align", __join(["out_", (i + 1), ".fa"]));"#),
        (r#"read seq1 ${ m["}"] }"#, r#"read("seq1", ( m["}"] ));"#),
        ("set epen .5", r#"set("epen", 0.5);"#),
        ("set gpen=5", r#"set("gpen", 5);"#),
        ("LET gpen = 5", r#"set("gpen", 5);"#),
        ("let gpen 5", r#"set("gpen", 5);"#),
        ("print ID align;", r#"print_id("align");"#),
        ("Overlay Auto", "auto_overlay();"),
        ("@test.inp a b", r#"run("test.inp", ["a", "b"]);"#),
        ("run ../x", r#"run("../x");"#),
        (r#"!echo "${HOME}"; ls # all"#, r#"system("echo \"${HOME}\"; ls # all");"#),
        ("?align", r#"help("align");"#),
        ("bye", "quit();"),
    ] {
        assert_eq!(COMMANDS.with(|all| rhai_spelling(line, all)).as_deref(), Some(call), "{line}");
    }
}

#[test]
fn rhai_is_left_alone() {
    for text in [
        "align();",
        "align = seq1;",
        "align[0].weight = 2;",
        "align.len",
        "print (1);",
        "let x = 1;",
        "let q = 1;\nq",
        "fn f(end) {\n    end\n}",
        "let best = if true { align } else { seq1 };",
        "let text = `\nalign\nset gpen 5\n`;",
        "let text = #\"\nalign\n\"#;",
        "let x = 1; /*\nalign\n*/",
        "let all = [\n    align,\n    overlay\n];",
        "let map = #{\n    weight: 1\n};",
        "let copy =\n    align;",
        "fn f(done) {\n    !done\n}",
        "x in [1]",
    ] {
        assert_eq!(calls(text), [""; 0], "{text}");
    }
}

#[test]
fn classic_statements_are_found_inside_rhai() {
    assert_eq!(
        calls("for d in [8] { set dcutoff ${d}; overlay }"),
        [r#"set("dcutoff", (d))"#, "overlay()"]
    );
    assert_eq!(
        calls("if true {\n    # note\n    let x = 1\n    align\n    !ls\n}"),
        ["align()", r#"system("ls")"#]
    );
    assert_eq!(calls("fn f(q) { q }\nq"), ["quit()"]);
    assert_eq!(calls("raed seq1 a(.pdb\nalign"), ["there is no command 'raed'", "align()"]);
}

#[test]
fn old_comments_hide_nothing_below_them() {
    let text = "# it's\n[ note (\n{ note\n/ note\n/* heading\nREM don't\nComment: x = \"\nalign";
    assert_eq!(calls(text), ["align()"]);
    assert_eq!(calls("/* one\nalign\n*/\ntabulate"), ["tabulate()"]);
}

#[test]
fn entries_end_where_statements_do() {
    let text = "if a {\n}\n\n// why\nelse {\n}\nfor x in y\n{\n}\nlet n = v\n    .len();\ndo {\n} while a;\nalign";
    let starts: Vec<usize> = entries(text).iter().map(|entry| entry.first_line).collect();
    assert_eq!(starts, [1, 7, 10, 12, 14]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 3000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn rewriting_keeps_every_line_in_its_place(pieces in prop::collection::vec(prop::sample::select(vec![
        "align", "set ", "gpen", " ", "\n", "=", ";", "{", "}", "(", ")", "[", "]", "${", "\"", "'", "`", "\\", "#",
        "/*", "*/", "<", "==", "map", "//", "!", "@", "|", ".", "é", "1", "let ", "fn ", "for ", " in ", "if ", "else", "read ", "\u{a0}",
    ]), 0..30)) {
        let text = pieces.concat();
        for entry in entries(&text).into_iter().chain([Entry::plain(&text, &[])]) {
            let Ok(rewritten) = rewrite(&entry, Names { lists: &["align"], protected: &["gpen"] }) else { continue };
            prop_assert_eq!(rewritten.rhai.matches('\n').count(), entry.text.matches('\n').count());
            for (offset, _) in rewritten.rhai.char_indices() {
                prop_assert!(entry.text.get(rewritten.origin(offset)).is_some());
            }
        }
    }
}

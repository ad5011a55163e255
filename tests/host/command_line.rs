use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::{Folder, SEQUENCES, STRUCTURES, assert_holds};

#[test]
fn the_exit_status_tells_what_happened() {
    let folder = Folder::new();
    for (arguments, status) in [
        (&["-e", "set gpen 5"][..], 0),
        (&["-e", "align"], 1),
        (&["missing.rhai"], 1),
        (&["--nonsense"], 2),
        (&["--threads", "0"], 2),
        (&["-e", "exit(7);"], 7),
        (&["-e", "try { quit(); } catch { print(1); }\nalign"], 0),
    ] {
        assert_eq!(folder.run(arguments).status, status, "{arguments:?}");
    }
}

#[test]
fn files_stop_at_an_error_and_standard_input_goes_on() {
    let (folder, text) = (Folder::new(), "print(1);\nalig\nprint(2);\nquit\n");
    let stopped = folder.write("a.inp", text).run(&["a.inp"]);
    assert_eq!((stopped.status, stopped.out.as_str()), (1, "1\n"));
    assert_eq!(folder.run(&["-e", "print(1);", "-e", "alig", "-e", "print(2);"]).out, "1\n");
    let piped = folder.piped(&[], text);
    assert!(
        piped.status == 1 && piped.out.starts_with("1\n2\n") && piped.err.contains("<stdin>:2:1"),
        "{piped:?}"
    );
}

#[test]
fn arguments_reach_functions_and_nested_files() {
    let folder = Folder::new();
    folder.write("a.rhai", "#!/usr/bin/env sequoia\nfn last() { ARGS[-1] }\nprint(last());\nrun(\"b.inp\", [\"x\"]);\nrun(\"b.inp\");");
    folder.write("b.inp", "print(ARGS);");
    assert_eq!(folder.run(&["a.rhai", "a b", "-q"]).ok(), "-q\n[\"x\"]\n[\"a b\", \"-q\"]\n");
    assert_eq!(folder.run(&["-e", "print(ARGS);", "one"]).ok(), "[\"one\"]\n");
}

#[test]
fn command_files_are_read_in_any_encoding() {
    let text = "# Ångström\r\nset gpen 3\r\nprint(gpen);\r\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [utf16, latin1, format!("\u{feff}{text}").into(), text.replace('\n', "").into()] {
        let folder = Folder::new();
        assert_eq!(folder.piped(&[], &bytes).ok(), "GPEN = 3\n3.0\n");
        assert_eq!(folder.write("a.inp", &bytes).run(&["a.inp"]).ok(), "GPEN = 3\n3.0\n");
    }
}

#[test]
fn a_pipe_is_answered_line_by_line_and_may_be_closed() {
    let folder = Folder::new();
    let mut child = folder
        .command(&[])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut answer) = (child.stdin.take().unwrap(), String::new());
    writeln!(input, "print(gpen)").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut answer).unwrap();
    assert_eq!(answer, "10.0\n");
    writeln!(input, "loop {{ print(1); }}").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn colour_and_notes_follow_the_flags() {
    let (folder, code) =
        (Folder::new(), format!("{SEQUENCES}print seq1\nnote(\"hello\");\nwarn(\"careful\");"));
    let plain = folder.eval(&code);
    assert!(!plain.out.contains('\x1b') && plain.err == "hello\nwarning: careful\n", "{plain:?}");
    assert!(folder.run(&["--color", "always", "-e", &code]).ok().contains("\x1b["));
    assert_eq!(folder.run(&["-q", "-e", &code]).err, "warning: careful\n");
    folder.run(&["--color", "always", "-e", &format!("{SEQUENCES}print seq1 out.txt")]).ok();
    assert!(!folder.read("out.txt").contains('\x1b'));
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let code = format!(
        "{STRUCTURES}random 100\noverlay auto\nread seq1 proteases.fa\nalign all\noptimize\nprint align\n\
         print(overlay_all(glob(\"zinc_fingers/*\")));\nprint(all_vs_all(glob(\"zinc_fingers/*\")));"
    );
    let run = |threads| Folder::new().run(&["--threads", threads, "-e", &code]).ok();
    assert_eq!(run("1"), run("3"));
}

#[test]
fn prints_completions_and_definitions() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish"] {
        assert_holds(&folder.run(&["--completions", shell]).ok(), &["threads"]);
    }
    assert_holds(
        &folder.run(&["--definitions"]).ok(),
        &[
            "module static;",
            "let dcutoff: float;",
            "fn converge() -> Fit;",
            "fn get rmsd(value: Fit) -> float;",
        ],
    );
}

#[test]
fn a_runaway_script_meets_the_memory_limit() {
    for code in [
        "let s = \"x\"; loop { s += s; }",
        "let a = [1]; loop { a.push(a); }",
        "let a = []; a.pad(1000000000000, 0);",
        "let s = \"\"; s.pad(1000000000000, 'x');",
        "let s = \"\"; s.pad(1000000, 'x'); s.replace(\"x\", s + \"\");",
        "blob(1000000000000);",
    ] {
        assert_holds(
            &Folder::new().run(&["--memory", "32", "-e", code]).failed(),
            &["memory limit of 32 MB"],
        );
    }
}

#[test]
fn a_broken_line_on_standard_input_swallows_no_command() {
    for broken in ["print(\"a)", "print(1", "-----", "=====", "i++", "let x =", "if exist old.seq"]
    {
        let run = Folder::new().piped(&[], format!("{broken}\nset gpen 3\n\x1a"));
        assert_eq!(run.out, "GPEN = 3\n", "{broken}");
        assert_eq!(run.failed().matches("error:").count(), 1, "{broken}");
    }
}

#[test]
fn one_large_read_may_pass_the_memory_limit_but_a_loop_of_them_may_not() {
    let folder = Folder::new();
    folder.write("big.fa", format!(">big\n{}", format!("{}\n", "MKWE".repeat(250)).repeat(20_000)));
    let run = |code| folder.run(&["--memory", "16", "-e", code]);
    assert_eq!(run("read(\"seq1\", \"big.fa\"); print(seq1.width);").ok(), "20000000\n");
    assert_holds(
        &run("let all = []; loop { all.push(sequences(\"big.fa\")); }").failed(),
        &["memory limit"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn work_too_large_for_ulimit_is_refused() {
    let pair = |length| {
        format!("let s = \"\"; s.pad({length}, \"ACDW\"); seq1 = sequence(\"a\", s); seq2 = seq1;")
    };
    for code in [
        pair(150_000) + "align();",
        pair(40_000) + "merge();",
        "let s = \"x\"; loop { s += s; }".to_owned(),
    ] {
        let limited = [
            "-c",
            "ulimit -v 500000; exec \"$@\"",
            "sh",
            crate::support::PROGRAM,
            "--threads",
            "1",
            "-e",
            &code,
        ];
        let output = std::process::Command::new("sh").args(limited).output().unwrap();
        assert_eq!(output.status.code(), Some(1), "{output:?}");
        assert_holds(&String::from_utf8_lossy(&output.stderr), &["memory"]);
    }
}

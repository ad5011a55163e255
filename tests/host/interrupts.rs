//! Ctrl-C outside the shell.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::support::{Folder, PROGRAM};

const SIGINT: i32 = 2;

/// Starts the program with `input`, waits for its first line, and sends it SIGINT.
fn interrupted(mut command: Command, input: &str) -> Child {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = piped.spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "started\n");
    let sent = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(sent.unwrap().success());
    child
}

/// A test runner started in the background hands an ignored SIGINT on to all its children.
fn is_sigint_ignored() -> bool {
    Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success()
}

#[test]
fn the_program_dies_by_the_signal_and_runs_nothing_further() {
    if is_sigint_ignored() {
        return;
    }
    let folder = Folder::new();
    let endless = "print(\"started\"); loop {}\nwrite_text(\"later.txt\", \"x\");\n";
    let loading =
        r#"let all = []; all.pad(200000, "trypsin.pdb"); print("started"); overlay_all(all);"#;
    for (words, input) in [
        (&["-e", endless][..], ""),
        (&["-e", loading], ""),
        (&[], endless),
        (&[], "print(\"started\");\n"),
    ] {
        let mut child = interrupted(folder.command(words), input);
        // Standard input stays open, so only the signal can end the wait.
        let _input = child.stdin.take();
        assert_eq!(child.wait().unwrap().signal(), Some(SIGINT), "{words:?} {input}");
        assert!(!folder.path("later.txt").exists());
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let mut ignoring = Command::new("sh");
    ignoring.args(["-c", "trap '' INT; exec \"$0\"", PROGRAM]);
    let mut child = interrupted(ignoring, "print(\"started\");\n");
    child.stdin.take().unwrap().write_all(b"quit(7);\n").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(7));
}

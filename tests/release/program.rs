//! The program: its files, scripts, commands and flags.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::here;

struct Folder(tempfile::TempDir);

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &to.join(entry.file_name()));
        } else {
            std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}

impl Folder {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        copy_folder(&here("inputs"), folder.path());
        copy_folder(&here("written"), &folder.path().join("written"));
        Self(folder)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The standard output and standard error of a run that ends with this status.
    #[track_caller]
    fn run(&self, arguments: &[&str], input: &str, status: i32) -> (String, String) {
        let program = std::env::var_os("SEQUOIA_PROGRAM");
        let mut child = Command::new(program.unwrap_or(env!("CARGO_BIN_EXE_sequoia").into()))
            .args(arguments)
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments:?}\n{err}");
        (out, err)
    }

    #[track_caller]
    fn output(&self, arguments: &[&str]) -> String {
        self.run(arguments, "", 0).0
    }

    /// Runs a script with the words of `line` after its name.
    #[track_caller]
    fn script(&self, folder: &str, line: &str) -> String {
        let mut words: Vec<&str> = line.split(' ').collect();
        let script = here(folder).join(words[0]);
        words[0] = script.to_str().unwrap();
        self.output(&words)
    }
}

#[track_caller]
fn passes(line: &str) {
    assert!(Folder::new().script("scripts", line).lines().any(|line| line == "checked"));
}

#[test]
fn written_files_open_whole() {
    passes("open_files.rhai");
}

#[test]
fn written_structures_keep_every_atom() {
    let facts = |text: String| -> Vec<String> {
        let fact = |line: &str| match line.get(..6)? {
            "ATOM  " | "HETATM" | "ANISOU" => Some(line[12..].trim_end().to_owned()),
            "CRYST1" => Some(line[..65].to_owned()),
            _ => None,
        };
        text.lines().filter_map(fact).collect()
    };
    let folder = Folder::new();
    for (name, lines) in [("crystal", 55), ("chain", 55), ("parts", 55), ("pair", 236)] {
        let expected = facts(folder.read(&format!("written/{name}.pdb")));
        assert_eq!(expected.len(), lines);
        for extension in ["pdb", "cif"] {
            let script = format!("write(structure(`written/{name}.{extension}`), `again.pdb`)");
            folder.output(&["-e", &script]);
            assert_eq!(facts(folder.read("again.pdb")), expected, "{name}.{extension}");
        }
    }
    let again = folder.output(&["-e", "write(structure(`written/crystal.pdb`))"]);
    assert_eq!(again.matches("CONECT").count(), 2);
}

#[test]
fn sequence_functions_and_properties() {
    passes("sequences.rhai");
}

#[test]
fn structure_functions_and_properties() {
    passes("structures.rhai");
}

#[test]
fn general_functions() {
    passes("general.rhai one --two");
}

#[test]
fn classic_commands() {
    passes("commands.inp");
}

#[test]
fn each_way_to_quit() {
    let folder = Folder::new();
    for word in ["QUIT", "bye", "end", "exit", "halt", "kill", "q", "stop"] {
        assert_eq!(folder.run(&[], &format!("{word} 3\nprint(1)\n"), 3).0, "");
    }
    folder.run(&["-e", "quit(4)"], "", 4);
    folder.run(&["-e", "exit(5)"], "", 5);
}

#[test]
fn flags() {
    let folder = Folder::new();
    assert_eq!(folder.output(&["-e", "let a = 2;", "--eval", "print(a + ARGS.len)", "x"]), "3\n");
    // With -e, no word is a file or a command.
    assert_eq!(folder.output(&["-e", "print(ARGS[0])", "overlay", "x"]), "overlay\n");
    assert_eq!(folder.run(&["-", "x"], "print(ARGS[0])\n", 0).0, "x\n");
    assert_eq!(folder.run(&[], "read seq1 absent\nprint(1)\n", 1).0, "1\n");
    for flag in ["-i", "--interactive"] {
        assert_eq!(folder.run(&[flag, "-e", "let a = 2;"], "print(a)\n", 0).0, "2\n");
    }
    let messages = |flag| folder.run(&[flag, "-e", "note(`one`); warn(`two`)"], "", 0).1;
    for (flags, shown) in [
        (&["-v", "--verbose"][..], [true, true]),
        (&["-q", "--quiet"], [false, true]),
        (&["-qq"], [false, false]),
    ] {
        for flag in flags {
            assert_eq!(["one", "two"].map(|word| messages(flag).contains(word)), shown);
        }
    }
    for (when, coloured) in [("always", true), ("never", false), ("auto", false)] {
        let (_, err) = folder.run(&["--color", when, "-e", "warn(1)"], "", 0);
        assert_eq!(err.contains('\x1b'), coloured);
    }
    assert_eq!(folder.output(&["--threads", "2", "--memory", "64", "-e", "print(1)"]), "1\n");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        assert!(folder.output(&["--completions", shell]).contains("threads"));
    }
    assert!(folder.output(&["--definitions"]).contains("fn auto_overlay("));
    for flag in ["-h", "--help", "-V", "--version"] {
        assert!(folder.output(&[flag]).contains("sequoia"));
    }
    folder.run(&["--no-such-flag"], "", 2);
}

#[test]
fn a_file_runs_whatever_its_name() {
    let folder = Folder::new();
    for name in ["overlay", "align", "convert", "index", "search", "help"] {
        std::fs::write(folder.0.path().join(name), "print(ARGS)\n").unwrap();
        assert_eq!(folder.output(&[name, "-q", "--help"]), "[\"-q\", \"--help\"]\n");
    }
}

const READY_MADE: &str = "../../scripts";

#[test]
fn ready_made_sequence_scripts_keep_their_arguments() {
    let folder = Folder::new();
    for script in ["tutorial.rhai", "tutorial.inp"] {
        folder.script(READY_MADE, &format!("{script} test3.seq test2.seq test1.seq"));
        assert!(folder.read("test.align").starts_with(">test3"));
        folder.script(READY_MADE, script);
        assert!(folder.read("test.align").starts_with(">test1"));
        assert!(folder.read("test.pretty").contains("test3"));
    }
    for line in ["anneal.rhai rows.seq", "anneal.rhai rows.seq a.fa", "anneal.rhai rows.seq b.fa 2"]
    {
        assert!(folder.script(READY_MADE, line).contains("three"));
    }
    assert_eq!(["a.fa", "b.fa"].map(|file| folder.read(file).matches('>').count()), [3, 3]);
    for line in ["gpen_scan.rhai test1.seq test2.seq", "gpen_scan.rhai test1.seq test2.seq 20"] {
        assert!(folder.script(READY_MADE, line).contains("Best GPEN"));
    }
}

#[test]
fn ready_made_structure_scripts_keep_their_arguments() {
    let folder = Folder::new();
    let pair = "converge_overlay.rhai fingers/1ard.pdb fingers/1paa.pdb";
    assert!(folder.script(READY_MADE, pair).contains("RMSD"));
    folder.script(READY_MADE, &format!("{pair} both.pdb"));
    assert_eq!(folder.read("both.pdb").matches("ENDMDL").count(), 2);

    folder.script(READY_MADE, "superpose_many.rhai -o before fingers");
    folder.script(READY_MADE, "superpose_many.rhai fingers -o after");
    for file in ["before.pdb", "before.fa", "before.html", "after.fa"] {
        assert!(folder.read(file).contains("1znf"));
    }

    std::fs::write(folder.0.path().join("list"), "fingers/1paa.pdb\nfingers/1znf.pdb\n").unwrap();
    let rows = |line: &str| {
        let table = folder.script(READY_MADE, line);
        assert!(table.starts_with("first\tsecond\tlength1\tlength2\ttm1\ttm2\ttm_score\tlddt\t"));
        table.lines().count() - 1
    };
    assert_eq!(rows("all_vs_all.rhai fingers"), 3);
    assert_eq!(rows("all_vs_all.rhai fingers/1ard.pdb @list"), 3);
    assert_eq!(rows("all_vs_all.rhai 1/2 fingers") + rows("all_vs_all.rhai fingers 2/2"), 3);
    assert_eq!(rows("one_vs_all.rhai fingers/1ard.pdb @list"), 2);
    assert_eq!(rows("one_vs_all.rhai 2/2 fingers/1ard.pdb @list"), 1);
}

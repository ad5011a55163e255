//! Runs the real program in a scratch copy of the example data.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_sequoia");
pub(crate) const SEQUENCES: &str =
    "read(\"seq1\", \"test1.seq\");\nread(\"seq2\", \"test2.seq\");\n";
pub(crate) const STRUCTURES: &str =
    "read(\"struct1\", \"trypsin.pdb\");\nread(\"struct2\", \"protease_sgt.pdb\");\n";

pub(crate) fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    /// The output of a run that must have succeeded.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// The messages of a run that must have failed.
    #[track_caller]
    pub(crate) fn failed(self) -> String {
        assert_eq!(self.status, 1, "{}{}", self.out, self.err);
        assert!(!self.err.contains("panicked"), "{}", self.err);
        self.err
    }
}

pub(crate) struct Folder(tempfile::TempDir);

fn copy_folder(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in from.read_dir().unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &target);
        } else {
            std::fs::copy(entry.path(), target).unwrap();
        }
    }
}

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        copy_folder(&project("scripts/data"), folder.path());
        Self(folder)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .args(arguments)
            .current_dir(self.0.path())
            .envs(["HOME", "USERPROFILE"].map(|name| (name, self.0.path())));
        for name in ["NO_COLOR", "CLICOLOR_FORCE", "CLICOLOR", "SEQUOIA_HISTORY"] {
            command.env_remove(name);
        }
        command
    }

    pub(crate) fn piped(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        let mut command = self.command(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program may rightly end before it has read everything.
        let _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Outcome {
        self.piped(arguments, "")
    }

    /// Runs mixed text.
    pub(crate) fn eval(&self, text: &str) -> Outcome {
        self.run(&["-e", text])
    }

    /// Runs text as a `.rhai` file.
    pub(crate) fn rhai(&self, text: &str) -> Outcome {
        self.write("script.rhai", text).run(&["script.rhai"])
    }
}

/// Runs `setup` and then `code` as mixed text, and gives the last line printed.
#[track_caller]
pub(crate) fn last_line(setup: &str, code: &str) -> String {
    Folder::new().eval(&format!("{setup}{code}")).ok().lines().last().unwrap_or_default().to_owned()
}

#[track_caller]
pub(crate) fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// A PDB atom's line, moved along x.
pub(crate) fn shifted(line: &str, by: f64) -> String {
    format!(
        "{}{:8.3}{}",
        &line[..30],
        line[30..38].trim().parse::<f64>().unwrap() + by,
        &line[38..]
    )
}

//! The shell, through a real pseudo-terminal.

use rexpect::session::{PtySession, spawn_command};

use crate::support::Folder;

/// Only a hang comes near this.
const PATIENCE_MS: u64 = 60_000;

struct Terminal(PtySession);

impl Terminal {
    fn open(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command(arguments);
        command.env("TERM", "xterm");
        let mut terminal = Self(spawn_command(command, Some(PATIENCE_MS)).unwrap());
        terminal.ready();
        terminal
    }

    /// Waits until the editor takes keys again, which it marks by turning bracketed paste on.
    fn ready(&mut self) -> String {
        self.see("\x1b[?2004h")
    }

    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types keys and Enter, and gives what was printed after the line was accepted.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.see("\x1b[?2004l");
        self.ready().trim().to_owned()
    }
}

#[test]
fn keeps_definitions_goes_on_after_errors_and_undoes() {
    let folder = Folder::new();
    folder.write("m.rhai", "fn one() { 1 }");
    let mut terminal = Terminal::open(&folder, &["-i", "-e", "let base = 40;"]);
    terminal.enter("import \"m\" as m;");
    terminal.enter("fn more(x) {\r  x + m::one()\r}");
    assert!(terminal.enter("alig").contains("did you mean ALIGN?"));
    assert_eq!(terminal.enter("more(more(base))"), "42");
    terminal.enter("for d in [8, 6] {\rset dcutoff ${d}\r}");
    terminal.enter("read seq1 test1.seq");
    terminal.enter("print seq1");
    assert_eq!(terminal.enter("undo"), "Restored SEQ1");
    assert_eq!(terminal.enter("UNDO"), "Restored DCUTOFF");
    assert_eq!(terminal.enter("undo"), "Nothing to undo");
    assert_eq!(terminal.enter("print([dcutoff, seq1.len])"), "[4.5, 0]");
    terminal.press("quit\r");
    terminal.0.exp_eof().unwrap();
}

#[test]
fn completes_and_highlights() {
    let folder = Folder::new();
    folder.write("my file.seq", ">spaced\nMK*\n");
    let mut terminal = Terminal::open(&folder, &[]);
    assert_eq!(terminal.enter("set dc\t7"), "DCUTOFF = 7");
    terminal.enter("read seq1 my\t");
    assert_eq!(terminal.enter("seq1[0].tit\t"), "spaced");
    terminal.press("print seq1");
    terminal.see("\x1b[1;34mprint\x1b[0m");
    assert!(terminal.enter("").contains("\x1b[0;0;34mM"));
}

#[test]
fn the_history_outlasts_the_session_and_can_be_searched() {
    let folder = Folder::new();
    let mut first = Terminal::open(&folder, &[]);
    first.enter("set gpen 7.25");
    first.enter("set epen 2");
    first.press("\x04");
    first.0.exp_eof().unwrap();
    let mut second = Terminal::open(&folder, &["--color", "never"]);
    assert_eq!(second.enter("\x12gpen"), "GPEN = 7.25");
    assert_eq!(second.enter("\x1b[A\x1b[A"), "EPEN = 2");
}

#[test]
fn ctrl_c_stops_a_loop_or_a_long_command_and_changes_nothing() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(
        &folder,
        &["-i", "-e", "read seq1 trypsin.pdb\nread seq2 elastase.pdb\nlet n = 0;"],
    );
    for (work, shows_progress) in
        [("loop { try { n += 1; } catch {} }", false), ("random 1000000", true)]
    {
        terminal.press(&format!("gpen = 1; print(`started ${{1 + 1}}`); {work}\r"));
        terminal.see("started 2");
        if shows_progress {
            terminal.see("left");
        }
        terminal.press("\x03");
        assert!(terminal.ready().contains("Interrupted"));
        assert_eq!(terminal.enter("print([gpen, n])"), "[10.0, 0]");
    }
    terminal.press("half a line\x03");
    terminal.ready();
    assert_eq!(terminal.enter("1 + 1"), "2");
}

#[test]
fn further_lines_have_a_prompt_and_a_call_has_a_hint() {
    for colour in ["always", "never"] {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, &["--color", colour]);
        terminal.press("/// Doubles.\r");
        terminal.see("...> ");
        // Backspace takes back the break and its prompt together.
        terminal.enter("fn twice(number) {\r2\r\x7f1 * number\r}");
        assert_eq!(terminal.enter("twice(2)"), "42");
        assert!(terminal.enter("help twice").contains("Doubles."));
        terminal.press("fixed(twice(");
        terminal.see("twice(number)");
        terminal.press("1), ");
        terminal.see("fixed(number: float, decimals: int");
        // Right accepts a line from the history, but no signature.
        assert_eq!(terminal.enter("\x1b[C1)"), "21.0");
        assert!(terminal.enter("print(1,\r\r").contains("error"));
    }
}

#[test]
fn history_follows_undo() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, &[]);
    for line in ["set gpen 3", "gpen = 7; let kept = rand()", "undo", "nonsense"] {
        terminal.enter(line);
    }
    let printed = terminal.enter("print([gpen, rand() == kept])");
    assert_eq!(printed, "[3.0, true]");
    for file in ["again.inp", "again.rhai"] {
        terminal.enter(&format!("history {file}"));
        assert_eq!(folder.run(&[file]).ok().lines().last(), Some(printed.as_str()));
    }
}

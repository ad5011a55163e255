//! STATUS, HISTORY, CD, and HELP for the user's own functions.

use crate::support::{Folder, assert_holds};

#[test]
fn status_shows_each_register() {
    let text = "read seq1 proteases.fa\nread struct2 trypsin.pdb\nset gpen 3\nstatus";
    let shown = Folder::new().eval(text).ok();
    let line = |start| shown.lines().rfind(|line| line.starts_with(start)).unwrap();
    assert_holds(line("SEQ1"), &["8 ", "and 4 more"]);
    assert_holds(line("STRUCT2"), &["trypsin", "223 residues"]);
    assert_eq!([line("OVERLAY"), line("Changed")], ["OVERLAY  empty", "Changed  GPEN = 3"]);
}

#[test]
fn history_repeats_what_succeeded_in_either_spelling() {
    let folder = Folder::new();
    folder.write("inner.inp", "set epen 2\n");
    let typed = "# a comment\nread seq1 \"test1.seq\"\nread seq2 absent.seq\nlet n = 2 // two\n\
                 fn twice(x) { x }\nfn twice(x) {\n  set gpen ${x}\n  2 * x\n}\nhistory early.inp\n\
                 let map = #{ a: 1 }\nread seq2 test${n}.seq; align\nalig\n@inner.inp\n\
                 for d in [8] {\n  rem it's fine\n  set dcutoff ${d}\n}\n\
                 print([twice(n), gpen, epen, dcutoff, align.len])\n\
                 history again.inp\nhistory again.rhai\n";
    assert_eq!(folder.piped(&[], typed).err.matches("error:").count(), 2);
    for file in ["again.inp", "again.rhai"] {
        let script = folder.read(file);
        assert!(!script.contains("absent") && !script.contains("history"), "{script}");
        assert!(!script.contains("set epen"), "{script}");
        assert!(folder.run(&[file]).ok().ends_with("[4, 2.0, 2.0, 8.0, 2]\n"), "{script}");
    }
}

#[test]
fn cd_moves_files_but_not_a_scripts_own_folder() {
    let folder = Folder::new();
    folder.write("tools/m.rhai", "fn one() { 1 }");
    let text = "cd zinc_fingers\nread struct1 zf_1ard.pdb\nimport \"m\" as m;\n\
                print([m::one(), is_file(`${SCRIPT_DIR}/m.rhai`)]);\ncd\nread seq1 test1.seq\n";
    assert_holds(&folder.write("tools/a.inp", text).run(&["tools/a.inp"]).ok(), &["[1, true]"]);
    assert_holds(&folder.eval("cd absent").failed(), &["absent: cannot be entered"]);
    for threads in ["1", "2"] {
        let run = folder.run(&["--threads", threads, "-e", "parallel_map([1, 2], |x| cd(`.`));"]);
        assert_holds(&run.failed(), &["CD cannot be used"]);
    }
}

#[test]
fn the_new_command_words_leave_a_users_names_alone() {
    let text = "let status = 1;\nstatus += 1;\nlet cd = [3];\nfn save(x) { x + 1 }\n\
                fn load(history) { history }\nprint([status, cd[0], save(1), load(4)]);\nstatus";
    assert_eq!(Folder::new().eval(text).ok(), "[2, 3, 2, 4]\n2\n");
}

#[test]
fn help_shows_a_users_comment() {
    let folder = Folder::new();
    let function = "/// Doubles a number.\n/// Or more.\nfn twice(x, gpen) { 2 * x }\n";
    let expected = "twice(x, gpen)\n  Doubles a number.\n  Or more.\n";
    assert_eq!(folder.piped(&[], format!("{function}help twice\n")).ok(), expected);
    assert_eq!(folder.rhai(&format!("{function}help(`twice`);")).ok(), expected);
    folder.write("m.rhai", function).write("m.inp", function);
    assert_eq!(folder.eval("run m.inp\nhelp twice").ok(), expected);
    assert_eq!(folder.eval("import \"m\" as m;\nhelp m::twice").ok(), format!("m::{expected}"));
    assert_holds(&folder.eval("run m.rhai\nhelp").ok(), &["Your functions\n  twice"]);
}

#[test]
fn help_explains_selections() {
    assert_holds(&Folder::new().eval("help selection").ok(), &["A:10-200", "model=all"]);
}

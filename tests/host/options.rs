//! `options`, and the ready-made scripts' use of it.

use crate::support::{Folder, Outcome, assert_holds, project};

const SCRIPT: &str = r#"
fn main() {
    options("Counts things.", #{
        cutoff: 4.0, max_rounds: 3, verbose: false, check: true, label: "x", sizes: [1, 2],
        output: #{ short: "o", name: "FILE", help: "Where to write" },
    })
}
print(main().to_json());
"#;

fn run(words: &str) -> Outcome {
    let arguments: Vec<&str> = ["count.rhai"].into_iter().chain(words.split_whitespace()).collect();
    Folder::new().write("count.rhai", SCRIPT).run(&arguments)
}

#[test]
fn flags_take_the_types_of_their_defaults() {
    assert_eq!(
        run("").ok().trim(),
        r#"{"arguments":[],"check":true,"cutoff":4.0,"label":"x","max_rounds":3,"output":null,"sizes":[1,2],"verbose":false}"#
    );
    let words = "a --cutoff 5 --max-rounds=-7 --verbose - --no-check --label 12 -3 -o f \
                 --sizes 4,5 --sizes 6 -- --cutoff";
    assert_eq!(
        run(words).ok().trim(),
        r#"{"arguments":["a","-","-3","--cutoff"],"check":false,"cutoff":5.0,"label":"12","max_rounds":-7,"output":"f","sizes":[4,5,6],"verbose":true}"#
    );
    assert_holds(
        &run("--max_rounds 1 --cutoff 1 --cutoff 2 --no-check --check --verbose --no-verbose").ok(),
        &[r#""max_rounds":1"#, r#""cutoff":2.0"#, r#""check":true"#, r#""verbose":false"#],
    );
}

#[test]
fn help_ends_the_script_well_and_a_wrong_flag_does_not() {
    let help = run("a --help").ok();
    assert_holds(&help, &["Counts things.", "sequoia count.rhai", "[default: 4.0]", "--no-check"]);
    assert!(help.contains("-o, --output <FILE>") && !help.contains('{'), "{help}");
    for (words, cause) in [
        ("--cutof 5", "--cutoff"),
        ("--cutoff", "a value is required"),
        ("--cutoff nan", "must be a number"),
        ("--max-rounds 2.5", "must be a whole number"),
        ("--sizes 1,x", "must be a whole number"),
        ("-z", "-z"),
    ] {
        let refused = run(words);
        assert_eq!((refused.status, refused.out.as_str()), (2, ""), "{words}");
        assert_holds(&refused.err, &[cause]);
    }
}

#[test]
fn under_run_neither_ends_the_caller() {
    let folder = Folder::new();
    folder.write("count.rhai", SCRIPT);
    let run = folder.piped(&[], "run count.rhai --help\nrun count.rhai --nonsense\nprint(`on`)\n");
    assert!(run.out.contains("Counts things.") && run.out.ends_with("on\n"), "{run:?}");
    assert_holds(&run.failed(), &["--nonsense"]);
}

#[test]
fn defaults_that_make_no_flag_are_refused() {
    for (defaults, cause) in [
        ("help: 1", "--help would have two meanings"),
        ("a_b: 1, \"a-b\": 2", "--a-b would have two meanings"),
        ("x: true, no_x: 1", "--no-x would have two meanings"),
        ("o: 1, out: #{ short: \"o\" }", "-o would have two meanings"),
        ("\"-x\": 1", "cannot be the name"),
        ("x: || 1", "needs a number"),
        ("x: #{ halp: \"\" }", "did you mean help?"),
        ("x: #{ short: \"ab\" }", "one letter"),
        ("arguments: 1", "arguments must be a map"),
    ] {
        let error = Folder::new().rhai(&format!("options(\"\", #{{ {defaults} }});")).failed();
        assert_holds(&error, &[cause]);
    }
}

#[test]
fn every_ready_made_script_answers_help() {
    let folder = Folder::new();
    for entry in project("scripts").read_dir().unwrap().map(Result::unwrap) {
        let path = entry.path();
        if path.extension().is_some_and(|it| it == "rhai" || it == "inp") {
            let (script, name) = (path.to_str().unwrap(), entry.file_name());
            assert_holds(&folder.run(&[script, "--help"]).ok(), &[name.to_str().unwrap()]);
            assert_eq!(folder.run(&[script, "--nonsense"]).status, 2, "{script}");
        }
    }
}

#[test]
fn a_value_that_does_not_count_is_told_of() {
    assert_holds(&run("-o a.pml --output a.svg").err, &["'a.svg' counts and 'a.pml' does not"]);
    assert_holds(&run("--sizes 4 5 6").err, &["'5' is taken as an argument", "--sizes"]);
    assert_eq!(run("--sizes 4,5 file --sizes 6 --cutoff 1 7 -o a -o a").err, "");
}

//! Every `rhai` and `sequoia` block in the README and the docs runs, in a copy of the example data.
//! An `output` block right after one lists lines that it must print.

use crate::support::{Folder, assert_holds, project};

#[test]
fn the_examples_run() {
    let pages = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages
        .chain([project("README.md")])
        .filter(|path| path.extension().is_some_and(|it| it == "md"));
    let mut examples = 0;
    for page in pages {
        let (folder, text) = (Folder::new(), std::fs::read_to_string(&page).unwrap());
        let mut printed = String::new();
        for (language, code) in
            text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            let run = match language.trim() {
                "rhai" => folder.rhai(code),
                "sequoia" => folder.write("example.inp", code).run(&["example.inp"]),
                "output" => {
                    assert_holds(&printed, &code.lines().collect::<Vec<_>>());
                    continue;
                }
                _ => continue,
            };
            assert_eq!(run.status, 0, "{}:\n{code}\n{}", page.display(), run.err);
            printed = run.out;
            examples += 1;
        }
    }
    assert!(examples > 100, "only {examples} examples were found");
}

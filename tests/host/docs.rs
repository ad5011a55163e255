//! The README and the docs: their examples run, their links lead somewhere, and the reference is
//! current.

use std::path::{Path, PathBuf};

use sequoia::Host;

use crate::support::{Folder, assert_holds, project};

fn pages() -> impl Iterator<Item = PathBuf> {
    let docs = project("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    docs.chain([project("README.md")]).filter(|path| path.extension().is_some_and(|it| it == "md"))
}

/// A page without its fenced blocks.
fn prose(page: &Path) -> String {
    std::fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn the_reference_is_current() {
    let (path, page) = (project("docs/reference.md"), Host::new().__reference());
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(&path, &page).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed == page, "run: UPDATE_REFERENCE=1 cargo test --test host reference");
}

#[test]
fn each_link_leads_to_one_place() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = prose(&page);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let headings = || anchors(&target).iter().filter(|it| *it == anchor).count();
            if !target.exists() || (!anchor.is_empty() && headings() != 1) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// Every `rhai` and `sequoia` block runs, in a copy of the example data. An `output` block right
/// after one lists lines that it must print.
#[test]
fn the_examples_run() {
    let mut examples = 0;
    for page in pages() {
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

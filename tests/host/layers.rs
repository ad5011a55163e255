//! Imports point down the table in `docs/architecture.md`.

use std::path::{Path, PathBuf};

use crate::support::project;

const LAYERS: [&str; 9] =
    ["cli", "shell", "script", "workspace", "report", "formats", "superpose", "align", "model"];

/// The source files below `folder`, without the tests, which may use any layer.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let code = entries.filter(|path| !path.file_stem().unwrap().to_str().unwrap().contains("test"));
    let files = code.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn no_layer_imports_one_above_it() {
    for (depth, layer) in LAYERS.iter().enumerate() {
        for file in sources(&project("src").join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            let paths =
                text.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
                    Some(group) => group.split('}').next().unwrap().split(',').collect(),
                    None => vec![rest],
                });
            for path in paths {
                let module = path.trim().split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(!LAYERS[..depth].contains(&module), "{} imports {module}", file.display());
            }
        }
    }
}

//! Imports point down the table in `docs/architecture.md`, and never go round in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use crate::support::project;

const LAYERS: [&str; 10] = [
    "cli",
    "shell",
    "script",
    "workspace",
    "report",
    "search",
    "formats",
    "superpose",
    "align",
    "model",
];

/// A module or an item, from the crate's root.
type ItemPath = Vec<String>;

type Graph = BTreeMap<ItemPath, BTreeSet<ItemPath>>;

#[derive(Default)]
struct Module {
    /// The paths that its code names.
    mentions: Vec<ItemPath>,
    /// What its `use` lines bring in, by name. Handing a name on with `pub use` is no import.
    aliases: BTreeMap<String, ItemPath>,
}

/// The words and symbols of a file, without its comments and the tests at its end.
fn tokens(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    for line in code.lines() {
        let mut rest = line.split("//").next().unwrap().trim();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Reads a path that may fork, such as `super::{a, b::c}`, and returns the tokens after it.
fn read_paths<'t>(
    tokens: &'t [&'t str],
    mut path: ItemPath,
    found: &mut Vec<ItemPath>,
) -> &'t [&'t str] {
    let (&first, mut rest) = tokens.split_first().unwrap();
    match first {
        "{" => {
            while rest[0] != "}" {
                rest = read_paths(rest, path.clone(), found);
                rest = rest.strip_prefix(&[","]).unwrap_or(rest);
            }
            return &rest[1..];
        }
        "crate" => path.clear(),
        "super" => drop(path.pop()),
        "self" => {}
        name => path.push(name.to_owned()),
    }
    match rest {
        ["::", after @ ..] => read_paths(after, path, found),
        ["as", _, after @ ..] | after => {
            found.push(path);
            after
        }
    }
}

/// Reads a file and those of its modules, but not the tests, which may use anything.
fn read_module(file: &Path, name: &ItemPath, modules: &mut BTreeMap<ItemPath, Module>) {
    let text = std::fs::read_to_string(file).unwrap().replace("\r\n", "\n");
    let (tokens, mut module) = (tokens(&text), Module::default());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let before = &tokens[..tokens.len() - rest.len()];
        rest = match rest {
            ["mod", child, ";", after @ ..] => {
                let attributes = before.rsplit(|&token| token == ";").next().unwrap();
                if !attributes.contains(&"test") {
                    let path = [&name[..], &[child.to_string()]].concat();
                    let stem = project("src").join(path.join("/"));
                    let file = Some(stem.with_extension("rs")).filter(|file| file.exists());
                    read_module(&file.unwrap_or(stem.join("mod.rs")), &path, modules);
                }
                after
            }
            ["use", after @ ..]
                if matches!(before.last(), None | Some(&(";" | "pub" | ")" | "]" | "{" | "}"))) =>
            {
                let mut paths = Vec::new();
                let after = read_paths(after, name.clone(), &mut paths);
                for path in paths.into_iter().filter(|path| !path.is_empty()) {
                    let item = path.last().unwrap().clone();
                    let is_handed_on = matches!(before.last(), Some(&("pub" | ")")));
                    if !is_handed_on || tokens.iter().filter(|&&token| token == item).count() > 1 {
                        module.mentions.push(path.clone());
                    }
                    module.aliases.insert(item, path);
                }
                after
            }
            ["pub", "(", "in", ..] => &rest[rest.iter().position(|&token| token == ")").unwrap()..],
            [_, "::", ..] => read_paths(rest, name.clone(), &mut module.mentions),
            _ => &rest[1..],
        };
    }
    modules.insert(name.clone(), module);
}

/// The module that defines an item, found by following `use` lines.
fn definer(path: &[String], modules: &BTreeMap<ItemPath, Module>) -> Option<ItemPath> {
    let depth = (0..=path.len()).rfind(|&depth| modules.contains_key(&path[..depth]))?;
    let (home, item) = path.split_at(depth);
    match modules[home].aliases.get(item.first()?) {
        Some(source) if !path.starts_with(source) => {
            definer(&[source, &item[1..]].concat(), modules)
        }
        _ => Some(home.to_vec()),
    }
}

/// For each file, the others whose items it names.
fn imports() -> Graph {
    let mut modules = BTreeMap::new();
    read_module(&project("src/lib.rs"), &Vec::new(), &mut modules);
    let imported = |(name, module): (&ItemPath, &Module)| {
        let definers = module.mentions.iter().filter_map(|path| definer(path, &modules));
        (name.clone(), definers.filter(|other| other != name).collect())
    };
    modules.iter().map(imported).collect()
}

/// The shortest way from a module back to itself.
fn circle(start: &ItemPath, graph: &Graph) -> Option<BTreeSet<String>> {
    let (mut ways, mut seen) = (std::collections::VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for next in graph.get(*way.last()?).into_iter().flatten() {
            if next == start {
                return Some(way.iter().map(|module| module.join("/")).collect());
            }
            if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    None
}

fn circles(graph: &Graph) -> BTreeSet<BTreeSet<String>> {
    graph.keys().filter_map(|start| circle(start, graph)).collect()
}

#[test]
fn no_layer_imports_one_above_it() {
    let layer =
        |module: &ItemPath| LAYERS.iter().position(|&name| module.starts_with(&[name.into()]));
    for (module, imported) in imports().iter().filter(|(module, _)| layer(module).is_some()) {
        for other in imported.iter().filter(|other| layer(other).is_some()) {
            assert!(layer(module) <= layer(other), "{module:?} imports {other:?}");
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(&imports());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_is_found_through_names_that_are_handed_on() {
    let module = |path: &str| path.split('/').map(String::from).collect::<ItemPath>();
    let mut graph = imports();
    // `host.rs` has `Error` from the crate's root, which has it from `model/mod.rs`.
    graph.get_mut(&module("model/error")).unwrap().insert(module("script/host"));
    let both = ["model/error", "script/host"].map(String::from);
    assert!(circles(&graph).contains(&both.into()));
}

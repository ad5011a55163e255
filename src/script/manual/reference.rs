//! Generates `docs/reference.md`, and fails while the committed page differs.

use std::fmt::Write;

use super::Catalog;
use super::help::OTHER_TOPICS;
use crate::Host;
use crate::workspace::{Register, Variable, Variables};

fn code_list(items: &[&str]) -> String {
    items.iter().map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ")
}

fn reference(catalog: &Catalog) -> Result<String, std::fmt::Error> {
    let mut page = String::from(
        "# Reference\n\n\
         <!-- Generated from the source: UPDATE_REFERENCE=1 cargo test reference -->\n\n\
         HELP shows the same text. The examples run in `scripts/data`. A parameter marked `?` may be\n\
         left out.\n\n\
         [Commands](#commands) · [Registers](#registers) · [Variables](#variables) ·\n\
         [Functions](#functions) · [Standard library](#standard-library) · [Types](#types)\n\n\
         ## Commands\n",
    );
    for command in catalog.commands.iter() {
        write!(page, "\n### {}\n\n`{}`", command.name, command.synopsis())?;
        if !command.synonyms.is_empty() {
            write!(page, ", also {}", code_list(command.synonyms))?;
        }
        if !command.function.is_empty() {
            write!(page, ". In Rhai, `{}`", command.function)?;
        }
        writeln!(page, ".\n\n{}\n\n```sequoia\n{}\n```", command.help, command.example)?;
    }
    page += "\n## Registers\n\n| Name | Holds |\n|---|---|\n";
    for register in Register::ALL {
        writeln!(page, "| `{}` | {} |", register.name(), register.help())?;
    }
    for (name, help, _) in &OTHER_TOPICS[..3] {
        writeln!(page, "| `{name}` | {help} |")?;
    }
    page += "\n## Variables\n\n| Name | Default | Range | Meaning |\n|---|---|---|---|\n";
    for variable in Variable::ALL {
        let default = Variables::default().get(variable);
        writeln!(
            page,
            "| `{}` | {default} | {} | {} |",
            variable.name(),
            variable.range(),
            variable.help()
        )?;
    }
    for (heading, is_in_library) in [("Functions", false), ("Standard library", true)] {
        write!(page, "\n## {heading}\n")?;
        let mut functions: Vec<_> =
            catalog.functions.iter().filter(|it| it.is_in_library == is_in_library).collect();
        functions.sort_by_key(|function| function.name);
        for function in functions {
            let (name, forms) = (function.name, code_list(&function.signatures));
            writeln!(
                page,
                "\n### `{name}`\n\n{forms}\n\n{}\n\n```rhai\n{}\n```",
                function.help, function.example
            )?;
        }
    }
    page += "\n## Types\n";
    for kind in &catalog.types {
        writeln!(page, "\n### `{}`\n\n{}", kind.name, kind.help)?;
        if !kind.properties.is_empty() {
            page += "\n| Property | Type | Meaning |\n|---|---|---|\n";
        }
        for property in &kind.properties {
            writeln!(page, "| `{}` | {} | {} |", property.name, property.kind, property.help)?;
        }
    }
    Ok(page)
}

#[test]
fn the_reference_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");
    let page = reference(Host::new().catalog()).unwrap();
    if std::env::var_os("UPDATE_REFERENCE").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    let committed = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(committed == page, "run: UPDATE_REFERENCE=1 cargo test reference");
}

#[test]
fn every_topic_has_help_with_an_example() {
    let host = Host::new();
    let catalog = host.catalog();
    for topic in catalog.topics() {
        let help = catalog.help(topic).unwrap();
        assert!(help.contains("Example:\n    ") || catalog.kind(topic).is_some(), "{topic}");
    }
    for command in catalog.commands.iter().filter(|command| command.name != "COMMENT") {
        assert!(catalog.function(command.function).is_some(), "{}", command.name);
    }
}

//! Generates `docs/reference.md`.

use std::fmt::{self, Display, Formatter};

use super::help::OTHER_TOPICS;
use super::{Catalog, Chapter, FunctionEntry, TypeEntry};
use crate::script::syntax::Command;
use crate::workspace::{Register, Variable, Variables};

const INTRODUCTION: &str = "# Reference\n\n\
    <!-- Generated from the source: UPDATE_REFERENCE=1 cargo test --test host reference -->\n\n\
    HELP shows the same text. The examples run in `scripts/data`. A parameter marked `?` may be\n\
    left out.\n";

/// The page, as Markdown.
pub(in crate::script) struct Reference<'a>(pub(in crate::script) &'a Catalog);

/// What has a heading of its own. A command shares one with its function.
enum ReferenceEntry<'a> {
    Command(&'a Command, Option<&'a FunctionEntry>),
    Function(&'a FunctionEntry),
    Type(&'a TypeEntry),
}

fn code_list(items: &[&str]) -> String {
    items.iter().map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ")
}

/// A link to a heading, whose anchor is made as GitHub makes it.
fn link(text: &str, heading: &str) -> String {
    let anchor = heading.to_lowercase().replace(['`', ','], "").replace(' ', "-");
    format!("[{text}](#{anchor})")
}

fn example(page: &mut Formatter, language: &str, code: &str) -> fmt::Result {
    writeln!(page, "\n```{language}\n{code}\n```")
}

fn write_command(page: &mut Formatter, command: &Command) -> fmt::Result {
    write!(page, "\n`{}`", command.synopsis())?;
    if !command.synonyms.is_empty() {
        write!(page, ", also {}", code_list(command.synonyms))?;
    }
    writeln!(page, "\n\n{}", command.help)?;
    example(page, "sequoia", command.example)
}

fn write_function_of(
    page: &mut Formatter,
    command: &Command,
    function: &FunctionEntry,
) -> fmt::Result {
    let help = function.help.trim_end_matches(&format!(" This is {}.", command.name));
    let more = help.trim_start_matches(command.help);
    let text = format!("In Rhai: {}. {}", code_list(&function.signatures), more.trim_start());
    writeln!(page, "\n{}", text.trim_end())?;
    example(page, "rhai", &function.example)
}

fn write_function(page: &mut Formatter, function: &FunctionEntry) -> fmt::Result {
    write!(page, "\n{}", code_list(&function.signatures))?;
    if let Some(file) = function.library_file {
        write!(page, ", in [{file}](../{file})")?;
    }
    writeln!(page, "\n\n{}", function.help)?;
    example(page, "rhai", &function.example)
}

fn write_type(page: &mut Formatter, kind: &TypeEntry) -> fmt::Result {
    writeln!(page, "\n{}", kind.help)?;
    if !kind.properties.is_empty() {
        writeln!(page, "\n| Property | Type | Meaning |\n|---|---|---|")?;
    }
    for property in &kind.properties {
        writeln!(page, "| `{}` | {} | {} |", property.name, property.kind, property.help)?;
    }
    Ok(())
}

fn write_registers_and_variables(page: &mut Formatter) -> fmt::Result {
    writeln!(page, "\n## Registers\n\n| Name | Holds |\n|---|---|")?;
    for register in Register::ALL {
        writeln!(page, "| `{}` | {} |", register.name(), register.help())?;
    }
    for (name, help, _) in &OTHER_TOPICS[..3] {
        writeln!(page, "| `{name}` | {help} |")?;
    }
    writeln!(page, "\n## Variables\n\n| Name | Default | Range | Meaning |\n|---|---|---|---|")?;
    for variable in Variable::ALL {
        let (name, default) = (variable.name(), Variables::default().get(variable));
        writeln!(page, "| `{name}` | {default} | {} | {} |", variable.range(), variable.help())?;
    }
    Ok(())
}

impl ReferenceEntry<'_> {
    /// Anchors have no case, so a word tells `print` from PRINT, and `Fit` from `fit`.
    fn heading(&self) -> String {
        match self {
            Self::Command(command, _) => command.name.to_owned(),
            Self::Function(function) => format!("Function `{}`", function.name),
            Self::Type(kind) => format!("Type `{}`", kind.name),
        }
    }

    fn link(&self) -> String {
        let heading = self.heading();
        link(heading.trim_start_matches("Function ").trim_start_matches("Type "), &heading)
    }
}

impl Display for ReferenceEntry<'_> {
    fn fmt(&self, page: &mut Formatter) -> fmt::Result {
        writeln!(page, "\n### {}", self.heading())?;
        match *self {
            Self::Command(command, function) => {
                write_command(page, command)?;
                function.map_or(Ok(()), |function| write_function_of(page, command, function))
            }
            Self::Function(function) => write_function(page, function),
            Self::Type(kind) => write_type(page, kind),
        }
    }
}

impl Reference<'_> {
    /// A chapter's commands, other functions and types, each in alphabetical order.
    fn entries(&self, chapter: Chapter) -> Vec<ReferenceEntry<'_>> {
        let catalog = self.0;
        let commands = (catalog.commands.iter())
            .filter(|command| catalog.command_chapters.contains(&(command.name, chapter)))
            .map(|command| ReferenceEntry::Command(command, catalog.function(command.function)));
        let mut functions = catalog.functions_in(chapter);
        functions.retain(|it| catalog.commands.iter().all(|command| command.function != it.name));
        let mut types: Vec<_> = catalog.types.iter().filter(|it| it.chapter == chapter).collect();
        types.sort_by_key(|kind| kind.name);
        commands
            .chain(functions.into_iter().map(ReferenceEntry::Function))
            .chain(types.into_iter().map(ReferenceEntry::Type))
            .collect()
    }
}

impl Display for Reference<'_> {
    fn fmt(&self, page: &mut Formatter) -> fmt::Result {
        let chapters = Chapter::ALL.map(|(chapter, title)| (title, self.entries(chapter)));
        writeln!(page, "{INTRODUCTION}\n| Topic | Commands, functions and types |\n|---|---|")?;
        writeln!(page, "| Names | [Registers](#registers), [variables](#variables) |")?;
        for (title, entries) in &chapters {
            let links: Vec<String> = entries.iter().map(ReferenceEntry::link).collect();
            writeln!(page, "| {} | {} |", link(title, title), links.join(", "))?;
        }
        write_registers_and_variables(page)?;
        for (title, entries) in &chapters {
            writeln!(page, "\n## {title}")?;
            entries.iter().try_for_each(|entry| entry.fmt(page))?;
        }
        Ok(())
    }
}

//! HELP.

use super::{Catalog, Chapter, FunctionEntry, TypeEntry};
use crate::script::suggestions::did_you_mean;
use crate::script::syntax::{Command, Commands, KEYWORDS, workspace_names};
use crate::workspace::{Register, Variable, Variables};
use crate::{Error, Result};

const WIDTH: usize = 78;

/// Topics that are no command, register, variable, function or type: name, help and example.
pub(super) const OTHER_TOPICS: [(&str, &str, &str); 6] = [
    (
        "matrix",
        "The comparison matrix of ALIGN, OPTIMIZE and RANDOM; BLOSUM62 at first.",
        "read matrix pam250\nprint(matrix.name);",
    ),
    (
        "ARGS",
        "The words after the script's name, as an array of text.",
        "for word in ARGS { print(word); }",
    ),
    ("SCRIPT_DIR", "The folder of the script that is running.", "print(SCRIPT_DIR);"),
    (
        "RHAI",
        "The scripting language. A statement ends with `;`, text goes in double quotes, and a number \
         needs a digit before its point. The Rhai Book, at rhai.rs, has all of it.",
        "let cutoffs = [10, 8, 6.5];\nfn half(x) { x / 2.0 }\nfor d in cutoffs {\n    set dcutoff ${d}\n    \
         if d > 7 { print(`half is ${half(d)}`); } else { break; }\n}",
    ),
    (
        "SELECTION",
        "Chooses what is compared of a structure; the other atoms move with it. Without one, that is \
         the first protein chain of the first model. B is a chain, _ the chain with no name, and * \
         every protein chain; in a file with no protein, nucleic chains take their place. \
         A:10-200, A:60A-60C, A:100- and 10-200 are ranges of the author's numbers. \
         model=3 and model=all choose models, and assembly=1 builds an assembly. Commas join these. \
         PyMOL's words work too: chain, resi 10-20+57, resn, name, elem, segi, b > 70, plddt > 70, \
         q, ss, all, polymer, protein, nucleic, backbone, sidechain, solvent, organic, hetatm, \
         X within 6 of Y, around, byres, and, or, not, and brackets.",
        "read struct1 trypsin.pdb A:16-80,A:120-200\nprint(struct1.select(\"A:20-40\"));",
    ),
    (
        "UNDO",
        "At the shell's prompt, takes back the last line that changed a register or a variable, up \
         to 100 of them. Files stay as written. A script uses snapshot and restore:",
        "let saved = snapshot();\nset gpen 2\nrestore(saved);",
    ),
];

fn wrapped(text: &str) -> String {
    let (mut lines, mut line) = (String::new(), String::new());
    for word in text.split_whitespace() {
        if !line.is_empty() && line.chars().count() + word.chars().count() + 2 > WIDTH {
            lines += &format!(" {}\n", std::mem::take(&mut line));
        }
        line.extend([" ", word]);
    }
    format!("{lines} {line}\n")
}

fn section(heading: &str, paragraphs: &[&str], example: &str) -> String {
    let body: String =
        paragraphs.iter().filter(|text| !text.is_empty()).map(|text| wrapped(text)).collect();
    let example: String = example.lines().map(|line| format!("    {line}\n")).collect();
    format!("{heading}\n{body}  Example:\n{example}")
}

fn command_help(command: &Command, commands: &Commands) -> String {
    let listed = |label: &str, items: Vec<&str>| {
        if items.is_empty() { String::new() } else { format!("{label}: {}", items.join(" ")) }
    };
    let variants =
        commands.variants(command).map(|(_, variant)| variant.name).collect::<Vec<_>>().join(", ");
    let variants = if variants.is_empty() { variants } else { format!("See also: {variants}") };
    let function = if command.function.is_empty() {
        String::new()
    } else {
        format!("In Rhai: {}(...)", command.function)
    };
    let synonyms = listed("Synonyms", command.synonyms.to_vec());
    section(&command.synopsis(), &[command.help, &synonyms, &function, &variants], command.example)
}

pub(super) fn variable_example(variable: Variable) -> String {
    format!("set {0} {1}\n{0} = {1};", variable.name(), variable.example())
}

pub(super) fn register_example(register: Register) -> String {
    let file = if register.holds_structure() { "trypsin.pdb" } else { "test1.seq" };
    format!("read {0} {file}\nprint({0}.len);", register.name())
}

fn variable_help(variable: Variable) -> String {
    let range =
        format!("It is {}; at first {}.", variable.range(), Variables::default().get(variable));
    section(
        &format!("{variable} (variable)"),
        &[variable.help(), &range],
        &variable_example(variable),
    )
}

fn function_help(function: &FunctionEntry) -> String {
    section(&function.signatures.join("\n"), &[&function.help], &function.example)
}

fn type_help(kind: &TypeEntry) -> String {
    let line = |property: &super::PropertyEntry| {
        format!("    {:<22} {}\n", format!("{}: {}", property.name, property.kind), property.help)
    };
    format!(
        "{} (type)\n{}{}",
        kind.name,
        wrapped(kind.help),
        kind.properties.iter().map(line).collect::<String>()
    )
}

impl Catalog {
    fn overview(&self) -> String {
        let list = |heading: &str, names: Vec<String>| {
            format!("{heading}\n{}", wrapped(&names.join(", ")))
        };
        let functions = Chapter::ALL.map(|(chapter, title)| {
            let names: Vec<&str> = self.functions_in(chapter).iter().map(|it| it.name).collect();
            wrapped(&format!("{}: {}", title.to_uppercase(), names.join(", ")))
        });
        [
            "Type a classic command, such as `read struct1 a.pdb`, or Rhai, such as `gpen = 5;`.\n"
                .to_owned(),
            list(
                "Commands",
                self.commands
                    .iter()
                    .map(|command| command.name)
                    .chain(["UNDO"])
                    .map(String::from)
                    .collect(),
            ),
            list(
                "Registers",
                Register::ALL
                    .iter()
                    .map(Register::to_string)
                    .chain(["MATRIX".to_owned()])
                    .collect(),
            ),
            list("Variables", Variable::ALL.iter().map(Variable::to_string).collect()),
            format!("Functions\n{}", functions.concat()),
            list("Types", self.types.iter().map(|kind| kind.name.to_owned()).collect()),
            "HELP NAME explains any of these, with an example; HELP RHAI, the language;\n\
             HELP SELECTION, how to choose chains and residues.\n"
                .to_owned(),
        ]
        .join("\n")
    }

    /// Every name that HELP explains.
    pub(crate) fn topics(&self) -> impl Iterator<Item = &'static str> {
        (self.commands.iter().flat_map(Command::spellings))
            .chain(workspace_names())
            .chain(self.functions.iter().map(|function| function.name))
            .chain(self.types.iter().map(|kind| kind.name))
            .chain(OTHER_TOPICS.map(|(name, ..)| name))
    }

    /// All that goes by this name: ALIGN is a command, a register and a function.
    pub(in crate::script) fn help(&self, topic: &str) -> Result<String> {
        let topic = topic.trim().trim_end_matches("()");
        if topic.is_empty() {
            return Ok(self.overview());
        }
        let topic = if KEYWORDS.contains(&topic) && topic != "let" { "RHAI" } else { topic };
        let is_it = |name: &str| name.eq_ignore_ascii_case(topic);
        let register = |register: Register| {
            section(
                &format!("{register} (register)"),
                &[register.help()],
                &register_example(register),
            )
        };
        let sections: Vec<String> = (self.commands.named(topic).or_else(|| {
            self.commands.named(&format!("PRINT {topic}")).filter(|_| !is_it("matrix"))
        }))
        .map(|command| command_help(command, &self.commands))
        .into_iter()
        .chain(Register::named(topic).map(register))
        .chain(Variable::named(topic).map(variable_help))
        .chain(self.functions.iter().filter(|function| is_it(function.name)).map(function_help))
        .chain(
            OTHER_TOPICS
                .iter()
                .filter(|other| is_it(other.0))
                .map(|(name, help, example)| section(name, &[help], example)),
        )
        .chain(self.types.iter().filter(|kind| is_it(kind.name)).map(type_help))
        .collect();
        if !sections.is_empty() {
            return Ok(sections.join("\n"));
        }
        let owners = self
            .types
            .iter()
            .filter(|kind| kind.properties.iter().any(|property| is_it(property.name)));
        let owners: Vec<String> = owners.map(type_help).collect();
        if !owners.is_empty() {
            return Ok(owners.join("\n"));
        }
        let hint =
            did_you_mean(topic, self.topics()).unwrap_or("HELP alone lists the topics".to_owned());
        Err(Error::new(format!("there is no help on '{topic}'")).with_hint(hint))
    }
}

//! The `.d.rhai` file that tells an editor of our functions and names.

use std::fmt::Write;

use super::Catalog;
use crate::script::signature::Signature;
use crate::workspace::{Register, Setting, Variable, Variables};

impl Catalog {
    pub(crate) fn definitions(&self) -> String {
        let mut text = String::from("module static;\n");
        let mut declare = |help: &str, declaration: String| {
            let _ = write!(text, "\n/// {help}\n{declaration};\n");
        };
        for register in Register::ALL {
            declare(register.help(), format!("let {}: {}", register.name(), register.type_name()));
        }
        for variable in Variable::ALL {
            let kind = match Variables::default().get(variable) {
                Setting::Real(_) => "float",
                Setting::Whole(_) => "int",
                Setting::Switch(_) => "bool",
            };
            declare(variable.help(), format!("let {}: {kind}", variable.name()));
        }
        let others = [("let", "Matrix"), ("const", "Array"), ("const", "String")];
        for ((name, help, _), (keyword, kind)) in super::help::OTHER_TOPICS.into_iter().zip(others)
        {
            declare(help, format!("{keyword} {name}: {kind}"));
        }
        for function in &self.functions {
            for signature in function.signatures.iter().map(|form| Signature::parse(form)) {
                for arity in signature.arities() {
                    let parameters: Vec<String> = signature.parameters[..arity]
                        .iter()
                        .map(|it| format!("{}: {}", it.name, it.kind))
                        .collect();
                    declare(
                        &function.help,
                        format!(
                            "fn {}({}) -> {}",
                            signature.name,
                            parameters.join(", "),
                            signature.returns
                        ),
                    );
                }
            }
        }
        for kind in &self.types {
            for property in &kind.properties {
                declare(
                    property.help,
                    format!("fn get {}(value: {}) -> {}", property.name, kind.name, property.kind),
                );
            }
        }
        text
    }
}

//! A function's declaration, as the manual shows it.

pub(super) struct Parameter {
    pub(super) name: &'static str,
    pub(super) kind: &'static str,
    pub(super) optional: bool,
}

/// A declaration such as `read(register: String, selection?: String) -> Receipt`, taken apart.
pub(super) struct Signature {
    pub(super) name: &'static str,
    pub(super) parameters: Vec<Parameter>,
    pub(super) returns: &'static str,
}

impl Signature {
    pub(super) fn parse(declaration: &'static str) -> Self {
        let (call, returns) = declaration.split_once(" -> ").unwrap_or((declaration, "()"));
        let (name, list) = call.trim_end_matches(')').split_once('(').unwrap_or((call, ""));
        let parameter = |text: &'static str| {
            let (name, kind) = text.split_once(": ").unwrap_or((text, "?"));
            Parameter { name: name.trim_end_matches('?'), kind, optional: name.ends_with('?') }
        };
        let parameters = list.split(", ").filter(|text| !text.is_empty()).map(parameter).collect();
        Self { name, parameters, returns }
    }

    pub(super) fn arities(&self) -> std::ops::RangeInclusive<usize> {
        self.parameters.iter().filter(|parameter| !parameter.optional).count()
            ..=self.parameters.len()
    }
}

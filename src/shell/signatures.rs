//! The forms of the function whose arguments are being typed.

use crate::Host;
use crate::script::syntax::{Kind, Token, is_word_character};

/// Each form, as `name(parameters)`, of the user's functions and then of ours.
pub(super) struct Signatures(Vec<String>);

impl Signatures {
    pub(super) fn of(host: &Host) -> Self {
        let own = host.user_functions();
        let is_hidden = |name: &str| own.iter().any(|function| function.name == name);
        let ours = host.catalog().functions.iter().filter(|function| !is_hidden(function.name));
        let ours = ours.flat_map(|function| &function.signatures).map(|&form| form.to_owned());
        Self(own.iter().map(|function| function.signature()).chain(ours).collect())
    }

    /// The hint for the innermost call that `text` leaves open.
    pub(super) fn hint(&self, text: &str, tokens: &[Token]) -> Option<String> {
        let is_open_call = |token: &&Token| {
            matches!(token.kind, Kind::Open(None)) && text.get(token.range.clone()) == Some("(")
        };
        let bracket = tokens.iter().rev().find(is_open_call)?.range.start;
        // In a closure of many lines, the call that takes it is no longer of interest.
        if text[bracket..].contains('\n') {
            return None;
        }
        let start = text[..bracket].trim_end_matches(|c| is_word_character(c) || c == ':').len();
        let forms = self.0.iter().filter(|form| form.starts_with(&text[start..=bracket]));
        let forms: Vec<&str> = forms.map(String::as_str).collect();
        (!forms.is_empty()).then(|| format!("   // {}", forms.join(" or ")))
    }
}

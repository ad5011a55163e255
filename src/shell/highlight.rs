//! Colours for the line being typed.

use crate::script::syntax::{Kind, Token, is_workspace_name};

pub(super) fn highlight(text: &str, tokens: &[Token]) -> String {
    let (mut painted, mut copied) = (String::new(), 0);
    for token in tokens {
        let (start, mut end) = (token.range.start, token.range.end);
        let style = match &token.kind {
            Kind::Classic(classic) => {
                end = start + classic.head;
                if classic.is_known { "1;34" } else { "31" }
            }
            Kind::Keyword => "35",
            Kind::Global if is_workspace_name(&text[start..end]) => "36",
            Kind::Member if text[end..].starts_with('(') => "34",
            Kind::Number => "33",
            Kind::Text => "32",
            Kind::Comment | Kind::ClassicComment => "2",
            _ => continue,
        };
        painted += &format!("{}\x1b[{style}m{}\x1b[0m", &text[copied..start], &text[start..end]);
        copied = end;
    }
    painted + &text[copied..]
}

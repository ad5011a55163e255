//! The lengths of Rhai's tokens. Each function takes the rest of one line.

pub(crate) const KEYWORDS: [&str; 26] = [
    "as", "break", "catch", "const", "continue", "do", "else", "export", "false", "fn", "for",
    "if", "import", "in", "let", "loop", "private", "return", "switch", "this", "throw", "true",
    "try", "until", "while", "global",
];

pub(super) const ASSIGNMENTS: [&str; 12] =
    ["**=", "<<=", ">>=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "="];

const OTHER_OPERATORS: [&str; 17] = [
    "..=", "==", "=>", "!=", "<=", ">=", "&&", "||", "..", "::", "?.", "??", "?[", "#{", "**",
    "<<", ">>",
];

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The letters, digits and underscores at the start of `text`.
pub(super) fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

/// Whether two words follow each other, as they seldom do in an expression.
pub(super) fn is_prose(text: &str) -> bool {
    let words = text.split_whitespace();
    let mut neighbours = words.clone().zip(words.skip(1));
    neighbours
        .any(|(one, next)| one.ends_with(is_word_character) && next.starts_with(is_word_character))
}

/// Whether a comment reads as a divisor and the end of a statement, as `// 2;` does.
pub(crate) fn is_floor_division(comment: &str) -> bool {
    let divisor = comment.trim().strip_prefix("//").and_then(|rest| rest.strip_suffix(';'));
    divisor.map(str::trim).is_some_and(|rest| {
        !is_prose(rest) && (rest.starts_with(|c: char| c.is_ascii_digit()) || !rest.contains(' '))
    })
}

pub(super) fn number_length(text: &str) -> usize {
    let whole = leading_word(text).len();
    // In `1..4` and `1.max(2)` the dot is not a decimal point.
    match text[whole..].strip_prefix('.') {
        Some(rest) if !rest.starts_with(|c: char| c == '.' || c == '_' || c.is_alphabetic()) => {
            whole + 1 + leading_word(rest).len()
        }
        _ => whole,
    }
}

pub(super) fn symbol_length(text: &str) -> usize {
    let operators = OTHER_OPERATORS.iter().chain(&ASSIGNMENTS);
    let longest = operators.filter(|op| text.starts_with(**op)).map(|op| op.len()).max();
    longest.unwrap_or_else(|| text.chars().next().map_or(0, char::len_utf8))
}

/// How far a string goes, from just after its opening quote to just after its closing one.
pub(super) fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return Some(at + 1);
        }
        if character == '\\' {
            characters.next();
        }
    }
    None
}

/// The number of `#` signs, if `text` starts a raw string such as `#"..."#`.
pub(super) fn raw_string_hashes(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches('#');
    (rest.len() < text.len() && rest.starts_with('"')).then_some(text.len() - rest.len())
}

/// The length of the expression that `text` starts with, up to the `}` that closes a `${`.
pub(super) fn expression_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        let character = text[at..].chars().next()?;
        at += character.len_utf8();
        match character {
            '"' | '\'' | '`' => at += quoted_length(&text[at..], character)?,
            '{' => depth += 1,
            '}' if depth == 0 => return Some(at - 1),
            '}' => depth -= 1,
            _ => {}
        }
    }
}

/// `text` as a Rhai string literal.
pub(super) fn literal(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if character.is_control() => quoted += &format!("\\u{:04x}", u32::from(character)),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

//! What the scanner finds in the text.

use std::ops::Range;

use super::classic::Classic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Rhai alone, as in a `.rhai` file.
    Plain,
    /// Rhai and classic lines.
    Mixed,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Keyword,
    /// A property, a function's name or a map's key.
    Member,
    /// A variable that the user did not declare, such as a register.
    Global,
    Local,
    /// The name after `let`, `const` or `for`.
    Declared,
    Number,
    Text,
    Symbol,
    /// An opening bracket, with the index of the token that closes it.
    Open(Option<usize>),
    Close,
    Comment,
    /// A comment that Rhai itself would not take for one.
    ClassicComment,
    Classic(Classic),
}

impl Kind {
    /// Whether a token of this kind, spelt as `text`, can be the last of an expression.
    pub(super) fn ends_value(&self, text: &str) -> bool {
        match self {
            Self::Keyword => matches!(text, "true" | "false" | "this"),
            Self::Text => !text.ends_with("${"),
            Self::Member
            | Self::Global
            | Self::Local
            | Self::Declared
            | Self::Number
            | Self::Close => true,
            Self::Symbol
            | Self::Open(_)
            | Self::Classic(_)
            | Self::Comment
            | Self::ClassicComment => false,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) range: Range<usize>,
    pub(crate) starts_statement: bool,
}

impl Token {
    pub(super) fn is_comment(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::ClassicComment)
    }
}

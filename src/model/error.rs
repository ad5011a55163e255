//! The one error type: a cause, where it was found, and the mend where one is known.

use std::fmt;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something failed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<ErrorDetails>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct ErrorDetails {
    cause: String,
    file: Option<String>,
    line: Option<usize>,
    hint: Option<String>,
    interrupted: bool,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(ErrorDetails { cause: cause.into(), ..ErrorDetails::default() }))
    }

    pub(crate) fn interrupted() -> Self {
        let mut error = Self::new("interrupted");
        error.0.interrupted = true;
        error
    }

    /// Names the file, unless a more specific one is named already.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the line, counted from 1, unless one is named already.
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line.get_or_insert(line);
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// [`with_hint`](Self::with_hint), if there is one.
    pub(crate) fn with_any_hint(self, hint: Option<impl Into<String>>) -> Self {
        hint.into_iter().fold(self, Self::with_hint)
    }

    /// What went wrong, without the place or the hint.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The file at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// What to try instead.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Whether the work was stopped through its [`Monitor`](crate::Monitor).
    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted
    }

    /// The place and the cause, without the hint.
    pub(crate) fn headline(&self) -> String {
        let cause = self.cause();
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => format!("{file}, line {line}: {cause}"),
            (Some(file), None) => format!("{file}: {cause}"),
            (None, Some(line)) => format!("line {line}: {cause}"),
            (None, None) => cause.to_owned(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.headline())?;
        self.hint().map_or(Ok(()), |hint| write!(out, " ({hint})"))
    }
}

impl std::error::Error for Error {}

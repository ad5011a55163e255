//! An error in a script, and how it is shown.

use std::fmt::{self, Write};

use rhai::{Dynamic, EvalAltResult, Position};

use crate::Error;

/// A stretch of a line, as it was typed. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub(super) file: String,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) width: usize,
    pub(super) text: String,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Details {
    pub(super) message: String,
    pub(super) hint: Option<String>,
    pub(super) place: Option<Place>,
    /// The calls that led there, innermost first.
    pub(super) callers: Vec<Place>,
    /// The registers and variables whose changes were taken back.
    pub(super) undone: Vec<String>,
    pub(super) interrupted: bool,
}

/// Why a script stopped. Displayed, it shows the line as typed, the cause and the mend.
#[derive(Clone, Debug)]
pub struct ScriptError(pub(super) Box<Details>);

/// What a function registered in the engine returns.
pub(super) type Outcome<T> = Result<T, Box<EvalAltResult>>;

impl ScriptError {
    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to try instead.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The script's file, and the line and the column in it, counted from 1.
    pub fn place(&self) -> Option<(&str, usize, usize)> {
        self.0.place.as_ref().map(|place| (place.file.as_str(), place.line, place.column))
    }

    /// Whether the script was stopped through its [`Monitor`](crate::Monitor).
    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted
    }

    /// Places the error, or notes one more caller if it has its place.
    pub(super) fn at(mut self, place: Option<Place>) -> Self {
        match self.0.place {
            None => self.0.place = place,
            Some(_) => self.0.callers.extend(place),
        }
        self
    }

    /// The text that [`fmt::Display`] gives, with terminal colours on request.
    pub(crate) fn render(&self, coloured: bool) -> String {
        let [red, blue, plain] =
            if coloured { ["\x1b[1;31m", "\x1b[34m", "\x1b[0m"] } else { [""; 3] };
        let mut text = format!("{red}error:{plain} {}", printable(self.message()));
        let margin = " ".repeat(self.0.place.as_ref().map_or(1, |p| p.line.to_string().len()));
        if let Some(place @ Place { file, line, column, .. }) = &self.0.place {
            let (shown, indent, width) = place.excerpt();
            let _ = write!(
                text,
                "\n{margin}{blue}-->{plain} {}:{line}:{column}\n{blue}{line} |{plain} {shown}\n\
                 {margin} {blue}|{plain} {}{red}{}{plain}",
                printable(file),
                " ".repeat(indent),
                "^".repeat(width),
            );
        }
        let mut callers: Vec<_> = self.0.callers.iter().map(|at| (&at.file, at.line)).collect();
        callers.dedup();
        callers
            .retain(|&caller| Some(caller) != self.0.place.as_ref().map(|at| (&at.file, at.line)));
        for (file, line) in callers.into_iter().take(5) {
            let _ =
                write!(text, "\n{margin} {blue}={plain} called from {}:{line}", printable(file));
        }
        if !self.0.undone.is_empty() {
            let names = self.0.undone.join(", ");
            let _ = write!(text, "\n{margin} {blue}={plain} the changes to {names} were undone");
        }
        if let Some(hint) = self.hint() {
            let _ = write!(text, "\n{margin} {blue}={plain} hint: {}", printable(hint));
        }
        text
    }
}

/// Text that cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

impl Place {
    /// The line, or a window on a long one, with where the mark starts in it and how wide it is.
    pub(super) fn excerpt(&self) -> (String, usize, usize) {
        const WINDOW: usize = 160;
        let skipped = if self.column > WINDOW { self.column - WINDOW / 2 } else { 0 };
        let shown: String = self.text.chars().skip(skipped).take(WINDOW).collect();
        let indent = self.column - 1 - skipped;
        let room = shown.chars().count().saturating_sub(indent).max(1);
        (printable(&shown), indent, self.width.min(room))
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(false))
    }
}

impl std::error::Error for ScriptError {}

impl From<Error> for ScriptError {
    fn from(error: Error) -> Self {
        Self(Box::new(Details {
            message: error.headline(),
            hint: error.hint().map(str::to_owned),
            interrupted: error.is_interrupted(),
            ..Details::default()
        }))
    }
}

/// Scripts can catch any error but an interruption.
impl From<ScriptError> for Box<EvalAltResult> {
    fn from(error: ScriptError) -> Self {
        Self::new(if error.is_interrupted() {
            EvalAltResult::ErrorTerminated(Dynamic::from(error), Position::NONE)
        } else {
            EvalAltResult::ErrorRuntime(Dynamic::from(error), Position::NONE)
        })
    }
}

impl From<Error> for Box<EvalAltResult> {
    fn from(error: Error) -> Self {
        ScriptError::from(error).into()
    }
}

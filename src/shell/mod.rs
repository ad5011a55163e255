//! The interactive shell.

mod completion;
mod continuation;
mod editor;
mod highlight;
mod signatures;

use std::collections::VecDeque;
use std::io::Write;
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    ColorMode, CompletionType, Config, Editor, EventHandler, KeyCode, KeyEvent, Modifiers,
};

use self::completion::Vocabulary;
use self::continuation::{BackspaceKey, EnterKey, without_prompts};
use self::editor::Assistant;
use self::signatures::Signatures;
use crate::Host;
use crate::script::{PROMPT, ShowValues};
use crate::workspace::Workspace;

const UNDO_DEPTH: usize = 100;

const GREETING: &str = concat!(
    "SEQUOIA ",
    env!("CARGO_PKG_VERSION"),
    ". HELP lists the commands, Tab completes, UNDO takes back, QUIT leaves."
);

/// `SEQUOIA_HISTORY` names the file; empty, it turns the saving off.
fn history_file() -> Option<PathBuf> {
    match std::env::var_os("SEQUOIA_HISTORY") {
        // CD must not move it.
        Some(name) => std::path::absolute(name).ok(),
        None => Some(std::env::home_dir()?.join(".sequoia_history")),
    }
}

fn say(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

struct Shell<'a> {
    host: &'a mut Host,
    /// Each earlier workspace, with the length that the history had then.
    undo: VecDeque<(Workspace, usize)>,
    colour_errors: bool,
}

impl Shell<'_> {
    fn take_back(&mut self) {
        let Some((earlier, step)) = self.undo.pop_back() else {
            return say("Nothing to undo");
        };
        say(&format!("Restored {}", earlier.differences(&self.host.workspace()).join(", ")));
        self.host.restore(earlier);
        self.host.history().return_to(step);
    }

    fn enter(&mut self, text: &str) {
        let word = text.trim().trim_end_matches(';');
        if word.eq_ignore_ascii_case("undo")
            && !self.host.variables().iter().any(|(name, ..)| name == word)
        {
            return self.take_back();
        }
        if word.starts_with(['[', '{']) || word.starts_with("#{") {
            log::info!(
                "a line that starts with a bracket is a comment; put a value inside print( )"
            );
        }
        let (before, step) = (self.host.checkpoint(), self.host.history().len());
        self.host.monitor().reset();
        match self.host.run_text("<shell>", text, ShowValues::Always) {
            Err(error) if error.is_interrupted() => {
                self.host.roll_back(before);
                self.host.history().truncate(step);
                return say("\nInterrupted; the registers and variables are as they were");
            }
            Err(error) => drop(writeln!(std::io::stderr(), "{}", error.render(self.colour_errors))),
            Ok(()) => {}
        }
        if !before.workspace.differences(&self.host.workspace()).is_empty() {
            self.undo.push_back((before.workspace, step));
            if self.undo.len() > UNDO_DEPTH {
                self.undo.pop_front();
            }
        }
    }

    fn converse(&mut self, coloured: bool) -> rustyline::Result<()> {
        let config = Config::builder()
            .max_history_size(10_000)?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .color_mode(if coloured { ColorMode::Forced } else { ColorMode::Disabled })
            .build();
        let mut editor: Editor<Assistant, FileHistory> = Editor::with_config(config)?;
        let enter_key = EnterKey::default();
        for key in [KeyEvent(KeyCode::Enter, Modifiers::NONE), KeyEvent::ctrl('J')] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(enter_key.clone())));
        }
        let backspace = KeyEvent(KeyCode::Backspace, Modifiers::NONE);
        editor.bind_sequence(backspace, EventHandler::Conditional(Box::new(BackspaceKey)));
        let mut history = history_file();
        if let Some(file) = history.as_ref().filter(|file| file.exists())
            && let Err(error) = editor.load_history(file)
        {
            log::warn!("cannot read the history in {}: {error}", file.display());
            history = None;
        }
        while !self.host.is_over() {
            editor.set_helper(Some(Assistant {
                vocabulary: Vocabulary::of(self.host),
                signatures: Signatures::of(self.host),
                enter_key: enter_key.clone(),
                coloured,
            }));
            let text = match editor.readline(PROMPT) {
                Ok(edited) => without_prompts(&edited),
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => break,
                // Bytes that are not UTF-8 lose that line, not the session.
                Err(ReadlineError::Io(error))
                    if error.kind() == std::io::ErrorKind::InvalidData =>
                {
                    continue;
                }
                Err(error) => return Err(error),
            };
            // Saved before it runs, so that a line that never returns is not lost.
            if !text.trim().is_empty()
                && editor.add_history_entry(&text)?
                && let Some(Err(error)) = history.as_ref().map(|file| editor.append_history(file))
            {
                log::warn!("cannot save the history: {error}");
                history = None;
            }
            self.enter(&text);
        }
        Ok(())
    }
}

/// Runs the shell until QUIT or Ctrl-D, and returns the exit status.
pub(crate) fn run(host: &mut Host, coloured: bool, colour_errors: bool) -> u8 {
    if log::log_enabled!(log::Level::Info) {
        say(GREETING);
    }
    match (Shell { host, undo: VecDeque::new(), colour_errors }).converse(coloured) {
        Ok(()) => host.exit_status().unwrap_or(0),
        Err(error) => {
            log::error!("cannot use the terminal: {error}");
            1
        }
    }
}

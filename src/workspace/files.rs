//! READ, WRITE and REPORT.

use std::path::{Path, PathBuf};

use super::{Contents, Register, Workspace};
use crate::report::visual::Subject;
use crate::superpose::Fit;
use crate::{Error, Matrix, Result, Structure, formats};

/// Expands a leading `~` to the home folder.
pub(crate) fn expand_home(name: &str) -> PathBuf {
    let below_home = if name == "~" { Some("") } else { name.strip_prefix("~/") };
    match below_home.zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => PathBuf::from(name),
    }
}

impl Contents {
    pub(crate) fn write(&self, path: &Path, format: Option<&str>) -> Result<()> {
        match self {
            Self::Sequences(alignment) => formats::write_sequences(alignment, path, format),
            Self::Structure(structure) => formats::write_structure(structure, path, format),
        }
    }

    /// What WRITE shows on the screen.
    pub(crate) fn text(&self, format: Option<&str>) -> Result<String> {
        match self {
            Self::Sequences(alignment) => formats::sequences_text(alignment, format),
            Self::Structure(structure) => formats::structure_text(structure, format),
        }
    }
}

impl Workspace {
    pub(crate) fn read(
        &mut self,
        register: Register,
        path: &Path,
        selection: Option<&str>,
    ) -> Result<()> {
        let contents = if register.holds_structure() || selection.is_some() {
            Contents::Structure(formats::read_structure(path, selection)?)
        } else {
            Contents::Sequences(formats::read_sequences(path)?)
        };
        self.fill(register, contents)
    }

    /// Takes a file, or a built-in matrix where there is no file of that name.
    pub(crate) fn read_matrix(&mut self, name: &str) -> Result<()> {
        let path = expand_home(name);
        self.matrix = match Matrix::builtin(name) {
            Some(builtin) if !path.is_file() => builtin,
            _ if path.exists() => formats::read_matrix(&path)?,
            _ => {
                let names = Matrix::BUILTIN_NAMES.join(", ");
                return Err(Error::new(format!(
                    "there is no file or built-in matrix named {name}"
                ))
                .with_hint(format!("the built-in ones are {names}")));
            }
        };
        Ok(())
    }

    /// What REPORT shows: ALIGN, with the structures of OVERLAY if it has their rows.
    pub(crate) fn subject(&self) -> Result<Subject> {
        if self.align.is_empty() && !self.overlay.is_empty() {
            return Ok(Subject::Overlay { overlay: self.overlay.clone(), fit: None });
        }
        let alignment = self.aligned(Register::Align)?;
        let is_in_overlay = |fit: &Fit| {
            [Fit::overlay, Fit::bent].iter().any(|of| of(fit).members() == self.overlay.members())
        };
        Ok(match self.fit().ok().filter(is_in_overlay) {
            Some(fit) => {
                let overlay = Structure::new(fit.bent().members().to_vec(), alignment);
                Subject::Overlay { overlay, fit: Some(fit) }
            }
            None => Subject::of_family(alignment, &self.overlay),
        })
    }
}

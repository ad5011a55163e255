//! What a report shows.

use crate::superpose::Fit;
use crate::{Alignment, ResidueNumber, Structure};

pub(crate) enum Subject {
    Sequences(Alignment),
    /// The overlay's own alignment is shown, and upper case marks what is equivalent. Where the
    /// overlay came from STRUCT1 and STRUCT2, `fit` gives the headline figures.
    Overlay {
        overlay: Structure,
        fit: Option<Fit>,
    },
}

impl Subject {
    pub(super) fn alignment(&self) -> &Alignment {
        match self {
            Self::Sequences(alignment) => alignment,
            Self::Overlay { overlay, .. } => overlay.alignment(),
        }
    }

    /// The number to show for a row's residue, which counts from 0.
    pub(super) fn number(&self, row: usize, residue: usize) -> ResidueNumber {
        match self {
            Self::Sequences(alignment) => alignment.rows()[row].number(residue),
            Self::Overlay { overlay, .. } => overlay.members()[row].residues()[residue].number(),
        }
    }

    pub(super) fn overlay(&self) -> Option<&Structure> {
        match self {
            Self::Sequences(_) => None,
            Self::Overlay { overlay, .. } => Some(overlay),
        }
    }
}

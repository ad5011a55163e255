//! What a report shows.

use crate::superpose::Fit;
use crate::{Alignment, Structure};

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

    pub(super) fn overlay(&self) -> Option<&Structure> {
        match self {
            Self::Sequences(_) => None,
            Self::Overlay { overlay, .. } => Some(overlay),
        }
    }
}

//! The kinds of likeness that can be sought between two structures.

use std::str::FromStr;

use crate::model::{Error, Result};

/// What a search may do to the mobile structure. The name of each is the second word of its
/// command, its flag in `sequoia overlay`, and its `mode` in `all_vs_all`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Move it as one body.
    #[default]
    Auto,
    /// Move all its chains as one body, and match them in any order.
    Complex,
    /// Bend it at hinges.
    Flexible,
    /// Start it anywhere, and wrap round.
    Permuted,
}

impl Mode {
    pub(crate) const ALL: &[Self] = &[Self::Auto, Self::Complex, Self::Flexible, Self::Permuted];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Complex => "complex",
            Self::Flexible => "flexible",
            Self::Permuted => "permuted",
        }
    }

    /// The classic command.
    pub(crate) fn command(self) -> String {
        format!("OVERLAY {}", self.name().to_ascii_uppercase())
    }
}

impl FromStr for Mode {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        let modes = Self::ALL.iter().copied();
        modes.clone().find(|mode| mode.name().eq_ignore_ascii_case(word)).ok_or_else(|| {
            let names: Vec<_> = modes.map(Self::name).collect();
            Error::new(format!("there is no mode '{word}'"))
                .with_hint(format!("the modes are {}", names.join(", ")))
        })
    }
}

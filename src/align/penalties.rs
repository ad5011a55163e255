//! What a gap costs, and how far from the best a path may be.

use crate::{Error, Result};

/// GPEN, EPEN and SUBOPTIMAL, all in standard deviations of the score table.
///
/// Each must be finite and not negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Penalties {
    /// The cost of having a gap at all.
    pub gpen: f64,
    /// The cost of each column of a gap.
    pub epen: f64,
    /// The path is drawn from those that fall short of the best by less than this.
    pub suboptimal: f64,
}

impl Default for Penalties {
    fn default() -> Self {
        Self { gpen: 10.0, epen: 0.01, suboptimal: 0.1 }
    }
}

impl Penalties {
    pub(super) fn check(&self) -> Result<()> {
        let named = [("GPEN", self.gpen), ("EPEN", self.epen), ("SUBOPTIMAL", self.suboptimal)];
        for (name, value) in named {
            if !(value.is_finite() && value >= 0.0) {
                let cause = format!("{name} must be a finite number of at least 0, not {value}");
                return Err(Error::new(cause));
            }
        }
        Ok(())
    }

    /// The cost of `gaps` gaps that are `columns` long together.
    pub(super) fn cost(&self, sigma: f64, gaps: f64, columns: f64) -> f64 {
        sigma * gaps * self.gpen + sigma * columns * self.epen
    }
}

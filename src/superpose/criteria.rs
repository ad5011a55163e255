//! What makes two residues structurally equivalent.

use crate::model::{Error, Result};

/// The tests that an aligned pair must pass to count as equivalent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Criteria {
    /// The C-alpha atoms must be closer than this, in ångströms.
    pub dcutoff: f64,
    /// The backbone frames must differ by less than this, in degrees.
    pub acutoff: f64,
    /// At least this many pairs in a row must pass.
    pub runlength: usize,
    /// Whether `acutoff` is tested at all.
    pub useangle: bool,
}

impl Default for Criteria {
    fn default() -> Self {
        Self { dcutoff: 4.5, acutoff: 45.0, runlength: 4, useangle: true }
    }
}

impl Criteria {
    /// STABULATE divides by the cube of each cutoff, and that must fit single precision.
    pub(crate) const LEAST_CUTOFF: f64 = 0.001;

    pub(crate) fn validate(&self) -> Result<()> {
        for (name, cutoff) in [("DCUTOFF", self.dcutoff), ("ACUTOFF", self.acutoff)] {
            if !(Self::LEAST_CUTOFF..f64::INFINITY).contains(&cutoff) {
                return Err(Error::new(format!(
                    "{name} must be a finite number of at least {}, not {cutoff}",
                    Self::LEAST_CUTOFF
                )));
            }
        }
        Ok(())
    }
}

//! Runs the search that a mode names.

use super::auto::auto_overlay;
use super::complex::overlay_complex;
use super::flexible::overlay_flexible;
use super::permuted::overlay_permuted;
use crate::model::{Monitor, Result, Structure};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::mode::Mode;

pub(crate) fn overlay_by(
    mode: Mode,
    fixed: &Structure,
    mobile: &Structure,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<Fit> {
    match mode {
        Mode::Auto => auto_overlay(fixed, mobile, None, criteria, monitor),
        Mode::Complex => overlay_complex(fixed, mobile, criteria, monitor),
        Mode::Flexible => overlay_flexible(fixed, mobile, criteria, monitor),
        Mode::Permuted => overlay_permuted(fixed, mobile, criteria, monitor),
    }
}

//! All that a fit is made of, so that a session can keep it.

use super::Fit;
use crate::model::Member;
use crate::superpose::mode::Mode;
use crate::superpose::pairing::aligned::AlignedStructures;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::scores::scale::Scale;

pub(crate) struct FitParts {
    pub(crate) fixed: Member,
    pub(crate) mobile: Member,
    pub(crate) pairing: Pairing,
    pub(crate) rows: AlignedStructures,
    pub(crate) cycles: usize,
    pub(crate) converged: bool,
    pub(crate) rmsd_before: Option<f64>,
    pub(crate) mode: Mode,
    pub(crate) plain_tm_score: Option<f64>,
}

impl Fit {
    pub(crate) fn parts(&self) -> FitParts {
        let Self { ref figures, cycles, converged, rmsd_before, mode, plain_tm_score } = *self;
        let [fixed, mobile] = figures.members.clone();
        let (pairing, rows) = (figures.pairing.clone(), figures.rows.clone());
        FitParts {
            fixed,
            mobile,
            pairing,
            rows,
            cycles,
            converged,
            rmsd_before,
            mode,
            plain_tm_score,
        }
    }

    pub(crate) fn from_parts(parts: FitParts) -> Self {
        let FitParts { cycles, converged, rmsd_before, mode, plain_tm_score, .. } = parts;
        let members = [parts.fixed, parts.mobile];
        let scale = Scale::for_members(&members);
        let figures = Self::new(members, parts.pairing, parts.rows, scale).figures;
        Self { figures, cycles, converged, rmsd_before, mode, plain_tm_score }
    }
}

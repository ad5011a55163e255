//! Making a fit, from a pairing or from rows.

use std::sync::{Arc, OnceLock};

use super::{Figures, Fit};
use crate::model::{Member, Structure, Transform};
use crate::superpose::criteria::Criteria;
use crate::superpose::mode::Mode;
use crate::superpose::pairing::aligned::{AlignedStructures, holds_rows};
use crate::superpose::pairing::equivalence::EquivalenceTest;
use crate::superpose::pairing::pairs::Pairing;
use crate::superpose::scores::scale::Scale;

impl Fit {
    /// The fit that a pairing of two lone members stands for. `criteria` decide which of its pairs
    /// are equivalent, and the rows follow from that.
    pub(crate) fn from_pairing(
        fixed: &Structure,
        mobile: &Structure,
        mut pairing: Pairing,
        scale: Scale,
        criteria: &Criteria,
    ) -> Self {
        EquivalenceTest::new(fixed, mobile, criteria).mark(&mut pairing, 0, 0);
        let rows = AlignedStructures::from_pairing(fixed, mobile, &pairing);
        Self::new([fixed, mobile].map(first_member), pairing, rows, scale)
    }

    /// The same for a pairing whose equivalences are marked already.
    pub(crate) fn from_marked_pairing(
        fixed: &Structure,
        mobile: &Structure,
        pairing: Pairing,
    ) -> Self {
        let members = [fixed, mobile].map(first_member);
        let (rows, scale) = (
            AlignedStructures::from_pairing(fixed, mobile, &pairing),
            Scale::for_members(&members),
        );
        Self::new(members, pairing, rows, scale)
    }

    /// The fit that rows stand for, with their case as it is.
    pub(crate) fn from_rows(rows: AlignedStructures, placed: &Transform) -> Self {
        let members = [&rows.fixed, &rows.mobile].map(first_member);
        let scale = Scale::for_members(&members);
        Self::new(members, rows.pairing(0, 0, placed), rows, scale)
    }

    pub(super) fn new(
        members: [Member; 2],
        pairing: Pairing,
        rows: AlignedStructures,
        scale: Scale,
    ) -> Self {
        let [fixed, mobile] = members.each_ref().map(|member| member.residues.len());
        debug_assert!(pairing.matches().all(|(i, j)| i < fixed && j < mobile));
        debug_assert!(holds_rows(&rows.alignment, &rows.fixed, &rows.mobile));
        let figures = Figures {
            members,
            pairing,
            rows,
            scale,
            equivalent: OnceLock::new(),
            aligned: OnceLock::new(),
            by_shorter: OnceLock::new(),
            by_longer: OnceLock::new(),
            lddt: OnceLock::new(),
            gdt: OnceLock::new(),
            pairs: OnceLock::new(),
        };
        Self {
            figures: Arc::new(figures),
            cycles: 0,
            converged: true,
            rmsd_before: None,
            mode: Mode::Auto,
            plain_tm_score: None,
        }
    }

    /// The result of a mode that has no rigid search in order to compare itself with.
    pub(crate) fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// The result of a mode, beside the TM-score that OVERLAY AUTO reaches.
    pub(crate) fn found_by(self, mode: Mode, plain_tm_score: f64) -> Self {
        Self { mode, plain_tm_score: Some(plain_tm_score), ..self }
    }

    /// A fit that was made with the residues of `mobile` put in `order`, with its pairs counted
    /// along `mobile` itself.
    pub(crate) fn counted_along(&self, mobile: &Member, order: &[usize]) -> Self {
        let Figures { members: [fixed, _], pairing, rows, scale, .. } = &*self.figures;
        let members = [fixed.clone(), mobile.clone()];
        let figures = Self::new(members, pairing.renumbered(order), rows.clone(), *scale).figures;
        Self { figures, ..*self }
    }

    /// The same pairs and motions of two lone members, with the equivalences decided anew.
    pub(crate) fn under(&self, fixed: &Structure, mobile: &Structure, criteria: &Criteria) -> Self {
        let (pairing, scale) = (self.pairing().clone(), self.figures.scale);
        Self {
            figures: Self::from_pairing(fixed, mobile, pairing, scale, criteria).figures,
            ..*self
        }
    }

    pub(crate) fn with_cycles(mut self, cycles: usize, converged: bool) -> Self {
        (self.cycles, self.converged) = (cycles, converged);
        self
    }

    pub(crate) fn with_rmsd_before(mut self, rmsd: f64) -> Self {
        self.rmsd_before = Some(rmsd);
        self
    }
}

fn first_member(structure: &Structure) -> Member {
    structure.members()[0].clone()
}

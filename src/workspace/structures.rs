//! The commands over STRUCT1, STRUCT2 and OVERLAY.

use super::{Register, Workspace};
use crate::align::{Aligned, TableSummary};
use crate::superpose::pairing::register::across_breaks;
use crate::superpose::{self, Fit, Mode, holds_rows, order_in, reordered};
use crate::{Alignment, Error, Member, Monitor, Result, Sequence, Structure};

impl Workspace {
    /// STRUCT1 and STRUCT2.
    pub(crate) fn structures(&self) -> (&Structure, &Structure) {
        (&self.struct1, &self.struct2)
    }

    fn require_structures(&self) -> Result<()> {
        self.filled(Register::Struct1).and(self.filled(Register::Struct2)).map(drop)
    }

    /// The order in which ALIGN lists STRUCT2's residues, if a permutation or a matching of chains
    /// has changed it. A row that was read from a file takes it from OVERLAY.
    fn mobile_order(&self) -> Option<Vec<usize>> {
        let row = self.align.rows().last()?;
        let copy = match row.origin() {
            Some(origin) => origin.member(),
            None => {
                let own = self.overlay.alignment().rows().last()?;
                self.overlay
                    .members()
                    .last()
                    .filter(|_| own.text().eq_ignore_ascii_case(row.text()))?
            }
        };
        let holds = |order: &Vec<usize>| {
            holds_rows(&self.align, &self.struct1, &reordered(&self.struct2, order))
        };
        order_in(copy, &self.struct2).filter(holds)
    }

    /// Runs a command that reads ALIGN, with STRUCT2's residues in the order that they have there.
    fn in_aligned_order(&mut self, command: impl FnOnce(&mut Self) -> Result<Fit>) -> Result<Fit> {
        let Some(order) = self.mobile_order() else { return command(self) };
        let given = self.struct2.clone();
        self.struct2 = reordered(&given, &order);
        let fit = command(self).map(|fit| fit.counted_along(&given.members()[0], &order));
        self.struct2 = given;
        fit
    }

    /// The last search's fit, while ALIGN still holds its rows.
    fn standing_search(&self) -> Option<&Fit> {
        self.searched.as_ref().filter(|fit| fit.alignment().rows() == self.align.rows())
    }

    /// ALIGN, if it holds the rows of STRUCT1 and then those of STRUCT2.
    fn structural_alignment(&self) -> Result<Option<Alignment>> {
        self.require_structures()?;
        let holds = holds_rows(&self.align, &self.struct1, &self.struct2);
        holds.then(|| self.aligned(Register::Align)).transpose()
    }

    /// The same, for a command whose result depends on it.
    fn trusted_alignment(&self) -> Result<Option<Alignment>> {
        let alignment = self.structural_alignment()?;
        let members = self.struct1.members().iter().chain(self.struct2.members());
        let is_of_another = |(row, member): (&Sequence, &Member)| {
            row.origin().is_some_and(|origin| !origin.member().has_same_source(member))
        };
        if alignment.iter().flat_map(Alignment::rows).zip(members).any(is_of_another) {
            log::info!(
                "ALIGN is older than the structures: its pairs and capitals were made for others \
                 with the same sequences, and are used again; run ALIGN or OVERLAY AUTO to start afresh"
            );
        }
        Ok(alignment)
    }

    fn required_alignment(&self) -> Result<Alignment> {
        self.trusted_alignment()?.ok_or_else(|| {
            let cause = if self.align.is_empty() {
                "ALIGN is empty"
            } else {
                "ALIGN does not hold the sequences of STRUCT1 and STRUCT2"
            };
            Error::new(cause).with_hint("run ALIGN, SALIGN, OVERLAY or OVERLAY AUTO first")
        })
    }

    /// The alignment that a fit starts from: the user's, or else a new one by sequence.
    fn starting_alignment(&mut self, monitor: &Monitor) -> Result<Alignment> {
        if let Some(alignment) = self.trusted_alignment()? {
            return Ok(alignment);
        }
        if !self.align.is_empty() {
            log::info!(
                "ALIGN is replaced by a sequence alignment, since it does not hold one whole row \
                 for each member of STRUCT1 and then of STRUCT2"
            );
        }
        // SEQ1 and SEQ2 carry the user's weights, unless they were refilled with something else.
        let rows = |register: &Alignment, structure: &Structure| {
            let usable = holds_rows(register, structure, &Structure::default());
            if usable && register.is_aligned() { register } else { structure.alignment() }.clone()
        };
        let (first, second) = (rows(&self.seq1, &self.struct1), rows(&self.seq2, &self.struct2));
        let by_scores = self.align_values(&first, &second, monitor)?.alignment;
        // GPEN can cost more than the few residues beyond a missing loop gain.
        let members = [&self.struct1, &self.struct2].map(|structure| &structure.members()[0]);
        Ok(across_breaks(members, [&first, &second]).unwrap_or(by_scores))
    }

    /// After OVERLAY COMPLEX, ALIGN lists the chains in the order of their partners already.
    fn advise_on_chains(&self, fit: &Fit) {
        if self.mobile_order().is_none() {
            superpose::advise_on_chains(fit);
        }
    }

    fn keep(&mut self, fit: Fit) -> Fit {
        superpose::warn_if_unmeasured(&fit);
        self.align = fit.alignment().clone();
        self.overlay = fit.overlay();
        self.placement = fit.transform();
        self.searched = None;
        fit
    }

    pub(crate) fn fit(&self) -> Result<Fit> {
        if let Some(fit) = self.standing_search() {
            return Ok(fit.clone());
        }
        self.clone().in_aligned_order(|own| {
            superpose::measure(
                &own.struct1,
                &own.struct2,
                &own.required_alignment()?,
                &own.placement,
            )
        })
    }

    pub(crate) fn superpose(&mut self, monitor: &Monitor) -> Result<Fit> {
        let fit = self.in_aligned_order(|own| {
            let alignment = own.starting_alignment(monitor)?;
            superpose::superpose_from(&own.struct1, &own.struct2, &alignment, &own.placement)
        })?;
        self.advise_on_chains(&fit);
        Ok(self.keep(fit))
    }

    pub(crate) fn equivalence(&mut self) -> Result<Fit> {
        let criteria = self.variables.criteria;
        let fit = if let Some(fit) = self.standing_search() {
            let [fixed, mobile] = [&self.struct1, &self.struct2].map(|own| own.member_alone(0));
            let fit = fit.under(&fixed, &mobile, &criteria);
            self.searched.insert(fit).clone()
        } else {
            self.in_aligned_order(|own| {
                let alignment = own.required_alignment()?;
                superpose::equivalence(
                    &own.struct1,
                    &own.struct2,
                    &alignment,
                    &own.placement,
                    &criteria,
                )
            })?
        };
        superpose::warn_if_unmeasured(&fit);
        self.align = fit.alignment().clone();
        Ok(fit)
    }

    pub(crate) fn stabulate(&self, monitor: &Monitor) -> Result<TableSummary> {
        self.require_structures()?;
        let Self { struct1, struct2, placement, variables, .. } = self;
        superpose::stabulate(struct1, struct2, placement, &variables.criteria, monitor)
    }

    pub(crate) fn salign(&mut self, monitor: &Monitor) -> Result<Aligned> {
        self.require_structures()?;
        let order = self.mobile_order();
        let Self { struct1, struct2, placement, variables, draws, .. } = self;
        let mobile = order.map_or_else(|| struct2.clone(), |order| reordered(struct2, &order));
        let (criteria, penalties) = (&variables.criteria, &variables.penalties);
        let aligned =
            superpose::salign(struct1, &mobile, placement, criteria, penalties, draws, monitor)?;
        self.align = aligned.alignment.clone();
        Ok(aligned)
    }

    pub(crate) fn overlay(&mut self, monitor: &Monitor) -> Result<Fit> {
        let fit = self.in_aligned_order(|own| {
            let start = own.starting_alignment(monitor)?;
            let Self { struct1, struct2, variables, draws, .. } = own;
            let (criteria, penalties) = (&variables.criteria, &variables.penalties);
            superpose::overlay(struct1, struct2, &start, criteria, penalties, draws, monitor)
        })?;
        self.advise_on_chains(&fit);
        Ok(self.keep(fit))
    }

    pub(crate) fn auto_overlay(&mut self, monitor: &Monitor) -> Result<Fit> {
        self.require_structures()?;
        // A half-edited ALIGN is no start, and no reason to refuse either.
        let start = self.structural_alignment().ok().flatten();
        let Self { struct1, struct2, variables, .. } = &*self;
        let criteria = &variables.criteria;
        let fit = superpose::auto_overlay(struct1, struct2, start.as_ref(), criteria, monitor)?;
        superpose::advise(&fit);
        Ok(self.keep(fit))
    }

    pub(crate) fn overlay_by(&mut self, mode: Mode, monitor: &Monitor) -> Result<Fit> {
        if mode == Mode::Auto {
            return self.auto_overlay(monitor);
        }
        self.require_structures()?;
        if mode == Mode::Complex {
            self.take_in_every_chain()?;
        }
        let criteria = &self.variables.criteria;
        let fit = self.keep(superpose::overlay_by(
            mode,
            &self.struct1,
            &self.struct2,
            criteria,
            monitor,
        )?);
        Ok(self.searched.insert(fit).clone())
    }

    /// OVERLAY FLEXIBLE BENT.
    pub(crate) fn overlay_bent(&mut self, monitor: &Monitor) -> Result<Fit> {
        let fit = self.overlay_by(Mode::Flexible, monitor)?;
        self.overlay = fit.bent();
        Ok(fit)
    }
}

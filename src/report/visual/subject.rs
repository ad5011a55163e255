//! What a report shows.

use crate::superpose::{Fit, holds_rows};
use crate::{Alignment, ResidueNumber, Sequence, Structure};

pub(crate) enum Subject {
    Sequences(Alignment),
    /// The overlay's own alignment is shown, and upper case marks what is equivalent. Where the
    /// overlay came from STRUCT1 and STRUCT2, `fit` gives the headline figures.
    Overlay {
        overlay: Structure,
        fit: Option<Fit>,
    },
    /// A family in which only some rows have a structure.
    Mixed {
        alignment: Alignment,
        /// Under its rows of `alignment`, at their whole width.
        overlay: Structure,
        /// The rising row of each member.
        rows: Vec<usize>,
    },
}

impl Subject {
    /// Each rigid body lies on its counterpart, since that is what the figures measure.
    pub(crate) fn of_fit(fit: &Fit) -> Self {
        Self::Overlay { overlay: fit.bent(), fit: Some(fit.clone()) }
    }

    /// The alignment, with the structures of `overlay` if it has a row for each of them.
    pub(crate) fn of_family(alignment: Alignment, overlay: &Structure) -> Self {
        let Some(mut rows) = rows_of_members(&alignment, overlay) else {
            if !overlay.is_empty() {
                log::info!("the report leaves out OVERLAY, since ALIGN lacks some of its members");
            }
            return Self::Sequences(alignment);
        };
        let mut members: Vec<_> = rows.iter().zip(overlay.members()).collect();
        members.sort_by_key(|(row, _)| **row);
        let members = members.into_iter().map(|(_, member)| member.clone()).collect();
        rows.sort_unstable();
        if rows.len() == alignment.len() {
            return Self::Overlay { overlay: Structure::new(members, alignment), fit: None };
        }
        let own = Alignment::new(rows.iter().map(|&row| alignment.rows()[row].clone()).collect());
        Self::Mixed { overlay: Structure::new(members, own), alignment, rows }
    }

    pub(super) fn alignment(&self) -> &Alignment {
        match self {
            Self::Sequences(alignment) | Self::Mixed { alignment, .. } => alignment,
            Self::Overlay { overlay, .. } => overlay.alignment(),
        }
    }

    pub(super) fn overlay(&self) -> Option<&Structure> {
        match self {
            Self::Sequences(_) => None,
            Self::Overlay { overlay, .. } | Self::Mixed { overlay, .. } => Some(overlay),
        }
    }

    pub(super) fn fit(&self) -> Option<&Fit> {
        match self {
            Self::Overlay { fit, .. } => fit.as_ref(),
            Self::Sequences(_) | Self::Mixed { .. } => None,
        }
    }

    /// The overlay with its mobile member in one piece, where [`overlay`](Self::overlay) is bent.
    pub(super) fn whole(&self) -> Option<Structure> {
        self.fit().filter(|fit| fit.pairing().motions().len() > 1).map(Fit::overlay)
    }

    /// Which member of the overlay a row is.
    pub(super) fn member_of(&self, row: usize) -> Option<usize> {
        match self {
            Self::Sequences(_) => None,
            Self::Overlay { .. } => Some(row),
            Self::Mixed { rows, .. } => rows.binary_search(&row).ok(),
        }
    }

    /// The number to show for a row's residue, which counts from 0.
    pub(super) fn number(&self, row: usize, residue: usize) -> ResidueNumber {
        match self.overlay().zip(self.member_of(row)) {
            Some((overlay, member)) => overlay.members()[member].residues()[residue].number(),
            None => self.alignment().rows()[row].number(residue),
        }
    }
}

/// For each member, a row of its own that spells it: if possible one with its title.
fn rows_of_members(alignment: &Alignment, overlay: &Structure) -> Option<Vec<usize>> {
    let mut is_taken = vec![false; alignment.len()];
    let row_of = |index: usize| {
        let member = overlay.member_alone(index);
        let spells =
            |row: &Sequence| holds_rows(&row.clone().into(), &member, &Structure::default());
        let title = overlay.alignment().rows()[index].title();
        let free = || alignment.rows().iter().enumerate().filter(|(place, _)| !is_taken[*place]);
        let (place, _) = (free().find(|(_, row)| row.title() == title && spells(row)))
            .or_else(|| free().find(|(_, row)| spells(row)))?;
        is_taken[place] = true;
        Some(place)
    };
    (0..overlay.len()).map(row_of).collect::<Option<Vec<_>>>().filter(|rows| !rows.is_empty())
}

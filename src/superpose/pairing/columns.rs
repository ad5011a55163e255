//! Where the residues of an alignment lie in space, column by column.

use nalgebra::Vector3;

use super::pairs::Counted;
use crate::model::limits::is_in_range;
use crate::model::{Error, Member, Point, Polymer, Result, Sequence, Structure};

/// Fails unless every member has residues, at places that arithmetic can be done with.
pub(crate) fn require_usable(structure: &Structure, name: &str) -> Result<()> {
    if structure.is_empty() {
        return Err(Error::new(format!("{name} is empty")));
    }
    for (member, row) in structure.members().iter().zip(structure.alignment().rows()) {
        if member.residues.is_empty() {
            return Err(Error::new(format!("'{}' has no residue", row.name())));
        }

        let lost = member.residues.iter().find(|residue| {
            !is_in_range(&residue.alpha_carbon)
                || !residue.backbone.iter().flatten().all(is_in_range)
        });
        if let Some(residue) = lost {
            return Err(Error::new(format!(
                "residue {} of '{}' has a coordinate that is not a number, or is absurdly large",
                residue.number,
                row.name()
            )));
        }
    }
    Ok(())
}

/// Fails if one member is only protein and another only nucleic acid.
pub(crate) fn require_common_polymer<'a>(
    structures: impl IntoIterator<Item = &'a Structure> + Clone,
) -> Result<()> {
    let only = |polymer: Polymer| {
        let mut members = (structures.clone().into_iter())
            .flat_map(|structure| structure.members().iter().zip(structure.alignment().rows()));
        let (_, row) =
            members.find(|(own, _)| own.residues.iter().all(|r| r.polymer == polymer))?;
        Some(format!("'{}' is {}", row.name(), polymer.name()))
    };
    match only(Polymer::Nucleic).and_then(|nucleic| Some((only(Polymer::Protein)?, nucleic))) {
        Some((protein, nucleic)) => {
            Err(Error::new(format!("{protein} and {nucleic}, so they cannot be compared"))
                .with_hint(
                    "select chains of one kind, by their names or with `nucleic` or `protein`",
                ))
        }
        None => Ok(()),
    }
}

/// The positions of a member's C-alpha atoms.
pub(crate) fn trace(member: &Member) -> Vec<Point> {
    (member.residues.iter()).map(|residue| residue.alpha_carbon).collect()
}

/// The C-alpha atoms of one column. Sums of squared distances over all pairs follow from these
/// three figures, so their cost does not grow with members x members.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cloud {
    pub(crate) count: usize,
    pub(crate) centre: Point,
    /// The sum of the squared distances from the centre.
    pub(crate) spread: f64,
}

impl Cloud {
    /// Welford's update, which leaves a lone point with no spread at all.
    pub(crate) fn add(&mut self, point: Point) {
        self.count += 1;
        if self.count == 1 {
            self.centre = point;
            return;
        }
        let offset = Vector3::from(point) - Vector3::from(self.centre);
        let share = (self.count as f64).recip();
        self.centre = (Vector3::from(self.centre) + offset * share).into();
        self.spread += offset.norm_squared() * (1.0 - share);
    }
}

/// One cloud for each column of `rows`, which hold the residues of `members`.
pub(crate) fn clouds(members: &[Member], rows: &[Sequence], counted: Counted) -> Vec<Cloud> {
    let width = rows.iter().map(Sequence::width).max().unwrap_or(0);
    let mut clouds = vec![Cloud::default(); width];
    for (member, row) in members.iter().zip(rows) {
        for (column, residue) in row.columns().zip(member.residues.iter()) {
            if counted == Counted::All || row.bytes()[column].is_ascii_uppercase() {
                clouds[column].add(residue.alpha_carbon);
            }
        }
    }
    clouds
}

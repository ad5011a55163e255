//! Where the residues of an alignment lie in space, column by column.

use nalgebra::Vector3;

use crate::model::{Error, GAP, Member, Point, Result, Sequence, Structure};

/// No molecule is a millimetre wide, and squares of distances must fit single precision.
const FARTHEST: f64 = 1e7;

/// Fails unless every member has residues, at places that arithmetic can be done with.
pub(super) fn require_usable(structure: &Structure, name: &str) -> Result<()> {
    if structure.is_empty() {
        return Err(Error::new(format!("{name} is empty")));
    }
    for (member, row) in structure.members().iter().zip(structure.alignment().rows()) {
        if member.residues.is_empty() {
            return Err(Error::new(format!("'{}' has no residue", row.name())));
        }
        let is_sane = |point: &Point| point.iter().all(|x| x.abs() < FARTHEST);
        let lost = member.residues.iter().find(|residue| {
            !is_sane(&residue.alpha_carbon) || !residue.backbone.iter().flatten().all(is_sane)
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

/// The positions of a member's C-alpha atoms.
pub(super) fn trace(member: &Member) -> Vec<Point> {
    (member.residues.iter()).map(|residue| residue.alpha_carbon).collect()
}

/// The column of each residue of a row.
pub(super) fn columns_of(row: &Sequence) -> impl Iterator<Item = usize> + '_ {
    let letters = row.bytes().iter().enumerate();
    letters.filter_map(|(column, &letter)| (letter != GAP).then_some(column))
}

/// Two residues that share a column, each counted from 0 along its own chain.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub(super) column: usize,
    pub(super) fixed: usize,
    pub(super) mobile: usize,
}

/// The residues that two rows align, whatever their case.
pub(super) fn matches(fixed: &Sequence, mobile: &Sequence) -> Vec<Match> {
    let mut found = Vec::with_capacity(fixed.width());
    let (mut i, mut j) = (0, 0);
    for (column, (&a, &b)) in fixed.bytes().iter().zip(mobile.bytes()).enumerate() {
        if a != GAP && b != GAP {
            found.push(Match { column, fixed: i, mobile: j });
        }
        i += usize::from(a != GAP);
        j += usize::from(b != GAP);
    }
    found
}

/// The positions of the matched C-alpha atoms.
pub(super) fn matched_points(
    fixed: &Member,
    mobile: &Member,
    matches: &[Match],
) -> Vec<(Point, Point)> {
    let place = |member: &Member, index: usize| member.residues[index].alpha_carbon;
    (matches.iter()).map(|pair| (place(fixed, pair.fixed), place(mobile, pair.mobile))).collect()
}

/// The C-alpha atoms of one column. Sums of squared distances over all pairs follow from these
/// three figures, so their cost does not grow with members x members.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cloud {
    pub(super) count: usize,
    pub(super) centre: Point,
    /// The sum of the squared distances from the centre.
    pub(super) spread: f64,
}

impl Cloud {
    /// Welford's update, which leaves a lone point with no spread at all.
    pub(super) fn add(&mut self, point: Point) {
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

/// Which residues of an alignment count.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counted {
    All,
    UpperCase,
}

/// One cloud for each column of `rows`, which hold the residues of `members`.
pub(super) fn clouds(members: &[Member], rows: &[Sequence], counted: Counted) -> Vec<Cloud> {
    let width = rows.iter().map(Sequence::width).max().unwrap_or(0);
    let mut clouds = vec![Cloud::default(); width];
    for (member, row) in members.iter().zip(rows) {
        for (column, residue) in columns_of(row).zip(member.residues.iter()) {
            if counted == Counted::All || row.bytes()[column].is_ascii_uppercase() {
                clouds[column].add(residue.alpha_carbon);
            }
        }
    }
    clouds
}

//! SUPERPOSE, EQUIVALENCE and OVERLAY. In each, `alignment` holds the fixed structure's rows and
//! then the mobile one's, and `placed` is the motion that takes the mobile one to where it lies.

use super::salign::salign;
use crate::align::{Draws, Penalties};
use crate::model::{Alignment, Error, Monitor, Result, Structure, Transform};
use crate::superpose::criteria::Criteria;
use crate::superpose::fit::Fit;
use crate::superpose::geometry::least_squares::unique_fit;
use crate::superpose::pairing::aligned::AlignedStructures;
use crate::superpose::pairing::equivalence::with_equivalences;
use crate::superpose::pairing::pairs::Counted;
use crate::superpose::pairing::register::across_breaks;

const FEWEST_PAIRS: usize = 4;
const MOST_CYCLES: usize = 10;

/// The figures of an alignment with `mobile` moved by `placed`. Nothing is fitted.
///
/// ```
/// use sequoia::superpose::measure;
/// use sequoia::{Monitor, Transform, align::merge, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let rows = merge(fixed.alignment(), mobile.alignment(), &Monitor::default())?.alignment;
/// let away = Transform::from_axis_angle([0.0; 3], 0.0, [20.0, 0.0, 0.0]);
/// let fit = measure(&fixed, &mobile, &rows, &away)?;
/// // The TM-score judges the alignment, wherever the structures lie.
/// assert!(fit.rmsd_all() > 10.0 && fit.tm_score() > 0.7);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn measure(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    placed: &Transform,
) -> Result<Fit> {
    Ok(Fit::from_rows(AlignedStructures::new(fixed, mobile, alignment)?, placed))
}

/// SUPERPOSE: the least-squares fit, by a proper rotation, of the C-alpha pairs that are upper case
/// in `alignment`, over all pairs of members. It needs four columns of them, not in a line.
///
/// ```
/// use sequoia::superpose::superpose;
/// use sequoia::{Monitor, align::merge, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let rows = merge(fixed.alignment(), mobile.alignment(), &Monitor::default())?.alignment;
/// let fit = superpose(&fixed, &mobile, &rows)?;
/// let moved = mobile.transformed(&fit.transform());
/// assert_eq!(moved.members()[0], fit.overlay().members()[1]);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn superpose(fixed: &Structure, mobile: &Structure, alignment: &Alignment) -> Result<Fit> {
    superpose_from(fixed, mobile, alignment, &Transform::default())
}

/// [`superpose`], with the RMSD before the move measured at `placed`.
pub(crate) fn superpose_from(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    placed: &Transform,
) -> Result<Fit> {
    let rows = AlignedStructures::new(fixed, mobile, alignment)?;
    let motion = fit_given_equivalences(&rows)?;
    let before = rows.deviation(Counted::Equivalent, placed);
    Ok(Fit::from_rows(rows, &motion).with_rmsd_before(before.rmsd))
}

/// EQUIVALENCE: upper case for the aligned pairs that meet the criteria, lower case for the rest.
pub(crate) fn equivalence(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    placed: &Transform,
    criteria: &Criteria,
) -> Result<Fit> {
    criteria.validate()?;
    let mut rows = AlignedStructures::new(fixed, mobile, alignment)?;
    rows.alignment = with_equivalences(&rows, placed, criteria);
    Ok(Fit::from_rows(rows, placed))
}

/// OVERLAY: SUPERPOSE; then EQUIVALENCE and SUPERPOSE until nothing changes, at most ten times;
/// then SALIGN and EQUIVALENCE.
///
/// If that leaves too few equivalences to fit, it goes round once more from the new alignment,
/// which is often good enough by distance alone. If they are lost again, it fails.
///
/// ```
/// use sequoia::align::{Draws, Penalties, merge};
/// use sequoia::superpose::{Criteria, overlay};
/// use sequoia::{Monitor, formats::read_structure};
///
/// let fixed = read_structure("scripts/data/trypsin.pdb", None)?;
/// let mobile = read_structure("scripts/data/elastase.pdb", None)?;
/// let (criteria, monitor) = (Criteria::default(), Monitor::default());
/// let rows = merge(fixed.alignment(), mobile.alignment(), &monitor)?.alignment;
/// let (penalties, mut draws) = (Penalties::default(), Draws::new(1));
/// let fit = overlay(&fixed, &mobile, &rows, &criteria, &penalties, &mut draws, &monitor)?;
/// assert!(fit.equivalences() > 150 && fit.rmsd() < 2.0);
/// # Ok::<(), sequoia::Error>(())
/// ```
pub fn overlay(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    criteria: &Criteria,
    penalties: &Penalties,
    draws: &mut Draws,
    monitor: &Monitor,
) -> Result<Fit> {
    criteria.validate()?;
    let mut rows = AlignedStructures::new(fixed, mobile, alignment)?;
    let mut motion = fit_given_equivalences(&rows)?;
    // SALIGN too would rather mispair a residue or two beyond a missing loop than open a gap.
    let in_register = match (fixed.members(), mobile.members()) {
        ([first], [second]) => {
            across_breaks([first, second], [fixed.alignment(), mobile.alignment()])
        }
        _ => None,
    };
    let mut round = || -> Result<Result<Fit>> {
        let (cycles, converged) = settle(&mut rows, &mut motion, criteria, monitor)?;
        rows.alignment = match &in_register {
            Some(alignment) => alignment.clone(),
            None => salign(fixed, mobile, &motion, criteria, penalties, draws, monitor)?.alignment,
        };
        rows.alignment = with_equivalences(&rows, &motion, criteria);
        // The next OVERLAY could not start from a result that cannot be fitted.
        let fit = |_| Fit::from_rows(rows.clone(), &motion).with_cycles(cycles, converged);
        Ok(fit_equivalences(&rows).map(fit))
    };
    if let Ok(fit) = round()? {
        return Ok(fit);
    }
    round()?.map_err(|error| {
        let (dcutoff, cause) = (criteria.dcutoff, error.cause());
        Error::new(format!("OVERLAY lost its equivalences at DCUTOFF {dcutoff}: {cause}"))
            .with_hint("raise DCUTOFF, or use OVERLAY AUTO")
    })
}

/// OVERLAY's inner loop. Returns the number of cycles, and whether the last changed nothing.
fn settle(
    rows: &mut AlignedStructures,
    motion: &mut Transform,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<(usize, bool)> {
    // A rough first fit turns most frames too far, so testing angles here would lose its pairs.
    let by_distance = Criteria { useangle: false, ..*criteria };
    for cycle in 1..=MOST_CYCLES {
        monitor.check()?;
        let marked = with_equivalences(rows, motion, &by_distance);
        let previous = std::mem::replace(&mut rows.alignment, marked);
        // With too few pairs the last fit stands, since SALIGN may yet find better ones.
        let Ok(refitted) = fit_equivalences(rows) else {
            return Ok((cycle, false));
        };
        *motion = refitted;
        if previous.rows() == rows.alignment.rows() {
            return Ok((cycle, true));
        }
    }
    Ok((MOST_CYCLES, false))
}

fn fit_given_equivalences(rows: &AlignedStructures) -> Result<Transform> {
    fit_equivalences(rows).map_err(|error| {
        Error::new(format!("cannot superpose: {}", error.cause())).with_hint(
            "only pairs that are upper case in the alignment count: \
             run ALIGN, or EQUIVALENCE with a larger DCUTOFF, or OVERLAY AUTO",
        )
    })
}

/// Fitting all pairs of members is the same as fitting the centres of each column's two clouds,
/// weighted by the number of pairs between them.
fn fit_equivalences(rows: &AlignedStructures) -> Result<Transform> {
    let columns = rows.shared_columns(Counted::Equivalent);
    if columns.len() < FEWEST_PAIRS {
        return Err(Error::new(format!(
            "a fit needs at least {FEWEST_PAIRS} equivalent pairs, and has {}",
            columns.len()
        )));
    }
    let pairs = (columns.iter()).map(|(a, b)| (a.centre, b.centre, (a.count * b.count) as f64));
    unique_fit(pairs).ok_or_else(|| {
        Error::new(
            "the equivalent residues lie in a line (collinear), so no one rotation fits best",
        )
    })
}

//! SUPERPOSE, EQUIVALENCE and OVERLAY. In each, `alignment` holds the fixed structure's rows and
//! then the mobile one's, and `placed` is the motion that takes the mobile one to where it lies.

use nalgebra::Vector3;

use super::capitals::capitalised;
use super::columns::Counted;
use super::least_squares::fit_points;
use super::pairing::Pairing;
use super::{Criteria, Fit, salign};
use crate::align::{Draws, Penalties};
use crate::model::{Alignment, Error, Monitor, Point, Result, Structure, Transform};

const FEWEST_PAIRS: usize = 4;
const MOST_CYCLES: usize = 10;

/// The figures of an alignment with `mobile` moved by `placed`. Nothing is fitted.
pub fn measure(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    placed: &Transform,
) -> Result<Fit> {
    Ok(Fit::new(Pairing::new(fixed, mobile, alignment)?, *placed))
}

/// SUPERPOSE: the least-squares fit, by a proper rotation, of the C-alpha pairs that are upper case
/// in `alignment`, over all pairs of members. It needs four columns of them, not in a line.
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
    let pairing = Pairing::new(fixed, mobile, alignment)?;
    let motion = fit_given_capitals(&pairing)?;
    let before = pairing.deviation(Counted::UpperCase, placed);
    Ok(Fit::new(pairing, motion).with_rmsd_before(before.rmsd))
}

/// EQUIVALENCE: capitalises the aligned pairs that meet the criteria, and lowers everything else.
pub(crate) fn equivalence(
    fixed: &Structure,
    mobile: &Structure,
    alignment: &Alignment,
    placed: &Transform,
    criteria: &Criteria,
) -> Result<Fit> {
    criteria.validate()?;
    let mut pairing = Pairing::new(fixed, mobile, alignment)?;
    pairing.alignment = capitalised(&pairing, placed, criteria);
    Ok(Fit::new(pairing, *placed))
}

/// OVERLAY: SUPERPOSE; then EQUIVALENCE and SUPERPOSE until nothing changes, at most ten times;
/// then SALIGN and EQUIVALENCE.
///
/// If that leaves too few equivalences to fit, it goes round once more from the new alignment,
/// which is often good enough by distance alone. If they are lost again, it fails.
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
    let mut pairing = Pairing::new(fixed, mobile, alignment)?;
    let mut motion = fit_given_capitals(&pairing)?;
    let mut round = || -> Result<Result<Fit>> {
        let (cycles, converged) = settle(&mut pairing, &mut motion, criteria, monitor)?;
        pairing.alignment =
            salign(fixed, mobile, &motion, criteria, penalties, draws, monitor)?.alignment;
        pairing.alignment = capitalised(&pairing, &motion, criteria);
        // The next OVERLAY could not start from a result that cannot be fitted.
        let fit = |_| Fit::new(pairing.clone(), motion).with_cycles(cycles, converged);
        Ok(fit_capitals(&pairing).map(fit))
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
    pairing: &mut Pairing,
    motion: &mut Transform,
    criteria: &Criteria,
    monitor: &Monitor,
) -> Result<(usize, bool)> {
    // A rough first fit turns most frames too far, so testing angles here would lose its pairs.
    let by_distance = Criteria { useangle: false, ..*criteria };
    for cycle in 1..=MOST_CYCLES {
        monitor.check()?;
        let marked = capitalised(pairing, motion, &by_distance);
        let previous = std::mem::replace(&mut pairing.alignment, marked);
        // With too few pairs the last fit stands, since SALIGN may yet find better ones.
        let Ok(refitted) = fit_capitals(pairing) else {
            return Ok((cycle, false));
        };
        *motion = refitted;
        if previous.rows() == pairing.alignment.rows() {
            return Ok((cycle, true));
        }
    }
    Ok((MOST_CYCLES, false))
}

fn fit_given_capitals(pairing: &Pairing) -> Result<Transform> {
    fit_capitals(pairing).map_err(|error| {
        Error::new(format!("cannot superpose: {}", error.cause())).with_hint(
            "only pairs that are upper case in the alignment count: \
             run ALIGN, or EQUIVALENCE with a larger DCUTOFF, or OVERLAY AUTO",
        )
    })
}

/// Fitting all pairs of members is the same as fitting the centres of each column's two clouds,
/// weighted by the number of pairs between them.
fn fit_capitals(pairing: &Pairing) -> Result<Transform> {
    let columns = pairing.shared_columns(Counted::UpperCase);
    if columns.len() < FEWEST_PAIRS {
        return Err(Error::new(format!(
            "a fit needs at least {FEWEST_PAIRS} equivalent pairs, and has {}",
            columns.len()
        )));
    }
    let pairs = (columns.iter()).map(|(a, b)| (a.centre, b.centre, (a.count * b.count) as f64));
    let is_line =
        is_collinear(pairs.clone().map(|p| p.0)) || is_collinear(pairs.clone().map(|p| p.1));
    fit_points(pairs).filter(|_| !is_line).ok_or_else(|| {
        Error::new(
            "the equivalent residues lie in a line (collinear), so no one rotation fits best",
        )
    })
}

/// Whether all the points are on the line through the first of them and the farthest from it.
fn is_collinear(points: impl Iterator<Item = Point> + Clone) -> bool {
    /// In ångströms: more than rounding to a file's three decimals can bend a line.
    const WIDTH: f64 = 0.01;

    let origin = Vector3::from(points.clone().next().unwrap_or_default());
    let mut offsets = points.map(|point| Vector3::from(point) - origin);
    let farthest = (offsets.clone()).max_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let Some(direction) = farthest.and_then(|offset| offset.try_normalize(WIDTH)) else {
        return true;
    };
    offsets.all(|offset| offset.cross(&direction).norm() < WIDTH)
}

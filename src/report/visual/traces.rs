//! C-alpha traces for the page: centred, turned to show their broad side, and cut at breaks.

use nalgebra::{Matrix3, Vector3};

use crate::{Member, Residue, Structure, Transform};

/// Bonded C-alphas lie 3.8 Å apart, and those around a missing residue at least 5 Å.
const LONGEST_BOND: f64 = 4.5;

/// The residues that no bond joins to the one before.
pub(super) fn chain_starts(member: &Member) -> Vec<usize> {
    let residues = member.residues();
    let bonded = |a: &Residue, b: &Residue| {
        let step = Vector3::from(a.position()) - Vector3::from(b.position());
        a.chain() == b.chain() && step.norm() <= LONGEST_BOND
    };
    (0..residues.len()).filter(|&k| k == 0 || !bonded(&residues[k - 1], &residues[k])).collect()
}

/// The motion that puts the longest principal axis upright and the shortest along the line of
/// sight, and the middle of the extent at the origin.
pub(super) fn best_view(overlay: &Structure) -> Transform {
    let residues = overlay.members().iter().flat_map(Member::residues);
    let points: Vec<Vector3<f64>> = residues.map(|residue| residue.position().into()).collect();
    let mean = points.iter().sum::<Vector3<f64>>() / points.len() as f64;
    let scatter: Matrix3<f64> = points.iter().map(|p| (p - mean) * (p - mean).transpose()).sum();
    let rotation = scatter.try_symmetric_eigen(1e-9, 100).map_or_else(Matrix3::identity, |eigen| {
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        let [_, right, up] = order.map(|k| eigen.eigenvectors.column(k).into_owned());
        // The cross product keeps the hand: an eigenvector's sign could mirror the protein.
        Matrix3::from_columns(&[right, up, right.cross(&up)]).transpose()
    });
    let turned = points.iter().map(|point| rotation * point);
    let ends = (rotation * mean, rotation * mean);
    let (low, high) = turned.fold(ends, |(low, high), p| (low.inf(&p), high.sup(&p)));
    Transform { rotation, translation: -(low + high) / 2.0 }
}

//! Traces for the page: centred, turned to show their broad side, cut at breaks, and with what
//! their cartoons need.

use nalgebra::{Matrix3, Vector3};

use crate::model::Polymer;
use crate::{Member, Point, Residue, Structure, Transform};

/// The residues that no bond joins to the one before.
pub(super) fn chain_starts(member: &Member) -> Vec<usize> {
    let residues = member.residues();
    (0..residues.len()).filter(|&k| k == 0 || !residues[k].follows(&residues[k - 1])).collect()
}

/// For each residue H in a helix, E in a strand, N for a nucleotide, and otherwise `-`.
pub(super) fn cartoon_kinds(member: &Member) -> Vec<u8> {
    let kind = |(residue, letter): (&Residue, u8)| match letter {
        _ if residue.polymer == Polymer::Nucleic => b'N',
        b'H' | b'G' | b'I' => b'H',
        b'E' => b'E',
        _ => b'-',
    };
    member.residues().iter().zip(member.secondary_structure()).map(kind).collect()
}

/// The index of each nucleotide that has its base, and the middle of the edge that pairs: N1 of a
/// purine or N3 of a pyrimidine.
pub(super) fn base_edges(member: &Member) -> impl Iterator<Item = (usize, Point)> + '_ {
    let sites = member.sites.iter().enumerate();
    let nucleotides =
        sites.filter(|&(index, _)| member.residues[index].polymer == Polymer::Nucleic);
    nucleotides.filter_map(|(index, &site)| {
        let atoms = &member.atoms.atoms[member.atoms.atoms_of(site)];
        let named = |name: &str| atoms.iter().find(|atom| atom.name == name);
        let edge = named(if named("N9").is_some() { "N1" } else { "N3" })?;
        Some((index, member.placement.apply(edge.position)))
    })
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

//! Which way each residue faces.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};

use crate::model::{Member, Point, Structure, Transform};

/// The rotation that takes the coordinate axes to a residue's own.
pub(crate) type Frame = UnitQuaternion<f64>;

/// A frame for each residue of each member of two structures, as they were given.
pub(crate) struct Frames {
    pub(crate) fixed: Vec<Vec<Frame>>,
    pub(crate) mobile: Vec<Vec<Frame>>,
}

impl Frames {
    pub(crate) fn new(fixed: &Structure, mobile: &Structure) -> Self {
        let from_backbone = have_backbones(fixed, mobile);
        let of = |structure: &Structure| {
            (structure.members().iter())
                .map(|member| member_frames(member, from_backbone))
                .collect()
        };
        Self { fixed: of(fixed), mobile: of(mobile) }
    }
}

/// Frames of the two kinds cannot be compared, so one member that is mostly bare C-alpha atoms
/// makes all of them take their frames from the C-alpha trace.
pub(crate) fn have_backbones(fixed: &Structure, mobile: &Structure) -> bool {
    fixed.members().iter().chain(mobile.members()).all(|member| {
        let whole = member.residues.iter().filter(|r| r.backbone.is_some());
        2 * whole.count() > member.residues.len()
    })
}

/// What a motion does to a frame: multiply the frame by this, from the left.
pub(crate) fn turn_of(motion: &Transform) -> Frame {
    Frame::from_rotation_matrix(&Rotation3::from_matrix_unchecked(motion.rotation))
}

/// A frame for each residue, from its backbone or else from the C-alpha trace.
pub(crate) fn member_frames(member: &Member, from_backbone: bool) -> Vec<Frame> {
    let residues = &member.residues;
    let frame_of = |index: usize| match residues[index].backbone {
        Some([n, c]) if from_backbone => frame(n, residues[index].alpha_carbon, c),
        _ => {
            // A residue at an end of the chain borrows its neighbour's frame.
            let first = (index.saturating_sub(1)).min(residues.len().checked_sub(3)?);
            let [before, centre, after] = [0, 1, 2].map(|k| residues[first + k].alpha_carbon);
            frame(before, centre, after)
        }
    };
    (0..residues.len()).map(|index| frame_of(index).unwrap_or_default()).collect()
}

/// One axis halves the angle at the centre and one is normal to its plane, so that neither
/// neighbour counts for more than the other. Points in a line have no frame.
fn frame(before: Point, centre: Point, after: Point) -> Option<Frame> {
    let unit = |vector: Vector3<f64>| vector.try_normalize(1e-9);
    let back = unit(Vector3::from(before) - Vector3::from(centre))?;
    let forth = unit(Vector3::from(after) - Vector3::from(centre))?;
    let (x, y) = (unit(back + forth)?, unit(forth - back)?);
    let axes = Matrix3::from_columns(&[x, y, x.cross(&y)]);
    Some(Frame::from_rotation_matrix(&Rotation3::from_matrix_unchecked(axes)))
}

//! Rigid motions.

use std::ops::Mul;

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};

use super::Point;

/// A proper rotation followed by a translation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub(crate) rotation: Matrix3<f64>,
    pub(crate) translation: Vector3<f64>,
}

impl Transform {
    /// A turn of `degrees` about `axis` through the origin, then a shift. A zero axis is no turn.
    pub fn from_axis_angle(axis: Point, degrees: f64, translation: Point) -> Self {
        let axis = Vector3::from(axis).try_normalize(0.0).unwrap_or_default();
        let rotation = Rotation3::new(axis * degrees.to_radians()).into_inner();
        Self { rotation, translation: translation.into() }
    }

    /// The rotation matrix, row by row.
    pub fn rotation(&self) -> [[f64; 3]; 3] {
        self.rotation.transpose().into()
    }

    /// The shift that follows the rotation.
    pub fn translation(&self) -> Point {
        self.translation.into()
    }

    /// The angle of the rotation, from 0 to 180 degrees.
    pub fn angle(&self) -> f64 {
        self.quaternion().angle().to_degrees()
    }

    /// The unit axis of the rotation; the z axis when nothing turns.
    pub fn axis(&self) -> Point {
        self.quaternion().axis().map_or([0.0, 0.0, 1.0], |axis| axis.into_inner().into())
    }

    fn quaternion(&self) -> UnitQuaternion<f64> {
        UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(self.rotation))
    }

    /// The motion that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        let rotation = self.rotation.transpose();
        Self { rotation, translation: -(rotation * self.translation) }
    }

    /// R U Rᵀ, for a symmetric tensor U given as U11, U22, U33, U12, U13 and U23.
    pub(crate) fn turn_tensor(&self, [xx, yy, zz, xy, xz, yz]: [f64; 6]) -> [f64; 6] {
        let tensor = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz);
        let turned = self.rotation * tensor * self.rotation.transpose();
        [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)].map(|entry| turned[entry])
    }

    /// Where the motion takes a point.
    pub fn apply(&self, point: Point) -> Point {
        (self.rotation * Vector3::from(point) + self.translation).into()
    }
}

impl Default for Transform {
    /// No motion.
    fn default() -> Self {
        Self { rotation: Matrix3::identity(), translation: Vector3::zeros() }
    }
}

impl Mul for Transform {
    type Output = Self;

    /// `a * b` moves by `b` first and then by `a`.
    fn mul(self, first: Self) -> Self {
        Self {
            rotation: self.rotation * first.rotation,
            translation: self.rotation * first.translation + self.translation,
        }
    }
}

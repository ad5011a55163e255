//! The proper rotation R that maximises trace(Rᵀ B), where B is the covariance of two sets of
//! points: the sum of fixed x mobile transposed, each measured from its centre.

use std::ops::{Add, Div, Mul, Sub};

use fearless_simd::{f64x8, prelude::*};
use nalgebra::{Matrix3, Matrix4, Quaternion, UnitQuaternion, Vector3};

/// The closed form's divisor falls to zero as the answer stops being unique, and takes the digits
/// with it. Below this it is not trusted.
pub(crate) const LEAST_DIVISOR: f64 = 3e-3;

/// None if the covariance is not finite.
pub(crate) fn best_rotation(covariance: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    let (rotation, divisor) = closed_form::<f64>((*covariance).into());
    if divisor >= LEAST_DIVISOR { Some(rotation.into()) } else { by_eigenvector(covariance) }
}

/// The rotation and its divisor (Markley 1993, J. Astronaut. Sci. 41:261); the rotation is laid
/// out as `b` is, by rows or by columns. With B scaled to norm 1 and C its cofactors, the maximum
/// is the largest root of (λ² - 1)² - 8 λ det B - 4 |C|², and with κ = (λ² - 1) / 2,
/// R = ((κ + 1) B + λ C - B Bᵀ B) / (κ λ - det B).
#[inline(always)]
pub(crate) fn closed_form<T: Real>(mut b: [[T; 3]; 3]) -> ([[T; 3]; 3], T) {
    let per_norm = squared_norm(&b).root().inverse();
    for entry in b.as_flattened_mut() {
        *entry = *entry * per_norm;
    }
    let cofactors = [cross(b[1], b[2]), cross(b[2], b[0]), cross(b[0], b[1])];
    let (determinant, cofactor_squares) = (dot(b[0], cofactors[0]), squared_norm(&cofactors));

    // Newton's steps fall steadily to the largest root from above. It lies between 1 / √3 and √3,
    // and putting the safer of those for λ in the middle term gives a close upper bound.
    let middle = (determinant * 1.733).larger(determinant * 0.577) * 2.0;
    let mut root = ((cofactor_squares + middle).magnitude().root() * 2.0 + 1.0).root();
    for _ in 0..40 {
        let excess = root * root - 1.0;
        let value = excess * excess - root * determinant * 8.0 - cofactor_squares * 4.0;
        // At the root the slope is eight times the divisor.
        let slope = root * excess * 4.0 - determinant * 8.0;
        let least_slope = slope.constant(4.0 * LEAST_DIVISOR);
        let step = value / slope.larger(least_slope);
        root = root - step;
        let done = (slope * 2e-8 - step.magnitude()).larger(least_slope - slope);
        if !done.any_negative() {
            break;
        }
    }

    let kappa = (root * root - 1.0) * 0.5;
    let divisor = kappa * root - determinant;
    let (mut rotation, per_divisor) = (b, divisor.inverse());
    for i in 0..3 {
        let overlaps = [dot(b[i], b[0]), dot(b[i], b[1]), dot(b[i], b[2])];
        for j in 0..3 {
            let cubed = dot(overlaps, [b[0][j], b[1][j], b[2][j]]);
            rotation[i][j] =
                (b[i][j] * (kappa + 1.0) + cofactors[i][j] * root - cubed) * per_divisor;
        }
    }
    (rotation, divisor)
}

/// The same rotation as the leading eigenvector of a 4 x 4 matrix (Horn 1987, J. Opt. Soc. Am. A
/// 4:629). Slower, but sound for any finite input.
#[cold]
pub(crate) fn by_eigenvector(covariance: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    let norm = covariance.norm();
    if norm == 0.0 || !norm.is_finite() {
        return norm.is_finite().then(Matrix3::identity);
    }
    let b = covariance / norm;
    let twist = Vector3::new(b.m32 - b.m23, b.m13 - b.m31, b.m21 - b.m12);
    let mut key = (b + b.transpose() - Matrix3::from_diagonal_element(b.trace())).to_homogeneous();
    key.fixed_view_mut::<3, 1>(0, 3).copy_from(&twist);
    key.fixed_view_mut::<1, 3>(3, 0).tr_copy_from(&twist);
    key.m44 = b.trace();
    let eigen = Matrix4::try_symmetric_eigen(key, f64::EPSILON, 1000)?;
    let leading = eigen.eigenvectors.column(eigen.eigenvalues.imax());
    let quaternion = UnitQuaternion::new_normalize(Quaternion::from(leading.into_owned()));
    Some(quaternion.to_rotation_matrix().into_inner())
}

#[inline(always)]
pub(crate) fn dot<T: Real>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
fn cross<T: Real>([a, b, c]: [T; 3], [x, y, z]: [T; 3]) -> [T; 3] {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

#[inline(always)]
fn squared_norm<T: Real>(&[a, b, c]: &[[T; 3]; 3]) -> T {
    dot(a, a) + dot(b, b) + dot(c, c)
}

/// One number or a vector of them, so that one closed form serves one fit or eight at a time.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// `value` in every lane.
    fn constant(self, value: f64) -> Self;
    fn root(self) -> Self;
    fn larger(self, other: Self) -> Self;
    fn any_negative(self) -> bool;

    #[inline(always)]
    fn magnitude(self) -> Self {
        self.larger(self * -1.0)
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        self.constant(1.0) / self
    }
}

impl Real for f64 {
    fn constant(self, value: f64) -> Self {
        value
    }

    fn root(self) -> Self {
        self.sqrt()
    }

    fn larger(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    fn any_negative(self) -> bool {
        self < 0.0
    }
}

impl<S: Simd> Real for f64x8<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline(always)]
    fn any_negative(self) -> bool {
        self.simd_lt(0.0).any_true()
    }
}

//! The rigid motion that brings one set of points closest to another.

use nalgebra::{Matrix3, Matrix4, Quaternion, UnitQuaternion, Vector3};

use crate::model::{Point, Transform};

/// The weighted sums over pairs of points that decide their best fit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moments {
    pub(crate) weight: f64,
    pub(crate) fixed: Vector3<f64>,
    pub(crate) mobile: Vector3<f64>,
    /// The sum of weight x fixed x mobile transposed.
    pub(crate) products: Matrix3<f64>,
}

impl Moments {
    #[inline]
    fn add(&mut self, fixed: Vector3<f64>, mobile: Vector3<f64>, weight: f64) {
        let weighted = fixed * weight;
        self.weight += weight;
        self.fixed += weighted;
        self.mobile += mobile * weight;
        self.products += weighted * mobile.transpose();
    }

    /// The best motion of the mobile points; none without weight, or if a sum is not finite.
    pub(crate) fn solve(&self) -> Option<Transform> {
        if self.weight <= 0.0 {
            return None;
        }
        let mobile_centre = self.mobile / self.weight;
        let rotation = best_rotation(&(self.products - self.fixed * mobile_centre.transpose()))?;
        Some(Transform {
            rotation,
            translation: self.fixed / self.weight - rotation * mobile_centre,
        })
    }
}

/// The proper rigid motion T that minimises the sum of weight x |fixed - T(mobile)|² over
/// `(fixed, mobile, weight)`. Points in a line have many such motions, and get one of them.
/// There is none without weight, or if a coordinate is not finite.
pub(crate) fn fit_points(pairs: impl Iterator<Item = (Point, Point, f64)>) -> Option<Transform> {
    // Sums taken from the first pair keep their digits however far away the origin is.
    let mut pairs = pairs.peekable();
    let &(fixed_origin, mobile_origin, _) = pairs.peek()?;
    let (fixed_origin, mobile_origin) = (Vector3::from(fixed_origin), Vector3::from(mobile_origin));
    let mut moments = Moments::default();
    for (fixed, mobile, weight) in pairs {
        let (fixed, mobile) = (Vector3::from(fixed), Vector3::from(mobile));
        moments.add(fixed - fixed_origin, mobile - mobile_origin, weight);
    }
    let motion = moments.solve()?;
    Some(between_origins(&motion, &fixed_origin, &mobile_origin))
}

/// Turns a motion between points measured from these two origins into one between the points.
pub(super) fn between_origins(
    motion: &Transform,
    fixed_origin: &Vector3<f64>,
    mobile_origin: &Vector3<f64>,
) -> Transform {
    Transform {
        rotation: motion.rotation,
        translation: motion.translation + fixed_origin - motion.rotation * mobile_origin,
    }
}

/// The proper rotation R that maximises trace(Rᵀ B), in closed form (Markley 1993,
/// J. Astronaut. Sci. 41:261). With B scaled to norm 1 and C its cofactors, the maximum is the
/// largest root of (λ² - 1)² - 8 λ det B - 4 |C|², and with κ = (λ² - 1) / 2,
/// R = ((κ + 1) B + λ C - B Bᵀ B) / (κ λ - det B).
fn best_rotation(covariance: &Matrix3<f64>) -> Option<Matrix3<f64>> {
    /// The divisor falls to zero as the answer stops being unique, and takes the digits with it.
    const LEAST_DIVISOR: f64 = 3e-3;

    let norm = covariance.norm();
    if norm == 0.0 || !norm.is_finite() {
        return norm.is_finite().then(Matrix3::identity);
    }
    let b = covariance * norm.recip();
    let cofactor = |i, j| b.column(i).cross(&b.column(j));
    let cofactors = Matrix3::from_columns(&[cofactor(1, 2), cofactor(2, 0), cofactor(0, 1)]);
    let determinant = b.column(0).dot(&cofactors.column(0));
    let cofactor_squares = cofactors.norm_squared();

    // Newton's steps fall steadily to the largest root from above. It lies between 1 / √3 and √3,
    // and putting the safer of those for λ in the middle term gives a close upper bound.
    let limit = if determinant > 0.0 { 1.733 } else { 0.577 };
    let mut root = (1.0 + 2.0 * (cofactor_squares + 2.0 * limit * determinant).abs().sqrt()).sqrt();
    for _ in 0..40 {
        let excess = root * root - 1.0;
        let value = excess * excess - 8.0 * root * determinant - 4.0 * cofactor_squares;
        let slope = 4.0 * root * excess - 8.0 * determinant;
        if slope < 8.0 * LEAST_DIVISOR {
            break;
        }
        let step = value / slope;
        root -= step;
        if step.abs() < 2e-8 * slope {
            let kappa = (root * root - 1.0) / 2.0;
            let scaled = b * (kappa + 1.0) + cofactors * root - b * b.transpose() * b;
            return Some(scaled * (kappa * root - determinant).recip());
        }
    }
    rotation_by_eigenvector(&b)
}

/// The same rotation as the leading eigenvector of a 4 x 4 matrix (Horn 1987, J. Opt. Soc. Am. A
/// 4:629). Slower, but sound for any input.
#[cold]
pub(super) fn rotation_by_eigenvector(b: &Matrix3<f64>) -> Option<Matrix3<f64>> {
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

/// The square of the distance between two points.
#[inline]
pub(crate) fn squared_distance(a: Point, b: Point) -> f64 {
    (Vector3::from(a) - Vector3::from(b)).norm_squared()
}

//! The rigid motion that brings one set of points closest to another.

use nalgebra::{Matrix3, Vector3};

use super::rotation::best_rotation;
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

/// [`fit_points`] for `(fixed, mobile)` pairs that all count alike.
pub(crate) fn fit_pairs(pairs: &[(Point, Point)]) -> Option<Transform> {
    fit_points(pairs.iter().map(|&(fixed, mobile)| (fixed, mobile, 1.0)))
}

/// Turns a motion between points measured from these two origins into one between the points.
pub(crate) fn between_origins(
    motion: &Transform,
    fixed_origin: &Vector3<f64>,
    mobile_origin: &Vector3<f64>,
) -> Transform {
    Transform {
        rotation: motion.rotation,
        translation: motion.translation + fixed_origin - motion.rotation * mobile_origin,
    }
}

/// [`fit_points`], unless either side lies in a line, so that no one rotation fits best.
pub(crate) fn unique_fit(
    pairs: impl Iterator<Item = (Point, Point, f64)> + Clone,
) -> Option<Transform> {
    let is_line =
        is_collinear(pairs.clone().map(|p| p.0)) || is_collinear(pairs.clone().map(|p| p.1));
    fit_points(pairs).filter(|_| !is_line)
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

//! Points, and the distances between them.

/// A position, in ångströms.
pub type Point = [f64; 3];

#[inline]
pub(crate) fn squared_distance(a: Point, b: Point) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    x * x + y * y + z * z
}

/// Whether two points are closer than `distance`.
#[inline]
pub(crate) fn within(a: Point, b: Point, distance: f64) -> bool {
    squared_distance(a, b) < distance * distance
}
